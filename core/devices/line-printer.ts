// The line printers: device #07 at 600 lines a minute and #0B at 150, each with 132 columns.
//
// Data      ASCII. LF, FF, a 133rd character or a terminate prints the line; CR goes back over it
// Initiate  on #07, 003F: lines to skip first; 0040: skip to a new page instead
// Control   on #07, 4200 with the same bits moves the paper at once
// Status    0020 bottom of form
import type { DevicePorts } from './controller';
import { OutputController } from './output-controller';
import { PrinterWord } from './device-words';

const COLUMNS = 132;
const PAGE_LINES = 66;
const BOTTOM_OF_FORM_LINE = 60;
const [LF, FF, CR] = [0x0a, 0x0c, 0x0d];

export const LINE_PRINTERS = {
  printer: { address: 0x07, lineTime: 60e9 / 600, movesPaper: true },
  slowprinter: { address: 0x0b, lineTime: 60e9 / 150, movesPaper: false },
} as const;

interface PrinterState {
  column: number;
  line: number;
  /** A CR has come; it reaches the page only if something then prints over the line. */
  returned: boolean;
}

export class LinePrinter extends OutputController<PrinterState> {
  constructor(
    ports: DevicePorts,
    private readonly drive: keyof typeof LINE_PRINTERS,
  ) {
    const description = {
      address: LINE_PRINTERS[drive].address,
      statusNames: { [PrinterWord.bottomOfForm]: 'bottom of form' },
    };
    super(ports, description, { column: 0, line: 0, returned: false });
  }

  protected override conditions(): number {
    return this.state.line >= BOTTOM_OF_FORM_LINE ? PrinterWord.bottomOfForm : 0;
  }

  protected override initiate(command: number): void {
    super.initiate(command);
    if (this.state.busy) this.timer.at(this.now + this.movePaper(command));
  }

  protected override control(command: number): void {
    const duration = this.movePaper(command);
    if (duration === 0) return;
    this.state.busy = this.state.stopping = true;
    this.timer.at(this.now + duration);
  }

  protected override windDown(): void {
    if (this.state.column > 0) this.timer.at(this.now + this.feed(LF));
    else super.windDown();
  }

  protected put(word: number): number {
    const { state } = this;
    const code = word & 0x7f;
    if (code === LF || code === FF) return this.feed(code);
    if (code === CR) state.returned = state.column > 0;
    if (code < 0x20 || code === 0x7f) return 0;
    const duration = state.returned ? this.feed(CR) : state.column === COLUMNS ? this.feed(LF) : 0;
    // The drum has only the 64 characters from blank to underscore (Appendix B).
    this.ports.output.write?.(this.drive, code < 0x60 ? code : code - 0x20);
    state.column++;
    return duration;
  }

  private feed(code: number): number {
    const { state } = this;
    this.ports.output.write?.(this.drive, code);
    state.column = 0;
    state.returned = false;
    if (code !== CR) state.line = code === FF ? 0 : (state.line + 1) % PAGE_LINES;
    return LINE_PRINTERS[this.drive].lineTime;
  }

  private movePaper(command: number): number {
    if (!LINE_PRINTERS[this.drive].movesPaper) return 0;
    if (command & PrinterWord.newPage) return this.feed(FF);
    let duration = 0;
    for (let lines = command & PrinterWord.lineCount; lines > 0; lines--) duration += this.feed(LF);
    return duration;
  }
}
