// Bytes to text, in the encodings in which people save it and as paper tape and older systems leave it.
/* eslint-disable no-control-regex */
import { isUtf8 } from 'node:buffer';
import { breaksParity, isEbcdic, isFill, parityOf, type Utf16, utf16Of } from './text-encodings';
import { UserError } from './user-error';

/** Control characters other than NUL, tab, line ends, form feed and Ctrl-Z. */
const CONTROLS = /[\x01-\x08\x0e-\x19\x1b-\x1f]/g;
/** CP/M fills a file's last record with whatever was in memory, and DOS its last sector. */
const BLOCK_SIZES = [512, 128];
/** XMODEM's largest block. */
const MOST_PADDING = 1024;

const countOf = (pattern: RegExp, text: string): number => text.length - text.replace(pattern, '').length;

const hasManyControls = (text: string): boolean => countOf(CONTROLS, text) > text.length / 50;

/** The number of the line, from 1, that holds an index. */
export const lineAt = (text: string, index: number): number =>
  countOf(/\r(?!\n)|\n/g, text.slice(0, index)) + 1;

/** Where the padding starts: at a Ctrl-Z, unless more text follows it, as in files that were joined. */
function endOfText(text: string): number {
  let end = text.length;
  for (let at = end - 1; at >= 0 && /[\0\x7f\x1a \t\r\n]/.test(text.charAt(at)); at--)
    if (text.charAt(at) === '\x1a') end = at;

  const block = BLOCK_SIZES.find((size) => text.length % size === 0) ?? 0;
  const mark = text.indexOf('\x1a', text.length - MOST_PADDING);
  if (mark < 0 || mark >= end) return end;
  const rest = text.slice(mark, end).replace(/[\0\x7f\x1a]/g, '');
  const isLeftOver = mark >= text.length - block && end === text.length && !/[\r\n]$/.test(rest);
  const isJunk = hasManyControls(rest) || /^([^ -~])\1*$/.test(rest);
  return isLeftOver || isJunk ? mark : end;
}

/** Takes out blank tape, rubouts, and the codes that start and stop a Teletype's reader around a line end. */
function withoutFill(text: string, isTape: boolean): string {
  // In a file that was never a tape, a rubout in quotes is a character that the program wants.
  const bare =
    isTape || !text.includes('\x7f')
      ? text.replace(/[\0\x7f]+/g, '')
      : text.replace(/("[^"\r\n]*"|'[^'\r\n]*')|\x7f+/g, '$1');
  return bare.replace(/^[\x11-\x14]{1,2}|[\x11-\x14]{1,2}$/gm, '');
}

function decodeUtf16(bytes: Buffer, { encoding, start }: Utf16, name: string): string {
  // Padding that was added a byte at a time is not in UTF-16.
  let end = bytes.length;
  while (end > start && bytes[end - 1] === 0x1a && (bytes[end - 2] === 0x1a || (end - start) % 2 === 1))
    end--;
  if ((end - start) % 2 === 1 && bytes[end] === 0x1a) end++;
  if ((end - start) % 2 === 1 && !isFill(bytes.readUInt8(--end)) && bytes[end] !== 0x0a)
    throw new UserError(`${name} is UTF-16 text that ends in half a character, so it was cut short.`);
  const text = new TextDecoder(encoding).decode(bytes.subarray(start, end));
  return text.slice(0, endOfText(text));
}

/** Undefined if the bytes have no parity bit. */
function decodeSevenBits(bytes: Buffer, name: string): string | undefined {
  const whole = Buffer.from(bytes.map((byte) => byte & 0x7f)).toString('latin1');
  const text = whole.slice(0, endOfText(whole));
  const frames = bytes.subarray(0, text.length);
  const parity = parityOf(frames);
  if (!parity || hasManyControls(withoutFill(text, true))) return undefined;
  const bad = frames.findIndex((byte) => breaksParity(byte, parity));
  if (bad < 0) return text;
  throw new UserError(
    `${name} is text with ${parity.name} parity, but byte ${bad}, on line ${lineAt(text, bad)}, has a parity error.`,
  );
}

function decodeEightBits(bytes: Buffer): string {
  const whole = bytes.toString('latin1');
  // A rubout may have all eight holes punched. Within a line, that byte is a letter in some code pages.
  const text = whole.slice(0, endOfText(whole)).replace(/^[\0\x7f\xff]+/gm, '\x7f');
  const rest = Buffer.from(text, 'latin1');
  // The code page shows only in comments: the assembler refuses all but ASCII elsewhere.
  return isUtf8(rest) ? rest.toString() : text;
}

/** Memory images are full of zeros too, so what is left without them must be plainly text. */
const isTextWithoutZeros = (text: string): boolean =>
  /[\r\n]|^[\t -~]{4,}$/.test(text) && countOf(/[\x80-\xff\ufffd]/g, text) < text.length / 5;

/**
 * UTF-8, UTF-16, a one-byte code page or ASCII with a parity bit, less any byte-order mark, fill and padding.
 * Undefined for a binary file. For text that cannot be read, it throws a UserError that begins with `name`.
 */
export function decodeText(bytes: Buffer, name = 'The file'): string | undefined {
  const utf16 = utf16Of(bytes);
  const sevenBits = utf16 || isUtf8(bytes) ? undefined : decodeSevenBits(bytes, name);
  if (!utf16 && sevenBits === undefined && isEbcdic(bytes))
    throw new UserError(`${name} is in EBCDIC. Convert it to ASCII, for example with "iconv -f IBM037".`);
  const decoded = utf16 ? decodeUtf16(bytes, utf16, name) : (sevenBits ?? decodeEightBits(bytes));
  const hasZeros = utf16 ? decoded.includes('\0') : bytes.includes(0);
  const isTape = hasZeros || sevenBits !== undefined || /^\x7f/m.test(decoded);
  const text = withoutFill(decoded, isTape).replace(/^\ufeff/, '');
  return hasManyControls(text) || (hasZeros && !isTextWithoutZeros(text)) ? undefined : text;
}

/** Decoding took out fill or a parity bit, so places in the text are not those in the file that an editor opens. */
export function isDecodedFromTape(bytes: Buffer, text: string): boolean {
  const plain = utf16Of(bytes)?.encoding;
  const opened = plain || isUtf8(bytes) ? new TextDecoder(plain).decode(bytes) : bytes.toString('latin1');
  return !opened.startsWith(text) && decodeText(bytes) === text;
}
