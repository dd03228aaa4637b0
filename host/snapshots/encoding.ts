// A machine's state as JSON. What JSON lacks is an object with one key that starts with `$`, and absence is null.
import { ByteQueue } from '../../core/media/byte-queue';
import { bytesOfWords, wordsOfBytes } from '../../core/media/medium';
import { Pack, parsePack } from '../../core/media/pack';
import { parseReel, Reel } from '../../core/media/reel';
import { isRecord } from '../json';

/** A list is turned into text so many items at a time. */
const BATCH_ITEMS = 1000;

const base64 = ({ buffer, byteOffset, length }: Uint8Array): string =>
  Buffer.from(buffer, byteOffset, length).toString('base64');

function encodeFields(record: object): object {
  const encoded: Record<string, unknown> = {};
  for (const key of Object.keys(record)) encoded[key] = encode((record as Record<string, unknown>)[key]);
  return encoded;
}

export function encode(value: unknown): unknown {
  if (value === Infinity) return { $never: '' };
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (value instanceof Uint8Array) return { $bytes: base64(value) };
  if (value instanceof Uint16Array) return { $words: base64(bytesOfWords(value)) };
  if (value instanceof ByteQueue) return { $queue: base64(value.bytes) };
  if (value instanceof Pack || value instanceof Reel)
    return { [`$${value.kind}${value.writable ? 'Writable' : ''}`]: base64(value.image()) };
  return Array.isArray(value) ? Array.from(value, encode) : encodeFields(value);
}

/** `JSON.stringify(encode(value))` in pieces, so that neither the copy nor the text is ever in the heap whole. */
export function* jsonPieces(value: unknown): Generator<string> {
  if (Array.isArray(value)) {
    const step = value.length > BATCH_ITEMS ? BATCH_ITEMS : 1;
    yield '[';
    for (let at = 0; at < value.length; at += step) {
      if (at > 0) yield ',';
      if (step === 1) yield* jsonPieces(value[at]);
      else yield JSON.stringify(encode(value.slice(at, at + step))).slice(1, -1);
    }
    yield ']';
  } else if (isRecord(value) && value.constructor === Object) {
    yield '{';
    for (const [index, [key, field]] of Object.entries(value).entries()) {
      yield `${index > 0 ? ',' : ''}${JSON.stringify(key)}:`;
      yield* jsonPieces(field);
    }
    yield '}';
  } else {
    yield JSON.stringify(encode(value));
  }
}

/** What each tag makes of its bytes. Those of media throw a MediumError. */
export const BINARY_KINDS = {
  $never: () => Infinity,
  $bytes: (bytes) => bytes,
  $words: wordsOfBytes,
  $queue: (bytes) => ByteQueue.EMPTY.with(bytes),
  $pack: (bytes) => parsePack(bytes, false),
  $packWritable: (bytes) => parsePack(bytes, true),
  $reel: (bytes) => parseReel(bytes, false),
  $reelWritable: (bytes) => parseReel(bytes, true),
} satisfies Record<string, (bytes: Uint8Array) => unknown>;

export type BinaryTag = keyof typeof BINARY_KINDS;
