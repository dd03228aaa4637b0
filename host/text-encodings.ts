// Tells how text is encoded from its bytes.
import { isAscii, isUtf8 } from 'node:buffer';

const SAMPLE_BYTES = 4096;

/** Blank tape and rubout, with or without a parity bit. */
export const isFill = (byte: number): boolean => (byte & 0x7f) === 0 || (byte & 0x7f) === 0x7f;

const isLineEnd = (code: number): boolean => code === 0x0a || code === 0x0d;

export interface Utf16 {
  readonly encoding: 'utf-16le' | 'utf-16be';
  /** Where the text starts, after any leader. */
  readonly start: number;
}

/** How many ASCII characters the bytes hold as UTF-16, or 0 if that is too few for them to be UTF-16. */
function asciiCount(bytes: Buffer, { encoding, start }: Utf16): number {
  const sample = new TextDecoder(encoding)
    .decode(bytes.subarray(start, start + SAMPLE_BYTES))
    .replaceAll('\0', '');
  const printable = sample.match(/[\t -~]/g)?.length ?? 0;
  const lineEnds = sample.match(/[\r\n]/g)?.length ?? 0;
  // Comments in another script may be most of a file, which then still has lines.
  const isEnough =
    printable + lineEnds >= Math.max(2, 0.8 * sample.length) ||
    (lineEnds > 0 && printable > 0.1 * sample.length + 1);
  return isEnough ? printable + lineEnds : 0;
}

export function utf16Of(bytes: Buffer): Utf16 | undefined {
  const first = bytes.findIndex((byte) => !isFill(byte));
  if (first < 0) return undefined;
  if (bytes[first] === 0xfe) {
    // A byte-order mark is FE and FF, and the FF looks like a rubout.
    if (bytes[first - 1] === 0xff && bytes[first + 1] !== 0xff)
      return { encoding: 'utf-16le', start: first - 1 };
    if (bytes[first + 1] === 0xff) return { encoding: 'utf-16be', start: first };
  }
  // ASCII reads alike in one order from one byte and in the other from the next, so an even start is preferred.
  const little: Utf16 = { encoding: 'utf-16le', start: first };
  const big: Utf16 = { encoding: 'utf-16be', start: first - 1 };
  const candidates = first === 0 ? [little] : first % 2 === 0 ? [little, big] : [big, little];
  return candidates.find((candidate) => asciiCount(bytes, candidate) > 0);
}

function hasEvenBits(byte: number): boolean {
  const nibble = (byte ^ (byte >> 4)) & 15;
  return ((0x6996 >> nibble) & 1) === 0;
}

export interface Parity {
  readonly name: string;
  readonly holds: (byte: number) => boolean;
}

/** A Teletype sets the top bit always, which is called mark parity. */
const PARITIES: readonly Parity[] = [
  { name: 'mark', holds: (byte) => byte >= 0x80 },
  { name: 'even', holds: hasEvenBits },
  { name: 'odd', holds: (byte) => !hasEvenBits(byte) },
];

/** Fill has no parity, and nor have line ends or a Ctrl-Z that another system added. */
const isExempt = (byte: number): boolean => isFill(byte) || isLineEnd(byte) || byte === 0x1a;

export const breaksParity = (byte: number, { holds }: Parity): boolean => !isExempt(byte) && !holds(byte);

/** The rule that the top bit follows, if the bytes are seven-bit text. One byte in twenty may break it. */
export function parityOf(bytes: Buffer): Parity | undefined {
  const first = bytes.findIndex((byte) => !isFill(byte));
  const text = bytes.subarray(first, first + SAMPLE_BYTES);
  const sample = text.filter((byte) => !isExempt(byte));
  if (first < 0 || isAscii(sample) || isUtf8Start(sample)) return undefined;
  // A few letters in a code page can follow a rule by chance, but a code page has no such line ends.
  if (sample.length < 4 && !sample.some((byte) => isLineEnd(byte & 0x7f))) return undefined;
  return PARITIES.find(({ holds }) => sample.filter(holds).length >= 0.95 * sample.length);
}

/** Valid UTF-8, but for a last character that may be cut short. */
function isUtf8Start(bytes: Uint8Array): boolean {
  const lead = bytes.findLastIndex((byte) => byte < 0x80 || byte >= 0xc0);
  return isUtf8(bytes) || (bytes.length > 16 && lead >= bytes.length - 3 && isUtf8(bytes.subarray(0, lead)));
}

/** EBCDIC's blank is ASCII's "@", and its letters and digits all have the top bit set. */
export function isEbcdic(bytes: Buffer): boolean {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const typical = sample.filter((byte) => byte === 0x40 || (byte > 0x80 && byte < 0xfa && (byte & 15) <= 9));
  return (
    sample.includes(0x40) &&
    !sample.includes(0x20) &&
    !isUtf8(sample) &&
    typical.length > 0.75 * sample.length
  );
}
