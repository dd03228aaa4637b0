// The floating-point unit. The host's 53 bits hold each result so nearly that rounding it again goes
// wrong only when it lands on a tie; the host's own rounding error, found exactly, settles those.
import { type FloatLength, floatValue, HELD, pack, Packing, unpack } from '../isa/float';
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

/** The operations of each length come in this order, and then division. */
const ADD = 0;
const SUBTRACT = 1;
const MULTIPLY = 2;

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

/** Combines the float in register `a` with one given by its words. False means a trap, with no register changed. */
function combine(
  words: Uint16Array,
  length: FloatLength,
  kind: number,
  a: number,
  first: number,
  second: number,
  third: number,
): boolean {
  unpack(1, first, second, third);
  unpack(0, words[a] ?? 0, words[a | 1] ?? 0, length === 3 ? (words[a | 2] ?? 0) : 0);
  const left = HELD[0] ?? 0;
  const right = HELD[1] ?? 0;
  // Division by zero gives no finite number, which is out of range.
  HELD[0] =
    kind === ADD
      ? left + right
      : kind === SUBTRACT
        ? left - right
        : kind === MULTIPLY
          ? left * right
          : left / right;
  const packing = pack(length, -1, words, a);
  return packing === Packing.Done || (packing === Packing.Tied && settleTie(words, length, kind, a));
}

function settleTie(words: Uint16Array, length: FloatLength, kind: number, a: number): boolean {
  const result = HELD[0] ?? 0;
  const right = HELD[1] ?? 0;
  const left = floatValue(length, words[a] ?? 0, words[a | 1] ?? 0, words[a | 2] ?? 0);
  HELD[0] = result;
  const onTie = errorOf(kind, left, right, result) * Math.sign(result) >= 0 ? 1 : 0;
  return pack(length, onTie, words, a) === Packing.Done;
}

/** An operation on the float in register `a` and one given by its words. A single's third is 0. */
export interface FloatOperation {
  readonly length: FloatLength;
  readonly apply: (words: Uint16Array, a: number, first: number, second: number, third: number) => boolean;
}

export function floatOperation(operation: Operation): FloatOperation {
  const length = lengthOf(operation);
  const kind = (operation - Operation.FloatAdd) & 3;
  return {
    length,
    apply: (words, a, first, second, third) => combine(words, length, kind, a, first, second, third),
  };
}

/** Takes the second float from register `b`, or from an address. */
export function floatTransfer({ length, apply }: FloatOperation, inRegisters: boolean): Transfer {
  return inRegisters
    ? ({ words }, _, a, b) =>
        apply(words, a, words[b] ?? 0, words[b | 1] ?? 0, length === 3 ? (words[b | 2] ?? 0) : 0)
    : ({ words }, memory, a, _, at) =>
        apply(words, a, memory.load(at), memory.load(at + 1), length === 3 ? memory.load(at + 2) : 0);
}
