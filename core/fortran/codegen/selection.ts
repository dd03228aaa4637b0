// Selects machine instructions for a routine's instructions and exits.
import { dependsOn, keyOf } from '../ir/instructions';
import type { Block, Call, Check, Exit, Instruction, Routine, Target, Value, ValueOf } from '../ir/ir';
import { integerIn } from '../ir/values';
import { LINK_REGISTER } from '../lower/calls';
import type { Storage } from '../lower/storage';
import { WORDS } from '../numbers';
import { BranchSelector } from './branches';
import { Evaluator, SERVICE_SCRATCH } from './evaluation';
import { MachineCode, span } from './machine-code';
import { bitOf, Operands } from './operands';

/** A FORTRAN routine keeps only the stack pointer. */
const ALL_REGISTERS = span(2, 14);
const STACK_POINTER = 1;

/** Whether the tree can be worked out in the target's own registers. Only its leftmost leaf may read them. */
function canEvaluateInPlace(value: Value, target: Target): boolean {
  const [left, ...others] = value.operands;
  if (!left) return true;
  const keepsPlace = left.type === value.type && value.op !== 'load';
  return (
    !others.some((other) => dependsOn(other, target)) &&
    (keepsPlace ? canEvaluateInPlace(left, target) : !dependsOn(left, target))
  );
}

class Selector {
  private readonly operands: Operands;
  private readonly evaluator: Evaluator;
  private readonly branches: BranchSelector;

  constructor(
    private readonly code: MachineCode,
    storage: Storage,
  ) {
    this.operands = new Operands(code, storage);
    this.evaluator = new Evaluator(this.operands);
    this.branches = new BranchSelector(this.operands, this.evaluator);
  }

  instruction(instruction: Instruction): void {
    const { code } = this;
    const [value] = instruction.operands;
    code.origin = instruction.origin;
    code.source = instruction;
    switch (instruction.op) {
      case 'assign':
        if (value) this.assign(instruction.target, value);
        break;
      case 'receive':
        this.take(instruction.target, instruction.register);
        break;
      case 'call':
        this.call(instruction);
        break;
      case 'frame':
        code.emit({
          mnemonic: instruction.opens ? 'SUI' : 'ADI',
          fields: [STACK_POINTER],
          operand: { label: 'F$FRAME', offset: 0 },
        });
        break;
      case 'check':
        this.check(instruction.check, instruction.operands);
        break;
      case 'inline':
        code.emit({ mnemonic: 'INLINE', lines: instruction.lines, defines: ALL_REGISTERS });
    }
  }

  exit(exit: Exit, next: Block | undefined): void {
    const { code } = this;
    const [[value], [target]] = [exit.operands, exit.targets];
    code.origin = exit.origin;
    code.source = exit;
    if (exit.op === 'branch') {
      this.branches.select(exit, next);
    } else if (exit.op === 'jump' && target) {
      code.jump(target);
    } else if (exit.op === 'switch' && value) {
      const operand = { label: '$', offset: 1, index: this.evaluator.inRegisters(value), isIndirect: true };
      code.emit({ mnemonic: 'BRU', operand, table: exit.targets, ends: true });
    } else if (exit.op === 'return') {
      const uses = this.pass(exit.operands, exit.registers);
      code.emit({
        mnemonic: 'BRU',
        operand: { label: exit.link, offset: 0, isIndirect: true },
        uses,
        ends: true,
      });
    } else {
      const last = code.items.pop();
      if (last) code.items.push({ ...last, ends: true });
    }
  }

  /** The debugger finds a constant or one of the user's variables by itself. */
  private check(check: Check, operands: readonly Value[]): void {
    const words = WORDS[operands[0]?.type ?? 'word'];
    const fields = operands.map((operand) => {
      const cell = operand.op === 'load' ? operand.place.cell : undefined;
      if (cell?.isScalar && !cell.name.startsWith('.')) return `"${cell.name}"`;
      return integerIn(operand)?.toString() ?? this.evaluator.inRegisters(operand);
    });
    const uses = fields.flatMap((field) => (typeof field === 'number' ? span(field, words) : []));
    this.code.emit({ mnemonic: 'CHECK', fields, uses, check: { ...check, words } });
  }

  private pass(operands: readonly Value[], registers: readonly number[]): number[] {
    return operands.flatMap((operand, at) => {
      const first = registers[at] ?? 0;
      this.evaluator.into(first, operand);
      return span(first, WORDS[operand.type]);
    });
  }

  private call({
    operands,
    registers,
    routine,
    isIndirect,
    convention,
    target,
    result,
  }: Instruction & Call): void {
    const uses = this.pass(operands, registers);
    const results = target && result !== undefined ? span(result, WORDS[target.type]) : [];
    const defines = convention === 'fortran' ? ALL_REGISTERS : [...SERVICE_SCRATCH, ...results];
    this.code.emit({
      mnemonic: 'BLM',
      fields: [LINK_REGISTER],
      operand: { label: routine, offset: 0, isIndirect },
      uses,
      defines,
    });
    if (target && result !== undefined) this.take(target, result);
  }

  /** Gives a target the value that is in registers. */
  private take(target: Target, first: number): void {
    const { operands } = this;
    const place = operands.locate(target);
    if ('register' in place) operands.load(place.register, { register: first }, WORDS[target.type]);
    else operands.store(first, operands.inMemory(place), WORDS[target.type]);
  }

  private assign(target: Target, value: Value): void {
    const { evaluator, code } = this;
    if (value.op === target.op && keyOf(value) === keyOf(target)) return;
    if (target.op === 'load' && this.addToMemory(target, value)) return;
    if (target.op === 'temporary' && canEvaluateInPlace(value, target))
      evaluator.into(code.registerOf(target.temporary, WORDS[target.type]), value);
    else this.take(target, evaluator.inRegisters(value));
  }

  private addToMemory(target: ValueOf<'load'>, { op, type, operands: [left, right] }: Value): boolean {
    if (op !== 'add' || type !== 'word' || left?.op !== 'load' || !right || keyOf(left) !== keyOf(target))
      return false;
    const { operands } = this;
    const amount = integerIn(right) ?? 0;
    const bit = amount > 0 ? bitOf(amount) : undefined;
    const register = bit === undefined ? this.evaluator.inRegisters(right) : undefined;
    const memory = operands.inMemory(operands.locate(target));
    if (register === undefined)
      operands.onMemory(['ABMM', 'ABXM'], { fields: [`${bit}`], comment: `+${amount}` }, memory);
    else operands.onMemory(['ADMM', 'ADXM'], { fields: [register], uses: [register] }, memory);
    return true;
  }
}

export function selectInstructions(
  { blocks }: Routine,
  storage: Storage,
  weights: ReadonlyMap<Block, number>,
): MachineCode | undefined {
  const [first] = blocks;
  if (!first) return undefined;
  const code = new MachineCode(first.exit.origin);
  const selector = new Selector(code, storage);
  for (const [at, block] of blocks.entries()) {
    code.weight = weights.get(block) ?? 1;
    code.mark(block);
    for (const instruction of block.instructions) selector.instruction(instruction);
    selector.exit(block.exit, blocks[at + 1]);
  }
  return code;
}
