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

function fractionBits(length: FloatLength): number {
  return 16 * length - 10;
}

const scratch = new DataView(new ArrayBuffer(8));

/** The e for which 2^(e-1) <= magnitude < 2^e. */
function exponentOf(magnitude: number): number {
  scratch.setFloat64(0, magnitude);
  return (scratch.getUint16(0) >> 4) - 1022;
}

/** The value of a float's words, most significant first; `third` counts only in a double. */
export function floatValue(length: FloatLength, first: number, second: number, third = 0): number {
  const pair = first * 0x10000 + second;
  const pattern = length === 2 ? pair : pair * 0x10000 + third;
  const negative = first >= 0x8000;
  const magnitude = negative ? powerOfTwo(16 * length) - pattern : pattern;
  const unit = powerOfTwo(fractionBits(length));
  const exponent = Math.floor(magnitude / unit);
  const value = (magnitude - exponent * unit) * powerOfTwo(exponent - EXPONENT_BIAS - fractionBits(length));
  return negative && value !== 0 ? -value : value;
}

/**
 * Rounds to the nearest float, ties away from zero, and returns its words as one number, or NaN when
 * the exponent does not fit. `error` is the exact result minus `value`; its sign settles apparent ties.
 */
export function floatPattern(length: FloatLength, value: number, error = 0): number {
  if (value === 0) return 0;
  const bits = fractionBits(length);
  let exponent = exponentOf(Math.abs(value));
  const scaled = Math.abs(value) * powerOfTwo(bits - exponent);
  let fraction = Math.floor(scaled);
  const rest = scaled - fraction;
  if (rest > 0.5 || (rest === 0.5 && error * Math.sign(value) >= 0)) fraction++;
  if (fraction === powerOfTwo(bits)) {
    fraction /= 2;
    exponent++;
  }
  const biased = exponent + EXPONENT_BIAS;
  if (biased < 0 || biased > MAX_EXPONENT) return NaN;
  const magnitude = biased * powerOfTwo(bits) + fraction;
  return value < 0 ? powerOfTwo(16 * length) - magnitude : magnitude;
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
