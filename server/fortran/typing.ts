// What has been typed of a statement before the cursor. It usually has an error, so only the parser's reading of its
// characters and words is used, and not its tree.
import type { WrittenStatement } from '../../core/fortran/syntax/parser';
import { textRangesOf } from './layout';
import { touches } from './places';
import type { Cursor } from './workspace';

export interface Typing {
  readonly statement: WrittenStatement;
  /** As the statement's code has it: in upper case, without blanks, and with a mark for each text constant. */
  readonly before: string;
}

/** Gives nothing within text or a comment, or outside columns 7 to 72. */
export function typingAt({ on, position }: Cursor): Typing | undefined {
  if (!on) return undefined;
  const { statement, card } = on;
  const { text } = statement;
  const column = position.character - card.start;
  if (column < 0 || column > (text.comments.get(card) ?? card.text.length)) return undefined;
  const isInText = textRangesOf(statement).some(
    (range) =>
      touches(range, position) &&
      touches(range, { ...position, character: position.character - 1 }) &&
      touches(range, { ...position, character: position.character + 1 }),
  );
  const at = text.positionAt(card, position.character);
  // Reading stops at a quote that is not closed.
  const { lastLine, end } = text.range(Math.max(at - 1, 0), at);
  const unread = card.text.slice(at > 0 && lastLine === card.line ? end - card.start : 0, column);
  return isInText || unread.trim() !== '' ? undefined : { statement, before: text.code.slice(0, at) };
}

/** The parentheses that are open at the end of some code, outermost first, each with the commas that it has so far. */
export function openListsIn(code: string): { at: number; commas: number }[] {
  const open: { at: number; commas: number }[] = [];
  for (const { 0: character, index } of code.matchAll(/[(),]/g)) {
    const innermost = open.at(-1);
    if (character === '(') open.push({ at: index, commas: 0 });
    else if (character === ')') open.pop();
    else if (innermost) innermost.commas++;
  }
  return open;
}

/** The code after the condition of a logical IF, or else all of it. */
export function actionIn(code: string): string {
  if (!code.startsWith('IF(')) return code;
  let depth = 0;
  for (const { 0: character, index } of code.matchAll(/[()]/g)) {
    depth += character === '(' ? 1 : -1;
    if (depth === 0) return code.slice(index + 1);
  }
  return code;
}
