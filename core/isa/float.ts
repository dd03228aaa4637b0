// The floating-point formats (page 2-2): sign, 9-bit exponent biased by 256, and a fraction of 22
// bits (two words) or 38 (three). A negative number is the two's complement of all its words.
// Every such number is exactly a JavaScript number.

export type FloatLength = 2 | 3;

const EXPONENT_BIAS = 256;
const MAX_EXPONENT = 511;

// Powers are looked up because `**` is not promised to be exact.
const LARGEST_POWER = 700;
const POWERS = new Float64Array(2 * LARGEST_POWER + 1).fill(1);
for (let n = 1; n <= LARGEST_POWER; n++) {
  POWERS[LARGEST_POWER + n] = 2 * powerOfTwo(n - 1);
  POWERS[LARGEST_POWER - n] = powerOfTwo(1 - n) / 2;
}

function powerOfTwo(n: number): number {
  return POWERS[LARGEST_POWER + n] ?? NaN;
}

/** One more than the greatest fraction. */
const SINGLE_UNIT = 0x400000;
const DOUBLE_UNIT = 0x4000000000;

const scratch = new DataView(new ArrayBuffer(8));

/** The e for which 2^(e-1) <= magnitude < 2^e. */
function exponentOf(magnitude: number): number {
  scratch.setFloat64(0, magnitude);
  return (scratch.getUint16(0) >> 4) - 1022;
}

/** The value of a float's words, most significant first; `third` counts only in a double. */
export function floatValue(length: FloatLength, first: number, second: number, third = 0): number {
  const negative = first >= 0x8000;
  const given = length === 2 ? 0 : third;
  // The magnitude's top 32 bits and last 16.
  const upper = negative ? (given === 0 ? 0 : -1) - ((first << 16) | second) : (first << 16) | second;
  const lower = negative ? -given & 0xffff : given;
  const value = ((upper & 0x3fffff) * 0x10000 + lower) * powerOfTwo((upper >>> 22) - EXPONENT_BIAS - 38);
  return negative ? 0 - value : value;
}

export const TIED = -1;

/**
 * Rounds to the nearest float and returns its words as one number, or NaN when the exponent does not
 * fit. A tie gives TIED, unless `onTie` says whether to add 0 or 1 to the magnitude's fraction.
 */
export function patternUnlessTied(length: FloatLength, value: number, onTie = TIED): number {
  if (value === 0) return 0;
  const unit = length === 2 ? SINGLE_UNIT : DOUBLE_UNIT;
  const magnitude = Math.abs(value);
  let exponent = exponentOf(magnitude);
  const scaled = magnitude * powerOfTwo(-exponent) * unit;
  let fraction = Math.floor(scaled + 0.5);
  if (fraction - scaled === 0.5) {
    if (onTie === TIED) return TIED;
    fraction += onTie - 1;
  }
  if (fraction === unit) {
    fraction /= 2;
    exponent++;
  }
  const biased = exponent + EXPONENT_BIAS;
  if (biased < 0 || biased > MAX_EXPONENT) return NaN;
  return value < 0 ? (1024 - biased) * unit - fraction : biased * unit + fraction;
}

/** The same with ties away from zero. `error` is the exact result minus `value`; its sign settles apparent ties. */
export function floatPattern(length: FloatLength, value: number, error = 0): number {
  return patternUnlessTied(length, value, error * Math.sign(value) >= 0 ? 1 : 0);
}

/** Word `index` of a pattern from floatPattern; 0 is the most significant. */
export function patternWord(length: FloatLength, pattern: number, index: number): number {
  return Math.floor(pattern / powerOfTwo(16 * (length - 1 - index))) & 0xffff;
}

/** The shortest decimal that rounds back to the same float. */
export function floatText(length: FloatLength, value: number): string {
  const pattern = floatPattern(length, value);
  for (let digits = 1; digits < 17; digits++) {
    const shortened = Number(value.toPrecision(digits));
    if (floatPattern(length, shortened) === pattern) return `${shortened}`;
  }
  return `${value}`;
}
