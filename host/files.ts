// File access for the command line and the debug adapter.
import fs from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import type { SourceFile } from '../core/assembler/program';
import { MAX_SOURCE_CHARACTERS } from '../core/assembler/source';
import { MEMORY_WORDS } from '../core/isa/numbers';
import { wordsOfBytes } from '../core/media/medium';
import { checkReplaceable, destinationOf, replaceFile } from './replace-file';
import { decodeText } from './text';
import { messageOf, UserError } from './user-error';

const CHUNK_BYTES = 64 * 1024;
const IGNORES_CASE = process.platform === 'win32' || process.platform === 'darwin';

export const STANDARD_INPUT = 0;
export const STANDARD_OUTPUT = 1;
const STANDARD_ERROR = 2;
const STREAM_NAMES = ['standard input', 'standard output', 'standard error'];

/** A path, or the descriptor of a standard stream, which the shell may have pointed at a file. */
export type FileInUse = string | number;

/** Every file that this process has read. `checkOutputs` protects them all, so no command has to list its inputs. */
let filesRead = new Set<string>();

/** For media and saved machines, which may be written back: the caller must name them to `checkOutputs` itself. */
export function withoutProtection<Result>(read: () => Result): Result {
  const protectedFiles = filesRead;
  filesRead = new Set();
  try {
    return read();
  } finally {
    filesRead = protectedFiles;
  }
}

export function systemReason(error: unknown): string {
  const { code, errno = 0 } = error as NodeJS.ErrnoException;
  return code === 'EISDIR' ? 'it is a folder' : (getSystemErrorMap().get(errno)?.[1] ?? messageOf(error));
}

/** Reads in chunks, because a pipe or a device does not tell its size. */
function readUpTo(path: string, mostBytes: number): Buffer {
  const file = fs.openSync(path, 'r');
  try {
    const chunks: Buffer[] = [];
    for (let total = 0, count = 1; count > 0 && total < mostBytes; total += count) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      count = fs.readSync(file, chunk);
      chunks.push(chunk.subarray(0, count));
    }
    return Buffer.concat(chunks);
  } finally {
    fs.closeSync(file);
  }
}

/** `what` names the kind of file in messages: "a memory image". */
export function readBytes(path: string, what: string, mostBytes: number): Buffer {
  filesRead.add(path);
  let bytes: Buffer;
  try {
    bytes = readUpTo(path, mostBytes + 1);
  } catch (error) {
    throw new UserError(`Cannot read ${path}: ${systemReason(error)}.`);
  }
  if (bytes.length > mostBytes)
    throw new UserError(`${path} is too large: ${what} has at most ${mostBytes} bytes.`);
  return bytes;
}

export class BinaryFileError extends UserError {}

export function sourceOf(path: string, bytes: Buffer): SourceFile {
  const text = decodeText(bytes, path);
  if (text === undefined) throw new BinaryFileError(`${path} is a binary file, not assembly source.`);
  return { path, text };
}

export const readSourceBytes = (path: string): Buffer =>
  readBytes(path, 'a source file', MAX_SOURCE_CHARACTERS);

export function readSource(path: string): SourceFile {
  return sourceOf(path, readSourceBytes(path));
}

/** A `bin` image: big-endian words from address 0. */
export function imageOf(path: string, bytes: Buffer): Uint16Array {
  if (bytes.length > 2 * MEMORY_WORDS)
    throw new UserError(`${path} is too large: a memory image has at most ${2 * MEMORY_WORDS} bytes.`);
  if (bytes.length % 2 !== 0) {
    throw new UserError(`${path} is not a memory image: its ${bytes.length} bytes end in half a word.`);
  }
  return wordsOfBytes(bytes);
}

/** Undefined for a path that is absent or cannot be looked at. */
export function statusOf(file: FileInUse): fs.BigIntStats | undefined {
  try {
    if (typeof file === 'number') return fs.fstatSync(file, { bigint: true });
    return fs.statSync(file, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The paths reach one regular file, through whatever links or differences of case. */
export function isSameFile(one: string, other: string): boolean {
  const [a, b] = [statusOf(one), statusOf(other)];
  return a !== undefined && b !== undefined && a.isFile() && a.dev === b.dev && a.ino === b.ino;
}

/** One value for all the ways of reaching a regular file, or the place where it would be made. */
function identityOf(file: FileInUse): string | undefined {
  const status = statusOf(file);
  // A device such as /dev/null has none, as it can take any number of outputs.
  if (status) return status.isFile() ? `${status.dev}:${status.ino}` : undefined;
  if (typeof file === 'number') return undefined;
  const destination = destinationOf(file);
  const folder = statusOf(dirname(destination));
  const place = folder ? `${folder.dev}:${folder.ino}/${basename(destination)}` : resolve(destination);
  return IGNORES_CASE ? place.toLowerCase() : place;
}

/** The descriptor behind a path such as /dev/stdout, if the shell has pointed that at a file. */
function standardStreamAt(path: string): number | undefined {
  if (!/^\/(dev\/(std|fd\/)|proc\/)/.test(path)) return undefined;
  const identity = identityOf(path);
  return [STANDARD_OUTPUT, STANDARD_ERROR].find(
    (descriptor) => identity !== undefined && identityOf(descriptor) === identity,
  );
}

function writing(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw new UserError(`Cannot write ${path}: ${systemReason(error)}.`);
  }
}

/** Fails now, rather than after the work, if `writeWhole` would. */
export function checkWritable(path: string): void {
  if (standardStreamAt(path) !== undefined) return;
  writing(path, () => {
    const status = statusOf(path);
    if (status?.isDirectory()) throw new Error('it is a folder');
    if (status) fs.accessSync(path, fs.constants.W_OK);
    if (!status || status.isFile()) checkReplaceable(path);
  });
}

/** Refuses outputs that cannot be written, or that would destroy a file that was read, one `inUse`, or each other. */
export function checkOutputs(
  inUse: readonly (FileInUse | undefined)[],
  outputs: readonly (string | undefined)[],
): void {
  const paths = outputs.filter((output) => output !== undefined);
  if (paths.length === 0) return;
  const others = [...inUse, ...filesRead].filter((file) => file !== undefined);
  const taken = new Map(others.map((file) => [identityOf(file), file]));
  for (const path of paths) {
    const identity = identityOf(path);
    const other = identity === undefined ? undefined : taken.get(identity);
    // Outputs to a standard stream follow one another, and replace nothing.
    const stream = standardStreamAt(path);
    if (other !== undefined && other !== stream) {
      const alias = other === path ? '' : ` as ${typeof other === 'number' ? STREAM_NAMES[other] : other}`;
      throw new UserError(
        `Will not overwrite ${path}, which is also in use here${alias}. Name another file.`,
      );
    }
    taken.set(identity, stream ?? path);
    checkWritable(path);
  }
}

/** Replaces a file whole or not at all. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  writing(path, () => {
    // A device such as /dev/stdout is written to, not replaced.
    const stream = standardStreamAt(path);
    if (stream !== undefined || statusOf(path)?.isFile() === false) fs.writeFileSync(stream ?? path, content);
    else replaceFile(path, content);
  });
}

/** For `attemptAll`. An output that has no path was not asked for, and its content is never made. */
export const optionalOutput = (path: string | undefined, content: () => string | Uint8Array) => (): void => {
  if (path !== undefined) writeWhole(path, content());
};
