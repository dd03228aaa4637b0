// The floating-point formats (page 2-2): sign, 9-bit exponent biased by 256, and a fraction of 22
// bits (two words) or 38 (three). A negative number is the two's complement of all its words.
// Every such number is exactly a JavaScript number.

export type FloatLength = 2 | 3;

const EXPONENT_BIAS = 256;
const MAX_EXPONENT = 511;

/** The leading 22 bits of a fraction, which is all of a single's, and the first of them. */
const FRACTION = 0x3fffff;
const HALF = 0x200000;

/** What a single's fraction is multiplied by, for each exponent; the second half is for negative numbers. */
const SCALES = new Float64Array(2048);
// By doubling, because `**` is not promised to be exact.
for (
  let exponent = 0, scale = 1 / Number(1n << BigInt(EXPONENT_BIAS + 22));
  exponent <= 512;
  exponent++, scale *= 2
) {
  SCALES[exponent] = scale;
  SCALES[1024 + exponent] = -scale;
}

/** `unpack` and `pack` work on these. The host would make an object of a fraction that was passed or returned. */
export const HELD = new Float64Array(2);
const HALVES = new Int32Array(HELD.buffer);
/** Which half of a number has its sign, on this host. */
const HIGH = new Int32Array(Float64Array.of(1).buffer).findIndex(Boolean);

/** Puts in HELD the value of a float's words, most significant first. A single's third is 0. */
export function unpack(slot: 0 | 1, first: number, second: number, third: number): void {
  // All ones for a negative number; then the top 32 bits of the magnitude.
  const sign = (first << 16) >> 31;
  const upper = (((first << 16) | second) + (third === 0 ? sign : 0)) ^ sign;
  HELD[slot] =
    ((upper & FRACTION) + (((third + sign) ^ sign) & 0xffff) / 0x10000) *
    (SCALES[(upper >>> 22) | (sign & 1024)] ?? 0);
}

export enum Packing {
  Done,
  /** The number lies half way between two floats. */
  Tied,
  OutOfRange,
}

/**
 * Rounds HELD[0] to the nearest float, and puts its words in a register file at `a`, `a|1` and `a|2`, though
 * never in R0. `onTie` is 1 to round a tie away from zero, 0 toward it, and -1 to give up.
 */
export function pack(length: FloatLength, onTie: number, words: Uint16Array, a: number): Packing {
  const high = HALVES[HIGH] ?? 0;
  const low = HALVES[HIGH ^ 1] ?? 0;
  const isZero = ((high << 1) | low) === 0;
  const lost = length === 2 ? low << 1 : low << 17;
  const carry = lost === -0x80000000 ? onTie : lost >>> 31;
  if (carry < 0) return Packing.Tied;
  const lower = length === 2 ? carry << 16 : ((low >>> 15) & 0xffff) + carry;
  // The host's 52 bits of fraction follow an unwritten one. Rounding up may carry into the exponent.
  const upper = (((high << 1) | (low >>> 31)) + (lower >> 16)) | 0;
  const exponent = (upper >>> 21) - 1022 + EXPONENT_BIAS;
  if (!isZero && (exponent < 0 || exponent > MAX_EXPONENT)) return Packing.OutOfRange;
  const sign = high >> 31;
  const magnitude = isZero ? 0 : (exponent << 22) | HALF | (upper & (HALF - 1));
  const pair = ((magnitude ^ sign) - ((lower & 0xffff) === 0 ? sign : 0)) | 0;
  if (a !== 0) words[a] = pair >> 16;
  words[a | 1] = pair;
  if (length === 3) words[a | 2] = (lower ^ sign) - sign;
  return Packing.Done;
}

/** `third` counts only in a double. */
export function floatValue(length: FloatLength, first: number, second: number, third = 0): number {
  unpack(0, first, second, length === 2 ? 0 : third);
  // Adding zero turns -0 into 0.
  return (HELD[0] ?? 0) + 0;
}

/**
 * The nearest float's words as one number, with ties away from zero; NaN when the exponent does not fit.
 * `error` is the exact result minus `value`; its sign settles apparent ties.
 */
export function floatPattern(length: FloatLength, value: number, error = 0): number {
  const words = new Uint16Array(8);
  HELD[0] = value;
  if (pack(length, error * Math.sign(value) >= 0 ? 1 : 0, words, 4) !== Packing.Done) return NaN;
  return words.subarray(4, 4 + length).reduce((pattern, word) => pattern * 0x10000 + word, 0);
}

/** Word `index` of a pattern from floatPattern; 0 is the most significant. */
export function patternWord(length: FloatLength, pattern: number, index: number): number {
  return (pattern / ([1, 0x10000, 0x100000000][length - 1 - index] ?? 1)) & 0xffff;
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
