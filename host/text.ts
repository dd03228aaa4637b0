// Bytes to text, in the encodings in which people save source.

/** Control characters other than tab, line ends, form feed and Ctrl-Z. */
// eslint-disable-next-line no-control-regex
const CONTROLS = /[\0-\x08\x0e-\x19\x1b-\x1f]/g;

function utf16Order(bytes: Buffer): 'little' | 'big' | undefined {
  if (bytes.length < 2 || bytes.length % 2 !== 0) return undefined;
  if (bytes.readUInt16LE(0) === 0xfeff) return 'little';
  if (bytes.readUInt16BE(0) === 0xfeff) return 'big';
  // Without a mark, text that is nearly all ASCII still shows a zero in every other byte.
  const sample = bytes.subarray(0, 512);
  const zeros = (parity: number) => sample.filter((byte, at) => at % 2 === parity && byte === 0).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (even === 0 && odd > sample.length * 0.4) return 'little';
  return odd === 0 && even > sample.length * 0.4 ? 'big' : undefined;
}

function decode(bytes: Buffer): string {
  const order = utf16Order(bytes);
  if (order) return (order === 'big' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // The code page shows only in comments: the assembler refuses all but ASCII elsewhere.
    return bytes.toString('latin1');
  }
}

/** UTF-8, UTF-16 or a one-byte code page, less any byte-order mark; undefined for a binary file. */
export function decodeText(bytes: Buffer): string | undefined {
  const text = decode(bytes).replace(/^\ufeff/, '');
  const controls = text.match(CONTROLS)?.length ?? 0;
  return text.includes('\0') || controls > text.length / 50 ? undefined : text;
}
