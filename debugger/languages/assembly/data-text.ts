// Data in the form in which the source wrote it: text as text, and floats as floats. The values are memory's.
import type { DataItem, Statement } from '../../../core/debug-info/debug-info';
import { type FloatLength, floatValue } from '../../../core/isa/float';
import { hex, wordText } from '../../../core/isa/numbers';
import { visibleText } from '../../../core/assembler/tests/text-pattern';
import { floatReading } from '../../scopes/words';

/** No more words than this are shown in one value. */
const MOST_WORDS = 40;
/** Fewer printable characters than this may well be a number. */
const SHORTEST_GUESS = 3;

export const itemsOf = ({ items, address, length }: Statement): readonly DataItem[] =>
  items ?? [{ kind: 'number', address, length }];

export function charactersOf(words: ArrayLike<number>): string {
  return Array.from(words, (word) => String.fromCharCode(word >> 8, word & 0xff)).join('');
}

export const inQuotes = (text: string) => `"${visibleText(text).replaceAll('\n', '')}"`;

function itemText({ kind, address, length, isPadded }: DataItem, memory: Uint16Array): string {
  const words = memory.subarray(address, address + Math.min(length, MOST_WORDS));
  const [first = 0, second = 0, third = 0] = words;
  if (kind === 'float')
    return floatReading(length as FloatLength, floatValue(length as FloatLength, first, second, third));
  if (kind === 'number') return length > 1 ? `${hex(first)}…` : hex(first);
  if (length > MOST_WORDS) return `${inQuotes(charactersOf(words))}…`;
  return inQuotes(isPadded ? charactersOf(words).replace(/ $/, '') : charactersOf(words));
}

/** A buffer that the program has filled: printable characters, up to a control character or the end. */
function guessedText({ address, length }: Statement, memory: Uint16Array): string | undefined {
  const characters = charactersOf(memory.subarray(address, address + Math.min(length, MOST_WORDS)));
  const text = /^[ -~]*(?=[\0\r\n]|$)/.exec(characters)?.[0] ?? '';
  return text.length >= SHORTEST_GUESS ? inQuotes(text) : undefined;
}

/** What the lines under a label hold. Plain numbers and code show their first word alone. */
export function dataText(address: number, lines: readonly Statement[], memory: Uint16Array): string {
  const items = lines.flatMap(itemsOf).filter((item) => item.address >= address && item.length > 0);
  const shown = items.filter((item) => item.address < address + MOST_WORDS);
  if (shown.some(({ kind }) => kind !== 'number'))
    return [
      ...shown.map((item) => itemText(item, memory)),
      ...(shown.length < items.length ? ['…'] : []),
    ].join(',');
  const [first] = lines;
  const guess =
    first?.address === address && first.kind === 'reservation' ? guessedText(first, memory) : undefined;
  const word = wordText(memory[address] ?? 0);
  return guess === undefined ? word : `${guess} or ${word}`;
}

/** A word with its two characters, where the source could write it so. That reading can then be edited too. */
export function textWordText(word: number): string {
  const text = charactersOf(Uint16Array.of(word)).replace(/^\0/, '');
  return /^[ !#-~]+$/.test(text) ? `${wordText(word)} "${text}"` : wordText(word);
}
