// How values are shown and edited in a language that has no notation of its own.
import { integerOf, type ValueType } from '../../core/debug-info/variables';
import { type FloatLength, floatPattern, floatValue, patternWord } from '../../core/isa/float';
import { UserError } from '../../host/user-error';
import { floatReading } from '../scopes/words';
import { charactersOf, inQuotes } from './assembly/data-text';
import type { Notation } from './typed-variables';

const floatLengthOf = (words: number): FloatLength => (words === 2 ? 2 : 3);

function realText(words: readonly number[]): string {
  const [first = 0, second = 0, third = 0] = words;
  const length = floatLengthOf(words.length);
  return floatReading(length, floatValue(length, first, second, third));
}

const TEXTS: Readonly<Record<ValueType['encoding'], (words: readonly number[]) => string>> = {
  integer: (words) => `${integerOf(words)}`,
  byte: (words) => `${integerOf(words)}`,
  real: realText,
  complex: (words) => `(${realText(words.slice(0, 2))}, ${realText(words.slice(2))})`,
  logical: (words) => `${words.some(Boolean)}`,
  text: (words) => inQuotes(charactersOf(words)),
};

function realWords(text: string, words: number): number[] | undefined {
  const length = floatLengthOf(words);
  const pattern =
    text.trim() !== '' && Number.isFinite(Number(text)) ? floatPattern(length, Number(text)) : NaN;
  return Number.isNaN(pattern)
    ? undefined
    : Array.from({ length }, (_, at) => patternWord(length, pattern, at));
}

function integerWords(text: string, length: number): number[] | undefined {
  const [value, limit] = [/^[-+]?\d+$/.test(text) ? Number(text) : NaN, 2 ** (16 * length - 1)];
  return value >= -limit && value < limit ? [value >>> 16, value & 0xffff].slice(-length) : undefined;
}

/** Each reads what `TEXTS` writes, or gives nothing. */
const WORDS: Readonly<Record<ValueType['encoding'], (text: string, length: number) => number[] | undefined>> =
  {
    integer: integerWords,
    byte: integerWords,
    real: realWords,
    complex(text) {
      const parts = /^\((.*),(.*)\)$/.exec(text)?.slice(1) ?? [];
      const words = parts.flatMap((part) => realWords(part, 2) ?? []);
      return words.length === 4 ? words : undefined;
    },
    logical: (text, length) =>
      /^(true|false)$/i.test(text)
        ? new Array<number>(length).fill(/^t/i.test(text) ? 0xffff : 0)
        : undefined,
    text(text, length) {
      const padded = /^"([ -~]*)"$/.exec(text)?.[1]?.padEnd(2 * length);
      if (padded?.length !== 2 * length) return undefined;
      return Array.from(
        { length },
        (_, at) => (padded.charCodeAt(2 * at) << 8) | padded.charCodeAt(2 * at + 1),
      );
    },
  };

export const genericNotation: Notation = {
  valueText: (words, { encoding }) => TEXTS[encoding](words),
  arrayText: ({ variable, ranges }) =>
    `${variable.type.encoding}(${ranges.map(({ lower, count }) => `${lower}:${lower + count - 1}`).join(',')})`,
  typeName: ({ encoding }) => encoding,
  commonScope: (block) => `Common ${block}`,
  edited(text, { name, type: { encoding, length } }) {
    const words = WORDS[encoding](text, length);
    if (!words) throw new UserError(`${name} is ${encoding}, and cannot hold ${text}.`);
    return words;
  },
};
