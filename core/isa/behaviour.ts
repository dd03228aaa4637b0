// What an instruction does to the flow of control and to registers, for tools that read code.
import { type Instruction, Mode } from './instructions';
import { Operation } from './operation';
import type { Slot } from './slots';

const NEVER_FALL_THROUGH = [
  Operation.Branch,
  Operation.Halt,
  Operation.ReturnKeeping,
  Operation.ReturnClearing,
];
/** With a bit for operand, their result is never zero. */
const SET_A_BIT = [Operation.Load, Operation.Or, Operation.Mask];
const PAIR_OPERATIONS = [
  Operation.AddPair,
  Operation.Divide,
  Operation.ScalePairLeft,
  Operation.ScalePairRight,
  Operation.ShiftPairLeft,
  Operation.ShiftPairRight,
];
const ONLY_READ_FIRST = [
  Operation.Store,
  Operation.StoreByte,
  Operation.StoreFile,
  Operation.AddToMemory,
  Operation.ExtractInMemory,
  Operation.OrToMemory,
  Operation.Compare,
  Operation.Test,
  Operation.OutputCommand,
  Operation.OutputData,
];

export function alwaysBranches({ branches, mode, operation }: Instruction): boolean {
  return branches === 1 && mode === Mode.Bit && SET_A_BIT.includes(operation);
}

/** The next word may be executed after it, at once or on return. */
export function fallsThrough(instruction: Instruction): boolean {
  return !NEVER_FALL_THROUGH.includes(instruction.operation) && !alwaysBranches(instruction);
}

export function writesFirstRegister({ fields, operation }: Instruction): boolean {
  return fields[0]?.letter === 'a' && !ONLY_READ_FIRST.includes(operation);
}

/** How many registers a register field stands for. A multiply is useful with one or two, and counts as one. */
export function registerGroupOf({ operation }: Instruction, { letter }: Slot): 1 | 2 | 3 {
  if (operation >= Operation.DoubleAdd && operation <= Operation.DoubleDivide) return 3;
  if (operation >= Operation.FloatAdd && operation <= Operation.FloatDivide) return 2;
  if (operation === Operation.LoadByte || operation === Operation.StoreByte) return letter === 'r' ? 2 : 1;
  return PAIR_OPERATIONS.includes(operation) && (letter === 'a' || operation === Operation.AddPair) ? 2 : 1;
}
