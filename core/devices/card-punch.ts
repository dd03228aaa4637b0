// The card punch, device #06. Each initiate punches one card; a terminate leaves the rest of it blank.
//
// Initiate  8000 eight-bit codes, 8200 seven-bit ASCII, 8400 binary (12 bits); 8600 is illegal
import { CARD_COLUMNS, punchesOfCode } from '../media/card-code';
import type { DevicePorts } from './controller';
import { Status } from './controller-words';
import { RecordController } from './record-controller';
import { CardWord } from './device-words';

/** 100 cards a minute: 6 ms a column, and ten times that to pick and again to stack. */
const PERIOD = 6_000_000;
const HANDLING_TIME = 10 * PERIOD;

export class CardPunch extends RecordController<{ translation: number }> {
  constructor(ports: DevicePorts) {
    super(ports, { address: 0x06 }, { translation: 0 });
  }

  protected initiate(command: number): void {
    const { state } = this;
    state.translation = command & (CardWord.ascii | CardWord.binary);
    if (state.input || state.translation === (CardWord.ascii | CardWord.binary))
      this.finish(Status.inoperable);
    else this.moveRecord(new Uint16Array(CARD_COLUMNS), this.now + HANDLING_TIME, PERIOD);
  }

  protected recordEnded(count: number): void {
    const { record, translation } = this.state;
    const punches = (word: number) =>
      translation === CardWord.binary
        ? word & 0xfff
        : punchesOfCode(word & (translation === CardWord.ascii ? 0x7f : 0xff));
    if (count > 0)
      this.ports.output.punchCard?.(record.map((word, column) => (column < count ? punches(word) : 0)));
    this.closeAt(this.endOfRecord + HANDLING_TIME);
  }
}
