// A card deck as text: one line to a card. A card that is not plain text is `~raw` and then four octal
// digits for each column.
import { nameCharacter } from '../isa/characters';
import { CARD_COLUMNS, codeOfPunches, punchesOfCode } from './card-code';
import { MediumError } from './medium';

export const MAX_CARDS = 100_000;
const RAW = '~raw';

export function expandTabs(line: string): string {
  return line.split('\t').reduce((text, part) => text.padEnd(8 * Math.floor(text.length / 8) + 8) + part);
}

function columnsOf(line: string, refuse: (column: number, cause: string) => never): number[] {
  if (line.startsWith(RAW)) {
    const digits = line.slice(RAW.length);
    const bad = /^([0-7]{4})*/.exec(digits)?.[0].length ?? 0;
    if (bad < digits.length)
      refuse(RAW.length + bad + 1, `a ${RAW} card needs four octal digits for each column`);
    return (digits.match(/.{4}/g) ?? []).map((column) => parseInt(column, 8));
  }
  const foreign = /[^\t -~]/u.exec(line);
  if (foreign) refuse(foreign.index + 1, `${nameCharacter(foreign[0])} has no card code`);
  return Array.from(expandTabs(line), (character) => punchesOfCode(character.charCodeAt(0)));
}

/** `refuse` is given a column, from 1, and why the line cannot be punched. */
export function parseCard(line: string, refuse: (column: number, cause: string) => never): Uint16Array {
  const tooLong = `a card has ${CARD_COLUMNS} columns`;
  const trimmed = line.replaceAll('\f', '').trimEnd();
  if (trimmed.length > RAW.length + 4 * CARD_COLUMNS) refuse(CARD_COLUMNS + 1, tooLong);
  const columns = columnsOf(trimmed, refuse);
  if (columns.length > CARD_COLUMNS) refuse(CARD_COLUMNS + 1, tooLong);
  const card = new Uint16Array(CARD_COLUMNS);
  card.set(columns);
  return card;
}

export function parseDeck(text: string): Uint16Array[] {
  const lines = text.replaceAll('\x1a', '').split(/\r\n|\r|\n/, MAX_CARDS + 2);
  if (lines.at(-1) === '') lines.pop();
  if (lines.length > MAX_CARDS)
    throw new MediumError(`line ${MAX_CARDS + 1}: a deck has at most ${MAX_CARDS} cards`);
  return lines.map((line, index) =>
    parseCard(line, (column, cause) => {
      throw new MediumError(`line ${index + 1}, column ${column}: ${cause}`);
    }),
  );
}

/** A card that is `offset` in the stacker begins with a form feed, which reading ignores. */
export function cardLine(card: Uint16Array, offset = false): string {
  const columns = [...card.subarray(0, card.findLastIndex(Boolean) + 1)];
  const text = String.fromCharCode(...columns.map((punches) => codeOfPunches(punches) ?? 0));
  const isPlain = /^[ -~]*$/.test(text) && !text.startsWith(RAW);
  return `${offset ? '\f' : ''}${isPlain ? text : RAW + columns.map((punches) => punches.toString(8).padStart(4, '0')).join('')}\n`;
}
