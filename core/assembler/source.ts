// A source file as statements and blocks, read once for as long as the host keeps the same object.
import { blocksOf } from './blocks';
import { parseSource } from './parser';
import type { ParsedFile, SourceFile } from './program';

export const MAX_SOURCE_CHARACTERS = 8 * 1024 * 1024;
export const MAX_SOURCE_LINES = 200_000;

const parsed = new WeakMap<SourceFile, ParsedFile | string>();

function parseAfresh(
  { path, text }: SourceFile,
  earlier: ParsedFile | string | undefined,
): ParsedFile | string {
  if (text.length > MAX_SOURCE_CHARACTERS) return `A source has at most ${MAX_SOURCE_CHARACTERS} characters.`;
  const lines = text.split(/\r\n|\r|\n/, MAX_SOURCE_LINES + 2);
  if (lines.length > MAX_SOURCE_LINES + 1) return `A source has at most ${MAX_SOURCE_LINES} lines.`;
  const statements = parseSource(lines, typeof earlier === 'object' ? earlier.statements : []);
  return { path, statements, blocks: blocksOf(statements) };
}

/** The file, or why it is too large. Lines that `earlier`, a previous version, shares are not read again. */
export function parseFile(source: SourceFile, earlier?: SourceFile): ParsedFile | string {
  const file = parsed.get(source) ?? parseAfresh(source, earlier && parsed.get(earlier));
  parsed.set(source, file);
  return file;
}
