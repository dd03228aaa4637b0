// Turns the ways of writing a statement here into the end of a message, and into quick fixes.
import { OPERATION_COLUMN, spacedCode } from '../formatter';
import type { Fix, Span, Statement } from '../syntax';
import { codeOf } from './loose-line';

/** One way to write what was meant. */
export interface Rewrite {
  /** Statements, each with one blank before its operands. */
  readonly code: readonly string[];
  /** A label that the first of them needs. */
  readonly label?: string;
  /** Tells it from the other rewrites: "for its address". */
  readonly purpose?: string;
}

export const rewriteAs = (code: string | undefined | false, purpose?: string): Rewrite[] =>
  code ? [{ code: [code], purpose }] : [];

const INDENT = ' '.repeat(OPERATION_COLUMN);

function describe({ code, label, purpose }: Rewrite): string {
  return [label, code.join(' and then '), purpose].filter(Boolean).join(' ');
}

function spaced(code: string): string {
  const [head = '', ...rest] = code.split(' ');
  return spacedCode(head, rest.join(' '));
}

/** Replaces the span, and keeps a comment after it in its column where there is room. */
function fixOf(rewrite: Rewrite, statement: Statement, span: Span): Fix {
  const source = codeOf(statement);
  const comment = source.slice(span.end).trimStart();
  const { label } = rewrite;
  const start = label === undefined ? span.start : 0;
  const margin = label === undefined ? (start === 0 ? INDENT : '') : `${label} `.padEnd(OPERATION_COLUMN);
  const [first = '', ...more] = rewrite.code.map(spaced);
  const code = margin + first;
  const commented = `${code} `.padEnd(source.length - comment.length - start) + comment.replace(/^\/\//, ';');
  const lines = [comment === '' ? code : commented, ...more.map((each) => INDENT + each)];
  return { title: `Change to ${describe(rewrite)}`, text: lines.join('\n'), start, end: source.length };
}

/** `span` is the operation with its operands. */
export function adviceFrom(
  rewrites: readonly Rewrite[],
  statement: Statement,
  span: Span,
): { advice: string; fixes: Fix[] } {
  // In `MOV R2,A + 1` the operand goes on, so a rewrite of its start would be wrong.
  const isWhole = !/^\s*([-+*&|^<>,]|\/(?![/*]))/.test(codeOf(statement).slice(span.end));
  const usable = isWhole ? rewrites : [];
  return {
    advice: usable.length > 0 ? `Write ${usable.map(describe).join(', or ')}.` : '',
    fixes: usable.map((rewrite) => fixOf(rewrite, statement, span)),
  };
}
