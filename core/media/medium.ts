// What can be put in a drive. A medium never changes: writing makes a new one that shares the old
// one's contents, so a snapshot costs next to nothing.
import type { Pack } from './pack';
import type { Reel } from './reel';

export type Medium =
  | { readonly kind: 'paperTape'; readonly frames: Uint8Array }
  | { readonly kind: 'deck'; readonly cards: readonly Uint16Array[] }
  | Reel
  | Pack;

/** A file is not the medium that it should be. The message gives the position and the cause. */
export class MediumError extends Error {}

/** Big-endian; an odd last byte is padded with zero. */
export function wordsOfBytes(bytes: Uint8Array): Uint16Array {
  const words = new Uint16Array(Math.ceil(bytes.length / 2));
  for (let at = 0; at < words.length; at++)
    words[at] = ((bytes[2 * at] ?? 0) << 8) | (bytes[2 * at + 1] ?? 0);
  return words;
}

export function bytesOfWords(words: Uint16Array): Uint8Array {
  return new Uint8Array(2 * words.length).map((_, at) => (words[at >> 1] ?? 0) >> (at % 2 === 0 ? 8 : 0));
}
