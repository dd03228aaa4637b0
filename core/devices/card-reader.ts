// The card reader, device #05. Each initiate reads one card, a column to a word.
//
// Initiate  8800 translated to character codes, 8C00 binary (12 bits, row 12 highest)
// Status    2000 a column has no code, 0040 hopper empty or stacker full, 0008 hold, 0004 pick failure
import { CARD_CODES, CARD_COLUMNS, type CardCodeName } from '../media/card-code';
import type { DevicePorts } from './controller';
import { Status } from '../machine/controller-words';
import { RecordController } from './record-controller';
import { CardWord } from './device-words';

const QUESTION_MARK = 0x3f;
/** A card's time in hundredths: ten to pick it, one for each column, ten to stack it. */
const PICK = 10;

const STATUS_NAMES = {
  [CardWord.hopperEmpty]: 'hopper empty',
  [CardWord.hold]: 'hold',
  [CardWord.feedFailure]: 'pick failure',
};

interface ReaderState {
  cards: readonly Uint16Array[];
  next: number;
  /** An initiate that waits for the operator to end a hold. */
  heldCommand: number | undefined;
}

export class CardReader extends RecordController<ReaderState> {
  private readonly period: number;

  constructor(
    ports: DevicePorts,
    cardsPerMinute: number,
    private readonly cardCode: CardCodeName,
  ) {
    super(
      ports,
      { address: 0x05, statusNames: STATUS_NAMES },
      { cards: [], next: 0, heldCommand: undefined },
    );
    this.period = 60e9 / cardsPerMinute / (CARD_COLUMNS + 2 * PICK);
  }

  get lack(): string | undefined {
    const { stored, next, cards } = this.state;
    return stored & Status.inoperable && next >= cards.length
      ? 'the card reader has run out of cards'
      : undefined;
  }

  load(cards: readonly Uint16Array[]): void {
    this.state.cards = cards;
    this.state.next = 0;
  }

  protected override conditions(): number {
    return this.state.next < this.state.cards.length ? 0 : CardWord.hopperEmpty;
  }

  protected initiate(command: number): void {
    const { state, period } = this;
    const card = state.cards[state.next];
    state.heldCommand = this.forcedStatus & CardWord.hold ? command : undefined;
    if (state.heldCommand !== undefined) return;
    if (!card || !state.input || this.forcedStatus & CardWord.hopperEmpty) {
      this.finish(Status.inoperable);
      return;
    }
    state.next++;
    const translate = (punches: number) => {
      const code = CARD_CODES[this.cardCode].codeOf(punches);
      if (code === undefined) state.stored |= Status.deviceParity;
      return code ?? QUESTION_MARK;
    };
    this.moveRecord(command & CardWord.binary ? card : card.map(translate), this.now + PICK * period, period);
  }

  protected override cameOnline(): void {
    const { busy, heldCommand } = this.state;
    if (busy && heldCommand !== undefined) this.initiate(heldCommand);
  }

  protected override windDown(): void {
    if (this.state.heldCommand !== undefined) this.finish();
  }

  protected recordEnded(): void {
    this.closeAt(this.endOfRecord + PICK * this.period);
  }
}
