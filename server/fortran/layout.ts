// Where things lie on the cards of a file.
import type { Span } from '../../core/assembler/syntax';
import type { Range } from '../../core/fortran/diagnostics';
import { MAX_LOOP_DEPTH } from '../../core/fortran/limits';
import type { Card } from '../../core/fortran/syntax/cards';
import type { WrittenFile, WrittenStatement } from '../../core/fortran/syntax/parser';

const owners = new WeakMap<WrittenFile, Map<number, WrittenStatement>>();

function ownersIn(file: WrittenFile): Map<number, WrittenStatement> {
  const byLine = new Map<number, WrittenStatement>();
  for (const statement of file.statements) {
    const { cards, assembly = [], finiLine } = statement;
    for (const { line } of cards) byLine.set(line, statement);
    for (const { range } of assembly) byLine.set(range.line, statement);
    if (finiLine !== undefined) byLine.set(finiLine, statement);
  }
  owners.set(file, byLine);
  return byLine;
}

/** The statement that a line is a card of. An INLINE also has its lines of assembly and its FINI. */
export const statementOn = (file: WrittenFile, line: number): WrittenStatement | undefined =>
  (owners.get(file) ?? ownersIn(file)).get(line);

export const isCommentLine = (file: WrittenFile, line: number): boolean =>
  Boolean(file.lines[line]?.trim()) && !statementOn(file, line);

export const firstLineOf = ({ cards }: WrittenStatement): number => cards[0]?.line ?? 0;

export const finalLineOf = ({ cards, finiLine }: WrittenStatement): number =>
  finiLine ?? cards.at(-1)?.line ?? 0;

/** The part of a range that lies in the code of one card, in the columns of its line. */
export function partOn(card: Card, { text }: WrittenStatement, range: Range): Span | undefined {
  if (card.line < range.line || card.line > range.lastLine) return undefined;
  return {
    start: card.line === range.line ? range.start : card.start,
    end:
      card.line === range.lastLine ? range.end : card.start + (text.comments.get(card) ?? card.text.length),
  };
}

/** Those of its Hollerith and quoted constants, within which blanks and columns count. */
export const textRangesOf = ({ text }: WrittenStatement): Range[] =>
  Array.from(text.texts.keys(), (at) => text.range(at, at + 1));

/** For each statement, the loops that are open at it, outermost first. A loop's last statement lies within it. */
export function loopsAround({ statements }: WrittenFile): Map<WrittenStatement, readonly Loop[]> {
  let open: readonly Loop[] = [];
  return new Map(
    statements.map((statement) => {
      const { label, body } = statement;
      const around = open;
      const ended = open.findIndex(({ end }) => end === label?.value);
      if (ended >= 0) open = open.slice(0, ended);
      if (body?.kind === 'end' || (body && 'dummies' in body)) open = [];
      if (body?.kind === 'do' && open.length < MAX_LOOP_DEPTH)
        open = [...open, { opener: statement, end: body.end.value }];
      return [statement, around];
    }),
  );
}

export interface Loop {
  readonly opener: WrittenStatement;
  /** The number of its last statement. */
  readonly end: number;
}
