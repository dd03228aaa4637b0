// The floating-point unit. The host's 53 bits hold each result so nearly that rounding it again goes
// wrong only when it lands on a tie; the host's own rounding error, found exactly, settles those.
import { type FloatLength, floatPattern, floatValue, patternWord } from '../isa/float';
import { Operation } from '../isa/operation';
import type { Memory } from './memory';
import type { Registers } from './registers';

/** (a + b) - sum, exactly (Knuth's two-sum). */
function sumError(a: number, b: number, sum: number): number {
  const fromB = sum - a;
  return a - (sum - fromB) + (b - fromB);
}

/** The top 26 bits of a number (Veltkamp's split). */
function upperHalf(value: number): number {
  const spread = value * (2 ** 27 + 1);
  return spread - (spread - value);
}

/** a × b - product, exactly (Dekker's product). */
function productError(a: number, b: number, product: number): number {
  const aUpper = upperHalf(a);
  const bUpper = upperHalf(b);
  const aLower = a - aUpper;
  const bLower = b - bUpper;
  return aUpper * bUpper - product + aUpper * bLower + aLower * bUpper + aLower * bLower;
}

/** The result's words as one number, or NaN for a trap. */
function calculate(operation: Operation, length: FloatLength, a: number, b: number): number {
  switch (operation) {
    case Operation.FloatAdd:
    case Operation.DoubleAdd:
      return floatPattern(length, a + b, sumError(a, b, a + b));
    case Operation.FloatSubtract:
    case Operation.DoubleSubtract:
      return floatPattern(length, a - b, sumError(a, -b, a - b));
    case Operation.FloatMultiply:
    case Operation.DoubleMultiply:
      return floatPattern(length, a * b, productError(a, b, a * b));
    default: {
      if (b === 0) return NaN;
      const quotient = a / b;
      const product = quotient * b;
      const remainder = a - product - productError(quotient, b, product);
      return floatPattern(length, quotient, Math.sign(remainder) * Math.sign(b));
    }
  }
}

export function floatLengthOf(operation: Operation): FloatLength {
  return operation >= Operation.DoubleAdd ? 3 : 2;
}

export function floatInRegisters(registers: Registers, length: FloatLength, first: number): number {
  return floatValue(length, registers.get(first), registers.get(first | 1), registers.get(first | 2));
}

export function floatInMemory(memory: Memory, length: FloatLength, address: number): number {
  const third = length === 3 ? memory.read(address + 2) : 0;
  return floatValue(length, memory.read(address), memory.read(address + 1), third);
}

/** Combines the float in register `a` with an operand. False means a trap, with no register changed. */
export function operateOnFloat(
  registers: Registers,
  operation: Operation,
  a: number,
  operand: number,
): boolean {
  const length = floatLengthOf(operation);
  const pattern = calculate(operation, length, floatInRegisters(registers, length, a), operand);
  if (Number.isNaN(pattern)) return false;
  for (let index = 0; index < length; index++) registers.set(a | index, patternWord(length, pattern, index));
  return true;
}
