// Quoted text with C's backslash escapes, which this assembler does not have.
import { hex } from '../../isa/numbers';

/** The console needs a carriage return as well as a line feed. */
const ESCAPES: Readonly<Record<string, string>> = {
  '\\n': '\r\n',
  '\\r\\n': '\r\n',
  '\\r': '\r',
  '\\t': '\t',
  '\\0': '\0',
  '\\\\': '\\',
};
const ESCAPE = /\\r\\n|\\[nrt0\\]/g;

export const hasEscape = (text: string): boolean => /\\[nrt0]/.test(text);
export const unescaped = (text: string): string =>
  text.replace(ESCAPE, (escape) => ESCAPES[escape] ?? escape);
export const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;
export const isPrintable = (text: string): boolean => /^[ -~]*$/.test(text);

/** The operands of a DFC that holds these bytes with no gap between them. */
export function packedOperands(bytes: string): string {
  // DFC pads with a blank, which is harmless only if no control character has ended the text.
  if (isPrintable(bytes)) return quoted(bytes);
  const even = bytes.length % 2 === 0 ? bytes : `${bytes}\0`;
  const parts = even.match(/(?:[ -~]{2})+|../gs) ?? [];
  return parts
    .map((part) => {
      if (isPrintable(part)) return quoted(part);
      const [high, low] = [part.charCodeAt(0), part.charCodeAt(1)];
      if (isPrintable(part.charAt(0))) return `${quoted(part.charAt(0))}<<8${low === 0 ? '' : `|${low}`}`;
      return high === 0 && low === 0 ? '0' : hex((high << 8) | low);
    })
    .join(',');
}
