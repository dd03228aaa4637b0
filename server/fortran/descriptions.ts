// What the editor says of the user's own variables and routines.
import { blockText } from '../../core/fortran/check/storage';
import { elementCount, type FortranSymbol, wordCount } from '../../core/fortran/check/symbols';
import { LAST_COLUMN, type Range } from '../../core/fortran/diagnostics';
import type { Analysis } from './analysis';
import type { Unit } from './checked-sources';
import { isCommentLine } from './layout';
import { libraryUsageOf, type Usage } from './library';
import type { Entity, Occurrence } from './occurrences';
import { sharersOf } from './storage';

const MOST_SHARERS = 12;
const MOST_COMMENT_LINES = 20;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export const titleOf = ({ checked: { name, kind } }: Unit): string =>
  name ?? (kind === 'program' ? 'MAIN' : 'BLOCK DATA');

const boundsOf = ({ dimensions }: FortranSymbol): string[] =>
  dimensions.map((bound) => (typeof bound === 'number' ? `${bound}` : bound.name));

/** Such as `A(10,N)`. */
export const declaratorOf = (symbol: FortranSymbol): string =>
  symbol.name + (symbol.dimensions.length > 0 ? `(${boundsOf(symbol).join(',')})` : '');

export function declarationOf(symbol: FortranSymbol): string {
  const { role, type, name, isExternal } = symbol;
  if (role === 'function') return `${type.name} FUNCTION ${name}`;
  return role === 'subroutine' || isExternal ? `EXTERNAL ${name}` : `${type.name} ${declaratorOf(symbol)}`;
}

/** The first few of a list that may be long. */
export function listed(items: readonly string[]): string {
  const more = items.length - MOST_SHARERS;
  return items.slice(0, MOST_SHARERS).join(', ') + (more > 0 ? `, and ${more} more` : '');
}

export function implicitTypeText(
  { name, typedAt, role, isExternal }: FortranSymbol,
  { checked }: Unit,
): string | undefined {
  if (
    typedAt ??
    checked.symbols.get(name)?.typedAt ??
    (role === 'subroutine' || (isExternal && role !== 'function'))
  )
    return undefined;
  const letter = name.charAt(0);
  return `Its type is implicit: ${checked.types.implicit.has(letter) ? 'IMPLICIT gives it to names that begin' : 'its name begins'} with ${letter}.`;
}

function placeText(symbol: FortranSymbol): string | undefined {
  const { area, offset, dimensions } = symbol;
  if (!area) return undefined;
  const size = wordCount(symbol);
  const elements = dimensions.length > 0 ? `${counted(elementCount(symbol), 'element')} in ` : '';
  const words = size === 1 ? `word ${offset}` : `words ${offset} to ${offset + size - 1}`;
  return `${elements}${counted(size, 'word')}${area.common === undefined ? '' : `: ${words} of \`${blockText(area.common)}\``}.`;
}

function sharingText(symbol: FortranSymbol, own: Unit, { units }: Analysis): string | undefined {
  const sharers = sharersOf(symbol, units).map(
    ({ symbol: other, unit }) =>
      `\`${declaratorOf(other)}\`${unit === own ? '' : ` in \`${titleOf(unit)}\``}`,
  );
  return sharers.length > 0 ? `It shares storage with ${listed(sharers)}.` : undefined;
}

/** Sentences in Markdown. */
export function variableFacts(
  symbol: FortranSymbol,
  { entity, unit }: Occurrence,
  analysis: Analysis,
): (string | undefined | false)[] {
  return [
    implicitTypeText(symbol, unit),
    symbol.isDummy && `A dummy argument of \`${titleOf(unit)}\`.`,
    entity.isParameter && 'A dummy argument of this statement function.',
    placeText(symbol),
    sharingText(symbol, unit, analysis),
  ];
}

/** The comment lines just above a heading, or else those just below it. */
function commentBeside({ file: path, line, lastLine }: Range, analysis: Analysis): string {
  const file = analysis.fileAt(path);
  const run = (first: number, step: number) => {
    const lines: string[] = [];
    for (let at = first; file && isCommentLine(file, at); at += step) lines.push(file.lines[at] ?? '');
    // The marks and rules with which comments are framed say nothing.
    return lines
      .map((text) => text.slice(0, LAST_COLUMN).replace(/^(c|\s*!)?[\s*=-]*|[\s*]+$/gi, ''))
      .filter(Boolean);
  };
  const above = run(line - 1, -1).reverse();
  return (above.length > 0 ? above : run(lastLine + 1, 1)).slice(0, MOST_COMMENT_LINES).join('\n');
}

const parameterOf = (symbol: FortranSymbol | undefined): Usage['parameters'][number] =>
  symbol
    ? { name: symbol.name, meaning: declarationOf(symbol) }
    : { name: '*', meaning: 'A statement number, as in &10, for RETURN to go to' };

function routineUsage(
  { entity: { name, symbol }, statement: { body, range }, unit }: Occurrence,
  analysis: Analysis,
): Usage {
  const { kind, symbols } = unit.checked;
  return {
    head: kind === 'function' ? `${symbol?.type.name ?? ''} FUNCTION ${name}` : `SUBROUTINE ${name}`,
    parameters: ('dummies' in body ? body.dummies : []).map((dummy) =>
      parameterOf(dummy && symbols.get(dummy.text)),
    ),
    summary: commentBeside(range, analysis),
  };
}

/** Gives nothing for a scalar, or for a routine that is not written in FORTRAN. */
export function usageOf({ kind, name, symbol }: Entity, analysis: Analysis): Usage | undefined {
  if (kind === 'library') return libraryUsageOf(name);
  const definition = kind === 'routine' ? analysis.routines.get(name) : undefined;
  if (definition) return routineUsage(definition, analysis);
  if (symbol?.formula)
    return {
      head: `${symbol.type.name} ${name}`,
      parameters: symbol.formula.parameters.map(parameterOf),
      summary: 'A statement function.',
    };
  if (!symbol?.dimensions.length) return undefined;
  const parameters = boundsOf(symbol).map((bound, at) => ({
    name: bound,
    meaning: `Subscript ${at + 1} is 1 to ${bound}.`,
  }));
  return { head: `${symbol.type.name} ${name}`, parameters };
}
