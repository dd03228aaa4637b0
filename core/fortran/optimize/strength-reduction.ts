// Replaces a subscript's arithmetic by a temporary that steps with the loop. An induction variable is one whose only
// assignment in the loop adds an invariant to it. Any value that is linear in it changes by an invariant too.
import { assignment, keyOf, someNode, substituteIn } from '../ir/instructions';
import type { Routine, Temporary, Value, ValueOf } from '../ir/ir';
import { integer, isZero, load, mayTrap, operation, splitConstant } from '../ir/values';
import { type Loop, optimisableLoops } from './loops';

type IsInvariant = (value: Value) => boolean;

/** How much a value grows when the variable grows by one, if that is always the same. */
function slopeOf(value: Value, variable: Temporary, isInvariant: IsInvariant): Value | undefined {
  if (value.op === 'temporary' && value.temporary === variable) return integer(1);
  if (isInvariant(value)) return mayTrap(value) ? undefined : integer(0);
  if (value.op !== 'add' && value.op !== 'subtract' && value.op !== 'negate' && value.op !== 'multiply')
    return undefined;
  const [left, right] = value.operands;
  const [first, second] = value.operands.map((operand) => slopeOf(operand, variable, isInvariant));
  if (!first || !left) return undefined;
  if (value.op === 'negate') return operation('negate', first);
  if (!second || !right) return undefined;
  if (value.op !== 'multiply') return operation(value.op, first, second);
  if (isInvariant(right)) return operation('multiply', first, right);
  return isInvariant(left) ? operation('multiply', second, left) : undefined;
}

/** Each induction variable, with its step. */
function inductionVariables(loop: Loop, isInvariant: IsInvariant): Map<Temporary, Value> {
  const steps = new Map<Temporary, Value>();
  const assigned = new Set<Temporary>();
  for (const {
    target,
    operands: [value],
  } of [...loop.blocks].flatMap(({ instructions }) => instructions)) {
    if (target?.op !== 'temporary' || target.type !== 'word') continue;
    const { temporary } = target;
    const [left, step] = value?.op === 'add' ? value.operands : [];
    const isStep =
      left?.op === 'temporary' && left.temporary === temporary && step && isInvariant(step) && !mayTrap(step);
    if (isStep && !assigned.has(temporary)) steps.set(temporary, step);
    else steps.delete(temporary);
    assigned.add(temporary);
  }
  return steps;
}

interface Follower {
  readonly temporary: ValueOf<'temporary'>;
  /** The constant that it holds beyond the value that it stands for. */
  readonly bias: number;
  readonly variable: Temporary;
  readonly step: Value;
}

function reduce(loop: Loop, routine: Routine): void {
  const isInvariant = loop.invariance();
  const steps = inductionVariables(loop, isInvariant);
  const followers = new Map<string, Follower>();

  const followerOf = (value: Value, bias: number): Follower | undefined => {
    for (const [variable, step] of value.op === 'temporary' ? [] : steps) {
      const slope = slopeOf(value, variable, isInvariant);
      if (!slope || isZero(slope)) continue;
      const key = keyOf(value);
      const known = followers.get(key);
      if (known) return known;
      const follower = {
        temporary: routine.temporary('word'),
        bias,
        variable,
        step: operation('multiply', slope, step),
      };
      loop.prepare(follower.temporary, operation('add', value, integer(bias)));
      followers.set(key, follower);
      return follower;
    }
    return undefined;
  };

  const replacement = (node: Value): Value | undefined => {
    if (node.op === 'load') {
      const {
        place,
        type,
        operands: [index],
      } = node;
      // With the whole address in a register, a word can be reached by a short instruction.
      const follower = index && followerOf(index, place.label === undefined ? place.offset : 0);
      return follower && load(type, { ...place, offset: place.offset - follower.bias }, follower.temporary);
    }
    const [rest, added] = node.type === 'word' ? splitConstant(node) : [];
    const follower =
      rest && someNode(rest, ({ op }) => op === 'multiply') ? followerOf(rest, added ?? 0) : undefined;
    return follower && operation('add', follower.temporary, integer((added ?? 0) - follower.bias));
  };

  for (const block of steps.size > 0 ? loop.blocks : []) substituteIn(block, replacement);
  for (const block of followers.size > 0 ? loop.blocks : [])
    block.instructions = block.instructions.flatMap((instruction) => {
      const { target, origin } = instruction;
      const own = [...followers.values()].filter(
        ({ variable }) => target?.op === 'temporary' && target.temporary === variable,
      );
      return [
        instruction,
        ...own.map(({ temporary, step }) => assignment(temporary, operation('add', temporary, step), origin)),
      ];
    });
}

export function reduceStrength(routine: Routine): void {
  for (const loop of optimisableLoops(routine)) reduce(loop, routine);
}
