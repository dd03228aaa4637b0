// Words as variables: their readings, and editing them.
import { charactersText } from '../../core/isa/characters';
import { type FloatLength, floatPattern, floatText } from '../../core/isa/float';
import { binary, fitsWord, hex, signed, wordText } from '../../core/isa/numbers';
import { UserError } from '../../host/user-error';
import type { Debuggee } from '../debuggee';
import { evaluateText, isTruth } from '../expressions';
import { referenceTo } from '../references';
import type { Variable } from '../variables';

/** The word, and the label that it points at if there is one. */
export function addressText(word: number, { names }: Debuggee): string {
  return `${wordText(word)} ${names.labelOf(word) ?? ''}`.trimEnd();
}

export function readingsOf(word: number, { names }: Debuggee): Variable[] {
  const label = names.labelOf(word);
  return [
    { name: 'signed', value: `${signed(word)}` },
    { name: 'binary', value: binary(word) },
    { name: 'characters', value: charactersText(word) },
    ...(label === undefined ? [] : [{ name: 'address', value: label }]),
  ];
}

/** The editor offers the shown text, `#002A (42)`, for editing: whichever reading was changed counts. */
export function editedWord(text: string, current: number, debuggee: Debuggee): number {
  const readings = /^\s*(#[\da-f]+) \((-?\d+)(?:, (-?\d+))?\)\s*(\S.*)?$/i.exec(text)?.slice(1) ?? [text];
  const values = readings.filter(Boolean).map((reading) => evaluateText(reading, debuggee).value);
  const value = values.find((each) => each !== current && each !== signed(current)) ?? current;
  if (!fitsWord(value)) throw new UserError(`${value} does not fit a word, which takes -32768 to 65535.`);
  return value & 0xffff;
}

export function editedFlag(text: string, debuggee: Debuggee): boolean {
  if (/^\s*(true|false)\s*$/i.test(text)) return /true/i.test(text);
  const { expression, value } = evaluateText(text, debuggee);
  if (!isTruth(expression) && value !== 0 && value !== 1)
    throw new UserError(`A latch is true or false, not "${text}".`);
  return value !== 0;
}

export function memoryVariable(
  name: string,
  address: number,
  isAddress: boolean,
  debuggee: Debuggee,
): Variable {
  const { computer, edit } = debuggee;
  const word = computer.memory.words[address] ?? 0;
  return {
    name,
    value: isAddress ? addressText(word, debuggee) : wordText(word),
    expression: `[${hex(address)}]`,
    subject: { kind: 'words', processor: debuggee.index, address, count: 1 },
    reference: referenceTo(address, debuggee),
    children: () => readingsOf(word, debuggee),
    set(text) {
      edit({ kind: 'memory', address, words: [editedWord(text, word, debuggee)] });
    },
  };
}

/** Too small to normalise, a float has no shortest decimal. */
export function floatReading(length: FloatLength, value: number): string {
  return Number.isNaN(floatPattern(length, value)) ? value.toExponential(2) : floatText(length, value);
}
