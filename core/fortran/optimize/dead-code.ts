// Removes assignments whose values are never read. One that may trap stays, so that a program reports the same errors
// whether or not it is optimised.
import type { Instruction, Routine } from '../ir/ir';
import { mayTrap } from '../ir/values';
import { forEachUse, Liveness, type Variable, variableOf } from './variables';

/** Each round may leave the operands of what it has removed unread, in other blocks. */
const ROUNDS = 2;

/** The variable that an instruction assigns, if that is all it does. */
const soleEffectOf = (instruction: Instruction): Variable | undefined =>
  instruction.op === 'assign' && !instruction.operands.some(mayTrap)
    ? variableOf(instruction.target)
    : undefined;

/** Liveness alone would keep a counter that only its own increment reads. */
function neededVariables({ blocks }: Routine): Set<Variable> {
  const needed = new Set<Variable>();
  const assignments = new Map<Variable, Instruction[]>();
  const need = (variable: Variable) => needed.add(variable);
  for (const { instructions, exit } of blocks) {
    forEachUse(exit, need);
    for (const instruction of instructions) {
      const variable = soleEffectOf(instruction);
      if (!variable) forEachUse(instruction, need);
      else if (!assignments.get(variable)?.push(instruction)) assignments.set(variable, [instruction]);
    }
  }
  for (const variable of needed)
    for (const instruction of assignments.get(variable) ?? []) forEachUse(instruction, need);
  return needed;
}

function removeOnce(routine: Routine): void {
  const [needed, liveness] = [neededVariables(routine), new Liveness(routine)];
  for (const block of routine.blocks) {
    const isLive = new Map<Variable, boolean>();
    const use = (variable: Variable) => isLive.set(variable, true);
    forEachUse(block.exit, use);
    const isKept = (instruction: Instruction): boolean => {
      const variable = soleEffectOf(instruction);
      if (
        variable &&
        !(needed.has(variable) && (isLive.get(variable) ?? liveness.isLiveAfter(block, variable)))
      ) {
        if ('area' in variable) variable.mayBeStale = true;
        return false;
      }
      const assigned = variableOf(instruction.target);
      if (assigned) isLive.set(assigned, false);
      forEachUse(instruction, use);
      return true;
    };
    block.instructions = block.instructions.toReversed().filter(isKept).reverse();
  }
}

export function removeDeadCode(routine: Routine): void {
  for (let round = 0; round < ROUNDS; round++) removeOnce(routine);
}
