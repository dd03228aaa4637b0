// Sets statement numbers against column 5, and indents the range of each DO loop. A statement moves as a whole, and only
// as far as its cards have room, so that no line is added and nothing changes its meaning.
import type { TextEdit } from 'vscode-languageserver';
import { type Card, TEXT_COLUMNS } from '../../../core/fortran/syntax/cards';
import type { WrittenFile, WrittenStatement } from '../../../core/fortran/syntax/parser';
import { type Loop, loopsAround, textRangesOf } from '../layout';
import { indentOf, labelField, linesOf, maskOf, partsOf } from './cards';
import { lineEdit } from './edits';

const LOOP_INDENT = 2;

/** A CONTINUE that ends loops stands under the outermost of their DOs. */
function depthOf({ label, body }: WrittenStatement, loops: readonly Loop[]): number {
  const ended = body?.kind === 'continue' ? loops.findIndex(({ end }) => end === label?.value) : -1;
  return body?.kind === 'end' ? 0 : ended < 0 ? loops.length : ended;
}

/** How many columns to the right the statement is to move. */
function shiftOf(statement: WrittenStatement, depth: number, file: WrittenFile): number {
  if (textRangesOf(statement).some(({ line, lastLine }) => lastLine > line)) return 0;
  const roomOn = (card: Card) => {
    const { code, comment } = partsOf(card, statement, file);
    const used = comment === '' ? maskOf(card, statement).trimEnd().length : code.length + comment.length;
    return Math.max(TEXT_COLUMNS - used, 0);
  };
  const { cards } = statement;
  return Math.min(depth * LOOP_INDENT - indentOf(cards[0]?.text ?? ''), ...cards.map(roomOn));
}

function shifted(text: string, shift: number, isFirst: boolean): string {
  if (shift >= 0) return ' '.repeat(shift) + text;
  // A quote in column 7 would join one in column 72 of the card above.
  const kept = !isFirst && /^\s+['"]/.test(text) ? 1 : 0;
  return text.slice(Math.min(-shift, indentOf(text) - kept));
}

function formatted(statement: WrittenStatement, loops: readonly Loop[], file: WrittenFile): TextEdit[] {
  const { body, isMisplaced, cards, label, text } = statement;
  if (!body || isMisplaced || cards.some((card) => card.overflow !== '' && !text.comments.has(card)))
    return [];
  const shift = shiftOf(statement, depthOf(statement, loops), file);
  return cards.flatMap((card, at) => {
    const { field, code, comment, beyond } = partsOf(card, statement, file);
    const isPlain = at === 0 && label && !/[\t\f]/.test(field);
    const row = shifted(code + comment, shift, at === 0).trimEnd();
    return lineEdit(file, card.line, linesOf(isPlain ? labelField(label.value) : field, [row], beyond));
  });
}

/** Of each statement that has a card on one of these lines. */
export function formattingOf(file: WrittenFile, first = 0, last = Infinity): TextEdit[] {
  return [...loopsAround(file)]
    .filter(([{ cards }]) => cards.some(({ line }) => line >= first && line <= last))
    .flatMap(([statement, loops]) => formatted(statement, loops, file));
}
