// Sources and objects to a program: the linker lays out the modules, and then each line is encoded.
import { MEMORY_WORDS } from '../isa/numbers';
import { planTests } from './tests/plan';
import { Budget } from './budget';
import { readAnnotations } from './debug/annotations';
import { Emitter } from './emitter';
import { withHabitsExplained } from './habits';
import { isIncomplete, link, type Linkage } from './linker';
import { startOf } from './linking/start';
import { objectsAmong, sourcesAmong, type Unit } from './linking/unit';
import type { AssembledLine, Build, Diagnostic, Module, Program, ProgramSymbol, SourceFile } from './program';
import { isUnknownName, MAX_PROBLEMS, withoutRepeats } from './reporter';

function symbolsOf(modules: readonly Module[]): ReadonlyMap<string, ProgramSymbol> {
  const [only] = modules;
  if (only && modules.length === 1) return only.symbols;
  const symbols = new Map<string, ProgramSymbol>();
  for (const module of modules) {
    for (const [key, symbol] of module.symbols)
      if ((module.exports.has(key) && !module.isShipped) || !symbols.has(key)) symbols.set(key, symbol);
  }
  return symbols;
}

function diagnosticsOf({ modules, unreadable }: Linkage, originOf: Program['originOf']): Diagnostic[] {
  const files = modules.flatMap((module) => [module.file, ...module.files.keys()]);
  const ranks = new Map([...new Set(files)].map((file, rank) => [file, rank]));
  const rankOf = ({ file }: Diagnostic) => ranks.get(file) ?? -1;
  let room = MAX_PROBLEMS;
  const fromObjects = { error: 0, warning: 0 };
  const all = modules.flatMap((module) => {
    if (module.isObject)
      return module.diagnostics.filter(({ severity }) => ++fromObjects[severity] <= MAX_PROBLEMS);
    const { diagnostics } = module.reporter;
    const explained = withHabitsExplained(module, diagnostics, originOf, room);
    room -= explained.length - diagnostics.length;
    return explained;
  });
  // What one module's missing file would have offered is missed in the others too.
  const lacksInclude = sourcesAmong(modules).some(({ reporter }) => reporter.lacksInclude);
  return withoutRepeats([
    ...unreadable,
    ...(lacksInclude ? all.filter((each) => !isUnknownName(each)) : all),
  ]).sort((a, b) => rankOf(a) - rankOf(b) || a.line - b.line || a.start - b.start);
}

/** Never throws: whatever is wrong with the sources is in the program's diagnostics. */
export function assemble(sources: SourceFile | Build): Program {
  const build = 'modules' in sources ? sources : { modules: [sources] };
  return assembleWithin(build, new Budget(build));
}

/** Afterwards, the budget tells how much work it took. */
export function assembleWithin(build: Build, budget: Budget): Program {
  return programOf(link(build, budget), build, budget);
}

/** For each address, the object that has loaded or reserved the word there. */
function objectsByAddress(modules: readonly Unit[], { loaders }: Emitter): (Module | undefined)[] {
  const objects = objectsAmong(modules);
  const owners = new Array<Module | undefined>(objects.length > 0 ? MEMORY_WORDS : 0);
  const spans = objects
    .flatMap((unit) => [...unit.spans, ...unit.commonSpans].map(([from, to]) => ({ unit, from, to })))
    .sort((a, b) => a.from - b.from);
  let covered = 0;
  for (const { unit, from, to } of spans) {
    owners.fill(unit, Math.max(from, covered), to);
    covered = Math.max(covered, to);
  }
  loaders.forEach((unit, address) => (owners[address] = unit ?? owners[address]));
  return owners;
}

/** Encodes the modules that have been linked. */
export function programOf(linkage: Linkage, build: Build, budget: Budget): Program {
  const { modules, commons } = linkage;
  const sources = sourcesAmong(modules);
  const lines = ([] as AssembledLine[]).concat(...sources.map((module) => module.lines));
  const emitter = new Emitter(lines, sources.length < modules.length);
  const encoded = isIncomplete(linkage) ? [] : modules;
  for (const module of encoded) {
    if (module.isObject) {
      emitter.load(module);
    } else {
      module.attempt(() => {
        emitter.emit(module);
      });
    }
  }
  const { origins, loaders, starts } = emitter;
  const originOf = (address: number) => origins[address];
  const owners = objectsByAddress(encoded, emitter);
  const testPlan = planTests(sourcesAmong(encoded));
  for (const module of sourcesAmong(encoded)) readAnnotations(module, commons, budget);
  const start = startOf(encoded === modules ? modules : sources, starts, testPlan);
  for (const module of sources) {
    if (build.listsSkippedFiles) module.sources.addSkippedFiles();
    module.sources.readSkippedCalls();
  }
  budget.close();
  return {
    name: modules[0]?.name,
    start,
    words: emitter.words,
    modules,
    commons,
    lines,
    symbols: symbolsOf(modules),
    diagnostics: diagnosticsOf(linkage, originOf),
    testPlan,
    originOf,
    objectAt: (address) => owners[address],
    hasValueAt: (address) => Boolean(origins[address]?.words.length) || loaders[address] !== undefined,
  };
}
