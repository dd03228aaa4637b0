// Card sequence numbers. Columns 73-80 hold one on a card, and code on a long line. The number's form and the
// lines around it usually show which. Otherwise the line is read both ways, and refused if both make sense.
import { BEFORE_COLUMN_ONE, Scanner } from './scanner';
import type { Fix, Span, Statement } from './syntax';

const CODE_COLUMNS = 72;
const FIELD_COLUMNS = 8;
const TAB_COLUMNS = 8;
/** An edit, or tab stops other than ours, may have moved a number from column 73, but not to before this. */
const FIRST_DISPLACED_COLUMN = 56;

const FIELD = /^[A-Za-z\d\s]*\d$/;
/** Code is seldom written like `00000120` or `ABC00120`, and sequence numbers usually are. */
const ZERO_PADDED = /(^|\D)0\d{2,}$/;

/** What may be a sequence number, less the blanks around it. */
interface CardField extends Span {
  readonly text: string;
  /** Where the text before it ends. */
  readonly codeEnd: number;
  /** It is not in columns 73-80, but stands apart at the end of the line and has a sequence number's form. */
  readonly isDisplaced: boolean;
}

/** The index of the first character at or after a zero-based column, or the text's length. */
function indexOfColumn(text: string, column: number, tabColumns: number): number {
  const scanner = new Scanner(text);
  scanner.match(BEFORE_COLUMN_ONE);
  for (let reached = 0; reached < column && scanner.at < text.length; scanner.at++)
    reached += scanner.peek() === '\t' ? tabColumns - (reached % tabColumns) : 1;
  return scanner.at;
}

function fieldFrom(card: string, from: number, isDisplaced: boolean): CardField {
  const text = card.slice(from).trimStart();
  const start = card.length - text.length;
  return { text, start, end: card.length, codeEnd: card.slice(0, start).trimEnd().length, isDisplaced };
}

function fieldInColumns(card: string): CardField | undefined {
  // A program that numbers lines may count a tab as one column.
  for (const tabColumns of [1, TAB_COLUMNS]) {
    const from = indexOfColumn(card, CODE_COLUMNS, tabColumns);
    const fits = indexOfColumn(card, CODE_COLUMNS + FIELD_COLUMNS, tabColumns) === card.length;
    if (fits && FIELD.test(card.slice(from))) return fieldFrom(card, from, false);
  }
  return undefined;
}

function displacedField(card: string): CardField | undefined {
  const word = /(?:\s\s|\t)([A-Za-z\d]{4,8})$/.exec(card.slice(-FIELD_COLUMNS - 2))?.[1];
  if (word === undefined || !ZERO_PADDED.test(word)) return undefined;
  const start = card.length - word.length;
  const isFarEnough = start >= indexOfColumn(card, FIRST_DISPLACED_COLUMN, TAB_COLUMNS);
  return isFarEnough ? fieldFrom(card, start, true) : undefined;
}

const touchesCode = ({ start, codeEnd }: CardField): boolean => start === codeEnd;

function cardFieldOf(line: string): CardField | undefined {
  if (line.length <= FIRST_DISPLACED_COLUMN && !line.includes('\t')) return undefined;
  const card = line.trimEnd();
  if (!/\d/.test(card.slice(-1))) return undefined;
  const field = fieldInColumns(card);
  return field && !touchesCode(field) ? field : (displacedField(card) ?? field);
}

/** The line ends in what may be a sequence number, such as `00000120` or `HELLO120`. */
export const endsLikeCard = (text: string): boolean => cardFieldOf(text) !== undefined;

const isSound = ({ problems }: Statement): boolean => problems.length === 0;

/** Blanks come before the field, and no comma or operator in the code before them asks for more. */
function standsApart(text: string, field: CardField, parse: (text: string) => Statement): boolean {
  if (touchesCode(field)) return false;
  if (!/[,(+\-*/%<>=&|^~!?]/.test(text.charAt(field.codeEnd - 1))) return true;
  const { comment, indirect } = parse(text.slice(0, field.codeEnd));
  return comment !== undefined || indirect?.end === field.codeEnd;
}

const valueOf = ({ text }: CardField): number => Number(/\d+$/.exec(text)?.[0]);

/** A line that ends in a field. */
interface Card {
  readonly line: number;
  /** How many lines before it have text but no field. The cards of an unbroken run share this. */
  readonly place: number;
  readonly field: CardField;
  readonly isApart: boolean;
}

/**
 * What the file says of a card's field. `isDeck` is true if most of its lines are numbered, and `neighbours`
 * are the nearest cards on each side whose fields stand apart.
 */
function verdictOn(
  { field, line, place, isApart }: Card,
  neighbours: readonly (Card | undefined)[],
  isDeck: boolean,
): 'number' | 'suspect' | 'nothing' {
  // In a deck, lines that were added later may come between two numbered cards.
  const numbered = neighbours.filter(
    (other): other is Card => other !== undefined && (isDeck || other.place === place),
  );
  const isInOrder =
    numbered.length > 0 &&
    numbered.every((other) => (valueOf(other.field) - valueOf(field)) * (other.line - line) >= 0);
  const isAsWide = numbered.some((other) => other.field.text.length === field.text.length);
  const isPadded = ZERO_PADDED.test(field.text);
  if (isApart) {
    const isFull = field.text.length === FIELD_COLUMNS;
    if (isInOrder || (isAsWide && isFull) || (isPadded && !field.isDisplaced)) return 'number';
    return isDeck && numbered.length > 0 ? 'suspect' : 'nothing';
  }
  if (isDeck && (isPadded || (isInOrder && isAsWide))) return 'number';
  return (isDeck && touchesCode(field)) || (isInOrder && isAsWide) ? 'suspect' : 'nothing';
}

/**
 * For each line, the index at which its sequence number starts, or its length if the file shows none. One more
 * than its length means that the file makes its last columns suspect, so they may not pass as code.
 */
export function codeColumnsOf(lines: readonly string[], parse: (text: string) => Statement): number[] {
  const cards: Card[] = [];
  let place = 0;
  let filled = 0;
  lines.forEach((text, line) => {
    const field = cardFieldOf(text);
    if (field) cards.push({ line, place, field, isApart: standsApart(text, field, parse) });
    if (text.trim() === '') return;
    filled++;
    if (!field) place++;
  });
  const apart = cards.filter(({ isApart }) => isApart);
  const isDeck = 2 * apart.length > filled;
  const columns = lines.map((text) => text.length);
  let next = 0;
  for (const card of cards) {
    const before = next > 0 ? apart[next - 1] : undefined;
    if (card.isApart) next++;
    const verdict = verdictOn(card, [before, apart[next]], isDeck);
    if (verdict === 'number') columns[card.line] = card.field.start;
    if (verdict === 'suspect') columns[card.line] = (lines[card.line]?.length ?? 0) + 1;
  }
  return columns;
}

function refusedAsUnclear(statement: Statement, field: CardField): Statement {
  const { text, start, end, codeEnd } = field;
  const fixes: Fix[] = [{ title: 'Make it a comment', text: '; ', start, end: start }];
  if (start - codeEnd > 1 || statement.text.charAt(codeEnd) === '\t')
    fixes.push({ title: 'Move it up to the code', text: ' ', start: codeEnd, end: start });
  const message = `${text} could be code or a card's sequence number. End the code before column 73, or put ";" before a sequence number.`;
  statement.problems.splice(0, Infinity, { start, end, message, fixes });
  return statement;
}

/** Reads a line with or without its last columns. `parseUpTo` reads the text before an index. */
export function settleCardField(
  text: string,
  codeColumns: number,
  parseUpTo: (end: number) => Statement,
): Statement {
  const statement = parseUpTo(codeColumns);
  const field = codeColumns < text.length ? undefined : cardFieldOf(text);
  if (!field) return statement;
  const isRead = [statement.operation, statement.arguments.at(-1)].some(
    (part) => part && part.end > field.start,
  );
  const isPadded = /^0\d{2,}$/.test(field.text) && !field.isDisplaced;
  const isSuspect = codeColumns > text.length;
  if (touchesCode(field)) {
    // Runs of zeros are at home in a binary number or a fraction.
    const isOfNumber = /(0b[01]*|\.\d*)$/i.test(text.slice(0, field.start));
    return isRead && (isSuspect || (isPadded && !isOfNumber))
      ? refusedAsUnclear(statement, field)
      : statement;
  }
  const without = parseUpTo(field.start);
  if (!isSound(statement)) return isSound(without) ? without : statement;
  if (!isRead) return without;
  return isSound(without) || isPadded || isSuspect ? refusedAsUnclear(statement, field) : statement;
}
