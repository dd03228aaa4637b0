// The floating-point unit. The host's 53 bits hold each result so nearly that rounding it again goes
// wrong only when it lands on a tie; the host's own rounding error, found exactly, settles those.
import { type FloatLength, floatPattern, floatValue, patternUnlessTied, TIED } from '../isa/float';
import { Operation } from '../isa/operation';
import type { Transfer } from './operations';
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

/** The operations of each length come in this order. */
const [ADD, SUBTRACT, MULTIPLY] = [0, 1, 2];

/** The exact result less the host's, or at least its sign. */
function errorOf(kind: number, a: number, b: number, result: number): number {
  if (kind === ADD) return sumError(a, b, result);
  if (kind === SUBTRACT) return sumError(a, -b, result);
  if (kind === MULTIPLY) return productError(a, b, result);
  const product = result * b;
  return Math.sign(a - product - productError(result, b, product)) * Math.sign(b);
}

const lengthOf = (operation: Operation): FloatLength => (operation >= Operation.DoubleAdd ? 3 : 2);

export function floatInRegisters(registers: Registers, length: FloatLength, first: number): number {
  return floatValue(length, registers.get(first), registers.get(first | 1), registers.get(first | 2));
}

/**
 * Combines the float in register `a` with one given by its words, which unlike a fraction can be passed
 * without making an object. False means a trap, with no register changed.
 */
function combine(
  registers: Registers,
  operation: Operation,
  a: number,
  first: number,
  second: number,
  third: number,
): boolean {
  const length = lengthOf(operation);
  const kind = (operation - Operation.FloatAdd) & 3;
  const left = floatInRegisters(registers, length, a);
  const right = floatValue(length, first, second, third);
  let result: number;
  if (kind === ADD) result = left + right;
  else if (kind === SUBTRACT) result = left - right;
  else if (kind === MULTIPLY) result = left * right;
  else if (right !== 0) result = left / right;
  else return false;

  let pattern = patternUnlessTied(length, result);
  if (pattern === TIED) pattern = floatPattern(length, result, errorOf(kind, left, right, result));
  if (Number.isNaN(pattern)) return false;
  const pair = (length === 2 ? pattern : pattern / 0x10000) | 0;
  registers.set(a, pair >> 16);
  registers.set(a | 1, pair);
  if (length === 3) registers.set(a | 2, pattern & 0xffff);
  return true;
}

/** An operation on the float in register `a` and the one in register `b`, or the one at an address. */
export function floatTransfer(operation: Operation, inRegisters: boolean): Transfer {
  if (inRegisters)
    return (registers, _, a, b) =>
      combine(registers, operation, a, registers.get(b), registers.get(b | 1), registers.get(b | 2));
  const isDouble = lengthOf(operation) === 3;
  return (registers, memory, a, _, at) =>
    combine(
      registers,
      operation,
      a,
      memory.load(at),
      memory.load(at + 1),
      isDouble ? memory.load(at + 2) : 0,
    );
}
