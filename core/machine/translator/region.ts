// Chooses the instructions that are compiled together: those within reach of a hot address that have been seen to run.
import { Mode } from '../../isa/instructions';
import { decode } from '../decoder';
import { Form } from '../operations';

/** The host takes more than twice as long to optimise a function of twice the size. */
const MOST_INSTRUCTIONS = 256;
/** This many may be in other regions too, which keeps a short routine or an inner loop with the code around it. */
const MOST_REPEATED = 32;

/** The addresses of instructions that follow one another. Only the first is branched to from the region. */
export type Block = readonly number[];

export interface Region {
  /** In order of address. */
  readonly blocks: readonly Block[];
  /** Where each computed branch is expected to lead. */
  readonly guesses: ReadonlyMap<number, number>;
}

/** What the translator knows of the code. */
export interface Survey {
  readonly words: Uint16Array;
  /** For each instruction, where it was last seen to lead. */
  readonly successors: Uint16Array;
  isWanted(site: number): boolean;
  isCompiled(site: number): boolean;
}

/** The target of a BRU or BLM that is neither indexed nor indirect, as its words stand now. */
export function directTargetOf(words: Uint16Array, site: number): number | undefined {
  const word = words[site] ?? 0;
  return decode(word).mode === Mode.Memory && (word & 15) === 0 ? words[site + 1] : undefined;
}

/** When a block's last instruction starts. An instruction may start at any time before the deadline. */
export function lastStartOf(words: Uint16Array, block: Block): number {
  return block.slice(0, -1).reduce((sum, site) => sum + decode(words[site] ?? 0).time, 0);
}

export function findRegion(entry: number, survey: Survey): Region {
  const { words, successors } = survey;
  const guesses = new Map<number, number>();
  const following = new Map<number, number | undefined>();
  const leaders = new Set([entry]);

  /** Notes where an instruction can branch to, and gives the next if it can run on. */
  const follow = (site: number): number | undefined => {
    const word = words[site] ?? 0;
    const { form, mode, length, conditional } = decode(word);
    const next = site + length;
    if (form !== Form.Branch && form !== Form.Call) {
      const targets = form === Form.Compare ? 2 : Number(conditional);
      for (const target of words.subarray(next - targets, next)) leaders.add(target);
      return next;
    }
    const direct = mode === Mode.Hop ? (site + (word & 15)) & 0xffff : directTargetOf(words, site);
    const target = direct ?? successors[site] ?? 0;
    if (direct === undefined) guesses.set(site, target);
    leaders.add(target);
    if (form === Form.Call) leaders.add(next);
    return undefined;
  };

  let repeated = 0;
  // The set grows while it is walked.
  for (const leader of leaders) {
    let site: number | undefined = leader;
    while (site !== undefined && following.size < MOST_INSTRUCTIONS && survey.isWanted(site)) {
      if (following.has(site)) {
        leaders.add(site);
        break;
      }
      // A block is never cut short for this, since the rest of it could not be entered.
      if (survey.isCompiled(site) && repeated++ >= MOST_REPEATED && site === leader) break;
      const next = follow(site);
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
  const blocks = [...leaders]
    .filter((leader) => following.has(leader))
    .sort((first, second) => first - second)
    .map(blockFrom);
  return { blocks, guesses };
}
