// File access for the command line and the debug adapter.
import fs from 'node:fs';
import { resolve } from 'node:path';
import { getSystemErrorMap } from 'node:util';
import type { SourceFile } from '../core/assembler/program';
import { MAX_SOURCE_CHARACTERS } from '../core/assembler/source';
import { MEMORY_WORDS } from '../core/isa/numbers';
import { wordsOfBytes } from '../core/media/medium';
import { replaceFile } from './replace-file';
import { decodeText } from './text';
import { messageOf, UserError } from './user-error';

const CHUNK_BYTES = 64 * 1024;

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
  const text = decodeText(bytes);
  if (text === undefined) throw new BinaryFileError(`${path} is a binary file, not assembly source.`);
  return { path, text };
}

export function readSource(path: string): SourceFile {
  return sourceOf(path, readBytes(path, 'a source file', MAX_SOURCE_CHARACTERS));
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
export function statusOf(path: string): fs.BigIntStats | undefined {
  try {
    return fs.statSync(path, { bigint: true, throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** The paths reach one regular file, through whatever links or differences of case. */
export function isSameFile(one: string, other: string): boolean {
  const [a, b] = [statusOf(one), statusOf(other)];
  return a !== undefined && b !== undefined && a.isFile() && a.dev === b.dev && a.ino === b.ino;
}

/** The descriptor behind a path such as /dev/stdout, which the shell may have pointed at a file. */
function standardStreamAt(path: string): number | undefined {
  const status = /^\/(dev|proc)\//.test(path) ? statusOf(path) : undefined;
  if (!status?.isFile()) return undefined;
  return [1, 2].find((descriptor) => {
    const { dev, ino } = fs.fstatSync(descriptor, { bigint: true });
    return dev === status.dev && ino === status.ino;
  });
}

/** Refuses outputs that would destroy an input or each other. */
export function checkOutputs(inputs: (string | undefined)[], outputs: (string | undefined)[]): void {
  const taken = inputs.filter((input) => input !== undefined);
  for (const output of outputs) {
    // A device such as /dev/null can take any number of outputs.
    if (output === undefined || statusOf(output)?.isFile() === false) continue;
    if (taken.some((other) => isSameFile(other, output) || resolve(other) === resolve(output))) {
      throw new UserError(`Will not overwrite ${output}, which is also in use here. Name another file.`);
    }
    taken.push(output);
  }
}

/** Replaces a file whole or not at all. */
export function writeWhole(path: string, content: string | Uint8Array): void {
  try {
    // A device such as /dev/stdout is written to, not replaced.
    const stream = standardStreamAt(path);
    if (stream !== undefined || statusOf(path)?.isFile() === false) fs.writeFileSync(stream ?? path, content);
    else replaceFile(path, content);
  } catch (error) {
    throw new UserError(`Cannot write ${path}: ${systemReason(error)}.`);
  }
}
