// Writes cards so that they mean what they should. Code that no longer fits goes on to a new continuation card. Text that
// runs from one card to the next keeps its columns, and so does whatever lies beyond column 72.
import type { Span } from '../../../core/assembler/syntax';
import { type Card, TEXT_COLUMNS } from '../../../core/fortran/syntax/cards';
import type { WrittenFile, WrittenStatement } from '../../../core/fortran/syntax/parser';
import { partOn, textRangesOf } from '../layout';

/** New text for some columns of one line. */
export interface Splice extends Span {
  readonly text: string;
}

/** In a mask, this stands for each character of a text constant, where no card may end. */
const TEXT = '\0';
const CONTINUATION_INDENT = 2;

export const spliced = (line: string, splices: readonly Splice[], origin = 0): string =>
  splices
    .toSorted((one, other) => other.start - one.start)
    .reduce(
      (result, { start, end, text }) => result.slice(0, start - origin) + text + result.slice(end - origin),
      line,
    );

export const indentOf = (text: string): number => text.length - text.trimStart().length;

/** The first six columns of a statement's first card. */
export const labelField = (label?: number): string => `${label ?? ''} `.padStart(6);

/** The first six columns of a card that continues one with these. */
export const continuationAfter = (field: string): string => (field.includes('\t') ? '\t1' : '     $');

/** The card's text, with TEXT for its constants. */
export function maskOf(card: Card, statement: WrittenStatement): string {
  const parts = textRangesOf(statement).flatMap((range) => partOn(card, statement, range) ?? []);
  return spliced(
    card.text,
    parts.map((part) => ({ ...part, text: TEXT.repeat(part.end - part.start) })),
    card.start,
  );
}

/** Best is after a comma or before an operator, in the second half of the card. Anywhere outside text is legal. */
function breakIn(mask: string): number {
  const places = Array.from({ length: TEXT_COLUMNS }, (_, at) => TEXT_COLUMNS - at);
  const isGood = (at: number) => /^(,.|[^*(][-+*/]|[=(].|.\.[A-Z]+\.)/i.test(mask.slice(at - 1, at + 5));
  const isLegal = (at: number) => mask[at - 1] !== TEXT || mask[at] !== TEXT;
  return places.find((at) => at > TEXT_COLUMNS / 2 && isGood(at)) ?? places.find(isLegal) ?? TEXT_COLUMNS;
}

/** The text of as many cards as the code needs. */
export function wrapped(code: string, mask = code): string[] {
  const rows: string[] = [];
  const wanted = indentOf(mask) + CONTINUATION_INDENT;
  const end = mask.trimEnd().length;
  for (let at = 0; at < end || rows.length === 0; at += indentOf(mask.slice(at))) {
    const length = end - at <= TEXT_COLUMNS ? end - at : breakIn(mask.slice(at));
    rows.push(code.slice(at, at + length).padStart(at === 0 ? 0 : Math.min(length + wanted, TEXT_COLUMNS)));
    at += length;
  }
  return rows;
}

/** `beyond` stands after column 72 of the first card. */
export function linesOf(field: string, rows: readonly string[], beyond = ''): string[] {
  return rows.map((row, at) =>
    at === 0 && beyond.trim() !== ''
      ? field + row.padEnd(TEXT_COLUMNS) + beyond
      : ((at === 0 ? field : continuationAfter(field)) + row).trimEnd(),
  );
}

/** The parts of a card's line. A comment that runs past column 72 is all in `comment`. */
export function partsOf(card: Card, { text }: WrittenStatement, { lines }: WrittenFile) {
  const line = lines[card.line] ?? '';
  const commentAt = text.comments.get(card);
  const runsOn = commentAt !== undefined && card.overflow !== '';
  const beyond = line.slice(card.start + card.text.length);
  return {
    field: line.slice(0, card.start).padEnd(card.start),
    code: card.text.slice(0, commentAt),
    comment: commentAt === undefined ? '' : (card.text.slice(commentAt) + (runsOn ? beyond : '')).trimEnd(),
    beyond: runsOn ? '' : beyond,
  };
}

/** The lines that take the place of a card after these changes to its code. `newField` replaces its first six columns. */
export function recast(
  card: Card,
  statement: WrittenStatement,
  file: WrittenFile,
  splices: readonly Splice[],
  newField?: string,
): string[] {
  const { field, code, comment, beyond } = partsOf(card, statement, file);
  const continued = textRangesOf(statement).find(
    ({ line, lastLine }) => line <= card.line && card.line < lastLine,
  );
  const fixedAt = continued ? (partOn(card, statement, continued)?.start ?? 0) - card.start : code.length;
  const changed = (text: string) => spliced(text.slice(0, fixedAt), splices, card.start);
  const rows = wrapped(changed(code), changed(maskOf(card, statement)));
  const last = rows.pop() ?? '';
  const lines = (...ends: string[]) => linesOf(newField ?? field, [...rows, ...ends], beyond);
  if (continued) {
    const text = code.slice(fixedAt);
    return last.length <= fixedAt
      ? lines(last.padEnd(fixedAt) + text)
      : lines(last, text.padStart(TEXT_COLUMNS));
  }
  if (comment === '') return lines(last);
  const room = Math.max(TEXT_COLUMNS, code.length + comment.length);
  const column = last.length <= code.length ? code.length : last.length + 1;
  return column + comment.length <= room && column < TEXT_COLUMNS
    ? lines(last.padEnd(column) + comment)
    : [...lines(last), labelField() + comment];
}

/** Moves what lies beyond column 72 to a new card, with the start of any word that the column cuts. */
export function withOverflowContinued(card: Card, statement: WrittenStatement, file: WrittenFile): string[] {
  const word = /[\w$.]{0,20}$/.exec(maskOf(card, statement))?.[0] ?? '';
  const [cut, end] = [TEXT_COLUMNS - word.length, card.start + TEXT_COLUMNS];
  const { text } = statement;
  // What follows an unclosed quote has not been read, and may be text.
  const isCode = text.positionAt(card, end) - text.positionAt(card, card.start + cut) === word.length;
  const kept = isCode ? cut : TEXT_COLUMNS;
  const rest = (card.text + card.overflow).slice(kept).match(new RegExp(`.{1,${TEXT_COLUMNS}}`, 'g')) ?? [];
  return linesOf(partsOf(card, statement, file).field, [card.text.slice(0, kept), ...rest]);
}
