// Reading and rewriting instructions, and what one may do to a value.
import { integerOf } from '../../debug-info/variables';
import { isInteger, numberOf } from '../numbers';
import type { Block, Cell, Exit, Instruction, Origin, Routine, Target, Value } from './ir';
import { indexed, isZero, mayTrap, withOperands } from './values';

export const assignment = (target: Target, value: Value, origin: Origin): Instruction => ({
  op: 'assign',
  target,
  operands: [value],
  origin,
});

export const jump = (target: Block, origin: Origin): Exit => ({
  op: 'jump',
  operands: [],
  targets: [target],
  origin,
});

/** The values that it works out: its operands, and the index of its target. */
export function inputsOf(step: Instruction | Exit): readonly Value[] {
  const index = 'target' in step ? step.target?.operands[0] : undefined;
  return index ? [...step.operands, index] : step.operands;
}

export function forEachNode(value: Value, visit: (node: Value) => void): void {
  visit(value);
  for (const operand of value.operands) forEachNode(operand, visit);
}

export const someNode = (value: Value, test: (node: Value) => boolean): boolean =>
  test(value) || value.operands.some((operand) => someNode(operand, test));

export const mapOperands = (value: Value, change: (operand: Value) => Value): Value =>
  value.operands.length === 0
    ? value
    : withOperands(
        value,
        value.operands.map((operand) => change(operand)),
      );

/** Replaces the outermost nodes for which `replacement` gives a value. */
export const substituted = (value: Value, replacement: (node: Value) => Value | undefined): Value =>
  replacement(value) ?? mapOperands(value, (operand) => substituted(operand, replacement));

export function mapInstruction(instruction: Instruction, change: (input: Value) => Value): Instruction {
  const { target } = instruction;
  const operands = instruction.operands.map((operand) => change(operand));
  const index = target?.operands[0];
  if (target?.op !== 'load' || !index) return { ...instruction, operands };
  return { ...instruction, operands, target: indexed({ ...target, operands: [change(index)] }) };
}

/** How suitable a value is as the second operand of a comparison, which the machine takes from memory. */
const rankOf = ({ op }: Value): number => (op === 'constant' ? 2 : Number(op === 'load'));

export function simplifiedExit(exit: Exit): Exit {
  const { operands, targets, origin } = exit;
  const [left, right] = operands;
  const [less, equal, greater] = targets;
  if (exit.op === 'switch' && left?.op === 'constant') {
    const chosen = targets[integerOf(left.words) - 1];
    return chosen ? jump(chosen, origin) : exit;
  }
  if (exit.op !== 'branch' || !left || !right || !less || !equal || !greater) return exit;
  if (less === equal && equal === greater && !operands.some(mayTrap)) return jump(equal, origin);
  if (left.op === 'constant' && right.op === 'constant') {
    // As the machine's code does, this orders floats by their words, so that text in them compares too.
    const [one, other] = [left, right].map(({ words, type }) =>
      isInteger(type)
        ? numberOf(words, type)
        : words.slice(1).reduce((sum, word) => sum * 0x10000 + word, integerOf(words.slice(0, 1))),
    );
    return jump(targets[1 + Math.sign((one ?? 0) - (other ?? 0))] ?? equal, origin);
  }
  return rankOf(left) > rankOf(right)
    ? { ...exit, operands: [right, left], targets: [greater, equal, less] }
    : exit;
}

export const mapExit = (exit: Exit, change: (input: Value) => Value): Exit =>
  exit.operands.length === 0
    ? exit
    : simplifiedExit({ ...exit, operands: exit.operands.map((operand) => change(operand)) });

/** As `mapExit`, but it leaves in memory a word that is compared for order, since no instruction orders two registers. */
export function mapExitKeepingComparand(exit: Exit, change: (input: Value) => Value): Exit {
  const [left, right] = exit.operands;
  if (exit.op !== 'branch' || !left || !right || isZero(right) || exit.targets[0] === exit.targets[2])
    return mapExit(exit, change);
  return simplifiedExit({
    ...exit,
    operands: [change(left), rankOf(right) > 0 ? mapOperands(right, change) : change(right)],
  });
}

/** Replaces nodes in every instruction of a block, targets included. */
export function substituteIn(block: Block, replacement: (node: Value) => Value | undefined): void {
  const change = (input: Value) => substituted(input, replacement);
  block.instructions = block.instructions.map((instruction) => {
    const target = instruction.target && replacement(instruction.target);
    if (target?.op !== 'load' && target?.op !== 'temporary') return mapInstruction(instruction, change);
    return { ...instruction, operands: instruction.operands.map(change), target };
  });
  block.exit = mapExit(block.exit, change);
}

/** A dummy argument may be any variable of its type that a caller can reach. */
export function mayOverlap(one: Cell | undefined, other: Cell | undefined): boolean {
  if (!one || !other) return one === other;
  if (one.area === other.area)
    return one.offset < other.offset + other.length && other.offset < one.offset + one.length;
  const areShared = one.kind !== 'local' && other.kind !== 'local';
  return areShared && (one.kind === 'dummy' || other.kind === 'dummy') && one.element === other.element;
}

/** Whether assigning to the target may change the value. A temporary may yet be kept in its home. */
export function dependsOn(value: Value, target: Target): boolean {
  return someNode(value, (node) => {
    if (target.op === 'temporary') return node.op === 'temporary' && node.temporary === target.temporary;
    const read = node.op === 'temporary' ? node.temporary.home : node;
    return read?.op === 'load' && mayOverlap(read.place.cell, target.place.cell);
  });
}

/** Two values with one key are the same expression. */
export function keyOf(value: Value): string {
  if (value.op === 'temporary') return `t${value.temporary.id}`;
  if (value.op === 'constant') return `${value.type} ${value.words.join()}`;
  const detail =
    'place' in value
      ? `${value.place.cell?.name} ${value.place.label} ${value.place.offset}`
      : value.op === 'part'
        ? value.offset
        : value.op === 'library' && value.routine;
  return `${value.op} ${value.type} ${detail}(${value.operands.map(keyOf).join()})`;
}

export function predecessorsOf({ blocks }: Routine): Map<Block, Block[]> {
  const predecessors = new Map(blocks.map((block) => [block, [] as Block[]]));
  for (const block of blocks)
    for (const target of new Set(block.exit.targets)) predecessors.get(target)?.push(block);
  return predecessors;
}

export function retarget(block: Block, change: (target: Block) => Block): void {
  block.exit = simplifiedExit({ ...block.exit, targets: block.exit.targets.map((target) => change(target)) });
}
