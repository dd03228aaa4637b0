// What a FORMAT does: its fields in the order in which they are taken, and a picture of the records that it lays out.
import type { FormatItem } from '../../core/fortran/syntax/tree';

type Plain = Exclude<FormatItem, { kind: 'group' }>;
export type Field = Extract<FormatItem, { kind: 'field' }>;

/** Repeat counts can multiply to any number. */
const MOST_ITEMS = 500;
const MOST_RECORDS = 20;
/** Of a formatted record. */
const MOST_COLUMNS = 256;

export const FIELD_MEANINGS: Readonly<Record<string, readonly [syntax: string, meaning: string]>> = {
  I: ['Iw', 'An integer in w columns'],
  F: ['Fw.d', 'A number in w columns, with d decimals'],
  E: ['Ew.d', 'A number in w columns, with d digits and an exponent'],
  D: ['Dw.d', 'A double-precision number in w columns, with d digits and an exponent'],
  G: ['Gw.d', 'A number in w columns with d digits, and with an exponent only if it needs one'],
  L: ['Lw', 'A logical value in w columns'],
  A: ['Aw', 'The w characters that a variable holds'],
  O: ['Ow', 'The bits of a value, as w octal digits'],
  Z: ['Zw', 'The bits of a value, as w hexadecimal digits'],
  X: ['nX', 'Passes over n columns'],
  T: ['Tc', 'Goes to column c'],
  '/': ['/', 'Ends the record'],
  $: ['$', 'Leaves the carriage at the end of the line, as for a prompt'],
};

export const takesValue = (item: Plain): item is Field =>
  item.kind === 'field' && !'XT/$'.includes(item.letter);

/** Each repeated field or group is written out, but X keeps its count. */
export function expandedFormat(format: readonly FormatItem[]): { items: Plain[]; isWhole: boolean } {
  const items: Plain[] = [];
  let room = MOST_ITEMS;
  const expand = (item: FormatItem): void => {
    const rounds = item.kind === 'text' || (item.kind === 'field' && item.letter === 'X') ? 1 : item.count;
    for (let round = 0; round < rounds && --room >= 0; round++) {
      if (item.kind === 'group') item.items.forEach(expand);
      else items.push(item);
    }
  };
  format.forEach(expand);
  return { items, isWhole: room >= 0 };
}

/** A field is drawn with its letter. Without a width it takes one from its value, and is drawn as a letter and "…". */
function pictureOf({ letter, width, decimals }: Field): string {
  if (width === undefined) return `${letter}…`;
  const exponent = 'ED'.includes(letter) ? '±nn' : '';
  const fraction =
    decimals === undefined || letter === 'G' ? '' : `.${letter.repeat(Math.min(decimals, width))}`;
  return (fraction + (exponent && letter + exponent)).padStart(width, letter).slice(-width);
}

export function recordsOf(format: readonly FormatItem[]): { records: string[]; isWhole: boolean } {
  const { items, isWhole } = expandedFormat(format);
  const records: string[] = [];
  let [record, column] = ['', 0];
  for (const item of items) {
    if (item.kind === 'text' || takesValue(item)) {
      const text = item.kind === 'text' ? item.text : pictureOf(item);
      record = record.padEnd(column).slice(0, column) + text + record.slice(column + text.length);
      column += text.length;
    }
    const { letter, count = 0, width = 1 }: Partial<Field> = item.kind === 'field' ? item : {};
    if (letter === 'X') column = Math.min(column + count, MOST_COLUMNS + 1);
    if (letter === 'T') column = width - 1;
    if (letter !== '/') continue;
    records.push(record);
    [record, column] = ['', 0];
  }
  records.push(record);
  const shown = records.slice(0, MOST_RECORDS).map((each) => each.slice(0, MOST_COLUMNS));
  return { records: shown, isWhole: isWhole && shown.join('\n') === records.join('\n') };
}
