// Variables that are never set, or never used. Those that share storage count as one. Dummy arguments and COMMON are
// passed over, since other units have a hand in them.
import { appendTo } from '../../../core/assembler/lists';
import { nearest } from '../../../core/assembler/spelling';
import { replacing, type Reporter } from '../../../core/fortran/diagnostics';
import type { Access } from '../accesses';
import { homeOf, type Unit } from '../checked-sources';
import { type Occurrence, occurrencesIn } from '../occurrences';

const SETTING: readonly Access[] = ['write', 'fill', 'pass'];
/** A guess means a look at every other name, so only a unit's first warnings get one. */
const MOST_GUESSED = 50;

function localsOf(unit: Unit): Occurrence[][] {
  const byStorage = new Map<object, Occurrence[]>();
  for (const occurrence of occurrencesIn(unit)) {
    const { kind, symbol, isParameter } = occurrence.entity;
    if (!symbol || isParameter || symbol.isDummy || symbol.area?.common !== undefined) continue;
    if (kind === 'variable' || symbol.role === 'variable')
      appendTo(byStorage, symbol.area ?? symbol, occurrence);
  }
  return [...byStorage.values()];
}

function warnOfUnset({ entity: { name }, range, unit }: Occurrence, reporter: Reporter): void {
  // Short names are all one slip apart.
  const symbols = name.length < 3 || reporter.count >= MOST_GUESSED ? [] : [...unit.checked.symbols.values()];
  const guesses = nearest(
    name,
    symbols.filter((each) => each.role === 'variable' && each.name !== name).map((each) => each.name),
  );
  const advice = guesses.length > 0 ? ` Did you mean ${guesses.join(' or ')}?` : '';
  reporter.warning(
    range,
    `${name} is used, but nothing gives it a value.${advice}`,
    'unsetVariable',
    guesses.map((guess) => replacing(range, guess)),
  );
}

/** `explained` has the names that another warning is about. */
export function warnOfVariables(unit: Unit, explained: ReadonlySet<string>, reporter: Reporter): void {
  const hasAssembly = unit.checked.statements.some(({ body }) => body.kind === 'inline');
  for (const occurrences of localsOf(unit)) {
    const having = (...accesses: Access[]) => occurrences.find(({ access }) => accesses.includes(access));
    const [result, read] = [having('define'), having('read')];
    if (result) {
      if (!having(...SETTING) && !hasAssembly)
        reporter.warning(
          result.range,
          `The function ${result.entity.name} never sets its result.`,
          'unsetVariable',
        );
    } else if (read) {
      if (!having(...SETTING)) warnOfUnset(read, reporter);
    } else if (!having('fill', 'pass')) {
      const { entity, range, access } = having('write') ?? having('declare') ?? {};
      // An included file declares things for many units, and each uses only some.
      if (
        entity &&
        range &&
        !explained.has(entity.name) &&
        occurrences.every((each) => each.range.file === homeOf(unit))
      )
        reporter.warning(
          range,
          `${entity.name} is ${access === 'write' ? 'set' : 'declared'}, but never used.`,
          'unusedVariable',
        );
    }
  }
}
