// Decimal text to the nearest float, with ties away from zero as the hardware has them.
import { type FloatLength, floatPattern, patternWord } from '../isa/float';

/** No number of the host's, from 1E-100 up, has more significant digits than this. */
const EXACT_DIGITS = 400;

/** The sign of (the decimal text - the host's number for it), which settles an apparent tie. */
function roundingError(text: string, value: number): number {
  const [, whole = '', fraction = '', exponent = '0'] = /^(\d*)\.?(\d*)(?:e(.+))?$/i.exec(text) ?? [];
  const written = (whole + fraction).replace(/^0+/, '');
  // The digits after these matter only by being zero or not.
  const rest = written.slice(EXACT_DIGITS);
  const digits = rest === '' ? written : written.slice(0, EXACT_DIGITS) + (/[1-9]/.test(rest) ? '1' : '0');
  const tens = BigInt(Number(exponent) - fraction.length + written.length - digits.length);
  let [exact, rounded, scaled] = [BigInt(digits), 1n, value];
  for (; !Number.isInteger(scaled); scaled *= 2) exact *= 2n;
  rounded *= BigInt(scaled);
  if (tens >= 0n) exact *= 10n ** tens;
  else rounded *= 10n ** -tens;
  return Number(exact > rounded) - Number(exact < rounded);
}

/** The words for unsigned decimal text and a sign, or undefined if its exponent does not fit. */
export function floatWords(length: FloatLength, text: string, sign: number): number[] | undefined {
  const value = Number(text);
  const isZero = !/^[^e]*[1-9]/i.test(text);
  if (!isZero && !(value > 1e-100 && value < 1e100)) return undefined;
  const pattern = isZero ? 0 : floatPattern(length, sign * value, sign * roundingError(text, value));
  return Number.isNaN(pattern)
    ? undefined
    : Array.from({ length }, (_, index) => patternWord(length, pattern, index));
}
