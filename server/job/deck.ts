// A deck as the monitor reads it: control cards, each with the other cards that follow it. A control card is split as
// software/batch/operands.mcasm does it, but each part keeps its place in the editor's line.
import type { SourceFile } from '../../core/assembler/program';
import type { Span } from '../../core/assembler/syntax';
import { expandTabs, MAX_CARDS } from '../../core/media/deck';
import { type Command, COMMANDS, CONTROL_COLUMNS } from './commands';

/** The verb or an operand, in upper case. It may be empty. */
export interface Field extends Span {
  readonly text: string;
}

export interface ControlCard {
  readonly line: number;
  readonly kind: 'command' | 'comment' | 'end';
  /** Its span includes the `$`. */
  readonly verb: Field;
  /** Absent if the verb is unknown. */
  readonly command?: Command;
  readonly operands: readonly Field[];
  /** The line of the next control card, or the number of lines. */
  readonly next: number;
}

export interface Deck {
  /** As far as the first that the reader has no room for. */
  readonly lines: readonly string[];
  readonly controls: readonly ControlCard[];
}

/** The card reader drops form feeds. */
const SIGN = /^\f*\$/;

/** How many of a line's characters lie within the card's first columns. */
export function lengthWithin(line: string, columns: number): number {
  let length = Math.min(line.length, columns);
  while (expandTabs(line.slice(0, length)).length > columns) length--;
  return length;
}

/** With `keepsEmpty`, blanks after the verb begin an operand, as they do for someone who is still typing. */
export function splitCard(line: string, keepsEmpty = false): Omit<ControlCard, 'line' | 'next'> | undefined {
  const sign = SIGN.exec(line)?.[0].length;
  if (sign === undefined) return undefined;
  const mark = line.charAt(sign);
  if (mark === '$' || mark === '*') {
    const verb = { text: mark, start: sign - 1, end: sign + 1 };
    return { kind: mark === '$' ? 'end' : 'comment', verb, operands: [] };
  }
  const text = line.slice(0, lengthWithin(line, CONTROL_COLUMNS));
  const fieldAt = (start: number): Field => {
    const word = /^[^\s,]*/.exec(text.slice(start))?.[0] ?? '';
    return { text: word.toUpperCase(), start, end: start + word.length };
  };
  const verb = { ...fieldAt(sign), start: sign - 1 };
  const operands: Field[] = [];
  for (let at = verb.end; operands.length === 0 ? at < text.length : text[at] === ',';) {
    const operand = fieldAt(text.length - text.slice(at + 1).trimStart().length);
    operands.push(operand);
    at = operand.end;
  }
  if (!keepsEmpty && operands.length === 1 && operands[0]?.text === '') operands.pop();
  return { kind: 'command', verb, command: COMMANDS.find((each) => each.verb === verb.text), operands };
}

const decks = new WeakMap<SourceFile, Deck>();

export function deckOf(source: SourceFile): Deck {
  const known = decks.get(source);
  if (known) return known;
  const lines = source.text.replaceAll('\x1a', '').split(/\r\n|\r|\n/, MAX_CARDS + 1);
  const cards = lines.flatMap((text, line) => {
    const card = splitCard(text);
    return card ? { ...card, line } : [];
  });
  const controls = cards.map((card, at) => ({ ...card, next: cards[at + 1]?.line ?? lines.length }));
  const deck = { lines, controls };
  decks.set(source, deck);
  return deck;
}

/** Whether the cards after this one are what it assembles. */
export const isInlineAssembly = ({ command, operands }: ControlCard): boolean =>
  command?.verb === 'ASSEMBLE' && (operands[0]?.text ?? 'CARDS') === 'CARDS';
