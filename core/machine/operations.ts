// What each operation on registers and memory does. The interpreter calls these functions, and
// translator/operation-code.ts mirrors them.
import { Mode } from '../isa/instructions';
import { signed } from '../isa/numbers';
import { Operation, optionOf } from '../isa/operation';
import { fileLength } from '../isa/timing';
import { type FloatOperation, floatOperation, floatTransfer } from './float-unit';
import type { Memory } from './memory';
import type { Registers } from './registers';

/** How an operation meets its operands. */
export enum Form {
  /** `compute` gives the word for Ra. */
  ToRegister,
  /** `compute` gives the word that replaces the second operand in memory. */
  ToMemory,
  /** `compute` gives a word that is only tested. */
  Test,
  Store,
  /** `perform` changes registers as it will. */
  OnRegisters,
  /** `transfer` finds its own words in memory. */
  OnMemory,
  Compare,
  Branch,
  Call,
  Link,
  Nothing,
  /** It reaches the interrupt system or a device, or traps. */
  Control,
}

/** `first` is Ra or a bit. `second` is the word that the mode gives, or a shift count. */
export type Compute = (first: number, second: number, registers: Registers) => number;
export type Perform = (registers: Registers, a: number, b: number, second: number) => void;
/** Returns false for a floating-point trap, having changed nothing. */
export type Transfer = (
  registers: Registers,
  memory: Memory,
  a: number,
  b: number,
  address: number,
) => boolean;

export interface Definition {
  readonly form: Form;
  readonly compute: Compute;
  readonly perform: Perform;
  readonly transfer: Transfer;
  /** What a floating instruction's `transfer` does once it has its operand. */
  readonly float: FloatOperation | undefined;
}

const UNUSED = { compute: () => 0, perform: () => undefined, transfer: () => true, float: undefined };
const only = (form: Form): Definition => ({ form, ...UNUSED });
const toRegister = (compute: Compute): Definition => ({ ...only(Form.ToRegister), compute });
const toMemory = (compute: Compute): Definition => ({ ...only(Form.ToMemory), compute });
const onRegisters = (perform: Perform): Definition => ({ ...only(Form.OnRegisters), perform });
const onMemory = (transfer: Transfer): Definition => ({ ...only(Form.OnMemory), transfer });

// Overflow is found from the signs, which keeps these two small enough for the host to inline.
function add(first: number, second: number, registers: Registers): number {
  const sum = first + second;
  if ((first ^ sum) & (second ^ sum) & 0x8000) registers.raiseOverflow();
  return sum;
}

function subtract(first: number, second: number, registers: Registers): number {
  const difference = first - second;
  if ((first ^ second) & (first ^ difference) & 0x8000) registers.raiseOverflow();
  return difference;
}

/** An arithmetic left shift of 32 bits: the sign stays. A single word goes in the top half. */
function scaleLeft(value: number, places: number, registers: Registers): number {
  const shifted = value << places;
  if (shifted >> places !== value) registers.raiseOverflow();
  return (value & 0x80000000) | (shifted & 0x7fffffff);
}

const shiftPair = (shift: Compute): Definition =>
  onRegisters((registers, a, places) => {
    registers.setPair(a, shift(registers.getPair(a), places, registers));
  });

const DEFINITIONS: Partial<Record<Operation, Definition>> = {
  [Operation.Load]: toRegister((_, second) => second),
  [Operation.Store]: only(Form.Store),
  [Operation.Add]: toRegister(add),
  [Operation.Subtract]: toRegister(subtract),
  [Operation.Negate]: toRegister((_, second, registers) => subtract(0, second, registers)),
  [Operation.Extract]: toRegister((first, second) => first & ~second),
  [Operation.Or]: toRegister((first, second) => first | second),
  [Operation.ExclusiveOr]: toRegister((first, second) => first ^ second),
  [Operation.Complement]: toRegister((_, second) => ~second),
  // A mask is its lowest bit negated, which overflows for bit 0.
  [Operation.Mask]: toRegister((_, bit, registers) => subtract(0, bit, registers)),
  [Operation.Test]: { ...only(Form.Test), compute: (first, second) => first & second },
  [Operation.AddToMemory]: toMemory(add),
  [Operation.ExtractInMemory]: toMemory((first, second) => second & ~first),
  [Operation.OrToMemory]: toMemory((first, second) => second | first),

  [Operation.ScaleLeft]: toRegister(
    (first, places, registers) => scaleLeft(first << 16, places, registers) >> 16,
  ),
  [Operation.ScaleRight]: toRegister((first, places) => signed(first) >> places),
  [Operation.ShiftLeft]: toRegister((first, places) => (first << places) & 0xffff),
  [Operation.ShiftRight]: toRegister((first, places) => first >> places),
  [Operation.Rotate]: toRegister((_, second) => (second << 1) | (second >> 15)),
  [Operation.UpperByte]: toRegister((_, second) => second & 0xff00),
  [Operation.LowerByte]: toRegister((_, second) => second & 0xff),
  [Operation.ByteRight]: toRegister((_, second) => second >> 8),
  [Operation.ByteLeft]: toRegister((_, second) => second << 8),
  [Operation.SwapBytes]: toRegister((_, second) => (second << 8) | (second >> 8)),
  [Operation.ScalePairLeft]: shiftPair(scaleLeft),
  [Operation.ScalePairRight]: shiftPair((pair, places) => pair >> places),
  [Operation.ShiftPairLeft]: shiftPair((pair, places) => pair << places),
  [Operation.ShiftPairRight]: shiftPair((pair, places) => (pair >>> places) | 0),

  [Operation.TakeOverflow]: onRegisters((registers, a) => {
    registers.set(a, registers.overflow ? 0x8000 : 0);
    registers.overflow = false;
  }),
  [Operation.AddPair]: onRegisters((registers, a, b) => {
    const sum = registers.getPair(a) + registers.getPair(b);
    if (sum !== (sum | 0)) registers.raiseOverflow();
    registers.setPair(a, sum | 0);
  }),
  [Operation.Multiply]: onRegisters((registers, a, _, second) => {
    registers.setPair(a, Math.imul(signed(registers.get(a | 1)), signed(second)));
  }),
  [Operation.Divide]: onRegisters((registers, a, _, second) => {
    const dividend = registers.getPair(a);
    const divisor = signed(second);
    if (Math.abs(dividend) >= Math.abs(divisor) * 0x8000) {
      registers.raiseOverflow();
      return;
    }
    registers.set(a, (dividend % divisor) | 0);
    registers.set(a | 1, (dividend / divisor) | 0);
  }),

  [Operation.LoadByte]: onMemory((registers, memory, a, b, address) => {
    const offset = signed(registers.get(b | 1));
    registers.set(a, (memory.load(address + (offset >> 1)) >> (offset & 1 ? 0 : 8)) & 0xff);
    return true;
  }),
  [Operation.StoreByte]: onMemory((registers, memory, a, b, address) => {
    const offset = signed(registers.get(b | 1));
    const at = address + (offset >> 1);
    const shift = offset & 1 ? 0 : 8;
    memory.write(at, (memory.read(at) & ~(0xff << shift)) | ((registers.get(a) & 0xff) << shift));
    return true;
  }),
  [Operation.LoadFile]: onMemory((registers, memory, a, _, address) => {
    for (let n = 0, count = fileLength(a); n < count; n++) registers.set(a + n, memory.load(address + n));
    return true;
  }),
  [Operation.StoreFile]: onMemory((registers, memory, a, _, address) => {
    for (let n = 0, count = fileLength(a); n < count; n++) memory.write(address + n, registers.get(a + n));
    return true;
  }),

  [Operation.Compare]: only(Form.Compare),
  [Operation.Branch]: only(Form.Branch),
  [Operation.Call]: only(Form.Call),
  [Operation.Link]: only(Form.Link),
  [Operation.Nothing]: only(Form.Nothing),
};

export function definitionOf(operation: Operation, mode: Mode): Definition {
  if (optionOf(operation) !== 'floatingPoint') return DEFINITIONS[operation] ?? only(Form.Control);
  const float = floatOperation(operation);
  return { ...onMemory(floatTransfer(float, mode === Mode.Register)), float };
}
