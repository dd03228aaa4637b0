// What the linker asks of a module, whether it comes from a source or from an object.
import type { Budget } from '../budget';
import { expand } from '../expander';
import type { Build, SourceFile } from '../program';
import type { Placement, SourceModule } from '../source-module';
import { termsOf } from '../syntax';
import type { ObjectUnit } from './object-unit';

export type Unit = SourceModule | ObjectUnit;

export const sourcesAmong = (units: readonly Unit[]): SourceModule[] =>
  units.filter((unit) => !unit.isObject);
export const objectsAmong = (units: readonly Unit[]): ObjectUnit[] => units.filter((unit) => unit.isObject);

/** "module SUB (sub.obj)" */
export const unitText = ({ name, file }: Unit): string => `module ${name} (${file})`;

/** Lays a module out; twice if that needs a constant from further down, which the first time finds. */
export function layOut(source: SourceFile, build: Build, budget: Budget, placement: Placement): SourceModule {
  const first = expand(source, build, budget, placement);
  if (first.isAbandoned || first.table.neededEarly.size === 0) return first;
  first.table.linked = new Map();
  first.attempt(() => {
    first.table.resolveAgain();
  });
  const constants = [...first.symbols].flatMap(([key, { kind, value }]) =>
    kind === 'constant' && value !== undefined ? [[key, value] as const] : [],
  );
  return expand(source, build, budget, { ...placement, foreseen: new Map(constants) });
}

/** The externals that a module uses, as opposed to only declaring. */
export function importsOf(unit: Unit): Iterable<string> {
  if (unit.isObject) return unit.imports.keys();
  const { table, lines } = unit;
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

/** Does work for a module that a limit on its assembly may cut short. */
export function attempt(unit: Unit, work: () => void): void {
  if (unit.isObject) work();
  else unit.attempt(work);
}
