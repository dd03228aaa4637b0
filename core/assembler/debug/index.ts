// A program's debug information, made from its assembled lines when a tool first asks for it.
import { ASSEMBLY, type DebugInfo, type DebugModule, type SourceText } from '../../debug-info/debug-info';
import { MEMORY_WORDS } from '../../isa/numbers';
import type { Module, ParsedFile, Program } from '../program';
import { ScopeDescriber } from './scopes';
import { StatementDescriber, statementOf } from './statements';

export { statementOf };

function sourceOf({ path, statements, blocks }: ParsedFile): SourceText {
  const lines = statements.map(({ text, operation, signature, line }) => ({
    text,
    hasOperation: operation !== undefined,
    macro: blocks.macroAround.get(line),
    opensMacro: signature?.mnemonic === 'MACRO',
  }));
  return { path, language: ASSEMBLY, lines };
}

function labelsOf({ modules, testPlan }: Program): Map<number, string> {
  const labels = new Map<number, string>();
  const all = modules.flatMap(({ symbols, spans }) =>
    [...symbols.values()].flatMap(({ kind, value, name }) =>
      kind === 'label' && value !== undefined
        ? { name, value, isPastEnd: spans.every(([from, to]) => value < from || value >= to) }
        : [],
    ),
  );
  // A label after the last word of one module, as that of BLOCK DATA is, gives way to the next module's own.
  for (const { name, value } of all.sort((one, other) => Number(one.isPastEnd) - Number(other.isPastEnd)))
    if (!labels.has(value)) labels.set(value, name);
  // Otherwise a test would go by whatever label happens to lie above it.
  for (const { first } of testPlan.tests) if (!labels.has(first.address)) labels.set(first.address, 'TEST');
  return labels;
}

function describe(program: Program): DebugInfo {
  const scopes = new ScopeDescriber(program.modules);
  const modules = new Map<Module | undefined, DebugModule>();
  const sources: SourceText[] = [];
  const statements = program.modules.flatMap((module) => {
    const { name, isShipped, fromLibrary, files } = module;
    modules.set(module, { name, isShipped, fromLibrary, symbols: scopes.symbols(module.symbols) });
    const own = new Map(Array.from(files, ([path, file]) => [path, sourceOf(file)]));
    for (const source of own.values()) sources.push(source);
    return new StatementDescriber(module, own, scopes, program.testPlan).statements;
  });
  const foreign = statements.flatMap(({ source, entries }) => (entries ? source : []));
  const byAddress = <Value>(at: (address: number) => Value) =>
    Array.from({ length: MEMORY_WORDS }, (_, address) => at(address));
  return {
    words: program.words,
    start: program.start,
    sources: [...sources, ...new Set(foreign)],
    statements,
    routines: [...new Set(statements.flatMap(({ routine }) => routine ?? []))],
    origins: byAddress((address) => statementOf(program.originOf(address))),
    objects: byAddress((address) => modules.get(program.objectAt(address))),
    modules: [...modules.values()],
    symbols: scopes.symbols(program.symbols),
    labels: labelsOf(program),
  };
}

const known = new WeakMap<Program, DebugInfo>();

export function debugInfoOf(program: Program): DebugInfo {
  const info = known.get(program) ?? describe(program);
  known.set(program, info);
  return info;
}
