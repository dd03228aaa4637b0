// Where a name is written. This goes by the text and not by what was assembled, so that it also finds
// the uses in macros that are never called and in branches that are not taken.
import { startsLocalScope } from '../core/assembler/expander';
import { type Location, macroOf, type Module, type ParsedFile } from '../core/assembler/program';
import { isLocal } from '../core/assembler/scope';
import { type Name, registerNumber, type Statement, termsOf, touches } from '../core/assembler/syntax';
import { isShipped } from '../host/software';
import type { Analysis } from './analysis';
import type { Cursor } from './workspace';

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
  if (statement.arguments.some((each) => each.name?.start === name.start)) return statement;
  const macro = statements[blocks.macroAround.get(statement.line) ?? -1];
  return macro?.arguments.some((each) => each.name?.key === name.key) ? macro : undefined;
}

/** The lines within which a local label written on this line is known. */
export function localStretch({ statements, blocks }: ParsedFile, line: number): Statement[] {
  const macro = blocks.macroAround.get(line);
  const isBoundary = (at: number) => {
    const statement = statements[at];
    return !statement || (startsLocalScope(statement) && !blocks.macroAround.has(at));
  };
  let [from, to] = macro === undefined ? [line, line + 1] : [macro, blocks.next.get(macro) ?? macro];
  while (macro === undefined && from > 0 && !isBoundary(from)) from--;
  while (macro === undefined && !isBoundary(to)) to++;
  return statements.slice(from, to).filter((statement) => blocks.macroAround.get(statement.line) === macro);
}

/** With `macro`, the mentions of its parameter; without, those that are no macro's parameter. */
function occurrencesIn(
  file: ParsedFile,
  statements: readonly Statement[],
  key: string,
  macro?: Statement,
): Occurrence[] {
  const mayHold = new RegExp(key.replace(/[$.]/g, '\\$&'), 'i');
  return statements
    .filter(({ text }) => mayHold.test(text))
    .flatMap((statement) =>
      mentionsIn(statement)
        .filter(
          (mention) =>
            mention.key === key && macroWithParameter(file, statement, mention)?.line === macro?.line,
        )
        .map(({ start, end, isDefinition }) => ({
          file: file.path,
          line: statement.line,
          start,
          end,
          isDefinition,
        })),
    );
}

const declares = ({ exports, imports }: Module, key: string): boolean => exports.has(key) || imports.has(key);

/** Spreads from one module to those that it is linked with by this name, or shares a file that has it. */
function globalOccurrences(start: Module, key: string, analyses: readonly Analysis[]): Occurrence[] {
  const byFile = new Map<string, Occurrence[]>();
  const all = analyses.flatMap(({ program }) => program.modules.map((module) => ({ module, program })));
  const symbol =
    start.symbols.get(key) ?? all.find(({ module }) => module === start)?.program.symbols.get(key);
  // A program's own name has nothing to do with the shipped one that it hides.
  const isOwn = symbol !== undefined && !isShipped(symbol.location.file);
  const reached = new Set([start]);
  for (const module of reached) {
    for (const file of module.files.values()) {
      if (!byFile.has(file.path) && !(isOwn && isShipped(file.path)))
        byFile.set(file.path, occurrencesIn(file, file.statements, key));
    }
    const shared = [...module.files.keys()].filter((path) => byFile.get(path)?.length);
    for (const { module: other, program } of all) {
      const isLinked = program.modules.includes(module) && declares(module, key) && declares(other, key);
      if (isLinked || shared.some((path) => other.files.has(path))) reached.add(other);
    }
  }
  return [...byFile.values()].flat();
}

/** Every place that has the name at the cursor, as far as these programs reach. */
export function occurrencesAt(cursor: Cursor, analyses: () => readonly Analysis[]): Occurrence[] {
  const { file, statement, module } = cursor;
  const mention = mentionAt(cursor);
  if (!mention) return [];
  const macro = macroWithParameter(file, statement, mention);
  if (macro)
    return occurrencesIn(
      file,
      file.statements.slice(macro.line, file.blocks.next.get(macro.line)),
      mention.key,
      macro,
    );
  if (isLocal(mention.key)) return occurrencesIn(file, localStretch(file, statement.line), mention.key);
  return globalOccurrences(module, mention.key, analyses());
}
