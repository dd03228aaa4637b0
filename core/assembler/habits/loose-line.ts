// Reads a line that the parser has refused, by rules loose enough for the syntax of most other assemblers.
import { Scanner } from '../scanner';
import type { Span, Statement } from '../syntax';

export interface Word extends Span {
  readonly text: string;
}

/** A longer line is not worth a guess. */
export const LONGEST_LINE = 200;

const MNEMONIC = /[.#%]?[a-z_][\w$]*(?:\.[a-z]\b)?|:?=/iy;
const OPERAND = /(?:"[^"]*"|'[^']*'|\([^)]*\)|\[[^\]]*\]|\s+dup\s*(?=\()|(?!\/\/)[^\s,;])+/iy;
const COMMA = /\s*,\s*/y;

export const codeOf = ({ text, codeColumns }: Statement): string => text.slice(0, codeColumns);

function wordAt(scanner: Scanner, pattern: RegExp): Word | undefined {
  const start = scanner.at;
  const text = scanner.match(pattern);
  return text === undefined ? undefined : { text, start, end: scanner.at };
}

/** The first word at or after a column, such as `MOV`, `.word` or `DC.W`. */
export function mnemonicFrom(statement: Statement, column: number): Word | undefined {
  const scanner = new Scanner(codeOf(statement), column);
  scanner.take(':');
  scanner.skipBlanks();
  return wordAt(scanner, MNEMONIC);
}

/** After the first operand, a blank starts the comment unless `continues` says that it parts two operands. */
export function operandsFrom(
  statement: Statement,
  column: number,
  continues: (before: readonly Word[], next: Word) => boolean = () => false,
): Word[] {
  const scanner = new Scanner(codeOf(statement), column);
  const operands: Word[] = [];
  for (;;) {
    const hasComma = scanner.match(COMMA) !== undefined;
    scanner.skipBlanks();
    const next = wordAt(scanner, OPERAND);
    if (!next || !(hasComma || operands.length === 0 || continues(operands, next))) return operands;
    operands.push(next);
  }
}
