// The arithmetic that compiled FORTRAN calls. Every call also checks the registers that it must keep.
import assert from 'node:assert/strict';
import { ArithmeticMachine, rounded, SMALLEST_MACHINE } from './fortran-math/arithmetic-machine';
import { measure, ROUTINES } from './fortran-math/measure';
import { seeded } from './random';

const SIGNATURES = {
  R$FLOAT: [['word'], 'single'],
  D$FLOAT: [['word'], 'double'],
  L$REAL: [['long'], 'single'],
  L$DOUBLE: [['long'], 'double'],
  R$FIX: [['single'], 'word'],
  D$FIX: [['double'], 'word'],
  R$LONG: [['single'], 'long'],
  D$LONG: [['double'], 'long'],
  D$SINGLE: [['double'], 'single'],
  I$SHIFT: [['word', 'word'], 'word'],
  L$SHIFT: [['long', 'word'], 'long'],
  F$RANDOM: [['word'], 'single'],
  C$ABS: [['complex'], 'single'],
};
const TYPE_OF_PREFIX = { L: 'long', R: 'single', D: 'double', C: 'complex' };

function machineFor(routine, configuration?) {
  const type = TYPE_OF_PREFIX[routine[0]];
  const second = routine.endsWith('POWI') ? ['long'] : /MUL|DIV|MOD|POW|ANGLE/.test(routine) ? [type] : [];
  const [operands, result] = SIGNATURES[routine] ?? [[type, ...second], type];
  return new ArithmeticMachine(routine, operands, result, configuration);
}

/** Each case is the operands and then the result, or the cause of the error. */
function expect(routine, cases, configuration?) {
  const machine = machineFor(routine, configuration);
  for (const each of cases) {
    const operands = each.slice(0, -1);
    assert.deepEqual(machine.of(...operands), each.at(-1), `${routine} of ${JSON.stringify(operands)}`);
  }
}

const random = seeded('fortran');
const bothSigns = (values) => values.flatMap((value) => (value === 0 ? 0 : [value, -value]));
const powersOfTwo = (count) => Array.from({ length: count }, (_, n) => 2 ** n);
const some = (count, make) => Array.from({ length: count }, make);
const anyLong = () => (random.below(2 ** 32) | 0) >> random.below(32);
const fits = (bits) => (value) => value >= -(2 ** (bits - 1)) && value < 2 ** (bits - 1);

const LONGS = [
  ...bothSigns(powersOfTwo(32).flatMap((power) => [power - 1, power, power + 1])),
  ...some(200, anyLong),
].filter(fits(32));
const EDGES = bothSigns([0, 1, 2, 3, 32767, 32768, 32769, 65535, 65536, 2 ** 31 - 1, 2 ** 31]).filter(
  fits(32),
);
const PAIRS = [...EDGES.flatMap((a) => EDGES.map((b) => [a, b])), ...some(500, () => [anyLong(), anyLong()])];
const FLOATS = bothSigns([
  0,
  2 ** -257,
  2 ** 254,
  ...[0.25, 0.5, ...powersOfTwo(40)].flatMap((power) =>
    [0, 2 ** -38, 2 ** -37, 2 ** -23, 2 ** -22, 2 ** -21].flatMap((part) => [
      power * (1 - part),
      power * (1 + part),
      (power + 1) * (1 - part),
    ]),
  ),
  ...some(200, () => 2 ** random.between(-2, 33)),
]);

describe('FORTRAN arithmetic', () => {
  for (const [name, configuration] of Object.entries({ hardware: {}, 'level 4 package': SMALLEST_MACHINE })) {
    describe(`with the ${name}`, () => {
      const agrees = (routine, operands, reference) =>
        expect(
          routine,
          operands.map((each) => [each].flat()).map((each) => [...each, reference(...each)]),
          configuration,
        );
      const floats = (type) => FLOATS.map((value) => rounded(type, value));

      it('converts integers to the nearest float', () => {
        for (const routine of ['R$FLOAT', 'D$FLOAT']) agrees(routine, LONGS.filter(fits(16)), (n) => n);
        agrees('L$DOUBLE', LONGS, (n) => n);
        agrees('L$REAL', LONGS, (n) => rounded('single', n));
      });

      it('truncates floats, and refuses those that do not fit', () => {
        const whole = (bits, type) => (x) =>
          fits(bits)(Math.trunc(x)) ? Math.trunc(x) + 0 : `a number is too large for an ${type}`;
        for (const [prefix, type] of Object.entries({ R: 'single', D: 'double' })) {
          agrees(`${prefix}$FIX`, floats(type), whole(16, 'INTEGER'));
          agrees(`${prefix}$LONG`, floats(type), whole(32, 'INTEGER*4'));
          agrees(`${prefix}$INT`, floats(type), (x) => Math.trunc(x) + 0);
        }
      });

      it('rounds doubles to singles', () => {
        agrees('D$SINGLE', floats('double'), (x) => rounded('single', x));
        agrees('D$SINGLE', bothSigns([2 ** 255 * (1 - 2 ** -23)]), () => 'a number is too large for a REAL');
      });

      it('multiplies and divides longs', () => {
        const byZero = 'integer division by zero';
        agrees('L$MUL', PAIRS, Math.imul);
        agrees('L$DIV', PAIRS, (a, b) => (b === 0 ? byZero : (a / b) | 0));
        agrees('L$MOD', PAIRS, (a, b) => (b === 0 ? byZero : (a % b) | 0));
      });

      it('raises longs to powers', () => {
        const powers = EDGES.flatMap((a) => [-3, -2, -1, 0, 1, 2, 3, 10, 31, 45].map((n) => [a, n]));
        agrees('L$POWI', powers, (a, n) => {
          if (n < 0) return a === 0 ? 'zero to a negative power' : (a ** n) | 0;
          return Number(BigInt.asIntN(32, BigInt(a) ** BigInt(n)));
        });
        agrees(
          'L$POWI',
          EDGES.map((n) => [-1, n]),
          (_, n) => (n % 2 ? -1 : 1),
        );
      });

      it('shifts', () => {
        const counts = [...bothSigns([...Array(35).keys(), 64, 32767]), -32768];
        const shifted = (bits) => (value, count) =>
          Number(BigInt.asIntN(bits, BigInt.asUintN(bits, BigInt(value)) << BigInt(count)));
        const withCounts = (values) => values.flatMap((value) => counts.map((count) => [value, count]));
        agrees('I$SHIFT', withCounts([1, -1, -0x5a3d]), shifted(16));
        agrees('L$SHIFT', withCounts([1, -1, -0x5a3d1c97]), shifted(32));
      });
    });
  }

  it('converts, multiplies and divides small numbers within 35 µs', () => {
    for (const routine of [
      'R$FLOAT',
      'D$FLOAT',
      'L$REAL',
      'L$DOUBLE',
      'R$FIX',
      'D$FIX',
      'L$MUL',
      'L$DIV',
      'L$MOD',
    ]) {
      const machine = machineFor(routine);
      for (const value of [1234, -1234]) {
        machine.of(value, 7);
        assert.ok(machine.microseconds <= 35, `${routine} takes ${machine.microseconds} µs`);
      }
    }
  });

  describe('functions', () => {
    const allowedError = ({ routine, type }) => (type === 'double' ? 6 : routine === 'C$MUL' ? 2 : 0.75);

    for (const each of ROUTINES) {
      it(`${each.routine} is accurate over the whole range, with or without the hardware`, () => {
        for (const { error, stack } of [measure(each, 400), measure(each, 12, SMALLEST_MACHINE)]) {
          assert.ok(error <= allowedError(each), `${error} units in the last place`);
          assert.ok(stack <= 85, `${stack} words of stack`);
        }
      });
    }

    for (const prefix of ['R', 'D']) {
      it(`gives the exact results that programs rely on, in ${prefix}$ routines`, () => {
        const exponents = bothSigns([...Array(77).keys()]);
        expect(
          `${prefix}$LOG10`,
          exponents.map((n) => [Number(`1e${n}`), n]),
        );
        expect(`${prefix}$POWI`, [
          ...exponents.map((n) => [-2, 3 * n, (-2) ** (3 * n)]),
          ...[...Array(prefix === 'R' ? 10 : 17).keys()].map((n) => [10, n, 10 ** n]),
          [0, 0, 1],
          [0, 5, 0],
          [0, 70_000, 0],
          [-1, 2 ** 31 - 1, -1],
          [-1, -(2 ** 31), 1],
          [2, -300, 0],
        ]);
        const pi = rounded(TYPE_OF_PREFIX[prefix], Math.PI);
        expect(`${prefix}$ANGLE`, [
          [0, 1, 0],
          [0, -1, pi],
          [1, 0, pi / 2],
          [-1, 0, -pi / 2],
        ]);
        expect(`${prefix}$ASIN`, [
          [0, 0],
          [-1, -pi / 2],
        ]);
        expect(`${prefix}$ACOS`, [
          [1, 0],
          [-1, pi],
        ]);
        expect(`${prefix}$MOD`, [
          [0, 3, 0],
          [6, 3, 0],
          [-7.5, 2, -1.5],
          [7.5, -2, 1.5],
        ]);
        for (const [name, result] of Object.entries({ SINH: 0, COSH: 1, TAN: 0 }))
          expect(`${prefix}$${name}`, [[0, result]]);
      });

      it(`names the cause of each error, in ${prefix}$ routines`, () => {
        const angle = 'an angle is too large for its sine, cosine or tangent';
        for (const [name, ...rest] of [
          ['SQRT', -1, 'square root of a negative number'],
          ['EXP', 177, 'overflow in an exponential'],
          ['LOG', 0, 'logarithm of zero'],
          ['LOG10', 0, 'logarithm of zero'],
          ['LOG10', -1, 'logarithm of a negative number'],
          ['TAN', 2e6, angle],
          ['ACOS', -1.5, 'arc sine or arc cosine of a number outside -1 to 1'],
          ['COSH', 200, 'overflow in a hyperbolic sine or cosine'],
          ['ANGLE', 0, 0, 'arc tangent of zero over zero'],
          ['MOD', 1, 0, 'remainder of a division by zero'],
          ['POW', 0, -1, 'zero to a negative power'],
          ['POW', -8, 0.5, 'a negative number to a power that is not whole'],
          ['POW', 10, 80, 'overflow in a power'],
          ['POWI', 0, -1, 'zero to a negative power'],
          ['POWI', 0, -70_000, 'zero to a negative power'],
          ['POWI', 0.1, -80, 'overflow in a power'],
        ])
          expect(`${prefix}$${name}`, [rest]);
      });
    }

    it('handles complex zeros, axes and extremes', () => {
      const [zero, one, i] = [
        [0, 0],
        [1, 0],
        [0, 1],
      ];
      const huge = 2 ** 252;
      expect('C$ABS', [
        [zero, 0],
        [[3 * huge, -4 * huge], 5 * huge],
        [[7 * huge, 7 * huge], 'floating overflow'],
      ]);
      expect('C$SQRT', [
        [zero, zero],
        [[-1, 0], i],
        [
          [0, -2],
          [1, -1],
        ],
      ]);
      expect('C$DIV', [
        [zero, i, zero],
        [
          [-5, 10],
          [3, 4],
          [1, 2],
        ],
        [[huge, huge], [huge, -huge], i],
        [one, zero, 'complex division by zero'],
      ]);
      expect('C$LOG', [
        [one, zero],
        [zero, 'logarithm of zero'],
      ]);
      expect('C$POWI', [
        [zero, 0, one],
        [zero, 3, zero],
        [zero, -3, 'zero to a negative power'],
        [i, 2 ** 31 - 3, i],
        [i, -(2 ** 31), one],
        [[2, 1], -(2 ** 31), zero],
        [[2, 1], 2 ** 30, 'floating overflow'],
      ]);
      for (const [routine, result] of Object.entries({ C$EXP: one, C$SIN: zero, C$COS: one }))
        expect(routine, [[zero, result]]);
    });
  });

  describe('random numbers', () => {
    const SEED = 0x6000;

    it('advance the seed, and come from its first 21 bits', () => {
      const machine = machineFor('F$RANDOM');
      const { words } = machine.memory;
      for (const seed of LONGS) {
        machine.apply({ kind: 'memory', address: SEED, words: [seed >>> 16, seed & 0xffff] });
        const next = (Math.imul(seed, 2891336453) + 1013904223) >>> 0;
        assert.equal(machine.of(SEED), ((next >>> 11) + 0.5) / 2 ** 21);
        assert.equal(words[SEED] * 0x10000 + words[SEED + 1], next);
      }
    });

    it('fill the unit square evenly, taken in pairs', () => {
      const machine = machineFor('F$RANDOM');
      const cells = Array(100).fill(0);
      const digit = () => Math.floor(10 * machine.of(SEED));
      for (let n = 0; n < 2000; n++) cells[10 * digit() + digit()]++;
      const chiSquare = cells.reduce((sum, count) => sum + (count - 20) ** 2 / 20, 0);
      // With 99 degrees of freedom, these are the 0.1% and 99.9% points.
      assert.ok(chiSquare > 61 && chiSquare < 149, `${chiSquare}`);
    });
  });
});
