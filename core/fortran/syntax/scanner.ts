// A cursor over one statement's text. With no blanks and no reserved words there are no tokens apart from the
// grammar, so each parsing function takes what it expects.
import { Fault, type Range, type Reporter } from '../diagnostics';
import { MAX_OPERATIONS, MAX_PARENTHESES } from '../limits';
import { RECORD_MARK, type StatementText, TEXT_MARK, type TextConstant } from './statement-text';
import type { Label, Name } from './tree';

const NAME = /[A-Z][A-Z\d$_]*/y;
const DIGITS = /\d+/y;
const SHOWN = /[A-Z\d$_]{1,20}|\.[A-Z]+\.|./y;

export class Scanner {
  at = 0;
  readonly code: string;
  /** Of the expression being read. */
  operations = 0;
  private depth = 0;

  constructor(
    readonly statement: StatementText,
    private readonly reporter: Reporter,
  ) {
    this.code = statement.code;
  }

  get atEnd(): boolean {
    return this.at >= this.code.length;
  }

  get rest(): string {
    return this.code.slice(this.at);
  }

  sees(expected: string | RegExp): boolean {
    if (typeof expected === 'string') return this.code.startsWith(expected, this.at);
    expected.lastIndex = this.at;
    return expected.test(this.code);
  }

  take(text: string): boolean {
    const isThere = this.sees(text);
    if (isThere) this.at += text.length;
    return isThere;
  }

  /** The pattern must be sticky. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    // Unlike `exec`, this makes no array.
    return pattern.test(this.code) ? this.code.slice(this.at, (this.at = pattern.lastIndex)) : undefined;
  }

  expect(text: string): void {
    if (!this.take(text)) throw this.expected(`"${text}"`);
  }

  expected(what: string): Fault {
    const start = this.at;
    const found = this.match(SHOWN);
    const shown = found === TEXT_MARK ? 'text' : `"${found === RECORD_MARK ? "'" : found}"`;
    return new Fault(
      this.from(start),
      `Expected ${what}, but ${found ? `found ${shown}` : 'the statement ends'}.`,
    );
  }

  from(start: number): Range {
    return this.statement.range(start, this.at);
  }

  extension(start: number, what: string): void {
    this.reporter.extension(this.from(start), what);
  }

  name(what = 'a name'): Name {
    const start = this.at;
    const text = this.match(NAME);
    if (text === undefined) throw this.expected(what);
    if (text.length > 6) this.extension(start, 'A name of more than six characters');
    if (/[$_]/.test(text)) this.extension(start, 'A name with "$" or "_"');
    return this.noted(start, { text, range: this.from(start) });
  }

  number(): number | undefined {
    const digits = this.match(DIGITS);
    return digits === undefined ? undefined : Number(digits);
  }

  label(): Label {
    const start = this.at;
    const value = this.number();
    if (value === undefined) throw this.expected('a statement number');
    if (value === 0 || value > 99999) throw new Fault(this.from(start), 'A statement number is 1 to 99999.');
    return this.noted(start, { value, range: this.from(start) });
  }

  text(): TextConstant | undefined {
    const constant = this.statement.texts.get(this.at);
    if (constant) this.at++;
    if (constant?.isQuoted) this.extension(this.at - 1, 'Quoted text');
    return constant;
  }

  /** One or more, with commas between. */
  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.take(',')) items.push(item());
    return items;
  }

  parenthesised<Result>(inside: () => Result): Result {
    this.expect('(');
    if (++this.depth > MAX_PARENTHESES)
      throw new Fault(this.from(this.at - 1), `Parentheses nest at most ${MAX_PARENTHESES} deep.`);
    const result = inside();
    this.depth--;
    this.expect(')');
    return result;
  }

  countOperation(): void {
    if (++this.operations > MAX_OPERATIONS)
      throw new Fault(this.from(this.at - 1), `A statement has at most ${MAX_OPERATIONS} operators.`);
  }

  /** Where a character first stands outside all parentheses that open from `start` on, or else -1. */
  find(character: string, start = this.at): number {
    const { code } = this;
    for (let at = start, depth = 0; at < code.length && depth >= 0; at++) {
      const each = code[at];
      if (depth === 0 && each === character) return at;
      if (each === '(') depth++;
      else if (each === ')') depth--;
    }
    return -1;
  }

  private noted<Term extends Name | Label>(from: number, term: Term): Term {
    this.statement.words.push({ from, to: this.at, term });
    return term;
  }
}
