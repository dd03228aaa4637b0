// The character codes of Appendix B.
import { hex } from './numbers';

/** CAN code packs three of these characters into a word, base 40. */
const CAN_ALPHABET = ' ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789:.$';

const CONTROL_NAMES = (
  'NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI ' +
  'DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US'
).split(' ');

/** Characters that old media and failed decoding leave in text, where their codes alone would tell little. */
const STRAY_NAMES: Readonly<Record<string, string>> = {
  '\0': 'NUL',
  '\x1a': 'Ctrl-Z',
  '\x7f': 'rubout',
  '\ufffd': 'a byte in another encoding, or with a parity bit',
};

const CARRIAGE_RETURN = 0x0d;
const LINE_FEED = 0x0a;

/** Encodes up to three characters of the CAN alphabet, padded with blanks. */
export function canCode(text: string): number {
  const padded = text.toUpperCase().padEnd(3);
  return [0, 1, 2].reduce((code, at) => code * 40 + CAN_ALPHABET.indexOf(padded.charAt(at)), 0);
}

/** The three characters of a word, or undefined if it is too large to be CAN code. */
export function canText(code: number): string | undefined {
  if (code >= 40 ** 3) return undefined;
  return [1600, 40, 1].map((weight) => CAN_ALPHABET.charAt(Math.floor(code / weight) % 40)).join('');
}

/** Two characters a word, the last padded with a blank. */
export function packString(text: string): number[] {
  const words: number[] = [];
  for (let at = 0; at < text.length; at += 2) {
    words.push((text.charCodeAt(at) << 8) | (at + 1 < text.length ? text.charCodeAt(at + 1) : 0x20));
  }
  return words;
}

function characterText(byte: number): string {
  const code = byte & 0x7f;
  return CONTROL_NAMES[code] ?? (code === 0x7f ? 'DEL' : `'${String.fromCharCode(code)}'`);
}

/** Both bytes of a word as the console would print them, so ignoring their top bits. */
export function charactersText(word: number): string {
  return `${characterText(word >> 8)} ${characterText(word)}`;
}

/** Names a character for a message, safely even when it is invisible. */
export function nameCharacter(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  if (code > 0x20 && code < 0x7f) return `"${character}"`;
  const unicode = `U+${hex(code).slice(1)}`;
  const stray = STRAY_NAMES[character];
  if (stray) return `${unicode} (${stray})`;
  return /[\p{L}\p{N}\p{P}\p{S}]/u.test(character) ? `"${character}" (${unicode})` : unicode;
}

/** Turns host text into Teletype codes: the top bit set, and one CR for each line end. */
export class KeyEncoder {
  private afterReturn = false;

  constructor(private readonly onUntypable: (character: string) => void) {}

  encode(text: string): Uint8Array {
    const codes: number[] = [];
    for (const character of text) {
      const code = character.codePointAt(0) ?? 0;
      if (code > 0x7f) this.onUntypable(character);
      else if (code !== LINE_FEED) codes.push(code | 0x80);
      else if (!this.afterReturn) codes.push(CARRIAGE_RETURN | 0x80);
      this.afterReturn = code === CARRIAGE_RETURN;
    }
    return Uint8Array.from(codes);
  }
}
