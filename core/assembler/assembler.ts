// Sources to a program: the linker lays out the modules, and then each line is encoded.
import { hex, MEMORY_WORDS } from '../isa/numbers';
import { planTests } from '../testing/plan';
import { Budget } from './budget';
import { Encoder } from './encoder';
import type { Expander } from './expander';
import { withHabitsExplained } from './habits';
import { link } from './linker';
import type { AssembledLine, Build, Diagnostic, Program, ProgramSymbol, SourceFile } from './program';
import { isUnknownName, MAX_PROBLEMS, withoutRepeats } from './reporter';

/** The memory that the modules fill, and whose line each word is. */
class Emitter {
  readonly origins: (AssembledLine | undefined)[];
  start?: number;
  private readonly memory: Uint16Array;
  private length = 0;

  constructor(lines: readonly AssembledLine[]) {
    const end = lines.reduce((most, { address, length }) => Math.max(most, address + length), 0);
    this.memory = new Uint16Array(Math.min(end, MEMORY_WORDS));
    this.origins = new Array<AssembledLine | undefined>(this.memory.length);
  }

  get words(): Uint16Array {
    return this.memory.slice(0, this.length);
  }

  emit({ lines, reporter }: Expander): void {
    const encoder = new Encoder(reporter);
    for (const line of lines) {
      const { address, length, statement } = line;
      const first = statement.arguments[0];
      if (statement.signature?.mnemonic === 'END' && first) {
        if (this.start !== undefined)
          reporter.error(line, 'An earlier END has given the start address. Leave it out here.');
        this.start ??= encoder.argument(first, line);
      }
      const words = encoder.words(line);
      if (length === 0 || address + length > MEMORY_WORDS) continue;
      const earlier = this.claim(line, words);
      if (!earlier) continue;
      const where = `${earlier.file === line.file ? '' : `${earlier.file}, `}line ${earlier.statement.line + 1}`;
      reporter.warning(
        line,
        `This overlaps ${where} at ${hex(Math.max(address, earlier.address))}. Check the ORGs.`,
        'overlap',
      );
    }
  }

  /** Gives a line its words, and returns a line that had one of them. Reserving words takes none away. */
  private claim(line: AssembledLine, words: readonly number[]): AssembledLine | undefined {
    const { address, length } = line;
    let overlapped: AssembledLine | undefined;
    for (let offset = 0; offset < length; offset++) {
      const earlier = this.origins[address + offset];
      // The modules that share a common block each reserve it.
      if (
        earlier &&
        !(earlier.isCommon && line.isCommon && (words.length === 0 || earlier.words.length === 0))
      )
        overlapped ??= earlier;
      if (!earlier || words.length > 0) this.origins[address + offset] = line;
      if (words.length > 0) this.memory[address + offset] = words[offset] ?? 0;
    }
    line.words = words;
    if (words.length > 0) this.length = Math.max(this.length, address + length);
    return overlapped;
  }
}

function symbolsOf(modules: readonly Expander[]): ReadonlyMap<string, ProgramSymbol> {
  const [only] = modules;
  if (only && modules.length === 1) return only.symbols;
  const symbols = new Map<string, ProgramSymbol>();
  for (const module of modules) {
    for (const [key, symbol] of module.symbols)
      if ((module.exports.has(key) && !module.isShipped) || !symbols.has(key)) symbols.set(key, symbol);
  }
  return symbols;
}

function diagnosticsOf(modules: readonly Expander[], originOf: Program['originOf']): Diagnostic[] {
  const files = modules.flatMap((module) => [module.file, ...module.files.keys()]);
  const ranks = new Map([...new Set(files)].map((file, rank) => [file, rank]));
  const rankOf = ({ file }: Diagnostic) => ranks.get(file) ?? -1;
  let room = MAX_PROBLEMS;
  const all = modules.flatMap((module) => {
    const { diagnostics } = module.reporter;
    const explained = withHabitsExplained(module, diagnostics, originOf, room);
    room -= explained.length - diagnostics.length;
    return explained;
  });
  // What one module's missing file would have offered is missed in the others too.
  const lacksInclude = modules.some(({ reporter }) => reporter.lacksInclude);
  return withoutRepeats(lacksInclude ? all.filter((each) => !isUnknownName(each)) : all).sort(
    (a, b) => rankOf(a) - rankOf(b) || a.line - b.line || a.start - b.start,
  );
}

/** Never throws: whatever is wrong with the sources is in the program's diagnostics. */
export function assemble(sources: SourceFile | Build): Program {
  const build = 'modules' in sources ? sources : { modules: [sources] };
  return assembleWithin(build, new Budget(build));
}

/** Afterwards, the budget tells how much work it took. */
export function assembleWithin(build: Build, budget: Budget): Program {
  const { modules, commons } = link(build, budget);
  const lines = ([] as AssembledLine[]).concat(...modules.map((module) => module.lines));
  const emitter = new Emitter(lines);
  // After a limit, most names are missing and their errors would bury the cause.
  const isAbandoned = modules.some((each) => each.isAbandoned);
  for (const module of isAbandoned ? [] : modules) {
    module.attempt(() => {
      emitter.emit(module);
    });
  }
  const { origins } = emitter;
  const originOf = (address: number) => origins[address];
  const testPlan = planTests(isAbandoned ? [] : modules);
  for (const module of modules) {
    if (build.listsSkippedFiles) module.sources.addSkippedFiles();
    module.sources.readSkippedCalls();
  }
  budget.close();
  return {
    name: modules[0]?.name,
    start: emitter.start ?? lines.find((line) => line.instruction && !testPlan.testAround(line))?.address,
    words: emitter.words,
    modules,
    commons,
    lines,
    symbols: symbolsOf(modules),
    diagnostics: diagnosticsOf(modules, originOf),
    testPlan,
    originOf,
  };
}
