// Data in the form in which the source wrote it: text as text, and floats as floats. The values are memory's.
import type { AssembledLine } from '../../core/assembler/program';
import { unwrap } from '../../core/assembler/scope';
import type { Argument } from '../../core/assembler/syntax';
import { type FloatLength, floatValue } from '../../core/isa/float';
import { hex, wordText } from '../../core/isa/numbers';
import { visibleText } from '../../core/assembler/tests/text-pattern';
import { floatReading } from './words';

/** No more words than this are shown in one value. */
const MOST_WORDS = 40;
/** Fewer printable characters than this may well be a number. */
const SHORTEST_GUESS = 3;
const FLOAT_LENGTHS: Partial<Record<string, FloatLength>> = { DFF: 2, DFD: 3 };

/** The words that one argument of a data directive makes. */
export interface Item {
  readonly kind: 'number' | 'text' | 'float';
  readonly address: number;
  readonly length: number;
  /** Text of odd length ends in a blank that the source did not write. */
  readonly isPadded?: boolean;
}

function itemOf({ expression }: Argument, address: number, line: AssembledLine): Item {
  const floatLength = FLOAT_LENGTHS[line.statement.signature?.mnemonic ?? ''];
  if (floatLength) return { kind: 'float', address, length: floatLength };
  const given = expression && unwrap({ expression, line }).expression;
  if (given?.kind !== 'string') return { kind: 'number', address, length: 1 };
  const { length } = given.text;
  return { kind: 'text', address, length: Math.ceil(length / 2), isPadded: length % 2 === 1 };
}

const isReserved = ({ statement }: AssembledLine) => statement.signature?.mnemonic === 'RES';

export function itemsOf(line: AssembledLine): Item[] {
  let { address } = line;
  if (line.instruction || isReserved(line)) return [{ kind: 'number', address, length: line.length }];
  return line.statement.arguments.map((argument) => {
    const item = itemOf(argument, address, line);
    address += item.length;
    return item;
  });
}

function charactersOf(words: Uint16Array): string {
  return Array.from(words, (word) => String.fromCharCode(word >> 8, word & 0xff)).join('');
}

const inQuotes = (text: string) => `"${visibleText(text).replaceAll('\n', '')}"`;

function itemText({ kind, address, length, isPadded }: Item, memory: Uint16Array): string {
  const words = memory.subarray(address, address + Math.min(length, MOST_WORDS));
  const [first = 0, second = 0, third = 0] = words;
  if (kind === 'float')
    return floatReading(length as FloatLength, floatValue(length as FloatLength, first, second, third));
  if (kind === 'number') return length > 1 ? `${hex(first)}…` : hex(first);
  if (length > MOST_WORDS) return `${inQuotes(charactersOf(words))}…`;
  return inQuotes(isPadded ? charactersOf(words).replace(/ $/, '') : charactersOf(words));
}

/** A buffer that the program has filled: printable characters, up to a control character or the end. */
function guessedText({ address, length }: AssembledLine, memory: Uint16Array): string | undefined {
  const characters = charactersOf(memory.subarray(address, address + Math.min(length, MOST_WORDS)));
  const text = /^[ -~]*(?=[\0\r\n]|$)/.exec(characters)?.[0] ?? '';
  return text.length >= SHORTEST_GUESS ? inQuotes(text) : undefined;
}

/** What the lines under a label hold. Plain numbers and code show their first word alone. */
export function dataText(address: number, lines: readonly AssembledLine[], memory: Uint16Array): string {
  const items = lines.flatMap(itemsOf).filter((item) => item.address >= address && item.length > 0);
  const shown = items.filter((item) => item.address < address + MOST_WORDS);
  if (shown.some(({ kind }) => kind !== 'number'))
    return [
      ...shown.map((item) => itemText(item, memory)),
      ...(shown.length < items.length ? ['…'] : []),
    ].join(',');
  const [first] = lines;
  const guess = first?.address === address && isReserved(first) ? guessedText(first, memory) : undefined;
  const word = wordText(memory[address] ?? 0);
  return guess === undefined ? word : `${guess} or ${word}`;
}

/** A word with its two characters, where the source could write it so. That reading can then be edited too. */
export function textWordText(word: number): string {
  const text = charactersOf(Uint16Array.of(word)).replace(/^\0/, '');
  return /^[ !#-~]+$/.test(text) ? `${wordText(word)} "${text}"` : wordText(word);
}
