// The worst error, time and stack of FORTRAN's floating-point routines, on seeded random arguments.
import assert from 'node:assert/strict';
import { unitInLastPlace } from '../accuracy/measure';
import { seeded } from '../random';
import { ArithmeticMachine, rounded } from './arithmetic-machine';
import { COMPLEX_FUNCTIONS, REAL_FUNCTIONS } from './references';

const [SMALLEST, BEYOND_LARGEST] = [2 ** -257, 2 ** 255];

const family = (prefix, type, functions) =>
  Object.entries(functions).map(([name, each]) => ({ routine: `${prefix}$${name}`, type, ...each }));

export const ROUTINES = [
  ...family('R', 'single', REAL_FUNCTIONS),
  ...family('D', 'double', REAL_FUNCTIONS),
  ...family('C', 'complex', COMPLEX_FUNCTIONS),
];

/** In units of the last place of the exact result's larger part. An error must come exactly when it is due. */
function errorOf(exact, result, length) {
  const parts = [exact].flat();
  const size = Math.max(...parts.map(Math.abs));
  const hasResult = size < BEYOND_LARGEST;
  if (typeof result === 'string') return hasResult ? Infinity : 0;
  if (!hasResult) return Infinity;
  const misses = [result].flat().map((part, n) => {
    const underflowed = part === 0 && Math.abs(parts[n]) < SMALLEST;
    return underflowed ? 0 : Math.abs(part - parts[n]) / unitInLastPlace(size, length);
  });
  return Math.max(...misses);
}

/** A smaller count takes the first of the same arguments. */
export function measure(
  { routine, type, second = type, result = type, reference, regions },
  count,
  settings?,
) {
  const random = seeded(routine);
  const operands = [type, second].slice(0, regions[0](seeded('')).length);
  const machine = new ArithmeticMachine(routine, operands, result, settings);
  let [error, microseconds] = [0, 0];
  for (let n = 0; n < count; n++) {
    const values = regions[n % regions.length](random).map((value, at) => rounded(operands[at], value));
    const [exact, answer] = [reference(...values), machine.of(...values)];
    const miss = errorOf(exact, answer, type === 'double' ? 3 : 2);
    assert.ok(miss < Infinity, `${routine} of ${JSON.stringify(values)} gives ${answer}, not ${exact}`);
    error = Math.max(error, miss);
    microseconds = Math.max(microseconds, machine.microseconds);
  }
  return { error, microseconds, stack: machine.stackUsed };
}
