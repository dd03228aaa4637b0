// Reads JSON from bytes, one value at a time, as the caller asks for it. `JSON.parse` and the streaming parsers
// build whatever the text holds, which for a small gzip file may be more than the heap can take.
// Escapes in strings are left as they are, since a saved machine has none.
import { MediumError } from '../../core/media/medium';
import { plainText } from '../../core/assembler/tests/text-pattern';

const codeOf = (character: string): number => character.charCodeAt(0);
const QUOTE = codeOf('"');
const SPACE = codeOf(' ');
const ZERO = codeOf('0');
const NINE = codeOf('9');
const IN_NUMBERS = new Set(Buffer.from('0123456789-+.eE'));
const END = -1;
/** Of a name or a number. */
const LONGEST_TOKEN = 32;

export class JsonReader {
  /** The keys and indexes that lead to the value in hand. */
  readonly path: (string | number)[] = [];
  private at = 0;

  constructor(private readonly bytes: Buffer) {}

  /** Throws a MediumError that names the value in hand, or one of its fields. */
  refuse(field?: string): never {
    const steps = field === undefined ? this.path : [...this.path, field];
    const place = steps.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`)).join('');
    throw new MediumError(`${plainText(place.slice(1)) || 'its content'} is not as a machine would have it`);
  }

  get isAtEnd(): boolean {
    return this.peek() === END;
  }

  isAt(mark: string): boolean {
    return this.peek() === codeOf(mark);
  }

  /** Passes a punctuation mark or a literal such as `null`, if it comes next. */
  accept(token: string): boolean {
    if (!this.isAt(token) || (token.length > 1 && !this.holds(token, this.at))) return false;
    this.at += token.length;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.refuse();
  }

  /** Digits alone. It is exact below 2 ** 53, which the caller must check. */
  wholeNumber(): number {
    this.peek();
    const start = this.at;
    const value = this.digits();
    return this.at > start ? value : this.refuse();
  }

  number(): number {
    this.peek();
    const start = this.at;
    const whole = this.digits();
    const wholeEnd = this.at;
    while (this.at - start < LONGEST_TOKEN && IN_NUMBERS.has(this.bytes[this.at] ?? END)) this.at++;
    if (this.at === start) this.refuse();
    if (this.at === wholeEnd && Number.isSafeInteger(whole)) return whole;
    const value = Number(this.bytes.toString('latin1', start, this.at));
    return Number.isFinite(value) ? value : this.refuse();
  }

  string(longest = LONGEST_TOKEN): string {
    this.expect('"');
    const start = this.at;
    const end = this.bytes.indexOf(QUOTE, start);
    if (end < 0 || end - start > longest) this.refuse();
    this.at = end + 1;
    return this.bytes.toString('latin1', start, end);
  }

  /** Passes a string if it is one of these, and gives its index or -1. It makes no copy, so it is quick. */
  choice(choices: readonly string[]): number {
    if (this.peek() !== QUOTE) return -1;
    const start = this.at + 1;
    for (let index = 0; index < choices.length; index++) {
      const text = choices[index] ?? '';
      if (this.bytes[start + text.length] !== QUOTE || !this.holds(text, start)) continue;
      this.at = start + text.length + 1;
      return index;
    }
    return -1;
  }

  /** Passes the comma before a list's or an object's next member, or else its closing bracket. */
  hasMember(isFirst: boolean, closing: ']' | '}'): boolean {
    if (this.accept(closing)) return false;
    if (!isFirst) this.expect(',');
    return true;
  }

  private digits(): number {
    const { bytes } = this;
    let { at } = this;
    let value = 0;
    for (let code = bytes[at] ?? END; code >= ZERO && code <= NINE; code = bytes[++at] ?? END)
      value = 10 * value + (code - ZERO);
    this.at = at;
    return value;
  }

  private holds(text: string, start: number): boolean {
    for (let n = 0; n < text.length; n++) if (this.bytes[start + n] !== text.charCodeAt(n)) return false;
    return true;
  }

  /** The next byte after any white space. */
  private peek(): number {
    const { bytes } = this;
    let { at } = this;
    while (at < bytes.length && (bytes[at] ?? 0) <= SPACE) at++;
    this.at = at;
    return bytes[at] ?? END;
  }
}
