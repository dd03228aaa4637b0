// The line printers: device #07 at 600 lines a minute and #0B at 150, each with 132 columns.
//
// Data      ASCII. LF, FF, a 133rd character or a terminate prints the line; CR goes back over it
// Initiate  on #07, 003F: lines to skip first; 0040 with 0007: skip to that format channel instead
// Control   on #07, 4200 with the same bits moves the paper at once
// Status    0040 paper low, 0020 bottom of form, 0008 hold
import type { DevicePorts } from './controller';
import { OutputController } from './output-controller';
import { PrinterWord } from './device-words';

const COLUMNS = 132;
const PAGE_LINES = 66;
const BOTTOM_OF_FORM_LINE = 60;
const [LF, FF, CR] = [0x0a, 0x0c, 0x0d];

/** The format tape: each channel's lines from 0. Channel 0 is the top of the form, and 7 its bottom. */
const FORMAT_CHANNELS = [
  [0],
  ...[1, 2, 3, 30, 15, 10].map((step) =>
    Array.from({ length: BOTTOM_OF_FORM_LINE / step }, (_, n) => n * step),
  ),
  [BOTTOM_OF_FORM_LINE],
];

const STATUS_NAMES = {
  [PrinterWord.paperLow]: 'paper low',
  [PrinterWord.bottomOfForm]: 'bottom of form',
  [PrinterWord.hold]: 'hold',
};

export const LINE_PRINTERS = {
  printer: { address: 0x07, lineTime: 60e9 / 600, movesPaper: true },
  slowprinter: { address: 0x0b, lineTime: 60e9 / 150, movesPaper: false },
} as const;

interface PrinterState {
  column: number;
  line: number;
  /** A CR has come; it reaches the page only if something then prints over the line. */
  returned: boolean;
  /** The last feed was a terminate's, and so counts as the first line of an advance. */
  fedAhead: boolean;
  /** An advance that waits for the operator to end a hold. */
  heldAdvance: number;
}

export class LinePrinter extends OutputController<PrinterState> {
  constructor(
    ports: DevicePorts,
    private readonly drive: keyof typeof LINE_PRINTERS,
  ) {
    const description = { address: LINE_PRINTERS[drive].address, statusNames: STATUS_NAMES };
    super(ports, description, { column: 0, line: 0, returned: false, fedAhead: false, heldAdvance: 0 });
  }

  protected override conditions(): number {
    return this.state.line >= BOTTOM_OF_FORM_LINE ? PrinterWord.bottomOfForm : 0;
  }

  protected override initiate(command: number): void {
    super.initiate(command);
    if (this.state.busy) this.advance(command);
  }

  protected override control(command: number): void {
    if (this.advanceIn(command) === 0) return;
    this.state.busy = this.state.stopping = true;
    this.advance(command);
  }

  /** On hold it stays busy and asks for nothing more. */
  protected override tick(): void {
    if (!this.isHeld) super.tick();
  }

  protected override cameOnline(): void {
    const { busy, ready, heldAdvance } = this.state;
    if (busy && !ready && !this.timer.pending) this.advance(heldAdvance);
  }

  protected override windDown(): void {
    const { state } = this;
    if (state.column > 0) {
      this.timer.at(this.now + this.feed(LF));
      state.fedAhead = true;
    } else if (!this.isHeld) super.windDown();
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
    state.fedAhead = false;
    return duration;
  }

  private feed(code: number): number {
    const { state } = this;
    this.ports.output.write?.(this.drive, code);
    state.column = 0;
    state.returned = state.fedAhead = false;
    if (code !== CR) state.line = code === FF ? 0 : (state.line + 1) % PAGE_LINES;
    return LINE_PRINTERS[this.drive].lineTime;
  }

  private get isHeld(): boolean {
    return (this.forcedStatus & PrinterWord.hold) !== 0;
  }

  /** The bits of a command that move the paper. */
  private advanceIn(command: number): number {
    return LINE_PRINTERS[this.drive].movesPaper ? command & (PrinterWord.newPage | PrinterWord.lineCount) : 0;
  }

  private advance(command: number): void {
    const advance = this.advanceIn(command);
    this.state.heldAdvance = this.isHeld ? advance : 0;
    this.timer.at(this.now + (this.isHeld || advance === 0 ? 0 : this.movePaper(advance)));
  }

  /** Returns how long that takes. */
  private movePaper(advance: number): number {
    const { state } = this;
    const fed = state.fedAhead ? 1 : 0;
    state.fedAhead = false;
    if (!(advance & PrinterWord.newPage)) return this.feedLines(advance - fed);
    const stops = FORMAT_CHANNELS[advance & PrinterWord.channel] ?? [];
    const stop = stops.find((line) => line > state.line - fed && line > 0);
    return stop === undefined
      ? this.feed(FF) + this.feedLines(stops[0] ?? 0)
      : this.feedLines(stop - state.line);
  }

  private feedLines(count: number): number {
    let duration = 0;
    for (let line = 0; line < count; line++) duration += this.feed(LF);
    return duration;
  }
}
