// Seeded numbers and fields, against a model of X3.9-1966's conversions in exact integer arithmetic.
import assert from 'node:assert/strict';
import { floatPattern, floatValue, patternWord } from '../../core/isa/float';
import { array, type Item, long, mainProgram, Routine, run, runSource } from './fortran-io/program';
import { seeded } from './random';

const wordsOf = (length, value) => {
  const pattern = floatPattern(length, value);
  return Array.from({ length }, (_, n) => patternWord(length, pattern, n));
};
const nearest = (length, value) => floatValue(length, ...wordsOf(length, value));
const floatItem = (words, value): Item => ({
  routine: 'F$REAL',
  words,
  count: 1,
  data: ` DFC ${wordsOf(words, value)}`,
});

/** The magnitude times ten to the `power`, rounded to a whole number with ties away from zero. */
function scaled(value, power) {
  let [above, below] = [Math.abs(value), 1n];
  for (; above % 1; above *= 2) below *= 2n;
  const ten = 10n ** BigInt(Math.abs(power));
  const [top, bottom] = power < 0 ? [BigInt(above), below * ten] : [BigInt(above) * ten, below];
  return (2n * top + bottom) / (2n * bottom);
}

/** The value as 0.digits times ten to the `exponent`, with `count` digits. */
function significant(value, count) {
  for (let exponent = Math.floor(Math.log10(Math.abs(value))) - 1; ; exponent++) {
    const digits = String(scaled(value, count - exponent));
    if (digits.length <= count) return { digits, exponent };
  }
}

const fitted = (text, width) => (text.length > width ? '*'.repeat(width) : text.padStart(width));

function pointed(value, digits, decimals, width, ending = '') {
  const all = digits.padStart(decimals + 1, '0');
  const whole = all.slice(0, all.length - decimals);
  const [sign, rest] = [value < 0 ? '-' : '', `.${all.slice(whole.length)}${ending}`];
  const isTight = whole === '0' && decimals > 0 && (sign + whole + rest).length > width;
  return fitted(sign + (isTight ? '' : whole) + rest, width);
}

function edited(letter, value, width, decimals, scale) {
  if (letter === 'F') return pointed(value, String(scaled(value, decimals + scale)), decimals, width);
  if (letter === 'G' && value !== 0) {
    const { digits, exponent } = significant(value, decimals);
    if (exponent >= 0 && exponent <= decimals)
      return pointed(value, digits, decimals - exponent, width, '    ');
  }
  if (scale <= -decimals || scale > decimals + 1) return '*'.repeat(width);
  const { digits, exponent } =
    value === 0 ? { digits: '0', exponent: scale } : significant(value, decimals + Math.min(scale, 1));
  const power = exponent - scale;
  const ending = `${letter === 'D' ? 'D' : 'E'}${power < 0 ? '-' : '+'}${String(Math.abs(power)).padStart(2, '0')}`;
  return pointed(value, digits, scale > 0 ? decimals - scale + 1 : decimals, width, ending);
}

function expectWritten(cases: { format: string; item: Item; expected: string }[]) {
  const routine = new Routine();
  for (const { format, item } of cases) routine.write(`(1X,${format})`, [item]);
  const lines = run(routine).split('\n');
  cases.forEach(({ format, item, expected }, n) => assert.equal(lines[n], expected, format + item.data));
}

describe("FORTRAN's editing of seeded numbers", () => {
  it('writes I fields', () => {
    const random = seeded('I');
    expectWritten(
      Array.from({ length: 300 }, () => {
        const [value, width] = [random.below(2 ** 32) >> random.below(32), 1 + random.below(12)];
        return { format: `I${width}`, item: long(value), expected: fitted(String(value), width) };
      }),
    );
  });

  for (const letter of 'FEDG') {
    it(`writes ${letter} fields`, () => {
      const random = seeded(letter);
      const kinds = [
        () => 10 ** random.between(-4, 7),
        () => 10 ** random.between(-4, 7),
        () => 10 ** random.between(-76, 76),
        () => random.below(4000) / 2 ** random.below(8),
        () => 10 ** (random.below(9) - 3) * (1 - 10 ** -random.between(1, 12)),
        () => random.below(2),
      ];
      expectWritten(
        Array.from({ length: 700 }, () => {
          const words = random.oneOf([2, 3]);
          const value = nearest(words, random.oneOf(kinds)() * random.oneOf([1, -1]));
          const decimals = random.below(12) + (letter === 'G' ? 1 : 0);
          const width = Math.max(
            1,
            decimals + random.below(letter === 'F' ? 10 : 7) + (letter === 'F' ? 0 : 4),
          );
          const scale = random.oneOf([0, 0, 1, random.below(9) - 4]);
          return {
            format: `${scale}P${letter}${width}.${decimals}`,
            item: floatItem(words, value),
            expected: edited(letter, value, width, decimals, scale),
          };
        }),
      );
    });
  }

  it('reads fields to the nearest float', () => {
    const random = seeded('input');
    const digits = (most) => Array.from({ length: random.below(most) }, () => random.below(10)).join('');
    const routine = new Routine();
    const cases = Array.from({ length: 500 }, () => {
      const [sign, whole, fraction] = [
        random.oneOf(['', '+', '-']),
        `${random.below(10)}${digits(8)}`,
        digits(8),
      ];
      const [point, decimals, scale] = [random.oneOf(['', '.']), random.below(9), random.below(5) - 2];
      const exponent = random.oneOf([undefined, random.below(100) - 50]);
      const signed = exponent < 0 ? String(exponent) : `+${exponent}`;
      const ending = exponent === undefined ? '' : random.oneOf([`E${exponent}`, `D${signed}`, signed]);
      const body = (whole + point + fraction).replace(/(?<!^)0/g, () => random.oneOf('0 '));
      const field = ' '.repeat(random.below(3)) + sign + body + ending;
      const power = (exponent ?? -scale) - (point ? fraction.length : decimals);
      const item = array(1, 'F$REAL', random.oneOf([2, 3]));
      routine.read(`(${scale}P${random.oneOf('FEDG')}${field.length}.${decimals})`, [item]);
      return { field, item, value: Number(`${sign}${whole}${fraction}e${power}`) };
    });
    const { machine, at } = runSource(mainProgram(routine), {
      keys: cases.map(({ field }) => `${field}\n`).join(''),
    });
    for (const { field, item, value } of cases) {
      const address = at(routine.labelOf(item));
      const words = [...machine.memory.words.subarray(address, address + item.words)];
      assert.deepEqual(words, wordsOf(item.words, value), field);
    }
  });
});
