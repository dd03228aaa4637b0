// Typed variables in the Variables view. An array opens by its subscripts, and a value is edited in its own type.
import type { Routine } from '../../core/debug-info/debug-info';
import {
  integerOf,
  locate,
  rangesOf,
  type Storage,
  type TypedVariable,
  type ValueType,
  wordsOf,
} from '../../core/debug-info/variables';
import { type FloatLength, floatPattern, floatValue, patternWord } from '../../core/isa/float';
import { MEMORY_WORDS } from '../../core/isa/numbers';
import { UserError } from '../../host/user-error';
import type { Debuggee } from '../debuggee';
import { referenceTo } from '../references';
import { floatReading } from '../scopes/words';
import type { Variable } from '../variables';
import { charactersOf, inQuotes } from './assembly/data-text';

export const storageOf = ({ computer }: Debuggee): Storage => ({
  memory: computer.memory.words,
  register: computer.processor.registers.words,
});

const floatLengthOf = (words: number): FloatLength => (words === 2 ? 2 : 3);

function realText(words: readonly number[]): string {
  const [first = 0, second = 0, third = 0] = words;
  const length = floatLengthOf(words.length);
  return floatReading(length, floatValue(length, first, second, third));
}

const TEXTS: Readonly<Record<ValueType['encoding'], (words: readonly number[]) => string>> = {
  integer: (words) => `${integerOf(words)}`,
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

/** Each reads what `TEXTS` writes, or gives nothing. */
const WORDS: Readonly<Record<ValueType['encoding'], (text: string, length: number) => number[] | undefined>> =
  {
    integer(text, length) {
      const [value, limit] = [/^[-+]?\d+$/.test(text) ? Number(text) : NaN, 2 ** (16 * length - 1)];
      return value >= -limit && value < limit ? [value >>> 16, value & 0xffff].slice(-length) : undefined;
    },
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

/** A scalar, or the element that lies `index` elements into an array. */
export function elementVariable(
  name: string,
  variable: TypedVariable,
  index: number,
  debuggee: Debuggee,
): Variable {
  const storage = storageOf(debuggee);
  const { encoding, length } = variable.type;
  const { kind, at } = locate(variable, storage, index);
  const processor = debuggee.index;
  return {
    name,
    value: TEXTS[encoding](wordsOf(variable, storage, index)),
    expression: name,
    subject:
      kind === 'memory'
        ? { kind: 'words', processor, address: at, count: length }
        : { kind: 'register', processor, register: at },
    reference: kind === 'memory' ? referenceTo(at, debuggee) : undefined,
    set(text) {
      const words = WORDS[encoding](text.trim(), length);
      if (!words) throw new UserError(`${name} is ${encoding}, and cannot hold ${text}.`);
      if (kind === 'memory') debuggee.edit({ kind, address: at, words });
      else for (const [offset, word] of words.entries()) debuggee.edit({ kind, register: at + offset, word });
    },
  };
}

export function typedVariable(variable: TypedVariable, debuggee: Debuggee): Variable {
  const { name, type } = variable;
  const first = elementVariable(name, variable, 0, debuggee);
  const ranges = rangesOf(variable, storageOf(debuggee));
  if (ranges.length === 0) return first;
  const subscriptsOf = (index: number) => {
    let rest = index;
    return ranges.map(({ lower, count }) => {
      const subscript = lower + (rest % count);
      rest = Math.floor(rest / count);
      return subscript;
    });
  };
  // The bounds of an adjustable array may be anything before they are set.
  const room = Math.floor((MEMORY_WORDS - locate(variable, storageOf(debuggee)).at) / type.length);
  const length = Math.min(
    ranges.reduce((product, { count }) => product * count, 1),
    room,
  );
  const { subject, reference } = first;
  return {
    name,
    value: `${type.encoding}(${ranges.map(({ lower, count }) => `${lower}:${lower + count - 1}`).join(',')})`,
    expression: name,
    subject: subject?.kind === 'words' ? { ...subject, count: length * type.length } : undefined,
    reference,
    listLength: length,
    children: () =>
      Array.from({ length }, (_, index) =>
        elementVariable(`${name}(${subscriptsOf(index).join(',')})`, variable, index, debuggee),
      ),
  };
}

/** The arguments, the locals, and a scope for each common block. */
export function routineScopes(
  routine: Routine | undefined,
  debuggee: Debuggee,
): Record<string, () => Variable[]> {
  const variables = routine?.variables ?? [];
  const scopeOf = ({ place, common }: TypedVariable) =>
    place.isIndirect ? 'Arguments' : common === undefined ? 'Locals' : `Common ${common}`;
  const scopes = variables.map(scopeOf).map((scope) => {
    const members = () => variables.filter((each) => scopeOf(each) === scope);
    return [scope, () => members().map((each) => typedVariable(each, debuggee))] as const;
  });
  return Object.fromEntries(scopes);
}
