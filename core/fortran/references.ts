// The variables, elements and functions that some FORTRAN source names, for the debugger's hover and inline values.
import { LAST_COLUMN, type Range, Reporter } from './diagnostics';
import { parse } from './syntax/parser';
import type { Expression, Name } from './syntax/tree';

export interface Reference {
  readonly name: Name;
  /** With any subscripts or arguments. */
  readonly range: Range;
  readonly text: string;
}

/** Where the text of a continuation card begins. */
const CONTINUATION = /^(?:[^\t]{0,5}\t\d|.{6})/;

/** What a range of a statement says, on one line. */
export function sourceText({ line, start, lastLine, end }: Range, lines: readonly string[]): string {
  const cards = lines.slice(line, lastLine + 1).map((text, at, { length }) => {
    if (at > 0 && /^(?:[Cc*!]|\s*$)/.test(text)) return '';
    const from = at === 0 ? start : (CONTINUATION.exec(text)?.[0].length ?? 0);
    return at === length - 1 ? text.slice(from, end) : text.slice(from, LAST_COLUMN).replace(/![^']*$/, '');
  });
  return cards.map((text) => text.trim()).join('');
}

const isNode = (value: unknown): value is Partial<Record<string, unknown>> =>
  typeof value === 'object' && value !== null;

/** In the order in which they are written. Statements with errors have none. */
export function referencesIn(lines: readonly string[]): Reference[] {
  const references: Reference[] = [];
  const add = (name: Name, range = name.range) =>
    references.push({ name, range, text: sourceText(range, lines) });
  const visit = (node: unknown): void => {
    if (!isNode(node)) return;
    if (node.kind === 'apply') {
      const { name, range, arguments: given } = node as Extract<Expression, { kind: 'apply' }>;
      add(name, range);
      visit(given);
    } else if (typeof node.text === 'string' && isNode(node.range) && !('kind' in node)) {
      add(node as unknown as Name);
    } else if (node.kind !== 'inline') {
      Object.values(node).forEach(visit);
    }
  };
  const { files } = parse({ path: '', text: lines.join('\n') }, undefined, new Reporter(false));
  for (const { body } of files.get('')?.statements ?? []) visit(body);
  return references.sort(
    ({ range: one }, { range: other }) => one.line - other.line || one.start - other.start,
  );
}
