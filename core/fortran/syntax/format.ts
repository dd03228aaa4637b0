// The FORMAT statement. The run-time library interprets a format's text, so this checks it and takes out its
// blanks. Its items are for the editor.
import { Fault, laterFortran } from '../diagnostics';
import type { Scanner } from './scanner';
import { TEXT_MARK } from './statement-text';
import type { Declaration, FormatItem } from './tree';

/** The depth of the run-time library's stack of groups, with the outer parentheses. */
const MAX_GROUP_DEPTH = 8;
const SCALE_FACTOR = /[-+]?\d+P/y;
const LATER_DESCRIPTOR = /:|T[LR]|S[PS]?|B[NZ]/y;

// field = ("F" | "E" | "G" | "D") (width "." digits)? | ("I" | "L" | "A" | "O" | "Z") width? | "X" | "T" column | "$"
function field(scanner: Scanner, start: number, count: number | undefined): FormatItem {
  const later = scanner.match(LATER_DESCRIPTOR);
  if (later) throw new Fault(scanner.from(start), laterFortran(`The descriptor ${later}`));
  const letter = scanner.match(/[FEGDILAOZXT$]/y);
  if (letter === undefined) throw scanner.expected('a field such as I5, F8.2, A2, 3X or text');
  if ('OZT$'.includes(letter)) scanner.extension(start, `The descriptor ${letter}`);
  if (letter === 'X' && count === undefined) scanner.extension(start, 'X without a count');
  if (letter === 'X' || letter === '$')
    return { kind: 'field', count: count ?? 1, letter, range: scanner.from(start) };
  const width = scanner.number();
  let decimals: string | undefined;
  if (width === undefined && letter === 'T') throw scanner.expected('a column');
  if (width === undefined) scanner.extension(start, 'A field without a width');
  else if (width === 0 || width > 255) throw new Fault(scanner.from(start), 'A width or column is 1 to 255.');
  else if ('FEGD'.includes(letter) && !(decimals = scanner.match(/\.\d+/y)))
    throw scanner.expected('"." and a count of decimals');
  if (scanner.match(/\.\d+/y)) throw new Fault(scanner.from(start), laterFortran(`${letter}w.m`));
  return {
    kind: 'field',
    count: count ?? 1,
    letter,
    width,
    decimals: decimals === undefined ? undefined : Number(decimals.slice(1)),
    range: scanner.from(start),
  };
}

// group = "(" ("," | scale-factor | item)* ")"
function group(scanner: Scanner, depth: number): FormatItem[] {
  if (depth > MAX_GROUP_DEPTH)
    throw new Fault(
      scanner.from(scanner.at),
      `The parentheses of a format nest at most ${MAX_GROUP_DEPTH} deep.`,
    );
  if (depth > 3) scanner.extension(scanner.at, 'A third level of groups');
  return scanner.parenthesised(() => {
    const items: FormatItem[] = [];
    while (!scanner.atEnd && !scanner.sees(')')) {
      if (!scanner.take(',') && !scanner.match(SCALE_FACTOR)) items.push(item(scanner, depth));
    }
    return items;
  });
}

// item = text | count? (group | "/" | field)
function item(scanner: Scanner, depth: number): FormatItem {
  const start = scanner.at;
  const text = scanner.text()?.text;
  if (text !== undefined) return { kind: 'text', text, range: scanner.from(start) };
  const given = scanner.number();
  const count = given ?? 1;
  if (count === 0 || count > 32767) throw new Fault(scanner.from(start), 'A repeat count is 1 to 32767.');
  if (scanner.sees('('))
    return { kind: 'group', count, items: group(scanner, depth + 1), range: scanner.from(start) };
  if (!scanner.take('/')) return field(scanner, start, given);
  if (given !== undefined) scanner.extension(start, 'A count before "/"');
  return { kind: 'field', count, letter: '/', range: scanner.from(start) };
}

export function format(scanner: Scanner): Declaration {
  const start = scanner.at;
  const items = group(scanner, 1);
  const text = scanner.code.slice(start, scanner.at).replaceAll(TEXT_MARK, (_, offset: number) => {
    const { text = '', isQuoted } = scanner.statement.texts.get(start + offset) ?? {};
    // Two quoted fields that touch would read as one.
    const separator = scanner.code[start + offset - 1] === TEXT_MARK ? ',' : '';
    return separator + (isQuoted ? `'${text.replaceAll("'", "''")}'` : `${text.length}H${text}`);
  });
  return { kind: 'format', text, items };
}
