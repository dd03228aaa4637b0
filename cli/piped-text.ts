// Standard input that is a pipe or a file, as text. Unlike a file's text it arrives in pieces, and its rubouts
// and Ctrl-Z may be keys that the program acts on.
import { isAscii } from 'node:buffer';
import { StringDecoder } from 'node:string_decoder';
import { breaksParity, isFill, type Parity, parityOf, utf16Of } from '../host/text-encodings';

const NUL = '\0';
const RUBOUT = '\x7f';
const CONTROL_Z = '\x1a';

interface Decoder {
  write(bytes: Buffer): string;
  end(): string;
}

function utf16Decoder(encoding: string): Decoder {
  const decoder = new TextDecoder(encoding);
  return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
}

/** UTF-8, or ASCII with a parity bit. The first piece that is not plain ASCII shows which. */
class ByteDecoder implements Decoder {
  private readonly utf8 = new StringDecoder('utf8');
  private isDecided = false;
  private parity?: Parity;

  write(bytes: Buffer): string {
    if (!this.isDecided && bytes.some((byte) => byte > 0x7f && !isFill(byte))) {
      this.isDecided = true;
      this.parity = parityOf(bytes);
    }
    const { parity } = this;
    // UTF-8 has no use for the byte FF, which is a rubout with all eight holes punched.
    if (!parity) return this.utf8.write(Buffer.from(bytes.map((byte) => (byte === 0xff ? 0x7f : byte))));
    return Array.from(bytes, (byte) =>
      breaksParity(byte, parity) ? '\ufffd' : String.fromCharCode(byte & 0x7f),
    ).join('');
  }

  end(): string {
    return this.utf8.end();
  }
}

export class PipedText {
  private decoder?: Decoder;
  /** A first byte, or the last of the leader so far, which says too little about the encoding. */
  private held: Buffer = Buffer.alloc(0);
  private lastKey = '\n';
  private hasWarned = false;

  constructor(private readonly warn: (message: string) => void) {}

  /** The first piece that holds more than leader decides the encoding. */
  decode(piece: Buffer): string {
    if (this.decoder) return this.keysOf(this.decoder.write(piece));
    const bytes = Buffer.concat([this.held, piece]);
    if (bytes.every(isFill) || (bytes.length === 1 && !isAscii(bytes))) {
      this.held = bytes.subarray(-1);
      if (bytes.length > 1) this.noteFill();
      return '';
    }
    const utf16 = utf16Of(bytes);
    if (utf16 && utf16.start > 0) this.noteFill();
    this.decoder = utf16 ? utf16Decoder(utf16.encoding) : new ByteDecoder();
    return this.keysOf(this.decoder.write(bytes.subarray(utf16?.start)));
  }

  /** What was left incomplete when the input ended. An input that is one byte is a key, and not leader. */
  end(): string {
    return this.decoder ? this.keysOf(this.decoder.end()) : this.hasWarned ? '' : this.held.toString();
  }

  private keysOf(text: string): string {
    let keys = '';
    for (const character of text) {
      if (this.isFill(character)) this.noteFill();
      else keys += this.lastKey = character;
    }
    return keys;
  }

  /** A rubout at the start of a line has nothing to erase. */
  private isFill(character: string): boolean {
    if (character === RUBOUT) return ['\r', '\n', CONTROL_Z].includes(this.lastKey);
    return character === NUL || (character === CONTROL_Z && this.lastKey === CONTROL_Z);
  }

  private noteFill(): void {
    if (!this.hasWarned)
      this.warn(
        'Standard input has NUL or rubout fill, or Ctrl-Z padding, which was left out. To type every byte, use --attach keyboard=FILE.',
      );
    this.hasWarned = true;
  }
}
