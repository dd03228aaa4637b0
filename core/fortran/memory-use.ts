// Says what takes the room in a program that is too large for memory.
import { blockText } from './check/storage';
import { wordCount } from './check/symbols';
import { lengthOf } from './codegen/peephole';
import type { Range } from './diagnostics';
import type { GeneratedUnit } from './output/module';

const MOST_NAMED = 5;

interface Use {
  readonly what: string;
  readonly words: number;
  readonly range: Range;
  readonly common?: string;
}

function usesOf({ unit, label, items }: GeneratedUnit): Use[] {
  const name = unit.kind === 'program' ? 'the main program' : label;
  const code = items.reduce((sum, item) => sum + ('mark' in item ? 0 : lengthOf(item)), 0);
  const areas = unit.areas.flatMap(({ common, members, length }) => {
    const [largest] = members.toSorted((one, other) => wordCount(other) - wordCount(one));
    if (!largest) return [];
    const what =
      common === undefined ? `${largest.name} in ${name}` : `${blockText(common)}, with ${largest.name}`;
    return { what, words: length, range: largest.range, common };
  });
  return [
    { what: `the code of ${name}`, words: code, range: unit.statements[0]?.range ?? unit.range },
    ...areas,
  ];
}

/** `needed` is the words that the whole program takes, and `room` those that the machine has. */
export function tooLarge(
  units: readonly GeneratedUnit[],
  needed: number,
  room: number,
): { message: string; range?: Range } {
  const seen = new Set<unknown>();
  const largest = units
    .flatMap(usesOf)
    .sort((one, other) => other.words - one.words)
    .filter((use) => {
      // A common block counts once, at its greatest length.
      const key = use.common ?? use;
      return !seen.has(key) && seen.add(key);
    })
    .slice(0, MOST_NAMED);
  const parts = largest.map(({ what, words }) => `${what} (${words})`).join('; ');
  return {
    message: `The program needs ${needed} words with its library, but the machine has ${room}. The largest parts are ${parts}.`,
    range: largest[0]?.range,
  };
}
