// The worst error and time of one math routine on seeded random arguments.
import assert from 'node:assert/strict';
import { floatIn, floatOf, LibraryMachine } from '../library-machine';
import { seeded } from '../random';
import { FUNCTIONS } from './functions';

const [ERR_DOMAIN, ERR_RANGE] = [1, 2];
const fractionBits = (length) => 16 * length - 10;
const [SMALLEST, BEYOND_LARGEST] = [2 ** -257, 2 ** 255];

export const unitInLastPlace = (value, length) =>
  2 ** (Math.floor(Math.log2(Math.abs(value))) + 1 - fractionBits(length));

/** In units of the last place of the exact result. Statuses are demanded, not measured. */
function errorOf(exact, result, status, length) {
  const size = Math.abs(exact);
  if (Number.isNaN(exact)) return status === ERR_DOMAIN && result === 0 ? 0 : Infinity;
  if (size >= BEYOND_LARGEST) {
    const largest = Math.sign(exact) * BEYOND_LARGEST * (1 - 2 ** -fractionBits(length));
    return status === ERR_RANGE && result === largest ? 0 : Infinity;
  }
  if (status !== 0) return Infinity;
  if (size < SMALLEST && result === 0) return 0;
  return Math.abs(result - exact) / unitInLastPlace(exact, length);
}

/** A smaller count takes the first of the same arguments. */
export function measure(name, length, count) {
  const { reference, regions } = FUNCTIONS[name];
  const routine = length === 2 ? name : `D${name}`;
  const machine = new LibraryMachine(routine, length === 2 ? [3, 4, 5] : [3, 4, 5, 6]);
  const random = seeded(routine);
  let worst = 0;
  for (let n = 0; n < count; n++) {
    const wanted = regions[n % regions.length](random);
    const given = { ...floatIn(4, length, wanted[0]), ...floatIn(8, length, wanted[1] ?? 0) };
    const words = Object.assign([], given);
    const at = wanted.map((_, index) => floatOf(words, length, 4 + 4 * index));
    const after = machine.call(given);
    const error = errorOf(reference(...at), floatOf(after, length), after[3], length);
    assert.ok(error < Infinity, `${routine} of ${at.join(' and ')} gives status ${after[3]}`);
    worst = Math.max(worst, error);
  }
  return { error: worst, microseconds: machine.longest / 1000 };
}
