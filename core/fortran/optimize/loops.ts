// Finds natural loops. A branch backward makes a loop if every path to it comes through its target, the header.
import { assignment, dependsOn, jump, predecessorsOf, retarget } from '../ir/instructions';
import type { Block, Origin, Routine, Target, Value } from '../ir/ir';

/** A larger loop gains little, and leaving it alone keeps the search linear. */
const MOST_BLOCKS = 200;

export class Loop {
  /** In the order of their code. */
  readonly blocks: ReadonlySet<Block>;
  /** It is a DO loop. Any other may be waiting for a word that an interrupt or another task will change. */
  readonly isCounted: boolean;
  /** The optimiser leaves such a loop alone: a call may use every register and variable, and takes most of the time. */
  readonly hasCalls: boolean;

  /** `outside` are the header's predecessors that are not in the loop. */
  constructor(
    readonly header: Block,
    blocks: readonly Block[],
    readonly outside: readonly Block[],
  ) {
    this.blocks = new Set(blocks);
    this.isCounted = blocks.some(
      ({ exit }) => exit.op === 'branch' && exit.endsDoLoop && exit.targets.includes(header),
    );
    this.hasCalls = blocks.some(({ instructions }) => instructions.some(({ op }) => op !== 'assign'));
  }

  /** The one block that leads into the loop and nowhere else. */
  get preheader(): Block | undefined {
    const [only, other] = this.outside;
    return !other && only?.exit.op === 'jump' ? only : undefined;
  }

  get targets(): Target[] {
    return [...this.blocks].flatMap(({ instructions }) => instructions.flatMap(({ target }) => target ?? []));
  }

  /** Appends an assignment to the preheader. `origin` is the statement that it has been moved from. */
  prepare(target: Target, value: Value, origin?: Origin): void {
    const { preheader } = this;
    preheader?.instructions.push(
      assignment(target, value, origin ? { range: origin.range, isMoved: true } : preheader.exit.origin),
    );
  }

  /** A test of whether a value is the same on every trip, as the loop stands now. */
  invariance(): (value: Value) => boolean {
    const { targets } = this;
    const temporaries = new Set(
      targets.flatMap((target) => (target.op === 'temporary' ? target.temporary : [])),
    );
    const stores = [
      ...new Map(
        targets.flatMap((target) => (target.op === 'load' ? [[target.place.cell, target] as const] : [])),
      ).values(),
    ];
    const known = new Map<Value, boolean>();
    const isSteady = (value: Value): boolean => {
      if (value.op === 'temporary') return !temporaries.has(value.temporary);
      if (value.op !== 'load') return true;
      return (
        (this.isCounted || value.place.cell?.kind === 'local') &&
        !stores.some((store) => dependsOn(value, store))
      );
    };
    const isInvariant = (value: Value): boolean => {
      const answer = known.get(value) ?? (isSteady(value) && value.operands.every(isInvariant));
      known.set(value, answer);
      return answer;
    };
    return isInvariant;
  }
}

/** Adds the blocks from which the latch is reached without passing the header, unless that shows it to be no loop. */
function withPathsTo(
  latch: Block,
  body: Set<Block>,
  predecessors: ReadonlyMap<Block, readonly Block[]>,
): Set<Block> | undefined {
  const grown = new Set(body);
  const pending = [latch];
  for (let block = pending.pop(); block; block = pending.pop()) {
    if (grown.has(block)) continue;
    const earlier = predecessors.get(block) ?? [];
    if (block.isEntry === true || grown.add(block).size + earlier.length > MOST_BLOCKS) return undefined;
    pending.push(...earlier);
  }
  return grown;
}

/** An inner loop comes before those around it. */
export function loopsOf(routine: Routine): Loop[] {
  const predecessors = predecessorsOf(routine);
  const order = new Map(routine.blocks.map((block, at) => [block, at]));
  const placeOf = (block: Block) => order.get(block) ?? 0;
  const loops = routine.blocks.flatMap((header) => {
    const earlier = predecessors.get(header) ?? [];
    let body: Set<Block> | undefined;
    for (const latch of earlier.length > MOST_BLOCKS ? [] : earlier)
      if (placeOf(latch) >= placeOf(header))
        body = withPathsTo(latch, body ?? new Set([header]), predecessors) ?? body;
    if (!body) return [];
    const blocks = [...body].sort((one, other) => placeOf(one) - placeOf(other));
    return new Loop(
      header,
      blocks,
      earlier.filter((block) => !body.has(block)),
    );
  });
  return loops.sort((one, other) => one.blocks.size - other.blocks.size);
}

export const optimisableLoops = (routine: Routine): Loop[] =>
  loopsOf(routine).filter((loop) => !loop.hasCalls && loop.preheader);

/** Gives each loop one block through which it is entered, for the code that later passes move out of it. */
export function addPreheaders(routine: Routine): void {
  const added = new Map<Block, Block>();
  for (const { header, outside, preheader, hasCalls } of loopsOf(routine)) {
    if (preheader || hasCalls) continue;
    const block = {
      instructions: [],
      exit: jump(header, { range: header.exit.origin.range, isMoved: true }),
    };
    for (const earlier of outside) retarget(earlier, (target) => (target === header ? block : target));
    added.set(header, block);
  }
  routine.blocks = routine.blocks.flatMap((block) => [added.get(block) ?? [], block].flat());
}
