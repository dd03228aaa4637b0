// The card reader, device #05. Each initiate reads one card, a column to a word.
//
// Initiate  8800 translated to character codes, 8C00 binary (12 bits, row 12 highest)
// Status    2000 a column has no code, 0040 hopper empty
import { CARD_COLUMNS, codeOfPunches } from '../media/card-code';
import type { DevicePorts } from './controller';
import { Status } from './controller-words';
import { RecordController } from './record-controller';
import { CardWord } from './device-words';

const QUESTION_MARK = 0x3f;
/** A card's time in hundredths: ten to pick it, one for each column, ten to stack it. */
const PICK = 10;

export class CardReader extends RecordController<{ cards: readonly Uint16Array[]; next: number }> {
  private readonly period: number;

  constructor(ports: DevicePorts, cardsPerMinute: number) {
    super(
      ports,
      { address: 0x05, statusNames: { [CardWord.hopperEmpty]: 'hopper empty' } },
      { cards: [], next: 0 },
    );
    this.period = 60e9 / cardsPerMinute / (CARD_COLUMNS + 2 * PICK);
  }

  get lack(): string | undefined {
    return this.state.stored & Status.inoperable ? 'the card reader has run out of cards' : undefined;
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
    if (!card || !state.input) {
      this.finish(Status.inoperable);
      return;
    }
    state.next++;
    const translate = (punches: number) => {
      const code = codeOfPunches(punches);
      if (code === undefined) state.stored |= Status.deviceParity;
      return code ?? QUESTION_MARK;
    };
    this.moveRecord(command & CardWord.binary ? card : card.map(translate), this.now + PICK * period, period);
  }

  protected recordEnded(): void {
    this.closeAt(this.endOfRecord + PICK * this.period);
  }
}
