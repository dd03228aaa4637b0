// Puts a temporary that has one assignment and one use back into the tree that uses it, where an instruction can take
// it straight from memory. It stays within its statement, so that an error is reported at the right line.
import { dependsOn, forEachNode, inputsOf, mapExit, mapInstruction, substituted } from '../ir/instructions';
import type { Instruction, Origin, Routine, Temporary, Value } from '../ir/ir';

function usedOnce({ blocks }: Routine): (temporary: Temporary) => boolean {
  const [uses, assignments] = [[] as number[], [] as number[]];
  for (const { instructions, exit } of blocks) {
    for (const { target } of instructions)
      if (target?.op === 'temporary')
        assignments[target.temporary.id] = (assignments[target.temporary.id] ?? 0) + 1;
    for (const step of [...instructions, exit])
      for (const input of inputsOf(step))
        forEachNode(input, (node) => {
          if (node.op === 'temporary') uses[node.temporary.id] = (uses[node.temporary.id] ?? 0) + 1;
        });
  }
  return ({ id }) => uses[id] === 1 && assignments[id] === 1;
}

export function substituteTemporaries(routine: Routine): void {
  const isUsedOnce = usedOnce(routine);
  for (const block of routine.blocks) {
    const kept: (Instruction | undefined)[] = [];
    /** The assignments that could still move down to here, with their places in `kept`. */
    const pending = new Map<Temporary, { value: Value; at: number; origin: Origin }>();
    const within =
      ({ range }: Origin) =>
      (input: Value) =>
        substituted(input, (node) => {
          const found = node.op === 'temporary' ? pending.get(node.temporary) : undefined;
          if (node.op !== 'temporary' || found?.origin.range !== range) return undefined;
          pending.delete(node.temporary);
          kept[found.at] = undefined;
          return found.value;
        });
    for (const original of block.instructions) {
      const instruction = mapInstruction(original, within(original.origin));
      const {
        op,
        target,
        operands: [value],
        origin,
      } = instruction;
      const isCandidate = op === 'assign' && target.op === 'temporary' && isUsedOnce(target.temporary);
      // Nothing that is pending can depend on a temporary that only now gets its one value.
      for (const [temporary, each] of isCandidate ? [] : pending)
        if (op !== 'assign' || each.origin.range !== origin.range || dependsOn(each.value, target))
          pending.delete(temporary);
      if (isCandidate && value) pending.set(target.temporary, { value, at: kept.length, origin });
      kept.push(instruction);
    }
    block.exit = mapExit(block.exit, within(block.exit.origin));
    block.instructions = kept.filter((each) => each !== undefined);
  }
}
