// Expected output: pieces of text, with any text allowed between one piece and the next.
import { hexDigits } from '../../isa/numbers';

/** A message shows this many characters from each end of a longer text. */
const ENDS_QUOTED = 120;
const ESCAPES: Readonly<Record<string, string>> = {
  '\r': '\\r',
  '\n': '\\n',
  '\f': '\\f',
  '\t': '\\t',
  '\\': '\\\\',
};

/** Where each piece is found in turn, or -1. The first and last are tied to the ends. */
function positionsOf(text: string, pieces: readonly string[]): number[] {
  let from = 0;
  return pieces.map((piece, index) => {
    let at = index === 0 ? 0 : text.indexOf(piece, from);
    if (index > 0 && index === pieces.length - 1) at = text.length - piece.length;
    if (at < from || !text.startsWith(piece, at)) return -1;
    from = at + piece.length;
    return at;
  });
}

export function matchesPattern(text: string, pieces: readonly string[]): boolean {
  return pieces.length === 1 ? text === pieces[0] : !positionsOf(text, pieces).includes(-1);
}

const escapeOf = (character: string): string =>
  ESCAPES[character] ?? `\\x${hexDigits(character.charCodeAt(0), 2)}`;

const escaped = (text: string): string => text.replace(/[^ -[\]-~]/g, escapeOf);

/** A name or a message as one line that cannot drive a terminal. */
export const plainText = (text: string): string => text.replace(/\p{Cc}/gu, escapeOf);

/** Shows control characters, and keeps the lines apart. */
export function visibleText(text: string): string {
  return text
    .split(/(?<=\n)/)
    .map(escaped)
    .join('\n');
}

export function quoted(text: string): string {
  if (text === '') return 'nothing';
  if (text.length <= 2 * ENDS_QUOTED) return `"${escaped(text)}"`;
  return `"${escaped(text.slice(0, ENDS_QUOTED))}" … "${escaped(text.slice(-ENDS_QUOTED))}"`;
}

/** Fills the gaps from the actual text where it can, so that a comparison marks only what is wrong. */
export function patternText(pieces: readonly string[], actual: string): string {
  const positions = positionsOf(actual, pieces);
  const parts = pieces.map((piece, index) => {
    const [before = -1, at = -1] = [positions[index - 1], positions[index]];
    if (index === 0) return piece;
    return (
      (before < 0 || at < 0 ? '...' : actual.slice(before + (pieces[index - 1]?.length ?? 0), at)) + piece
    );
  });
  return visibleText(parts.join(''));
}
