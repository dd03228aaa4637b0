// Chooses a program's modules, places them, and joins their names; each step has its file in linking/. A source is
// first laid out on trial to learn its size and names, then again if it must lie elsewhere; so every symbol has a
// plain address, and any expression of it is allowed.
import { type Budget, MAX_PROGRAM_LINES } from './budget';
import type { SourceModule } from './source-module';
import { nameIn } from './line-arguments';
import { ShortNames } from './linking/name-index';
import { type CommonFault, placeUnits } from './linking/placement';
import { resolveNames, resolveSources } from './linking/resolution';
import { selectUnits } from './linking/selection';
import { layOut, sourcesAmong, type Unit } from './linking/unit';
import { type Build, type CommonBlock, type Diagnostic, isObjectFile, type SourceFile } from './program';
import type { LinkedEntry } from './symbol-table';

/** Where a program without ORG is loaded: just above dedicated memory. */
export const LOAD_ADDRESS = 0x0100;

export interface Linkage {
  readonly modules: readonly Unit[];
  readonly commons: readonly CommonBlock[];
  /** Why object files could not be read. */
  readonly unreadable: readonly Diagnostic[];
}

/** A limit was passed or a file is unreadable, so that names are missing and their errors would bury the cause. */
export const isIncomplete = ({ modules, unreadable }: Linkage): boolean =>
  unreadable.length > 0 || sourcesAmong(modules).some(({ isAbandoned }) => isAbandoned);

/** Abandons the module in which the program passes its limit. */
function checkTotalLines(modules: readonly SourceModule[]): void {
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

function reportCommonFault(unit: Unit | undefined, { key, predicate }: CommonFault): void {
  if (unit?.isObject) {
    unit.report('error', predicate);
    return;
  }
  unit?.attempt(() => {
    const line = unit.lines.find(
      (each) => each.statement.signature?.mnemonic === 'COMMON' && nameIn(each)?.expression.key === key,
    );
    if (line) unit.reporter.error(line, `Module ${unit.name} ${predicate}`);
  });
}

/** Takes modules that were laid out on trial. */
function place(trial: Linkage, build: Build, budget: Budget): Linkage {
  checkTotalLines(sourcesAmong(trial.modules));
  if (isIncomplete(trial)) return trial;
  const loadAddress = build.loadAddress ?? LOAD_ADDRESS;
  const addresses = placeUnits(trial.modules, loadAddress);
  const modules = trial.modules.map((unit, index) => {
    const address = addresses.modules[index] ?? loadAddress;
    if (unit.isObject) unit.place(address, addresses.commonsByName);
    if (unit.isObject || (address === loadAddress && unit.layout.commons.size === 0)) return unit;
    const placed = layOut(unit.source, build, budget, { address, commons: addresses.commonsByName });
    return Object.assign(placed, { fromLibrary: unit.fromLibrary });
  });
  for (const fault of addresses.faults) reportCommonFault(modules[fault.index], fault);
  const linkage = { ...trial, modules };
  return isIncomplete(linkage) ? linkage : { ...linkage, commons: addresses.commons };
}

export function link(build: Build, budget: Budget): Linkage {
  const hasObjects = [...build.modules, ...(build.libraries ?? [])].some(isObjectFile);
  const shortNames = hasObjects ? new ShortNames(build.shipped) : undefined;
  const { units, unreadable } = selectUnits(build, budget, build.loadAddress ?? LOAD_ADDRESS, shortNames);
  const linkage = place({ modules: units, commons: [], unreadable }, build, budget);
  if (!isIncomplete(linkage)) resolveNames(linkage.modules, shortNames);
  return linkage;
}

/** One source by itself, for separate assembly. Every external stands for 0. */
export function linkAlone(source: SourceFile, build: Build, budget: Budget): Linkage {
  const trial = layOut(source, build, budget, { address: build.loadAddress ?? LOAD_ADDRESS });
  const linkage = place({ modules: [trial], commons: [], unreadable: [] }, build, budget);
  const location = { file: source.path, line: 0, start: 0, end: 0 };
  const zero = (name: string): LinkedEntry => ({
    symbol: { name, kind: 'constant', value: 0, location },
    state: 'done',
  });
  for (const module of isIncomplete(linkage) ? [] : sourcesAmong(linkage.modules))
    resolveSources([module], new Map(Array.from(module.imports.keys(), (key) => [key, zero(key)])));
  return linkage;
}
