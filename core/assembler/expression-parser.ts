// Expressions, with C's operators and precedence.
import { canCode, nameCharacter } from '../isa/characters';
import { parseNumber } from '../isa/numbers';
import { isBlank, Scanner } from './scanner';
import { asksOfForm, type Expression, ProblemError, type Span } from './syntax';

/** Limits that keep every walk over an expression shallow. */
export const MAX_NESTING = 64;
export const MAX_TERMS = 256;

/** Loosest first. */
const BINARY_OPERATORS = [
  ['||'],
  ['&&'],
  ['|'],
  ['^'],
  ['&'],
  ['==', '!='],
  ['<', '<=', '>', '>='],
  ['<<', '>>'],
  ['+', '-'],
  ['*', '/', '%'],
];
const PRECEDENCE = new Map(BINARY_OPERATORS.flatMap((row, rank) => row.map((operator) => [operator, rank])));
const UNARY = /[-+~!]/y;
const NUMBER = /[#\d][\w$]*/y;
const FLOAT = /(?:(?:\d+\.\d*|\.\d+)(?:e[-+]?\d+)?|\d+e[-+]?\d+|\d{11}\d*)(?![\w$])/iy;
const TIME = /(?:\d+(?:\.\d*)?|\.\d+)(?:[nu\u00b5\u03bcm]?s)(?![\w$])/iy;
const NANOSECONDS: Readonly<Record<string, number>> = { n: 1, u: 1e3, µ: 1e3, μ: 1e3, m: 1e6 };
const CAN_TEXT = /@[A-Za-z\d:.$]*/y;

export interface Dialect {
  /** Blanks may stand anywhere. In source they end an operand, except inside parentheses. */
  readonly blanks?: boolean;
  /** A `*` with nothing after it is the indirect mark, not a multiplication. */
  readonly field?: boolean;
  /** Quoted text is for the host, such as a file's name, and need not be ASCII. */
  readonly anyText?: boolean;
  /** The debugger's additions. */
  readonly machine?: boolean;
  /** Times such as `50ms`, which are nanoseconds. */
  readonly times?: boolean;
  /** The tests' additions to those: fractions, and readings such as `time()`. */
  readonly test?: boolean;
}

export function binaryOperatorAt(scanner: Scanner): string | undefined {
  const first = scanner.peek();
  const both = first + scanner.peek(1);
  if (PRECEDENCE.has(both)) return both;
  return PRECEDENCE.has(first) ? first : undefined;
}

class ExpressionParser {
  private nesting = 0;
  private brackets = 0;
  private terms = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly dialect: Dialect,
  ) {}

  choice(): Expression {
    const test = this.binary(0);
    if (!this.takeAfterBlanks('?')) return test;
    const yes = this.nested(() => this.choice());
    this.expect(':', 'between the two results of "?"');
    const no = this.nested(() => this.choice());
    return { kind: 'choice', test, yes, no, start: test.start, end: no.end };
  }

  private binary(loosest: number): Expression {
    const { scanner } = this;
    let left = this.unary();
    for (;;) {
      const end = scanner.at;
      this.skipFreeBlanks();
      const operator = binaryOperatorAt(scanner) ?? '';
      const rank = PRECEDENCE.get(operator) ?? -1;
      if (rank < loosest || this.isIndirectMark(operator)) {
        scanner.at = end;
        return left;
      }
      scanner.at += operator.length;
      const right = this.binary(rank + 1);
      left = { kind: 'binary', operator, left, right, start: left.start, end: right.end };
    }
  }

  private isIndirectMark(operator: string): boolean {
    if (operator !== '*' || !this.dialect.field || this.brackets > 0) return false;
    const next = this.scanner.peek(1);
    return next === '' || next === ',' || next === ';' || isBlank(next);
  }

  private unary(): Expression {
    this.skipFreeBlanks();
    const start = this.scanner.at;
    const operator = this.scanner.match(UNARY);
    if (!operator) return this.term();
    const operand = this.nested(() => this.unary());
    return { kind: 'unary', operator, operand, start, end: operand.end };
  }

  private term(): Expression {
    const { scanner } = this;
    const start = scanner.at;
    if (++this.terms > MAX_TERMS) {
      throw new ProblemError(
        scanner.here,
        `An expression has at most ${MAX_TERMS} terms; split it with EQU.`,
      );
    }
    const name = scanner.name();
    if (name && this.dialect.test && scanner.take('()'))
      return { kind: 'symbol', text: `${name.text}()`, key: `${name.key}()`, ...scanner.from(start) };
    if (name && (this.dialect.machine ? this.takeAfterBlanks('(') : asksOfForm(name) && scanner.take('('))) {
      const operand = this.bracketed(')');
      const member = this.dialect.machine && scanner.take('.') ? scanner.name() : undefined;
      return { kind: 'call', name, operand, member, ...scanner.from(start) };
    }
    if (name) return { kind: 'symbol', text: name.text, key: name.key, start, end: name.end };
    const time = this.dialect.times ? scanner.match(TIME) : undefined;
    if (time) return timeTerm(time, scanner.from(start));
    const decimal = scanner.match(FLOAT);
    if (decimal && this.dialect.test)
      return { kind: 'number', value: Number(decimal), ...scanner.from(start) };
    if (decimal) return { kind: 'float', text: decimal, start, end: scanner.at };
    const digits = scanner.match(NUMBER);
    if (digits) return numberTerm(digits, scanner.from(start));
    if (scanner.take('$')) return { kind: 'here', ...scanner.from(start) };
    if (scanner.take('(')) {
      // Parentheses are an operator so that the term inside keeps its own range.
      return { kind: 'unary', operator: '()', operand: this.bracketed(')'), ...scanner.from(start) };
    }
    if (this.dialect.machine && scanner.take('[')) {
      return { kind: 'memory', operand: this.bracketed(']'), ...scanner.from(start) };
    }
    if (scanner.peek() === '"' || scanner.peek() === "'") return stringTerm(scanner, this.dialect);
    const can = scanner.match(CAN_TEXT);
    if (can) return canTerm(can.slice(1), scanner.from(start));
    throw new ProblemError(
      scanner.atBreak ? { start: Math.max(start - 1, 0), end: start } : scanner.here,
      `Expected a number, a symbol or text in straight quotes, but found ${scanner.found}.`,
    );
  }

  private bracketed(closing: string): Expression {
    const opening = { start: this.scanner.at - 1, end: this.scanner.at };
    this.brackets++;
    const inner = this.nested(() => this.choice());
    this.expect(closing, 'to close this bracket', opening);
    this.brackets--;
    return inner;
  }

  private nested(parse: () => Expression): Expression {
    if (++this.nesting > MAX_NESTING) {
      throw new ProblemError(this.scanner.here, `An expression nests at most ${MAX_NESTING} deep.`);
    }
    const inner = parse();
    this.nesting--;
    return inner;
  }

  private expect(text: string, purpose: string, span?: Span): void {
    if (this.takeAfterBlanks(text)) return;
    this.skipFreeBlanks();
    throw new ProblemError(
      span ?? this.scanner.here,
      `Expected "${text}" ${purpose}, but found ${this.scanner.found}.`,
    );
  }

  private takeAfterBlanks(text: string): boolean {
    const before = this.scanner.at;
    this.skipFreeBlanks();
    if (this.scanner.take(text)) return true;
    this.scanner.at = before;
    return false;
  }

  private skipFreeBlanks(): void {
    if (this.dialect.blanks || this.brackets > 0) this.scanner.skipBlanks();
  }
}

function numberTerm(digits: string, span: Span): Expression {
  const value = parseNumber(digits);
  if (value === undefined) {
    throw new ProblemError(
      span,
      `${digits} is not a number. Write a whole number such as 31, #1F, 0x1F or 0b101.`,
    );
  }
  if (value > 0xffffffff) throw new ProblemError(span, 'This number has more than 32 bits.');
  return { kind: 'number', value, start: span.start, end: span.end };
}

function timeTerm(text: string, span: Span): Expression {
  const unit = NANOSECONDS[text.charAt(text.length - 2).toLowerCase()] ?? 1e9;
  return { kind: 'number', value: Math.round(parseFloat(text) * unit), isTime: true, ...span };
}

function canTerm(text: string, span: Span): Expression {
  if (text.length < 1 || text.length > 3) {
    throw new ProblemError(span, 'CAN code takes one to three letters, digits, ":", "." or "$" after the @.');
  }
  return { kind: 'number', value: canCode(text), ...span };
}

/** Text in single or double quotes; a doubled quote stands for itself. */
function stringTerm(scanner: Scanner, { anyText }: Dialect): Expression {
  const start = scanner.at;
  const quote = scanner.peek();
  do {
    const closing = scanner.text.indexOf(quote, scanner.at + 1);
    if (closing < 0) {
      scanner.at = scanner.text.length;
      const curly = /[\u2018-\u201f]/.exec(scanner.text.slice(start))?.[0];
      const hint = curly ? ` The typographic quote ${nameCharacter(curly)} does not close it.` : '';
      throw new ProblemError(scanner.from(start), `This text has no closing ${quote}.${hint}`);
    }
    scanner.at = closing + 1;
  } while (scanner.peek() === quote);
  const written = scanner.text.slice(start + 1, scanner.at - 1);
  const foreign = /[^\0-\x7f]/u.exec(written);
  if (foreign && !anyText) {
    const at = start + 1 + foreign.index;
    throw new ProblemError(
      { start: at, end: at + foreign[0].length },
      `${nameCharacter(foreign[0])} is not ASCII, the only code the machine has.`,
    );
  }
  if (written === '')
    throw new ProblemError(scanner.from(start), 'Text in quotes needs at least one character.');
  return { kind: 'string', text: written.replaceAll(quote + quote, quote), ...scanner.from(start) };
}

/** Reads one expression and leaves the scanner after it. Throws a ProblemError. */
export function parseExpression(scanner: Scanner, dialect: Dialect = {}): Expression {
  return new ExpressionParser(scanner, dialect).choice();
}

/** Reads a whole text as one expression of the debugger's language. */
export function parseDebugExpression(text: string): Expression {
  const scanner = new Scanner(text);
  const expression = parseExpression(scanner, { blanks: true, machine: true });
  scanner.skipBlanks();
  if (!scanner.atEnd)
    throw new ProblemError(scanner.here, `Expected an operator, but found ${scanner.found}.`);
  return expression;
}
