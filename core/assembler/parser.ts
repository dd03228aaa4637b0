// Source text to statements. Each line is read alone, so a bad one never hides the next.
import type { Signature } from '../isa/slots';
import { parseArguments } from './argument-parser';
import { signatureNamed, unreservedNamed } from './operations';
import { BEFORE_COLUMN_ONE, Scanner } from './scanner';
import { codeColumnsOf, settleCardField } from './sequence-numbers';
import type { Name, Statement } from './syntax';

/** The macros that are known, by name in upper case. */
type Macros = ReadonlyMap<string, Signature> | undefined;

function signatureOf(name: Name | undefined, macros: Macros): Signature | undefined {
  return name && (signatureNamed(name.key) ?? macros?.get(name.key));
}

function operationFollows(scanner: Scanner, macros: Macros): boolean {
  const ahead = scanner.fork();
  return ahead.skipBlanks() && signatureOf(ahead.name(), macros) !== undefined;
}

function isLabel(
  name: Name,
  inColumnOne: boolean,
  scanner: Scanner,
  statement: Statement,
  macros: Macros,
): boolean {
  if (scanner.take(':')) return true;
  const isMnemonic = signatureOf(name, macros) !== undefined;
  if (inColumnOne) return isMnemonic ? operationFollows(scanner, macros) : !/[,*]/.test(scanner.peek());
  if (isMnemonic || unreservedNamed(name.key) || !operationFollows(scanner, macros)) return false;
  // Taking it as a label spares an error at each use.
  statement.problems.push({
    start: name.start,
    end: name.end,
    message: `${name.text} is not an operation. A label starts in column 1 or ends in ":".`,
    fixes: [{ title: 'Add ":"', text: ':', start: name.end, end: name.end }],
  });
  return true;
}

/** An unknown operation is left for the assembler to report, since it may yet prove to be a macro. */
function parseCode(scanner: Scanner, statement: Statement, macros: Macros): void {
  const inColumnOne = !scanner.skipBlanks();
  let name = scanner.name();
  if (name && isLabel(name, inColumnOne, scanner, statement, macros)) {
    statement.label = name;
    scanner.skipBlanks();
    name = scanner.name();
  }
  if (name) {
    statement.operation = name;
    statement.signature = signatureOf(name, macros) ?? unreservedNamed(name.key);
    if (statement.signature) parseArguments(scanner, statement, statement.signature);
  } else if (!scanner.atEnd) {
    const expected = statement.label ? 'an operation' : 'a label or an operation';
    const advice =
      scanner.peek() === '*'
        ? 'Outside column 1 a comment starts with ";".'
        : 'A name starts with a letter or "_".';
    statement.problems.push({
      ...scanner.here,
      message: `Expected ${expected}, but found ${scanner.found}. ${advice}`,
    });
  }
}

/** Reads the text before `end`. */
function parseUpTo(end: number, text: string, line: number, codeColumns: number, macros: Macros): Statement {
  const statement: Statement = {
    line,
    text,
    codeColumns,
    label: undefined,
    operation: undefined,
    signature: undefined,
    indirect: undefined,
    arguments: [],
    comment: undefined,
    problems: [],
  };
  const scanner = new Scanner(end < text.length ? text.slice(0, end) : text);
  scanner.match(BEFORE_COLUMN_ONE);
  if (scanner.peek() !== '*') {
    parseCode(scanner, statement, macros);
    scanner.skipBlanks();
  }
  // After a problem it is not known where the code ends, short of a semicolon.
  const isUnderstood = statement.problems.length === 0 && (statement.signature ?? !statement.operation);
  const start = !isUnderstood ? scanner.text.indexOf(';', scanner.at) : scanner.at;
  if (start >= 0 && start < scanner.text.length) statement.comment = { start, end: scanner.text.length };
  return statement;
}

/** `codeColumns` is from `codeColumnsOf`, which looks for sequence numbers in the whole file. */
export function parseLine(text: string, line = 0, codeColumns = text.length, macros?: Macros): Statement {
  return settleCardField(text, codeColumns, (end) => parseUpTo(end, text, line, codeColumns, macros));
}

/** An editor, unlike the reader of files, hands over a line with its fill, and the file with its Ctrl-Z. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && '\0\x7f\x1a'.includes(text.charAt(end - 1))) end--;
  return end === text.length ? text : text.slice(0, end).replaceAll('\x1a', '');
}

/** Spelt out because a spread would give the copy another shape, which slows every later pass. */
function movedTo(line: number, statement: Statement): Statement {
  const { text, codeColumns, label, operation, signature, indirect, comment, problems } = statement;
  return {
    line,
    text,
    codeColumns,
    label,
    operation,
    signature,
    indirect,
    arguments: statement.arguments,
    comment,
    problems,
  };
}

/** `earlier` is a previous version of the file. Its lines are reused, counting from either end. */
export function parseSource(written: readonly string[], earlier: readonly Statement[]): Statement[] {
  const lines = written.map(withoutPadding);
  const columns = codeColumnsOf(lines, parseLine);
  const growth = lines.length - earlier.length;
  return lines.map((text, line) => {
    const codeColumns = columns[line];
    const same = earlier[line]?.text === text ? earlier[line] : earlier[line - growth];
    if (same?.text !== text || same.codeColumns !== codeColumns) return parseLine(text, line, codeColumns);
    return same.line === line ? same : movedTo(line, same);
  });
}
