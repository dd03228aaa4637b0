// Cuts trees into the shape that the machine evaluates with one accumulator: each operation has a tree on its left and
// a leaf on its right. What is cut off goes into a temporary, which can live in memory if need be. So code selection
// itself never needs more than a few registers.
import { assignment, keyOf } from '../ir/instructions';
import type { Exit, Instruction, Origin, Routine, Target, Value } from '../ir/ir';
import { operation } from '../ir/values';

const COMMUTATIVE = new Set<Value['op']>(['add', 'multiply', 'or', 'xor']);

/** A temporary or a word at a fixed address. */
function isIndex(value: Value): boolean {
  const [operand] = value.operands;
  if (value.op === 'part') return operand !== undefined && isIndex(operand);
  return value.op === 'temporary' || (value.op === 'load' && !operand);
}

/** One instruction can name each of its words. */
export function isLeaf(value: Value): boolean {
  const [operand] = value.operands;
  if (!operand) return true;
  return value.op === 'part' ? isLeaf(operand) : value.op === 'load' && isIndex(operand);
}

class Legaliser {
  readonly instructions: Instruction[] = [];

  constructor(private readonly routine: Routine) {}

  add(instruction: Instruction): void {
    const { target, origin } = instruction;
    const operands = this.operands(instruction, target);
    this.instructions.push({
      ...instruction,
      operands,
      ...(target?.op === 'load' && { target: this.tree(target, origin) as Target }),
    });
  }

  operands({ operands, origin }: Instruction | Exit, target?: Target): Value[] {
    return operands.map((operand, at) =>
      at === 0 ? this.tree(operand, origin, target) : this.leaf(operand, origin),
    );
  }

  /** A value that is both `target` and an operand is best on the left, to be changed in place. */
  private tree(value: Value, origin: Origin, target?: Target): Value {
    const [first, second, ...others] = value.operands;
    if (!first) return value;
    if (value.op === 'load') {
      const index = this.tree(first, origin);
      return { ...value, operands: [isIndex(index) ? index : this.cut(index, origin)] };
    }
    if (!second) return { ...value, operands: [this.tree(first, origin, target)] };
    // The machine adds two words at once, but does not subtract them.
    if (value.op === 'subtract' && value.type === 'long')
      return this.tree(
        { op: 'add', type: 'long', operands: [first, operation('negate', second)] },
        origin,
        target,
      );
    const isTarget = (operand: Value) => operand.op === target?.op && keyOf(operand) === keyOf(target);
    const isPlain = ({ op }: Value) => op === 'load' || op === 'temporary' || op === 'constant';
    const swaps =
      COMMUTATIVE.has(value.op) &&
      !isTarget(first) &&
      (isTarget(second) || (isPlain(first) && !isPlain(second)));
    const [left, right] = swaps ? [second, first] : [first, second];
    const leaves = [right, ...others].map((operand) => this.leaf(operand, origin));
    return { ...value, operands: [this.tree(left, origin, target), ...leaves] };
  }

  private leaf(value: Value, origin: Origin): Value {
    const tree = this.tree(value, origin);
    return isLeaf(tree) ? tree : this.cut(tree, origin);
  }

  private cut(tree: Value, origin: Origin): Value {
    const temporary = this.routine.temporary(tree.type);
    this.instructions.push(assignment(temporary, tree, origin));
    return temporary;
  }
}

export function legalise(routine: Routine): void {
  for (const block of routine.blocks) {
    const legaliser = new Legaliser(routine);
    for (const instruction of block.instructions) legaliser.add(instruction);
    block.exit = { ...block.exit, operands: legaliser.operands(block.exit) };
    block.instructions = legaliser.instructions;
  }
}
