// The worst error and time of one conversion between integers and floats.
import assert from 'node:assert/strict';
import { floatIn, floatOf, LibraryMachine } from '../library-machine';
import { seeded } from '../random';
import { unitInLastPlace } from './measure';

const integer = (bits) => ({
  registers: bits === 16 ? [2] : [4, 5],
  limit: 2 ** (bits - 1),
  wordsOf: (value) =>
    bits === 16 ? { 2: value & 0xffff } : { 4: (value >> 16) & 0xffff, 5: value & 0xffff },
  valueIn: (words) => (bits === 16 ? (words[2] << 16) >> 16 : (words[4] << 16) | words[5]),
});
const float = (length) => ({
  registers: [4, 5, 6].slice(0, length),
  length,
  wordsOf: (value) => floatIn(4, length, value),
  valueIn: (words) => floatOf(words, length),
});
const [WORD, LONG, SINGLE, DOUBLE] = [integer(16), integer(32), float(2), float(3)];

export const CONVERSIONS = {
  FLOAT: [WORD, SINGLE],
  DFLOAT: [WORD, DOUBLE],
  FLOATLONG: [LONG, SINGLE],
  DFLOATLONG: [LONG, DOUBLE],
  FIX: [SINGLE, WORD],
  DFIX: [DOUBLE, WORD],
  FIXLONG: [SINGLE, LONG],
  DFIXLONG: [DOUBLE, LONG],
  SNGL: [DOUBLE, SINGLE],
};

export function measureConversion(routine, count) {
  const [from, to] = CONVERSIONS[routine];
  const machine = new LibraryMachine(routine, [3, ...to.registers]);
  const random = seeded(routine);
  let error = 0;
  for (let n = 0; n < count; n++) {
    const given = from.wordsOf(random.oneOf([1, -1]) * 2 ** random.between(-2, 34));
    const exact = from.valueIn(Object.assign([], given));
    const after = machine.call(given);
    const result = to.valueIn(after);
    if (to.limit) {
      const fitted = Math.max(-to.limit, Math.min(Math.trunc(exact), to.limit - 1)) + 0;
      assert.deepEqual(
        [result, after[3]],
        [fitted, fitted === Math.trunc(exact) ? 0 : 2],
        `${routine} of ${exact}`,
      );
    } else {
      assert.equal(after[3], 0);
      if (result !== exact)
        error = Math.max(error, Math.abs(result - exact) / unitInLastPlace(exact, to.length));
    }
  }
  return { error, microseconds: machine.longest / 1000 };
}
