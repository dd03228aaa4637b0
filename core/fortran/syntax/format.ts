// The FORMAT statement. The run-time library interprets a format's text, so this only checks it and takes out its blanks.
import { Fault, laterFortran } from '../diagnostics';
import type { Scanner } from './scanner';
import { TEXT_MARK } from './statement-text';
import type { Declaration } from './tree';

/** The depth of the run-time library's stack of groups, with the outer parentheses. */
const MAX_GROUP_DEPTH = 8;
const SCALE_FACTOR = /[-+]?\d+P/y;
const LATER_DESCRIPTOR = /:|T[LR]|S[PS]?|B[NZ]/y;

// field = ("F" | "E" | "G" | "D") (width "." digits)? | ("I" | "L" | "A" | "O" | "Z") width? | "X" | "T" column | "$"
function field(scanner: Scanner, start: number, count: number | undefined): void {
  const later = scanner.match(LATER_DESCRIPTOR);
  if (later) throw new Fault(scanner.from(start), laterFortran(`The descriptor ${later}`));
  const letter = scanner.match(/[FEGDILAOZXT$]/y);
  if (letter === undefined) throw scanner.expected('a field such as I5, F8.2, A2, 3X or text');
  if ('OZT$'.includes(letter)) scanner.extension(start, `The descriptor ${letter}`);
  if (letter === 'X' && count === undefined) scanner.extension(start, 'X without a count');
  if (letter === 'X' || letter === '$') return;
  const width = scanner.number();
  if (width === undefined && letter === 'T') throw scanner.expected('a column');
  if (width === undefined) scanner.extension(start, 'A field without a width');
  else if (width === 0 || width > 255) throw new Fault(scanner.from(start), 'A width or column is 1 to 255.');
  else if ('FEGD'.includes(letter) && !scanner.match(/\.\d+/y))
    throw scanner.expected('"." and a count of decimals');
  if (scanner.match(/\.\d+/y)) throw new Fault(scanner.from(start), laterFortran(`${letter}w.m`));
}

// group = "(" ("," | "/" | text | scale-factor | count? (group | field))* ")"
function group(scanner: Scanner, depth: number): void {
  if (depth > MAX_GROUP_DEPTH)
    throw new Fault(
      scanner.from(scanner.at),
      `The parentheses of a format nest at most ${MAX_GROUP_DEPTH} deep.`,
    );
  if (depth > 3) scanner.extension(scanner.at, 'A third level of groups');
  scanner.parenthesised(() => {
    while (!scanner.atEnd && !scanner.sees(')')) {
      if (scanner.match(/[,/]/y) ?? scanner.text() ?? scanner.match(SCALE_FACTOR)) continue;
      const start = scanner.at;
      const count = scanner.number();
      if (count === 0 || (count ?? 1) > 32767)
        throw new Fault(scanner.from(start), 'A repeat count is 1 to 32767.');
      if (scanner.sees('(')) group(scanner, depth + 1);
      else if (scanner.take('/')) scanner.extension(start, 'A count before "/"');
      else field(scanner, start, count);
    }
  });
}

export function format(scanner: Scanner): Declaration {
  const start = scanner.at;
  group(scanner, 1);
  const text = scanner.code.slice(start, scanner.at).replaceAll(TEXT_MARK, (_, offset: number) => {
    const { text = '', isQuoted } = scanner.statement.texts.get(start + offset) ?? {};
    // Two quoted fields that touch would read as one.
    const separator = scanner.code[start + offset - 1] === TEXT_MARK ? ',' : '';
    return separator + (isQuoted ? `'${text.replaceAll("'", "''")}'` : `${text.length}H${text}`);
  });
  return { kind: 'format', text };
}
