// Breaks a card in two without changing its statement. Blanks mean nothing outside text, so a break is free there.
// A short card is filled with blanks, so text can be broken only at column 72, and must go on in column 7.
import { Fault, Reporter } from '../../core/fortran/diagnostics';
import { type Card, readCards, TEXT_COLUMNS } from '../../core/fortran/syntax/cards';
import { StatementText } from '../../core/fortran/syntax/statement-text';

const INDENT = 3;

/** A text constant, by offsets from column 7 of the card that is being broken. */
type Span = readonly [start: number, end: number];

export interface Continuation {
  /** What takes the line's place. */
  readonly lines: readonly string[];
  /** Where the cursor goes in the last of them. */
  readonly column: number;
}

function cut(text: string): string[] {
  const count = Math.max(Math.ceil(text.length / TEXT_COLUMNS), 1);
  return Array.from({ length: count }, (_, at) =>
    text
      .slice(at * TEXT_COLUMNS)
      .padEnd(TEXT_COLUMNS)
      .slice(0, TEXT_COLUMNS),
  );
}

/** Reads the statement as if one card held all of `text`. What the compiler cannot read is taken for unfinished text. */
function textSpans(cards: readonly Card[], index: number, text: string): Span[] {
  const texts = cards.flatMap((card, at) => (at === index ? cut(text) : card.text));
  const statement = new StatementText(
    '',
    texts.map((each, line) => ({ line, start: 0, text: each, overflow: '' })),
  );
  const offset = (line: number, column: number) => (line - index) * TEXT_COLUMNS + column;
  const unfinished: Span[] = [];
  try {
    statement.read(new Reporter(false));
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    unfinished.push([offset(error.range.line, error.range.start), Infinity]);
  }
  const ranges = Array.from(statement.texts.keys(), (at) => statement.range(at, at + 1));
  return [
    ...ranges.map(({ line, start, lastLine, end }): Span => [offset(line, start), offset(lastLine, end)]),
    ...unfinished,
  ];
}

class CardBreaker {
  private readonly spans: Span[];
  private readonly isLast: boolean;
  /** Where the code ends, with any blanks that its last constant needs. Only blanks and a comment follow. */
  readonly end: number;

  constructor(
    cards: readonly Card[],
    index: number,
    private readonly text: string,
  ) {
    this.spans = textSpans(cards, index, text);
    this.isLast = index === cards.length - 1;
    const comment = [...text.matchAll(/!/g)].find(
      ({ index: at }) => !this.spans.some(([start, end]) => at >= start && at < end),
    );
    const length = text.slice(0, comment?.index).trimEnd().length;
    const [, last = length] = this.spanAround(length) ?? [];
    this.end = last <= Math.max(text.length, TEXT_COLUMNS) ? last : length;
  }

  /** Its last constant goes on to the next card, so the blanks after it count. */
  private get endsInText(): boolean {
    return !this.isLast && this.spanAround(this.end) !== undefined;
  }

  /** As many cards as the code needs. */
  wrapped(): string[] | undefined {
    if (this.endsInText) return undefined;
    const pieces: string[] = [];
    let [from, indent] = [0, ''];
    while (indent.length + this.end - from > TEXT_COLUMNS) {
      const to = this.breakBefore(from, from + TEXT_COLUMNS - indent.length);
      pieces.push(indent + this.text.slice(from, to));
      [from, indent] = this.spanAround(to) ? [to, ''] : [this.nextCode(to), ' '.repeat(INDENT)];
    }
    return [...pieces, indent + this.text.slice(from)];
  }

  /** Two cards. A break in text moves to an end of it. */
  brokenAt(cursor: number): string[] | undefined {
    const { text } = this;
    let at = Math.min(cursor, this.end);
    const span = this.spanAround(at);
    if (span && at === TEXT_COLUMNS && this.isLast) return [text, ''];
    if (span) at = span[0] > this.nextCode(0) ? span[0] : span[1];
    if (at > TEXT_COLUMNS) return undefined;
    if (at === this.end) return [text, ' '.repeat(INDENT)];
    const from = this.nextCode(at);
    return [
      text.slice(0, at),
      ' '.repeat(this.endsInText ? from : Math.min(INDENT, from)) + text.slice(from),
    ];
  }

  private spanAround(at: number): Span | undefined {
    return this.spans.find(([start, end]) => at > start && at < end);
  }

  private nextCode(from: number): number {
    return from + Math.max(this.text.slice(from).search(/\S/), 0);
  }

  /** After a comma if one is near, or else between two terms. Text that fits on no card is cut at the limit. */
  private breakBefore(from: number, limit: number): number {
    const [start = 0, end = 0] = this.spanAround(limit) ?? [];
    if (end - start > TEXT_COLUMNS - INDENT) return limit;
    const places = Array.from({ length: limit - from }, (_, back) => limit - back).filter(
      (at) => at > this.nextCode(from) && !this.spanAround(at),
    );
    const isAfter = (pattern: RegExp, at: number) => pattern.test(this.text.slice(at - 1, at + 1));
    return (
      places.find((at) => isAfter(/^,/, at) && limit - at < TEXT_COLUMNS / 2) ??
      places.find((at) => isAfter(/^[-+*/=(),\s](?!\*)/, at)) ??
      places[0] ??
      limit
    );
  }
}

/** Numbered cards count on, and any other mark is repeated. */
const markAfter = (mark: string): string =>
  /[^\s\d]/.test(mark) ? mark : `${(Number(mark.trim()) % 9) + 1}`;

/** Wraps a line whose code passes column 72, and breaks any other at the cursor. Gives the reason if it cannot. */
export function continueLine(lines: readonly string[], line: number, column: number): Continuation | string {
  const group = readCards('', lines, new Reporter(false)).find(({ cards }) =>
    cards.some((card) => card.line === line),
  );
  const index = group?.cards.findIndex((card) => card.line === line) ?? -1;
  const [card, written = ''] = [group?.cards[index], lines[line]];
  if (!group || !card || group.isMisplaced || group.assembly)
    return 'Only a FORTRAN statement that starts in column 7 or later can be continued.';
  const margin = written.slice(0, card.start).padEnd(card.start);
  const sequence = card.overflow === '' ? written.slice(card.start + TEXT_COLUMNS).trimEnd() : '';
  const breaker = new CardBreaker(group.cards, index, (card.text + card.overflow).trimEnd());
  const isLong = breaker.end > TEXT_COLUMNS;
  const [first, ...others] =
    (isLong ? breaker.wrapped() : breaker.brokenAt(column > card.start ? column - card.start : Infinity)) ??
    [];
  if (first === undefined)
    return 'A break here would change a text constant. Text goes on only from column 72 of one card to column 7 of the next.';
  let mark = margin.slice(-1);
  const added = others.map(
    (text) => `${margin.includes('\t') ? '\t' : ' '.repeat(5)}${(mark = markAfter(mark))}${text}`,
  );
  const [last = '', lastText = ''] = [added.at(-1), others.at(-1)];
  return {
    lines: [margin + (sequence === '' ? first.trimEnd() : first.padEnd(TEXT_COLUMNS) + sequence), ...added],
    column: last.length - (isLong ? 0 : lastText.trimStart().length),
  };
}
