// Lines to cards, and cards to statements. A card has a statement number in columns 1 to 5, a continuation mark in
// column 6 and its text in 7 to 72. In the tab format, a tab takes the place of the rest of the first six columns.
import { LAST_COLUMN, lineRange, type Reporter } from '../diagnostics';
import { MAX_CONTINUATIONS } from '../limits';
import type { AssemblyLine, Label } from './tree';

export interface Card {
  readonly line: number;
  /** Where `text` begins in its line. */
  readonly start: number;
  /** Columns 7 to 72. A short card is filled with blanks, which count within text that is continued. */
  readonly text: string;
  /** What follows column 72, unless that is a sequence number. */
  readonly overflow: string;
}

/** The cards of one statement. */
export interface CardGroup {
  readonly label?: Label;
  readonly cards: Card[];
  /** The lines between an INLINE and its FINI. */
  assembly?: AssemblyLine[];
  /** The line of that FINI. */
  finiLine?: number;
  /** It starts before column 7. That has been reported, and it may be no statement at all. */
  readonly isMisplaced?: boolean;
}

export const TEXT_COLUMNS = LAST_COLUMN - 6;
/** A D in column 1 marks a line that is for debugging only. */
const COMMENT = /^(?:[Cc*!]|[Dd][ \d]{4}|[Dd][ \d]*\t|(?! {5}!)\s*!)/;
const TAB_FORMAT = /^([^\t]{0,5})\t([1-9]?)/;
const SEQUENCE_FIELD = /^[\w .*/$#-]{1,8}$/;

const squeezed = (text: string): string => text.replace(/\s/g, '').toUpperCase();

function fieldsOf(line: string): { label: string; mark: string; start: number } {
  const [whole, label = '', mark = ''] = TAB_FORMAT.exec(line) ?? [];
  if (whole !== undefined) return { label, mark, start: whole.length };
  return { label: line.slice(0, 5), mark: line.charAt(5).replace(/[ 0]/, ''), start: 6 };
}

class CardReader {
  readonly groups: CardGroup[] = [];
  private at = 0;
  /** How many form feeds begin this line. They take no column of the card, but they have places in the file. */
  private margin = 0;

  constructor(
    private readonly file: string,
    private readonly lines: readonly string[],
    private readonly reporter: Reporter,
  ) {
    for (; this.at < lines.length && !reporter.isFull; this.at++) this.read(this.enterLine());
  }

  private enterLine(): string {
    const line = this.lineAt(this.at);
    this.margin = (this.lines[this.at] ?? '').length - line.length;
    return line;
  }

  /** A form feed before a card only turns the page of a listing. */
  private lineAt(line: number): string {
    const text = this.lines[line] ?? '';
    return text.startsWith('\f') ? text.replace(/^\f+/, '') : text;
  }

  private range(start: number, end: number) {
    return lineRange(this.file, this.at, this.margin + start, this.margin + end);
  }

  private read(line: string): void {
    const { reporter, groups } = this;
    const { label, mark, start } = fieldsOf(line);
    const end = start + TEXT_COLUMNS;
    if (COMMENT.test(line)) {
      if (!/^c/i.test(line)) reporter.extension(this.range(0, 1), 'A comment without C in column 1');
      return;
    }
    const overflow = this.isSequenceField(line.slice(end)) ? '' : line.slice(end).trimEnd();
    if (line.slice(0, end).trim() === '' && overflow === '') {
      if (this.at < this.lines.length - 1) reporter.extension(this.range(0, 0), 'A blank line');
      return;
    }
    if (line.slice(0, start).includes('\t')) reporter.extension(this.range(0, start), 'The tab format');
    if (!/^[\s\d]*$/.test(label)) {
      const message =
        'Columns 1 to 5 hold only a statement number. Start a statement in column 7, or a comment with C.';
      const range = this.range(label.search(/[^\s\d]/), label.length);
      reporter.error(range, message, [{ kind: 'align', title: 'Start the statement in column 7', range }]);
      // Reading it as its writer meant spares the errors that its absence would cause.
      const [lead = ''] = /^[\s\d]*/.exec(line) ?? [];
      const card = {
        line: this.at,
        start: this.margin + lead.length,
        text: line.slice(lead.length, end),
        overflow: '',
      };
      groups.push({ label: this.labelIn(lead), cards: [card], isMisplaced: true });
      return;
    }
    const card = {
      line: this.at,
      start: this.margin + start,
      text: line.slice(start, end).padEnd(TEXT_COLUMNS),
      overflow,
    };
    if (mark !== '') {
      this.continueWith(card, label);
      return;
    }
    const group: CardGroup = { label: this.labelIn(label), cards: [card] };
    groups.push(group);
    if (/^\s*i\s*n\s*l/i.test(card.text) && /^INLINE(!|$)/.test(squeezed(card.text)))
      this.readAssembly(group);
  }

  private continueWith(card: Card, label: string): void {
    const cards = this.groups.at(-1)?.cards;
    const mark = lineRange(this.file, this.at, card.start - 1, card.start);
    if (!cards)
      this.reporter.error(
        mark,
        'Column 6 marks this card as a continuation, but no statement comes before it.',
      );
    else if (label.trim() !== '')
      this.reporter.error(
        mark,
        'Column 6 marks this card as a continuation, so it can have no statement number.',
      );
    else if (cards.push(card) === MAX_CONTINUATIONS + 2)
      this.reporter.error(mark, `A statement has at most ${MAX_CONTINUATIONS} continuation cards.`);
    else if (cards.length === 21) this.reporter.extension(mark, 'A twentieth continuation card');
  }

  private labelIn(field: string): Label | undefined {
    if (field.trim() === '') return undefined;
    const label = {
      value: Number(squeezed(field)),
      range: this.range(field.search(/\d/), field.trimEnd().length),
    };
    if (label.value === 0) this.reporter.error(label.range, 'A statement number is 1 to 99999.');
    return label.value === 0 ? undefined : label;
  }

  /** Code that has run over can look like a sequence number, so this asks for three digits or for a neighbour. */
  private isSequenceField(rest: string): boolean {
    const field = rest.trimEnd();
    if (!SEQUENCE_FIELD.test(field)) return false;
    const hasField = (line: number) => {
      const text = this.lineAt(line);
      return SEQUENCE_FIELD.test(text.slice(fieldsOf(text).start + TEXT_COLUMNS).trimEnd());
    };
    return (field.length === 8 && /\d$/.test(field)) || hasField(this.at - 1) || hasField(this.at + 1);
  }

  private readAssembly(group: CardGroup): void {
    const opener = this.range(0, this.lineAt(this.at).length);
    const lines: AssemblyLine[] = [];
    while (++this.at < this.lines.length) {
      const line = this.enterLine();
      const text = this.isSequenceField(line.slice(LAST_COLUMN)) ? line.slice(0, LAST_COLUMN) : line;
      if (/^\s+FINI\s*(!.*)?$/i.test(text)) {
        [group.assembly, group.finiLine] = [lines, this.at];
        return;
      }
      if (!/^(c(\s|$)|\s*!|\s*$)/i.test(text)) lines.push({ text, range: this.range(0, text.length) });
    }
    this.reporter.error(opener, 'This INLINE has no FINI.');
    group.assembly = [];
  }
}

export function readCards(file: string, lines: readonly string[], reporter: Reporter): CardGroup[] {
  return new CardReader(file, lines, reporter).groups.filter(
    ({ cards }) => cards.length <= MAX_CONTINUATIONS + 1,
  );
}
