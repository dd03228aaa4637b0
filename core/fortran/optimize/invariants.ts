// Moves what is the same on every trip out of its loop, into a temporary.
import { keyOf, mapExitKeepingComparand, mapInstruction, someNode, substituted } from '../ir/instructions';
import type { Block, Origin, Routine, Temporary, Value } from '../ir/ir';
import { mayTrap } from '../ir/values';
import { type Loop, optimisableLoops } from './loops';

/** The blocks that every trip runs before it can leave. Only from these may a value be moved that could trap. */
function certainBlocks({ header, blocks }: Loop): Set<Block> {
  const certain = new Set([header]);
  for (const { exit } of certain) {
    const [next, other] = new Set(exit.targets.filter((target) => target.exit.op !== 'fail'));
    if (next && !other && blocks.has(next)) certain.add(next);
  }
  return certain;
}

/** An integer constant is as quick in its instruction as in a register. */
const savesTime = ({ op, operands, type }: Value): boolean =>
  operands.length > 0 || op === 'load' || (op === 'constant' && (type === 'real' || type === 'double'));

const isSlow = (value: Value): boolean =>
  mayTrap(value) || someNode(value, ({ op }) => ['multiply', 'divide', 'remainder', 'library'].includes(op));

export function hoistInvariants(routine: Routine): void {
  const hoisted = new Set<Temporary>();
  const inInnerLoop = new Set<Block>();
  for (const loop of optimisableLoops(routine)) {
    const isInvariant = loop.invariance();
    const certain = certainBlocks(loop);
    // Registers are few, so an outer loop gives up only what is slow.
    const isInnermost = ![...loop.blocks].some((block) => inInnerLoop.has(block));
    const known = new Map<string, Value>();

    const hoist = (value: Value, origin: Origin): Value => {
      const key = keyOf(value);
      const earlier = known.get(key);
      if (earlier) return earlier;
      const temporary = routine.temporary(value.type, value.op === 'constant' ? value : undefined);
      loop.prepare(temporary, value, origin);
      known.set(key, temporary);
      hoisted.add(temporary.temporary);
      return temporary;
    };

    for (const block of loop.blocks) {
      const isMovable = (value: Value) => isInvariant(value) && (certain.has(block) || !mayTrap(value));
      const isWorthMoving = (value: Value) => (isInnermost ? savesTime(value) : isSlow(value));
      const within = (origin: Origin) => (input: Value) =>
        substituted(input, (node) =>
          isWorthMoving(node) && isMovable(node) ? hoist(node, origin) : undefined,
        );
      block.instructions = block.instructions.flatMap((instruction) => {
        const {
          target,
          operands: [value],
          origin,
        } = instruction;
        if (!target || !value) return instruction;
        if (target.op === 'temporary' && hoisted.has(target.temporary)) {
          if (!isSlow(value) || !isMovable(value)) return instruction;
          loop.prepare(target, value, origin);
          return [];
        }
        // The machine stores only from a register.
        const storesConstant = isInnermost && target.op === 'load' && value.op === 'constant';
        return mapInstruction(instruction, (input) =>
          storesConstant && input === value ? hoist(value, origin) : within(origin)(input),
        );
      });
      block.exit = mapExitKeepingComparand(block.exit, (input) =>
        input.op === 'constant' ? input : within(block.exit.origin)(input),
      );
      inInnerLoop.add(block);
    }
  }
}
