// The words by which a programmer looks for an instruction, including the usual mnemonics of other machines.
import type { Instruction } from './instructions';
import { Operation } from './operation';

const ADD = 'add plus';
const SUBTRACT = 'subtract minus';
const AND = 'and mask extract';
const JUMP = 'jump jmp branch goto';
const FLOAT = 'float real';
const SHIFT_LEFT = 'shift left shl';
const SHIFT_RIGHT = 'shift right shr';
const END_HANDLER = 'return interrupt handler rti iret';

const BY_OPERATION: Readonly<Partial<Record<Operation, string>>> = {
  [Operation.Load]: 'load move fetch',
  [Operation.Store]: 'store move save',
  [Operation.LoadByte]: 'load byte character',
  [Operation.StoreByte]: 'store byte character',
  [Operation.LoadFile]: 'load restore pop',
  [Operation.StoreFile]: 'store save push',
  [Operation.Add]: ADD,
  [Operation.AddToMemory]: ADD,
  [Operation.AddPair]: ADD,
  [Operation.Subtract]: SUBTRACT,
  [Operation.Multiply]: 'multiply times',
  [Operation.Divide]: 'divide remainder modulo',
  [Operation.Compare]: 'compare cmp equal less greater beq',
  [Operation.TakeOverflow]: 'overflow carry',
  [Operation.Negate]: 'negate',
  [Operation.Extract]: `${AND} clear`,
  [Operation.ExtractInMemory]: `${AND} clear`,
  [Operation.Or]: 'or set',
  [Operation.OrToMemory]: 'or set',
  [Operation.ExclusiveOr]: 'xor exclusive toggle',
  [Operation.Complement]: 'not invert complement',
  [Operation.Test]: 'test',
  [Operation.FloatAdd]: FLOAT,
  [Operation.FloatSubtract]: FLOAT,
  [Operation.FloatMultiply]: FLOAT,
  [Operation.FloatDivide]: FLOAT,
  [Operation.ScaleLeft]: SHIFT_LEFT,
  [Operation.ScaleRight]: `${SHIFT_RIGHT} halve`,
  [Operation.ScalePairLeft]: SHIFT_LEFT,
  [Operation.ScalePairRight]: SHIFT_RIGHT,
  [Operation.ShiftLeft]: SHIFT_LEFT,
  [Operation.ShiftRight]: SHIFT_RIGHT,
  [Operation.ShiftPairLeft]: SHIFT_LEFT,
  [Operation.ShiftPairRight]: SHIFT_RIGHT,
  [Operation.Rotate]: 'rotate shift',
  [Operation.Mask]: 'mask',
  [Operation.SwapBytes]: 'swap exchange',
  [Operation.Call]: 'call jsr',
  [Operation.Link]: 'call',
  [Operation.Branch]: JUMP,
  [Operation.Nothing]: 'nothing',
  [Operation.CallExecutive]: 'trap syscall',
  [Operation.Halt]: 'halt stop exit',
  [Operation.SetEnable]: 'enable interrupt',
  [Operation.ResetEnable]: 'disable interrupt',
  [Operation.ReturnKeeping]: END_HANDLER,
  [Operation.ReturnClearing]: END_HANDLER,
  [Operation.InputStatus]: 'input status poll device',
  [Operation.InputData]: 'input read device',
  [Operation.OutputCommand]: 'output command device',
  [Operation.OutputData]: 'output write print device',
};

/** Instructions with a usual job of their own. These words stand in place of the operation's. */
const BY_MNEMONIC: Readonly<Record<string, string>> = {
  TRR: 'move copy transfer',
  TRRB: 'test zero jnz bne',
  ABR: `${ADD} increment`,
  ABRB: `${ADD} increment loop`,
  ABMM: `${ADD} increment`,
  ABMB: `${ADD} increment`,
  SBR: `${SUBTRACT} decrement`,
  SBRB: `${SUBTRACT} decrement loop`,
  BRX: `${JUMP} return rts`,
};

export function keywordsOf({ mnemonic, operation }: Instruction): string[] {
  return (BY_MNEMONIC[mnemonic] ?? BY_OPERATION[operation])?.split(' ') ?? [];
}

/** Words for what it does besides, such as the branch that follows an addition. */
export function lesserKeywordsOf({ branches, operation }: Instruction): string[] {
  if (operation === Operation.Call) return ['subroutine'];
  if (operation === Operation.CallExecutive) return ['call'];
  return branches > 0 ? [...JUMP.split(' '), 'conditional'] : [];
}
