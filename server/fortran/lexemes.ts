// Divides a statement's code into its smallest parts. FORTRAN has no tokens apart from its grammar, so the parser says
// where the names and statement numbers are, and only what lies between those is told by its look.
import { HEXADECIMAL, NUMBER, OCTAL } from '../../core/fortran/syntax/expressions';
import type { WrittenStatement } from '../../core/fortran/syntax/parser';
import { TEXT_MARK } from '../../core/fortran/syntax/statement-text';

export interface Lexeme {
  /** A field is a descriptor in a FORMAT. `unread` letters follow an error. */
  readonly kind: 'name' | 'label' | 'keyword' | 'text' | 'number' | 'field' | 'operator' | 'unread';
  /** Positions in the statement's code. */
  readonly from: number;
  readonly to: number;
}

const NUMBERS = [HEXADECIMAL, OCTAL, NUMBER].map(({ source }) => source).join('|');
const IN_STATEMENT = new RegExp(
  `(?<number>${NUMBERS})|(?<keyword>\\.TRUE\\.|\\.FALSE\\.|[A-Z]+)|\\.[A-Z]+\\.|\\*\\*|.`,
  'g',
);
const IN_FORMAT = /(?<keyword>^FORMAT)|(?<field>[-+]?\d*[PX$]|\d*[A-Z][\d.]*)|(?<number>\d+)|./g;

export const isFormat = ({ text }: WrittenStatement): boolean =>
  text.code.startsWith('FORMAT(') && text.words.length === 0;

export function lexemesOf(statement: WrittenStatement): Lexeme[] {
  const { code, words } = statement.text;
  const pattern = isFormat(statement) ? IN_FORMAT : IN_STATEMENT;
  const lexemes: Lexeme[] = [];
  const divide = (start: number, end: number, isRead: boolean) => {
    for (const { 0: found, index, groups = {} } of code.slice(start, end).matchAll(pattern)) {
      const kind =
        found === TEXT_MARK
          ? 'text'
          : ((['number', 'keyword', 'field'] as const).find((each) => groups[each]) ?? 'operator');
      lexemes.push({
        kind: kind === 'keyword' && !isRead ? 'unread' : kind,
        from: start + index,
        to: start + index + found.length,
      });
    }
  };
  let at = 0;
  for (const { from, to, term } of words) {
    divide(at, from, true);
    lexemes.push({ kind: 'value' in term ? 'label' : 'name', from, to });
    at = to;
  }
  divide(at, code.length, statement.body !== undefined || pattern === IN_FORMAT);
  return lexemes;
}
