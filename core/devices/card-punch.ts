// The card punch, device #06. Each initiate punches one card; a terminate leaves the rest of it blank.
//
// Initiate  8000 eight-bit codes, 8200 seven-bit ASCII, 8400 binary (12 bits); 8600 is illegal;
//           0100 offsets the card in the stacker
// Status    0040 hopper empty or stacker full, 0004 transport failure
import { CARD_CODES, CARD_COLUMNS, type CardCodeName, punchesOfCode } from '../media/card-code';
import type { DevicePorts } from './controller';
import { Status } from '../machine/controller-words';
import { RecordController } from './record-controller';
import { CardWord } from './device-words';

const STATUS_NAMES = { [CardWord.hopperEmpty]: 'stacker full', [CardWord.feedFailure]: 'transport failure' };

/** 100 cards a minute: 6 ms a column, and ten times that to pick and again to stack. */
const PERIOD = 6_000_000;
const HANDLING_TIME = 10 * PERIOD;

export class CardPunch extends RecordController<{ translation: number; offsets: boolean }> {
  constructor(
    ports: DevicePorts,
    private readonly cardCode: CardCodeName,
  ) {
    super(ports, { address: 0x06, statusNames: STATUS_NAMES }, { translation: 0, offsets: false });
  }

  protected initiate(command: number): void {
    const { state } = this;
    state.translation = command & (CardWord.ascii | CardWord.binary);
    state.offsets = (command & CardWord.offset) !== 0;
    const isIllegal = state.input || state.translation === (CardWord.ascii | CardWord.binary);
    if (isIllegal || this.forcedStatus & CardWord.hopperEmpty) this.finish(Status.inoperable);
    else this.moveRecord(new Uint16Array(CARD_COLUMNS), this.now + HANDLING_TIME, PERIOD);
  }

  protected recordEnded(count: number): void {
    const { record, offsets } = this.state;
    const card = record.map((word, column) => (column < count ? this.punchesOf(word) : 0));
    if (count > 0) this.ports.output.punchCard?.(card, offsets);
    this.closeAt(this.endOfRecord + HANDLING_TIME);
  }

  private punchesOf(word: number): number {
    const { translation } = this.state;
    if (translation === CardWord.binary) return word & 0xfff;
    if (translation === CardWord.ascii) return punchesOfCode(word & 0x7f);
    return CARD_CODES[this.cardCode].punchesOf(word & 0xff);
  }
}
