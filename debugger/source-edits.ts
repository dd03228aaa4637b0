// Notices that a source has been edited since the launch, after which its lines no longer match the program.
import type { DebugInfo, SourceText, Statement } from '../core/debug-info/debug-info';
import { isSamePath } from '../host/build-plan';
import { readSource, statusOf } from '../host/files';

/** The last answer for each file, with the state of the file on disk that it was for. */
const known = new WeakMap<SourceText, { readonly stamp: string; readonly line: number }>();

/** A file that was changed this recently may change again without its times showing it. */
const SETTLING_MS = 2000;

/** Blanks and fill at the end of a line or of the file change nothing, and editors trim them on saving. */
const trimmed = (text = '') => text.replaceAll(/\p{Cc}(?<!\s)/gu, '').trimEnd();

function compare({ path, lines }: SourceText): number {
  try {
    const now = readSource(path).text.split(/\r\n|\r|\n/);
    for (let line = 0; line < Math.max(lines.length, now.length); line++)
      if (trimmed(lines[line]?.text) !== trimmed(now[line])) return line;
  } catch {
    // The editor may still show a file that has gone, as it was.
  }
  return Infinity;
}

/** Zero-based, or Infinity if the file is as it was assembled. */
export function firstEditedLine(file: SourceText): number {
  const { ino, size, mtimeNs, ctimeNs, ctimeMs = 0n } = statusOf(file.path) ?? {};
  const stamp = [ino, size, mtimeNs, ctimeNs].join();
  const last = known.get(file);
  if (last?.stamp === stamp) return last.line;
  const line = compare(file);
  if (Date.now() - Number(ctimeMs) > SETTLING_MS) known.set(file, { stamp, line });
  return line;
}

/** Each module's copy of the file at a path, however the editor has reached it. */
export function filesAt({ sources }: DebugInfo, path: string): SourceText[] {
  return sources.filter((source) => isSamePath(source.path, path));
}

export const isEdited = ({ source, line }: Statement): boolean => line >= firstEditedLine(source);
