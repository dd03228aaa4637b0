import assert from 'node:assert/strict';
import fc from 'fast-check';
import { floatPattern, floatText, floatValue } from '../../../core/isa/float';
import { Operation } from '../../../core/isa/operation';
import { floatOperation, floatTransfer } from '../../../core/machine/float-unit';
import { Registers } from '../../../core/machine/registers';

// prettier-ignore
const APPENDIX_G = [
  [1, 0x4060], [2, 0x40a0], [3, 0x40b0], [4, 0x40e0], [5, 0x40e8], [6, 0x40f0], [7, 0x40f8], [8, 0x4120],
  [9, 0x4124], [0, 0], [-1, 0xbfa0], [-2, 0xbf60], [-3, 0xbf50], [-4, 0xbf20], [-5, 0xbf18],
  [0.5, 0x4020], [0.625, 0x4028], [0.75, 0x4030], [0.25, 0x3fe0], [0.0625, 0x3f60], [-0.0625, 0xc0a0],
];

const abs = (n) => (n < 0n ? -n : n);

/** The ruling restated in whole numbers: the exact result as a ratio, rounded with ties away from zero. */
function exactly(operator, length, x, y) {
  const bits = BigInt(16 * length - 10);
  const whole = 1n << BigInt(16 * length);
  const scaled = (pattern) => {
    const magnitude = pattern >= whole / 2n ? whole - pattern : pattern;
    const value = (magnitude % (1n << bits)) << (magnitude >> bits);
    return pattern >= whole / 2n ? -value : value;
  };
  const one = 1n << (256n + bits);
  const [a, b] = [scaled(x), scaled(y)];
  const [top, bottom] = { '+': [a + b, one], '-': [a - b, one], '*': [a * b, one * one], '/': [a, b] }[
    operator
  ];
  if (bottom === 0n) return 'trap';
  if (top === 0n) return 0n;
  // `fixed` is the result times 2^1400, truncated; what truncation loses cannot reach a tie from below.
  const fixed = (abs(top) << 1400n) / abs(bottom);
  let width = BigInt(fixed.toString(2).length);
  let fraction = ((fixed >> (width - bits - 1n)) + 1n) >> 1n;
  if (fraction >> bits) [fraction, width] = [fraction >> 1n, width + 1n];
  const exponent = width - 1400n + 256n;
  if (exponent < 0n || exponent > 511n) return 'trap';
  const magnitude = (exponent << bits) | fraction;
  return top < 0n !== bottom < 0n ? whole - magnitude : magnitude;
}

function byTheUnit(operator, length, x, y) {
  const wordsOf = (pattern) =>
    Array.from({ length }, (_, n) => Number((pattern >> BigInt(16 * (length - 1 - n))) & 0xffffn));
  const registers = new Registers();
  registers.words.set(wordsOf(x), 4);
  const operation = (length === 2 ? Operation.FloatAdd : Operation.DoubleAdd) + '+-*/'.indexOf(operator);
  registers.words.set(wordsOf(y), 8);
  const done = floatTransfer(floatOperation(operation), true)(registers, undefined, 4, 8, 0);
  const result = [...registers.words.subarray(4, 4 + length)].reduce(
    (sum, word) => (sum << 16n) | BigInt(word),
    0n,
  );
  if (!done) assert.equal(result, x);
  return done ? result : 'trap';
}

/** Sparse and nearly full fractions at close exponents are where ties and near ties occur. */
function floats(length) {
  const bits = 16 * length - 10;
  const full = (1n << BigInt(bits)) - 1n;
  const sparse = fc
    .array(fc.nat(bits - 1), { maxLength: 3 })
    .map((set) => set.reduce((sum, n) => sum | (1n << BigInt(n)), 0n));
  const fraction = fc.oneof(
    fc.bigInt(0n, full),
    sparse.map((few) => few | (1n << BigInt(bits - 1))),
    sparse.map((few) => full - few),
  );
  const exponent = fc.oneof(fc.integer({ min: 230, max: 280 }), fc.nat(511));
  return fc.tuple(fc.boolean(), exponent, fraction).map(([negative, e, f]) => {
    const magnitude = (BigInt(e) << BigInt(bits)) | f;
    return BigInt.asUintN(16 * length, negative ? -magnitude : magnitude);
  });
}

describe('floating point', () => {
  it('reads and writes the examples of Appendix G', () => {
    for (const [value, first] of APPENDIX_G) {
      assert.equal(floatValue(2, first, 0), value);
      assert.equal(floatPattern(2, value), first * 2 ** 16);
      assert.equal(floatPattern(3, value), first * 2 ** 32);
    }
  });

  it('shows the shortest decimal', () => {
    // 0.1 is 0.8 × 2^-3, and 0.8 × 2^22 rounds to #333333.
    assert.equal(floatText(2, floatValue(2, 0x3f73, 0x3333)), '0.1');
  });

  for (const length of [2, 3]) {
    for (const operator of '+-*/') {
      it(`gives the exact ${operator} of ${length}-word floats, rounded`, () => {
        const agrees = (x, y) =>
          assert.equal(byTheUnit(operator, length, x, y), exactly(operator, length, x, y));
        fc.assert(fc.property(floats(length), floats(length), agrees), { seed: 1972, numRuns: 5000 });
      });
    }
  }

  it('rounds down a result that only looks like a tie in 53 bits', () => {
    // (1 + 2^-37) - 2^-38 × (1 + 2^-37) is just under halfway between 1 and the next double.
    assert.equal(byTheUnit('-', 3, 0x4060_0000_0001n, 0x36e0_0000_0001n), 0x4060_0000_0000n);
  });
});
