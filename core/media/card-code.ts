// The card code of Appendix B. A column is 12 bits: rows 12, 11, 0, then 1 to 9, from the top bit down.

export const CARD_COLUMNS = 80;

/** The punches of ASCII codes 00 to 7F, sixteen to a line; a blank has none. */
const ASCII_PUNCHES = `
  12-0-9-8-1 12-9-1 12-9-2 12-9-3 9-7 0-9-8-5 0-9-8-6 0-9-8-7 11-9-6 12-9-5 0-9-5 12-9-8-3 12-9-8-4 12-9-8-5 12-9-8-6 12-9-8-7
  12-11-9-8-1 11-9-1 11-9-2 11-9-3 9-8-4 9-8-5 9-2 0-9-6 11-9-8 11-9-8-1 9-8-7 0-9-7 11-9-8-4 11-9-8-5 11-9-8-6 11-9-8-7
  none 12-8-7 8-7 8-3 11-8-3 0-8-4 12 8-5 12-8-5 11-8-5 11-8-4 12-8-6 0-8-3 11 12-8-3 0-1
  0 1 2 3 4 5 6 7 8 9 8-2 11-8-6 12-8-4 8-6 0-8-6 0-8-7
  8-4 12-1 12-2 12-3 12-4 12-5 12-6 12-7 12-8 12-9 11-1 11-2 11-3 11-4 11-5 11-6
  11-7 11-8 11-9 0-2 0-3 0-4 0-5 0-6 0-7 0-8 0-9 12-8-2 0-8-2 11-8-2 11-8-7 0-8-5
  8-1 12-0-1 12-0-2 12-0-3 12-0-4 12-0-5 12-0-6 12-0-7 12-0-8 12-0-9 12-11-1 12-11-2 12-11-3 12-11-4 12-11-5 12-11-6
  12-11-7 12-11-8 12-11-9 11-0-2 11-0-3 11-0-4 11-0-5 11-0-6 11-0-7 11-0-8 11-0-9 12-0 12-11 11-0 11-0-1 12-9-7`;

const ROWS = ['12', '11', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9'];
const ROWS_1_TO_7 = 0x1fc;

function buildTable(): number[] {
  const bitOf = (row: string) => (row === 'none' ? 0 : 0x800 >> ROWS.indexOf(row));
  const ascii = ASCII_PUNCHES.trim()
    .split(/\s+/)
    .map((rows) => rows.split('-').reduce((punches, row) => punches | bitOf(row), 0));
  // 256 columns have at most one punch in rows 1-7. Codes 80 to FF take those that ASCII leaves, in order.
  const taken = new Set(ascii);
  const isFree = (punches: number) => {
    const digits = punches & ROWS_1_TO_7;
    return (digits & (digits - 1)) === 0 && !taken.has(punches);
  };
  return [...ascii, ...Array.from({ length: 0x1000 }, (_, punches) => punches).filter(isFree)];
}

// Made when first wanted, since most runs have no cards.
let punchesByCode: readonly number[] | undefined;
let codesByPunches: ReadonlyMap<number, number> | undefined;

const table = () => (punchesByCode ??= buildTable());

export function punchesOfCode(code: number): number {
  return table()[code] ?? 0;
}

export function codeOfPunches(punches: number): number | undefined {
  return (codesByPunches ??= new Map(table().map((each, code) => [each, code]))).get(punches);
}

/** A way to turn a column into a byte and back. A column with two punches in rows 1-7 has no byte. */
export interface CardCode {
  readonly punchesOf: (code: number) => number;
  readonly codeOf: (punches: number) => number | undefined;
}

/** Rows 12, 11 and 0 in 80, 40 and 20; the number of a row from 1 to 7 in 1C; rows 8 and 9 in 02 and 01. */
const COMPRESSED: CardCode = {
  punchesOf(code) {
    const row = (code >> 2) & 7;
    return ((code & 0xe0) << 4) | (row === 0 ? 0 : 0x200 >> row) | (code & 3);
  },
  codeOf(punches) {
    const digits = punches & ROWS_1_TO_7;
    if (digits & (digits - 1)) return undefined;
    const row = digits === 0 ? 0 : 9 - Math.log2(digits);
    return ((punches >> 4) & 0xe0) | (row << 2) | (punches & 3);
  },
};

export const CARD_CODES = {
  standard: { punchesOf: punchesOfCode, codeOf: codeOfPunches },
  compressed: COMPRESSED,
} satisfies Record<string, CardCode>;

export type CardCodeName = keyof typeof CARD_CODES;
