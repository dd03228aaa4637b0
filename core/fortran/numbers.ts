// The machine's forms of a value, and constants in each as their words, most significant first.
import { integerOf } from '../debug-info/variables';
import { floatPattern, floatValue, patternWord } from '../isa/float';

export type Representation = 'word' | 'long' | 'real' | 'double' | 'complex';

export const WORDS: Readonly<Record<Representation, number>> = {
  word: 1,
  long: 2,
  real: 2,
  double: 3,
  complex: 4,
};

export const isInteger = (type: Representation): type is 'word' | 'long' =>
  type === 'word' || type === 'long';

/** Keeps the low bits, as the machine's arithmetic does. */
export const integerWords = (value: number, type: Representation): number[] =>
  type === 'word' ? [value & 0xffff] : [value >>> 16, value & 0xffff];

export const fitsInteger = (value: number, type: Representation): boolean =>
  integerOf(integerWords(value, type)) === value;

/** Of a complex number, the real part. */
export function numberOf(words: readonly number[], type: Representation): number {
  const [first = 0, second = 0, third = 0] = words;
  return isInteger(type) ? integerOf(words) : floatValue(type === 'double' ? 3 : 2, first, second, third);
}

/** Rounds to a float, or truncates to an integer. Gives nothing if the number does not fit. */
export function numberWords(value: number, type: Representation): number[] | undefined {
  if (isInteger(type))
    return fitsInteger(Math.trunc(value) + 0, type) ? integerWords(Math.trunc(value), type) : undefined;
  const length = type === 'double' ? 3 : 2;
  const pattern = floatPattern(length, value);
  if (Number.isNaN(pattern)) return undefined;
  return Array.from({ length: WORDS[type] }, (_, at) => (at < length ? patternWord(length, pattern, at) : 0));
}

/** Two characters a word, filled out with blanks or cut short. */
export function textWords(text: string, length = Math.ceil(text.length / 2)): number[] {
  const padded = text.padEnd(2 * length);
  return Array.from({ length }, (_, at) => (padded.charCodeAt(2 * at) << 8) | padded.charCodeAt(2 * at + 1));
}
