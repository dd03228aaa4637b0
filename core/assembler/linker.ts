// Chooses a program's modules, places them, and joins their INTs and EXTs. Each module is first laid out
// on trial to learn its size and names, then again if it must lie elsewhere; so every symbol has a plain
// address, and any expression of it is allowed.
import { MEMORY_WORDS } from '../isa/numbers';
import { type Budget, MAX_PROGRAM_LINES } from './budget';
import { Expander, type Placement } from './expander';
import type { Build, CommonBlock, SourceFile } from './program';
import { unknownName } from './spelling';
import type { Entry } from './symbol-table';
import { termsOf } from './syntax';

/** Where a program without ORG is loaded: just above dedicated memory. */
export const LOAD_ADDRESS = 0x0100;

/** Lays a module out; twice if that needs a constant from further down, which the first time finds. */
function layOut(source: SourceFile, build: Build, budget: Budget, placement: Placement): Expander {
  const first = new Expander(source, build, budget, placement);
  if (first.isAbandoned || first.table.neededEarly.size === 0) return first;
  first.table.linked = new Map();
  first.attempt(() => {
    first.table.resolveAll();
  });
  const constants = [...first.symbols].flatMap(([key, { kind, value }]) =>
    kind === 'constant' && value !== undefined ? [[key, value] as const] : [],
  );
  return new Expander(source, build, budget, { ...placement, foreseen: new Map(constants) });
}

/** The EXT names that a module uses, as opposed to only declaring. */
function importsOf({ table, lines }: Expander): Set<string> {
  const used = new Set<string>();
  for (const { statement, scope } of table.externals.size > 0 ? lines : []) {
    for (const { slot, expression } of statement.arguments) {
      if (!expression || slot.kind === 'name') continue;
      for (const term of termsOf(expression)) {
        if (term.kind !== 'symbol' || scope.bindings?.has(term.key)) continue;
        if (table.externals.has(term.key) && !table.symbols.has(term.key)) used.add(term.key);
      }
    }
  }
  return used;
}

function chooseModules(build: Build, budget: Budget, address: number): Expander[] {
  const modules = build.modules.map((source) => layOut(source, build, budget, { address }));
  const unlisted = build.libraries?.filter(({ path }) => !modules.some(({ file }) => file === path)) ?? [];
  let libraries: Expander[] | undefined;
  const supply = (key: string, user: Expander) => {
    const line = user.table.externals.get(key)?.line;
    if (line) user.reporter.spend(line, modules.length + unlisted.length);
    const offering = modules.filter(({ exports }) => exports.has(key));
    if (offering.some((each) => !each.fromLibrary || !each.isShipped)) return;
    libraries ??= unlisted.map((source) => layOut(source, build, budget, { address }));
    let library = libraries.find((each) => each.exports.has(key) && !modules.includes(each));
    const shipped = library || offering.length > 0 ? undefined : build.shipped?.offering(key);
    if (shipped && !modules.some(({ file }) => file === shipped.path))
      library = layOut(shipped, build, budget, { address });
    if (library) modules.push(Object.assign(library, { fromLibrary: true }));
  };
  // A module that is added is visited in its turn.
  for (const module of modules) {
    module.attempt(() => {
      for (const key of module.isAbandoned ? [] : importsOf(module)) supply(key, module);
    });
  }
  return modules;
}

/** Abandons the module in which the program passes its limit. */
function checkTotalLines(modules: readonly Expander[]): void {
  let room = MAX_PROGRAM_LINES;
  for (const module of modules) {
    const line = module.lines[room];
    if (line) {
      module.attempt(() =>
        module.reporter.abandon(line, `This program expands to more than ${MAX_PROGRAM_LINES} lines.`),
      );
      return;
    }
    room -= module.lines.length;
  }
}

/** Hands out memory upward, stepping over what absolute modules have taken. */
function allocator(modules: readonly Expander[], from: number): (length: number) => number {
  const taken = modules
    .flatMap((module) => (module.isAbsolute ? module.layout.spans : []))
    .sort((a, b) => a[0] - b[0]);
  let next = from;
  let passed = 0;
  return (length) => {
    for (let span = taken[passed]; span && span[0] < next + length; span = taken[++passed])
      next = Math.max(next, span[1]);
    next += length;
    return Math.min(next - length, MEMORY_WORDS);
  };
}

function exportsOf(modules: readonly Expander[]): Map<string, Entry> {
  const offered = new Map<string, Entry>();
  // A shipped module keeps to itself any name that the user offers too.
  const own = modules.filter(({ isShipped }) => !isShipped).flatMap(({ exports }) => [...exports]);
  for (const { exports, isShipped } of modules) if (isShipped) for (const key of own) exports.delete(key);
  for (const module of modules) {
    const { exports, table, reporter } = module;
    module.attempt(() => {
      for (const key of exports) {
        const [entry, other] = [table.entry(key), offered.get(key)?.symbol.location];
        if (entry && !other) offered.set(key, entry);
        else if (entry && other)
          reporter.error(
            entry.line,
            `${entry.symbol.name} is also offered by ${other.file}, line ${other.line + 1}.`,
          );
      }
    });
  }
  return offered;
}

function checkNames(module: Expander, offered: ReadonlyMap<string, Entry>): void {
  const { table, reporter, symbols, placement } = module;
  for (const [key, { expression, line }] of table.internals) {
    if (symbols.has(key) || expression.kind !== 'symbol') continue;
    reporter.error(
      line,
      unknownName(
        expression,
        `INT offers ${expression.text}, which this module does not define.`,
        '',
        reporter.budget.candidatesIn(symbols),
      ),
    );
  }
  for (const key of importsOf(module)) {
    const { expression, line } = table.externals.get(key) ?? {};
    if (offered.has(key) || expression?.kind !== 'symbol' || !line) continue;
    const advice = 'List the module that has it in modcomp.json.';
    reporter.error(
      line,
      unknownName(
        expression,
        `No module offers ${expression.text} with INT.`,
        advice,
        reporter.budget.candidatesIn(offered),
      ),
    );
  }
  table.resolveAll();
  for (const [key, { expression, line }] of table.neededEarly) {
    const foreseen = placement.foreseen?.get(key);
    if (foreseen === undefined || foreseen === symbols.get(key)?.value) continue;
    reporter.error(line, {
      start: expression.start,
      end: expression.end,
      message: `${key} depends on the layout that it decides here. Define it earlier.`,
    });
  }
}

export function link(build: Build, budget: Budget): { modules: Expander[]; commons: CommonBlock[] } {
  const loadAddress = build.loadAddress ?? LOAD_ADDRESS;
  const trials = chooseModules(build, budget, loadAddress);
  checkTotalLines(trials);
  if (trials.some((trial) => trial.isAbandoned)) return { modules: trials, commons: [] };

  const allocate = allocator(trials, loadAddress);
  const addresses = trials.map(({ layout: { isAbsolute, spans } }) =>
    isAbsolute ? loadAddress : allocate((spans[0]?.[1] ?? loadAddress) - loadAddress),
  );
  const lengths = new Map<string, number>();
  for (const { layout } of trials)
    for (const [name, length] of layout.commons) lengths.set(name, Math.max(length, lengths.get(name) ?? 0));
  const commons = Array.from(lengths, ([name, length]) => ({ name, length, address: allocate(length) }));
  const bases = new Map(commons.map(({ name, address }) => [name, address]));
  const modules = trials.map((trial, index) => {
    const address = addresses[index] ?? loadAddress;
    if (address === loadAddress && trial.layout.commons.size === 0) return trial;
    return Object.assign(layOut(trial.source, build, budget, { address, commons: bases }), {
      fromLibrary: trial.fromLibrary,
    });
  });

  if (modules.some((module) => module.isAbandoned)) return { modules, commons: [] };

  const offered = exportsOf(modules);
  for (const { table } of modules) table.linked = offered;
  for (const module of modules) {
    module.attempt(() => {
      checkNames(module, offered);
    });
  }
  return { modules, commons };
}
