// A statement's cards as one string without blanks, which mean nothing in FORTRAN outside text. Letters become upper
// case, `!` comments go, and each Hollerith or quoted constant shrinks to one mark. Every character keeps its place.
import { Fault, lineRange, type Range, type Reporter } from '../diagnostics';
import type { Card } from './cards';
import type { Word } from './tree';

/** Stands for a text constant. */
export const TEXT_MARK = "'";
/** Stands for the apostrophe of `READ(u'r)`. */
export const RECORD_MARK = '#';

export interface TextConstant {
  readonly text: string;
  readonly isQuoted: boolean;
  /** One past its last character, in the joined cards. */
  readonly end: number;
}

const CHARACTERS = /[A-Z\d=+\-*/(),.$_&:<>"#]/;
const NAME_CHARACTER = /[A-Z\d$_]/;
/** In `REAL*8 H`, the 8 is no count of characters. */
const BEFORE_LENGTH = /^(REAL|INTEGER|LOGICAL|COMPLEX|CHARACTER)\*$/;
/** A double quote begins an octal constant, unless a later one looks like the end of text. */
const OCTAL = /"[0-7]+\s*(?=[,)/.+*!-]|$)[^"]*(?:"[0-7]|$)/y;

/** Characters that need no more than copying. An H may begin text. */
const PLAIN_RUN = /[A-GI-Z\d=+\-*/(),.]+/y;

/** Most statements have no text and no comment, and maps of their own would be much of their size. */
const NONE: ReadonlyMap<never, never> = new Map<never, never>();

const adding = <Key, Value>(map: ReadonlyMap<Key, Value>, key: Key, value: Value): ReadonlyMap<Key, Value> =>
  (map === NONE ? new Map<Key, Value>() : (map as Map<Key, Value>)).set(key, value);

export class StatementText {
  code = '';
  /** By position in `code`. */
  texts: ReadonlyMap<number, TextConstant> = NONE;
  /** The names and statement numbers that the parser has read, even in a statement that has an error. */
  readonly words: Word[] = [];
  /** Where the `!` stands in the text of each card that has a comment. */
  comments: ReadonlyMap<Card | undefined, number> = NONE;
  /** For each character of `code`, its offset in the joined cards. */
  private readonly offsets: number[] = [];
  private readonly joined: string;
  private readonly width: number;
  private depth = 0;

  constructor(
    private readonly file: string,
    private readonly cards: readonly Card[],
  ) {
    this.joined = cards.reduce((joined, { text }) => joined + text, '');
    this.width = Math.max(cards[0]?.text.length ?? 0, 1);
  }

  /** From one position in `code` up to another. At the end of the statement it is the column after. */
  range(from: number, to: number): Range {
    const { offsets } = this;
    const start = offsets[from] ?? this.endOf(offsets.length - 1);
    return this.between(
      start,
      Math.max(to > from ? this.endOf(Math.min(to, offsets.length) - 1) : 0, start + 1),
    );
  }

  /** How much of `code` lies before a column of one of the cards. */
  positionAt(card: Card, column: number): number {
    const offset = this.cards.indexOf(card) * this.width + Math.min(column - card.start, this.width);
    return this.offsets.findLastIndex((each) => each < offset) + 1;
  }

  /** Fills `code`. After a fault it holds what came before. */
  read(reporter: Reporter): void {
    const { joined } = this;
    try {
      for (let at = 0, end = joined.trimEnd().length; at < end;) {
        const code = joined.charCodeAt(at);
        at = code === 32 || code === 9 || code === 12 ? at + 1 : this.readFrom(at, reporter);
      }
    } finally {
      for (const card of this.cards.filter(
        (each) => each.overflow !== '' && !/^\s*!/.test(each.overflow) && !this.comments.has(each),
      )) {
        const start = card.start + card.text.length;
        const range = lineRange(this.file, card.line, start, start + card.overflow.length);
        reporter.warning(
          range,
          'Text past column 72 is ignored. Continue the statement on another card, with a mark in column 6.',
          'pastColumn72',
          [{ kind: 'continue', title: 'Continue the statement on a new card', range }],
        );
      }
    }
  }

  private endOf(position: number): number {
    return this.texts.get(position)?.end ?? (this.offsets[position] ?? -1) + 1;
  }

  private between(start: number, end: number): Range {
    const { cards, width } = this;
    const first = Math.min(Math.floor(start / width), cards.length - 1);
    const last = Math.min(Math.floor((end - 1) / width), cards.length - 1);
    return {
      file: this.file,
      line: cards[first]?.line ?? 0,
      start: (cards[first]?.start ?? 0) + start - first * width,
      lastLine: cards[last]?.line ?? 0,
      end: (cards[last]?.start ?? 0) + end - last * width,
    };
  }

  private get isFormat(): boolean {
    return this.code.startsWith('FORMAT(');
  }

  /** Gives the offset after what it has read. */
  private readFrom(at: number, reporter: Reporter): number {
    PLAIN_RUN.lastIndex = at;
    if (PLAIN_RUN.test(this.joined)) return this.add(this.joined.slice(at, PLAIN_RUN.lastIndex), at);
    const written = this.joined.charAt(at);
    const character = written >= 'a' && written <= 'z' ? written.toUpperCase() : written;
    if (character !== written) reporter.extension(this.between(at, at + 1), 'Lower case');
    if (character === '!') {
      reporter.extension(this.between(at, at + 1), 'A comment after "!"');
      const index = Math.floor(at / this.width);
      this.comments = adding(this.comments, this.cards[index], at - index * this.width);
      return (index + 1) * this.width;
    }
    if (character === "'" && this.depth > 0 && !this.isFormat && /[\w$)]$/.test(this.code.slice(-1)))
      return this.add(RECORD_MARK, at);
    if (character === "'" || (character === '"' && !this.isOctalAt(at))) return this.quoted(at);
    const digits = character === 'H' ? this.countBefore() : 0;
    if (digits > 0) return this.hollerith(at, digits);
    if (!CHARACTERS.test(character)) {
      const name = /[!-~]/.test(written)
        ? `"${written}"`
        : `The character U+${written.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
      throw new Fault(this.between(at, at + 1), `${name} has no meaning in FORTRAN outside text.`);
    }
    return this.add(character, at);
  }

  private add(characters: string, at: number): number {
    this.code += characters;
    for (let index = 0; index < characters.length; index++) {
      this.offsets.push(at + index);
      if (characters[index] === '(') this.depth++;
      else if (characters[index] === ')') this.depth--;
    }
    return at + characters.length;
  }

  private isOctalAt(at: number): boolean {
    OCTAL.lastIndex = at;
    return !this.isFormat && OCTAL.test(this.joined);
  }

  /** How many digits at the end of `code` are the count of a Hollerith constant. */
  private countBefore(): number {
    const { code } = this;
    let first = code.length;
    while (first > 0 && /\d/.test(code.charAt(first - 1))) first--;
    const before = code.charAt(first - 1);
    const endsName = NAME_CHARACTER.test(before) && !(this.isFormat && before === 'X');
    return first === 0 || endsName || (first < 12 && BEFORE_LENGTH.test(code.slice(0, first)))
      ? 0
      : code.length - first;
  }

  private hollerith(at: number, digits: number): number {
    const count = Number(this.code.slice(-digits));
    const [start = at] = this.offsets.splice(-digits);
    this.code = this.code.slice(0, -digits);
    const end = at + 1 + count;
    if (count === 0)
      throw new Fault(this.between(start, at + 1), 'A Hollerith constant has at least one character.');
    if (end > this.joined.length)
      throw new Fault(
        this.between(start, at + 1),
        `The statement ends before the ${count} characters of this Hollerith constant do.`,
      );
    return this.addText(start, { text: this.joined.slice(at + 1, end), isQuoted: false, end });
  }

  private quoted(start: number): number {
    const { joined } = this;
    const quote = joined.charAt(start);
    let close = joined.indexOf(quote, start + 1);
    while (close >= 0 && joined.charAt(close + 1) === quote) close = joined.indexOf(quote, close + 2);
    if (close < 0)
      throw new Fault(this.between(start, start + 1), `This text has no closing ${quote} by column 72.`);
    const text = joined.slice(start + 1, close).replaceAll(quote + quote, quote);
    return this.addText(start, { text, isQuoted: true, end: close + 1 });
  }

  private addText(start: number, constant: TextConstant): number {
    const bad = this.joined.slice(start, constant.end).search(/[^\p{ASCII}]/u);
    if (bad >= 0)
      throw new Fault(this.between(start + bad, start + bad + 1), 'Text can hold only ASCII characters.');
    this.texts = adding(this.texts, this.code.length, constant);
    this.add(TEXT_MARK, start);
    return constant.end;
  }
}
