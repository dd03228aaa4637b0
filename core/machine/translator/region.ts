// Chooses the instructions that are compiled together: those within reach of a hot address.
import { Mode } from '../../isa/instructions';
import { decode } from '../decoder';
import { Form } from '../operations';

/** The host inlines the operations only in functions of about this size. */
const MOST_INSTRUCTIONS = 64;

/** The addresses of instructions that follow one another. Only the first is branched to from the region. */
export type Block = readonly number[];

/** Where an instruction can lead as its words stand now, and whether it can also run on to the next. */
function exitsOf(words: Uint16Array, site: number): { targets: number[]; runsOn: boolean } {
  const word = words[site] ?? 0;
  const { form, mode, length, conditional } = decode(word);
  const last = (count: number) => [...words.subarray(site + length - count, site + length)];
  if (form === Form.Compare) return { targets: last(2), runsOn: true };
  if (form !== Form.Branch && form !== Form.Call)
    return { targets: conditional ? last(1) : [], runsOn: true };
  if (mode === Mode.Hop) return { targets: [(site + (word & 15)) & 0xffff], runsOn: false };
  const direct = mode === Mode.Memory && (word & 15) === 0 ? last(1) : [];
  return { targets: form === Form.Call ? [...direct, site + length] : direct, runsOn: false };
}

/** The blocks in order of address. */
export function findRegion(
  words: Uint16Array,
  entry: number,
  canTranslate: (site: number) => boolean,
): Block[] {
  const following = new Map<number, number | undefined>();
  const leaders = new Set([entry]);
  // The set grows while it is walked.
  for (const leader of leaders) {
    let site: number | undefined = leader;
    while (site !== undefined && following.size < MOST_INSTRUCTIONS && canTranslate(site)) {
      if (following.has(site)) {
        leaders.add(site);
        break;
      }
      const { targets, runsOn } = exitsOf(words, site);
      for (const target of targets) leaders.add(target);
      const next: number | undefined = runsOn ? site + decode(words[site] ?? 0).length : undefined;
      following.set(site, next);
      site = next;
    }
  }
  const blockFrom = (site: number): number[] => {
    const next = following.get(site);
    return next === undefined || leaders.has(next) || !following.has(next)
      ? [site]
      : [site, ...blockFrom(next)];
  };
  return [...leaders]
    .filter((leader) => following.has(leader))
    .sort((first, second) => first - second)
    .map(blockFrom);
}
