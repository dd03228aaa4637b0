// Source text to statements. Each line is read alone, so a bad one never hides the next.
import { parseArguments } from './argument-parser';
import { signatureNamed, SIGNATURES } from './operations';
import { Scanner } from './scanner';
import { unknownName } from './spelling';
import type { Name, Statement } from './syntax';

const MNEMONICS = SIGNATURES.map((signature) => signature.mnemonic);
const CARD_CODE_COLUMNS = 72;
const CARD_COLUMNS = 80;
/** A page break or byte-order mark takes no column. */
const BEFORE_COLUMN_ONE = /[\f\ufeff]*/y;

function operationFollows(scanner: Scanner): boolean {
  const ahead = scanner.fork();
  return ahead.skipBlanks() && signatureNamed(ahead.name()?.key ?? '') !== undefined;
}

function isLabel(name: Name, inColumnOne: boolean, scanner: Scanner, statement: Statement): boolean {
  if (scanner.take(':')) return true;
  const isMnemonic = signatureNamed(name.key) !== undefined;
  if (inColumnOne) return isMnemonic ? operationFollows(scanner) : !/[,*]/.test(scanner.peek());
  if (isMnemonic || !operationFollows(scanner)) return false;
  // Taking it as a label spares an error at each use.
  statement.problems.push({
    start: name.start,
    end: name.end,
    message: `${name.text} is not an operation. A label starts in column 1 or ends in ":".`,
    fixes: [{ title: 'Add ":"', text: ':', start: name.end, end: name.end }],
  });
  return true;
}

function parseOperation(operation: Name, scanner: Scanner, statement: Statement): void {
  statement.operation = operation;
  statement.signature = signatureNamed(operation.key);
  if (statement.signature) {
    parseArguments(scanner, statement, statement.signature);
    return;
  }
  const advice = 'Expected an instruction or a directive; a comment starts with ";".';
  statement.problems.push(
    unknownName(operation, `${operation.text} is not an operation.`, advice, MNEMONICS),
  );
}

function parseCode(scanner: Scanner, statement: Statement): void {
  const inColumnOne = !scanner.skipBlanks();
  let name = scanner.name();
  if (name && isLabel(name, inColumnOne, scanner, statement)) {
    statement.label = name;
    scanner.skipBlanks();
    name = scanner.name();
  }
  if (name) {
    parseOperation(name, scanner, statement);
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

/** `codeColumns` hides a card's sequence number. */
export function parseLine(text: string, line = 0, codeColumns = text.length): Statement {
  const statement: Statement = { line, text, arguments: [], problems: [] };
  const scanner = new Scanner(text.slice(0, codeColumns));
  scanner.match(BEFORE_COLUMN_ONE);
  if (scanner.peek() !== '*') {
    parseCode(scanner, statement);
    scanner.skipBlanks();
  }
  // After a problem it is not known where the code ends, short of a semicolon.
  const start = statement.problems.length > 0 ? scanner.text.indexOf(';', scanner.at) : scanner.at;
  if (start >= 0 && start < scanner.text.length) statement.comment = { start, end: scanner.text.length };
  return statement;
}

/** Columns 73-80 hold something like `00000120` or `HELLO120`. */
function endsLikeCard(text: string): boolean {
  if (text.length <= CARD_CODE_COLUMNS) return false;
  const card = text.trimEnd();
  return card.length <= CARD_COLUMNS && /^[A-Za-z\d ]*\d$/.test(card.slice(CARD_CODE_COLUMNS));
}

function hasSeparateSequenceNumber(text: string): boolean {
  return endsLikeCard(text) && /(^|[^,\s])\s+$/.test(text.slice(0, CARD_CODE_COLUMNS));
}

export function parseSource(source: string): Statement[] {
  // Old editors end a file with Ctrl-Z.
  const lines = source
    .split(/\r\n|\r|\n/)
    .map((text) => (text.endsWith('\x1a') ? text.replaceAll('\x1a', '') : text));
  // Code that runs up to column 72 is cut there only in a file of numbered cards: elsewhere it is a long line.
  const numbered = lines.filter(hasSeparateSequenceNumber).length;
  const isDeck = 2 * numbered > lines.filter((text) => text.trim() !== '').length;
  const hasSequenceNumber = isDeck ? endsLikeCard : hasSeparateSequenceNumber;
  return lines.map((text, line) =>
    parseLine(text, line, hasSequenceNumber(text) ? CARD_CODE_COLUMNS : undefined),
  );
}
