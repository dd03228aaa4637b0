// Tidies the graph of blocks: a jump to a jump goes straight to its end, and what cannot be reached goes.
import { retarget } from '../ir/instructions';
import type { Block, Routine } from '../ir/ir';

export function removeUnreachable(routine: Routine): void {
  const reached = new Set(routine.blocks.filter(({ isEntry }) => isEntry));
  for (const { exit } of reached) for (const target of exit.targets) reached.add(target);
  routine.blocks = routine.blocks.filter((block) => reached.has(block));
}

export function simplifyControlFlow(routine: Routine): void {
  const ends = new Map<Block, Block>();
  const endOf = (first: Block): Block => {
    const passed = new Set<Block>();
    let block = first;
    for (let next: Block | undefined = block; next && !passed.has(next);) {
      block = next;
      passed.add(block);
      next =
        ends.get(block) ??
        (block.instructions.length === 0 && block.exit.op === 'jump' ? block.exit.targets[0] : undefined);
    }
    for (const each of passed) ends.set(each, block);
    return block;
  };
  for (const block of routine.blocks) retarget(block, endOf);
  removeUnreachable(routine);
}
