// A file that is to be linked: a source, or standard binary on any medium. Its content tells which.
import { objectFile, type SourceFile } from '../core/assembler/program';
import { MAX_SOURCE_CHARACTERS } from '../core/assembler/source';
import { isObject, isObjectDeck } from '../core/media/object/media';
import { readBytes, sourceOf } from './files';
import { decodeText } from './text';
import { UserError } from './user-error';

/** A deck is a text file, and may have been saved in any encoding. */
function deckIn(bytes: Buffer): string | undefined {
  // Every encoding of text has the byte of the "~" that starts a raw card, unless a parity bit is added to it.
  if (!bytes.includes(0x7e) && !bytes.includes(0xfe)) return undefined;
  try {
    const text = decodeText(bytes);
    return text !== undefined && isObjectDeck(text) ? text : undefined;
  } catch (error) {
    // It may be a memory image. If it is meant for a source, reading it as one gives this error again.
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

/** Undefined if the bytes are not standard binary. */
export function objectIn(path: string, bytes: Buffer): SourceFile | undefined {
  const content = isObject(bytes) ? bytes : deckIn(bytes);
  return content === undefined ? undefined : objectFile(path, content);
}

export function readModuleFile(path: string): SourceFile {
  const bytes = readBytes(path, 'a source file or an object', MAX_SOURCE_CHARACTERS);
  return objectIn(path, bytes) ?? sourceOf(path, bytes);
}
