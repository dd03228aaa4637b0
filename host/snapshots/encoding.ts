// A machine's state as JSON. What JSON lacks is an object with one key that starts with `$`, and absence is null.
import { ByteQueue } from '../../core/media/byte-queue';
import { bytesOfWords, MediumError, wordsOfBytes } from '../../core/media/medium';
import { Pack, parsePack } from '../../core/media/pack';
import { parseReel, Reel } from '../../core/media/reel';
import { isRecord } from '../json';

const DEEPEST = 16;

const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

function mapFields(record: object, map: (field: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(record).map(([key, field]) => [key, map(field)]));
}

export function encode(value: unknown): unknown {
  if (value === Infinity) return { $never: '' };
  if (typeof value !== 'object' || value === null) return value ?? null;
  if (value instanceof Uint8Array) return { $bytes: base64(value) };
  if (value instanceof Uint16Array) return { $words: base64(bytesOfWords(value)) };
  if (value instanceof ByteQueue) return { $queue: base64(value.bytes) };
  if (value instanceof Pack || value instanceof Reel)
    return { [`$${value.kind}${value.writable ? 'Writable' : ''}`]: base64(value.image()) };
  return Array.isArray(value) ? Array.from(value, encode) : mapFields(value, encode);
}

const DECODERS: Readonly<Record<string, (bytes: Uint8Array) => unknown>> = {
  $never: () => Infinity,
  $bytes: (bytes) => bytes,
  $words: wordsOfBytes,
  $queue: (bytes) => ByteQueue.EMPTY.with(bytes),
  $pack: (bytes) => parsePack(bytes, false),
  $packWritable: (bytes) => parsePack(bytes, true),
  $reel: (bytes) => parseReel(bytes, false),
  $reelWritable: (bytes) => parseReel(bytes, true),
};

/** Throws a MediumError. */
export function decode(value: unknown, depth = 0): unknown {
  if (depth > DEEPEST) throw new MediumError(`it is nested more than ${DEEPEST} deep`);
  const inner = (field: unknown) => decode(field, depth + 1);
  if (Array.isArray(value)) return value.map(inner);
  if (!isRecord(value)) return value ?? undefined;
  const [tag, text] = Object.entries(value)[0] ?? [''];
  if (!tag.startsWith('$')) return mapFields(value, inner);
  const decoder = DECODERS[tag];
  if (!decoder || typeof text !== 'string')
    throw new MediumError(`it holds an unknown kind of value, ${tag}`);
  // A copy, because a Buffer's `slice` makes none.
  return decoder(new Uint8Array(Buffer.from(text, 'base64')));
}
