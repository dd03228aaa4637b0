import type { ParsedFile } from '../core/assembler/program';

const MOST_COMMENT_LINES = 8;

/** A defining line, under the comment lines directly above it. */
export function definitionIn({ statements }: ParsedFile, line: number): string {
  let first = line;
  while (line - first < MOST_COMMENT_LINES && /^(\*|\s*;)/.test(statements[first - 1]?.text ?? '')) first--;
  return statements
    .slice(first, line + 1)
    .map(({ text }) => text)
    .join('\n');
}
