// From changes to names, numbers and statements to the protocol's edits.
import type { TextEdit } from 'vscode-languageserver';
import { appendTo } from '../../../core/assembler/lists';
import { LAST_COLUMN, type Range } from '../../../core/fortran/diagnostics';
import type { Card } from '../../../core/fortran/syntax/cards';
import type { WrittenFile, WrittenStatement } from '../../../core/fortran/syntax/parser';
import type { AssemblyLine } from '../../../core/fortran/syntax/tree';
import { lineText } from '../../edits';
import { rangeOf } from '../../ranges';
import { homeOf, statementsOf, type Unit } from '../checked-sources';
import { finalLineOf, firstLineOf, partOn, statementOn } from '../layout';
import { labelField, linesOf, recast, type Splice, spliced, wrapped } from './cards';

export interface Replacement {
  readonly range: Range;
  readonly text: string;
}

const LABEL_COLUMNS = 5;

const newlineOf = ({ source }: WrittenFile): string => /\r\n|\r|\n/.exec(source.text)?.[0] ?? '\n';

/** Gives nothing if the line is that already. */
export function lineEdit(file: WrittenFile, line: number, lines: readonly string[]): TextEdit[] {
  const [old = '', newText] = [file.lines[line], lines.join(newlineOf(file))];
  return newText === old ? [] : [{ range: rangeOf(line, { start: 0, end: old.length }), newText }];
}

/** A number that was set against column 5 stays so. Any other keeps its first column if it can. */
function fieldWith({ start, end, text }: Splice, field: string): string {
  const [, margin = '', label = '', rest = ''] = /^(\f*)([^\t]{0,5})([^]*)$/.exec(field) ?? [];
  const isRightAligned = end - margin.length === LABEL_COLUMNS;
  const lead = isRightAligned ? LABEL_COLUMNS : start - margin.length;
  const placed = text.padStart(Math.min(lead + text.length, LABEL_COLUMNS));
  return margin + (label.length < LABEL_COLUMNS ? placed : placed.padEnd(LABEL_COLUMNS)) + rest;
}

function cardWith(
  splices: readonly Splice[],
  card: Card,
  statement: WrittenStatement,
  file: WrittenFile,
): string[] {
  const label = splices.find(({ start }) => start < card.start);
  const field =
    label && fieldWith(label, (file.lines[card.line] ?? '').slice(0, card.start).padEnd(card.start));
  return recast(
    card,
    statement,
    file,
    splices.filter((each) => each !== label),
    field,
  );
}

/** Assembly has no continuation cards, so a line that would grow past column 72 gives nothing. */
function assemblyWith(
  splices: readonly Splice[],
  { text, range }: AssemblyLine,
  line: string,
): string[] | undefined {
  const changed = spliced(text, splices, range.start).trimEnd();
  if (changed.length > LAST_COLUMN && text.trimEnd().length <= LAST_COLUMN) return undefined;
  const beyond = line.slice(range.end);
  return [line.slice(0, range.start) + (beyond === '' ? changed : changed.padEnd(LAST_COLUMN) + beyond)];
}

/** Or else the reason why they cannot be made. The replacements lie in this file, and do not overlap. */
export function editsFor(file: WrittenFile, replacements: readonly Replacement[]): TextEdit[] | string {
  const byLine = new Map<number, Splice[]>();
  for (const { range, text } of replacements) {
    const statement = statementOn(file, range.line);
    if (range.line === range.lastLine || !statement) appendTo(byLine, range.line, { ...range, text });
    else
      for (const card of statement.cards) {
        const part = partOn(card, statement, range);
        if (part) appendTo(byLine, card.line, { ...part, text: card.line === range.line ? text : '' });
      }
  }
  const edits: TextEdit[] = [];
  for (const [line, splices] of byLine) {
    const [statement, old = ''] = [statementOn(file, line), file.lines[line]];
    const card = statement?.cards.find((each) => each.line === line);
    const assembly = statement?.assembly?.find(({ range }) => range.line === line);
    const lines =
      statement && card
        ? cardWith(splices, card, statement, file)
        : assembly && assemblyWith(splices, assembly, old);
    if (!lines)
      return `That would push the assembly on ${lineText({ file: file.source.path, line })} past column 72.`;
    // Small edits leave the cursor and any marks where they are.
    const isPlain =
      lines.join('\n') === spliced(old, splices).trimEnd() && splices.every(({ end }) => end <= old.length);
    edits.push(
      ...(isPlain
        ? splices.map((each) => ({ range: rangeOf(line, each), newText: each.text }))
        : lineEdit(file, line, lines)),
    );
  }
  return edits;
}

/** A new statement beside the one that has this line. */
export function insertion(
  file: WrittenFile,
  side: 'before' | 'after',
  line: number,
  text: string,
  label?: number,
): TextEdit {
  const statement = statementOn(file, line);
  const cards = linesOf(labelField(label), wrapped(text));
  const at = statement ? (side === 'before' ? firstLineOf : finalLineOf)(statement) : line;
  const column = side === 'before' ? 0 : (file.lines[at]?.length ?? 0);
  return {
    range: rangeOf(at, { start: column, end: column }),
    newText: (side === 'before' ? [...cards, ''] : ['', ...cards]).join(newlineOf(file)),
  };
}

/** A new declaration after the unit's heading and its IMPLICITs. `file` is the unit's home. */
export function declaration(file: WrittenFile, unit: Unit, text: string): TextEdit {
  const own = statementsOf(unit).filter(({ range }) => range.file === homeOf(unit));
  const above = own.findLast((each) => each === unit.syntax.heading || each.body.kind === 'implicit');
  return insertion(file, above ? 'after' : 'before', (above ?? own[0])?.range.line ?? 0, text);
}
