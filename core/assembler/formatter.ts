// Lines up labels, operations, operands and comments. It moves only blanks and separators, and leaves
// alone any line that it does not wholly understand, so the assembled words never change.
import { MACRO_FIELD } from './operations';
import { endsLikeCard } from './sequence-numbers';
import type { Statement } from './syntax';

export const OPERATION_COLUMN = 8;
const OPERANDS_COLUMN = 16;
const COMMENT_COLUMN = 32;

function withAt(text: string, column: number, part: string): string {
  return part === '' ? text : text.padEnd(Math.max(column, text.length + 1)) + part;
}

/** An operation and its operands, spaced for a line on which the operation starts in its column. */
export const spacedCode = (head: string, operands: string): string =>
  withAt(head, OPERANDS_COLUMN - OPERATION_COLUMN, operands);

export function formatLine(statement: Statement): string {
  const { text, label, operation, signature, indirect, comment, problems } = statement;
  // Card columns, page breaks and fill have a place of their own on the line.
  const isFixed = endsLikeCard(text) || /[\f\ufeff\0\x7f]/.test(text);
  if (problems.length > 0 || (operation && !signature) || isFixed) return text;
  const remark = comment ? text.slice(comment.start, comment.end).trimEnd() : '';
  if (!label && !operation) return remark === '' ? '' : text.trimEnd();

  const part = (isField: boolean) =>
    statement.arguments
      .filter(({ slot }) => (slot === MACRO_FIELD || signature?.fields.includes(slot) === true) === isField)
      .map(({ start, end }) => text.slice(start, end));
  const head = operation ? [operation.text + (indirect ? '*' : ''), ...part(true)].join(',') : '';
  const name = label ? label.text + (text.charAt(label.end) === ':' ? ':' : '') : '';
  const code = withAt(withAt(name, OPERATION_COLUMN, head), OPERANDS_COLUMN, part(false).join(','));
  const line = withAt(code, COMMENT_COLUMN, remark);
  return endsLikeCard(line) ? text : line;
}
