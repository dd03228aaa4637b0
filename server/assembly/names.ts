// Where a name is written, in macros that are never called and in branches that are not taken too.
import { MAX_MACRO_DEPTH } from '../../core/assembler/expander';
import { placeKey, usesOfName } from '../../core/assembler/names/same-name';
import type { NameUse } from '../../core/assembler/names/findings';
import { type Location, macroOf, type ParsedFile } from '../../core/assembler/program';
import { isLocal, startsLocalScope } from '../../core/assembler/scope';
import {
  type Argument,
  type Name,
  registerNumber,
  type Statement,
  termsOf,
  touches,
} from '../../core/assembler/syntax';
import { isShipped } from '../../host/software';
import type { Analysis } from './analysis';
import type { Cursor } from './workspace';
import { endOf } from '../../core/assembler/blocks';

export interface Mention extends Name {
  readonly isDefinition: boolean;
}

export interface Occurrence extends Location {
  readonly isDefinition: boolean;
}

/** The symbols, macros and parameters in a line, left to right. */
export function mentionsIn(statement: Statement): Mention[] {
  const { label, operation, signature } = statement;
  const mentions: Mention[] = [];
  const add = ({ start, end, text, key }: Name, isDefinition: boolean) => {
    if (registerNumber(key) === undefined) mentions.push({ start, end, text, key, isDefinition });
  };
  if (label) add(label, true);
  if (operation && macroOf(statement)) add(operation, false);
  // These two name a program and a block, not symbols.
  if (signature?.mnemonic === 'PGM' || signature?.mnemonic === 'COMMON') return mentions;
  for (const { name, expression } of statement.arguments) {
    if (name) add(name, true);
    for (const term of expression ? termsOf(expression) : []) if (term.kind === 'symbol') add(term, false);
  }
  return mentions;
}

export function mentionAt({ statement, column }: Cursor): Mention | undefined {
  return mentionsIn(statement).findLast((mention) => touches(mention, column));
}

/** The MACRO line whose parameter this is, if it is one. */
export function macroWithParameter(
  { statements, blocks }: ParsedFile,
  statement: Statement,
  name: Name,
): Statement | undefined {
  const { line, operation, arguments: given } = statement;
  if (name.start === operation?.start) return undefined;
  // A default sees the parameters before it.
  const isEarlier = (each: Argument) => each.name?.key === name.key && each.end <= name.start;
  if (given.some((each) => each.name?.start === name.start || isEarlier(each))) return statement;
  let at = blocks.macroAround.get(line);
  for (let depth = 0; at !== undefined && depth < MAX_MACRO_DEPTH; depth++, at = blocks.macroAround.get(at))
    if (statements[at]?.arguments.some((each) => each.name?.key === name.key)) return statements[at];
  return undefined;
}

/** The lines within which a local label written on this line is known. */
export function localStretch({ statements, blocks }: ParsedFile, line: number): Statement[] {
  const macro = blocks.macroAround.get(line);
  const isBoundary = (at: number) => {
    const statement = statements[at];
    return !statement || (startsLocalScope(statement) && !blocks.macroAround.has(at));
  };
  let [from, to] = macro === undefined ? [line, line + 1] : [macro, endOf({ blocks }, macro)];
  while (macro === undefined && from > 0 && !isBoundary(from)) from--;
  while (macro === undefined && !isBoundary(to)) to++;
  return statements.slice(from, to).filter((statement) => blocks.macroAround.get(statement.line) === macro);
}

/** A name as the survey of a program knows it. */
export interface NameAt extends Location {
  readonly key: string;
}

const NAME_CHARACTER = /[\w$.]/;

/** Unlike `mentionAt`, this also finds a name in a call of a macro whose definition is not assembled. */
export function nameAt({ analysis, file, statement: { text, line }, column }: Cursor): NameAt | undefined {
  let [start, end] = [column, column];
  while (NAME_CHARACTER.test(text.charAt(start - 1))) start--;
  while (NAME_CHARACTER.test(text.charAt(end))) end++;
  const key = text.slice(start, end).toUpperCase();
  const isHere = (use: NameUse) => use.line === line && use.start === start && use.file === file.path;
  const isName = key !== '' && analysis.survey.some(({ uses }) => uses.get(key)?.some(isHere));
  return isName ? { key, file: file.path, line, start, end } : undefined;
}

export interface Use extends NameUse {
  readonly isInFortran?: boolean;
}

/** Every use that is this name under some setting of the conditions, as far as these programs reach. */
export function usesOf(name: NameAt, analyses: readonly Analysis[]): Use[] {
  const programs = Array.from(new Set(analyses), ({ survey }) => survey);
  return usesOfName(name.key, name, programs, isShipped).flatMap((use): Use | [] => {
    const analysis = analyses.find((each) => each.isInterface(use.file));
    if (!analysis) return use;
    const place = analysis.fortranAt(use);
    return place ? { ...use, ...place, isInFortran: true } : [];
  });
}

/** One for each place, with each file's in order. */
export function occurrencesOf(uses: readonly NameUse[]): Occurrence[] {
  const definitions = new Set(uses.filter(({ role }) => role === 'definition').map(placeKey));
  const files = new Map([...new Set(uses.map(({ file }) => file))].map((file, rank) => [file, rank]));
  const rankOf = ({ file }: Location) => files.get(file) ?? 0;
  return Array.from(
    new Map(uses.map((use) => [placeKey(use), use])),
    ([place, { file, line, start, end }]) => ({
      file,
      line,
      start,
      end,
      isDefinition: definitions.has(place),
    }),
  ).sort((a, b) => rankOf(a) - rankOf(b) || a.line - b.line || a.start - b.start);
}

/** The local symbol that a line outside macros and REPTs was assembled with. */
function assembledLocal(analysis: Analysis, { file, line }: Location, key: string): unknown {
  const [only, another] = analysis.linesAt(file, line);
  if (!only || another || only.scope.isExpansion || only.statement.signature?.mnemonic === 'MACRO')
    return undefined;
  return only.scope.symbol(key);
}

/** Every place that has the name at the cursor, as far as these programs reach. */
export function occurrencesAt(cursor: Cursor, analyses: () => readonly Analysis[]): Occurrence[] {
  const { analysis } = cursor;
  const name = nameAt(cursor);
  if (!name) return [];
  const occurrences = occurrencesOf(usesOf(name, [analysis, ...analyses()]));
  // Local labels that only other conditions would join are kept apart.
  const meant = isLocal(name.key) ? assembledLocal(analysis, name, name.key) : undefined;
  return occurrences.filter(
    (each) => !meant || (assembledLocal(analysis, each, name.key) ?? meant) === meant,
  );
}
