// Notices that a source has been edited since the launch, after which its lines no longer match the program.
import type { ParsedFile, Program } from '../core/assembler/program';
import { parseFile } from '../core/assembler/source';
import { isSamePath } from '../host/build-plan';
import { readSource, statusOf } from '../host/files';

/** The last answer for each file, with the state of the file on disk that it was for. */
const known = new WeakMap<ParsedFile, { readonly stamp: string; readonly line: number }>();

/** A file that was changed this recently may change again without its times showing it. */
const SETTLING_MS = 2000;

function compare({ path, statements }: ParsedFile): number {
  try {
    const now = parseFile(readSource(path));
    if (typeof now === 'string') return 0;
    // Blanks at the end of a line or of the file change nothing, and editors trim them on saving.
    for (let line = 0; line < Math.max(statements.length, now.statements.length); line++)
      if ((statements[line]?.text ?? '').trimEnd() !== (now.statements[line]?.text ?? '').trimEnd())
        return line;
  } catch {
    // The editor may still show a file that has gone, as it was.
  }
  return Infinity;
}

/** Zero-based, or Infinity if the file is as it was assembled. */
export function firstEditedLine(file: ParsedFile): number {
  const { ino, size, mtimeNs, ctimeNs, ctimeMs = 0n } = statusOf(file.path) ?? {};
  const stamp = [ino, size, mtimeNs, ctimeNs].join();
  const last = known.get(file);
  if (last?.stamp === stamp) return last.line;
  const line = compare(file);
  if (Date.now() - Number(ctimeMs) > SETTLING_MS) known.set(file, { stamp, line });
  return line;
}

/** Each module's copy of the file at a path, however the editor has reached it. */
export function filesAt({ modules }: Program, path: string): ParsedFile[] {
  return modules
    .flatMap((module) => [...module.files.values()])
    .filter((file) => isSamePath(file.path, path));
}

export function isEditedBy(line: number, path: string, { modules }: Program): boolean {
  const file = modules.find(({ files }) => files.has(path))?.files.get(path);
  return file !== undefined && line >= firstEditedLine(file);
}
