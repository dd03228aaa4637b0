// A position in one line of text.
import { nameCharacter } from '../isa/characters';
import type { Name, Span } from './syntax';

const NAME = /\.?[A-Za-z_][\w$]*/y;
/** A page break, a byte-order mark and a tape's fill take no column. */
export const BEFORE_COLUMN_ONE = /[\f\ufeff\0\x7f]*/y;

/** The no-break space counts because text copied from web pages is full of it. */
export function isBlank(character: string): boolean {
  return character === ' ' || character === '\t' || character === '\f' || character === '\u00a0';
}

export class Scanner {
  constructor(
    readonly text: string,
    public at = 0,
  ) {}

  /** The character this far ahead, or '' past the end. */
  peek(ahead = 0): string {
    return this.text.charAt(this.at + ahead);
  }

  /** At the end of the line or of its code. */
  get atEnd(): boolean {
    return this.at >= this.text.length || this.peek() === ';';
  }

  get atBreak(): boolean {
    return this.atEnd || isBlank(this.peek());
  }

  take(text: string): boolean {
    if (!this.text.startsWith(text, this.at)) return false;
    this.at += text.length;
    return true;
  }

  /** Consumes a match of a sticky pattern. */
  match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    return pattern.test(this.text) ? this.text.slice(this.at, (this.at = pattern.lastIndex)) : undefined;
  }

  skipBlanks(): boolean {
    const start = this.at;
    while (isBlank(this.peek())) this.at++;
    return this.at > start;
  }

  name(): Name | undefined {
    const start = this.at;
    const text = this.match(NAME);
    return text === undefined ? undefined : { start, end: this.at, text, key: text.toUpperCase() };
  }

  /** A copy for looking ahead. */
  fork(): Scanner {
    return new Scanner(this.text, this.at);
  }

  from(start: number): Span {
    return { start, end: this.at };
  }

  /** The next character whole, even outside the Basic Multilingual Plane. */
  private get character(): string {
    const code = this.text.codePointAt(this.at);
    return code === undefined ? '' : String.fromCodePoint(code);
  }

  get here(): Span {
    return { start: this.at, end: this.at + this.character.length };
  }

  /** What stands here, for "expected ..., found ...". */
  get found(): string {
    if (this.atEnd) return 'the end of the line';
    if (isBlank(this.peek())) return 'a blank';
    const isCurlyQuote = /[\u2018-\u201f]/.test(this.character);
    return (isCurlyQuote ? 'the typographic quote ' : '') + nameCharacter(this.character);
  }
}
