// The layout of a stimulus file, as spreadsheets save it and people type it: its separator, header and comments.
import type PapaParse from 'papaparse';
import { MediumError } from '../../core/media/medium';

export const COLUMNS = ['time', 'signal', 'channel', 'value'] as const;
export type Column = (typeof COLUMNS)[number];

const DELIMITERS = [',', ';', '\t'] as const;
const MOST_LINES = 1_000_000;
const LONGEST_LINE = 10_000;
/** The separator is chosen from this much of the text, not counting comments and blank lines. */
const SAMPLE_CHARACTERS = 4 * LONGEST_LINE;

/** What a header may put after each column's name, and the factor that turns it into seconds or volts. */
const UNITS: Readonly<Record<Column, ReadonlyMap<string, number>>> = {
  time: new Map([
    ...['s', 'sec', 'secs', 'second', 'seconds'].map((unit) => [unit, 1] as const),
    ...['ms', 'msec', 'milliseconds'].map((unit) => [unit, 1e-3] as const),
    ...['us', '\u00b5s', '\u03bcs', 'usec', 'microseconds'].map((unit) => [unit, 1e-6] as const),
    ...['ns', 'nsec', 'nanoseconds'].map((unit) => [unit, 1e-9] as const),
    ...['min', 'minutes'].map((unit) => [unit, 60] as const),
  ]),
  signal: new Map([['name', 1]]),
  channel: new Map(['#', 'no', 'no.', 'number'].map((unit) => [unit, 1])),
  value: new Map([
    ...['v', 'volt', 'volts'].map((unit) => [unit, 1] as const),
    ...['mv', 'millivolts'].map((unit) => [unit, 1e-3] as const),
  ]),
};

export interface TableRow {
  readonly cells: readonly string[];
  /** Where it ends, from 1. */
  readonly line: number;
}

export interface Table {
  readonly delimiter: string;
  /** The index of each column's cell in a row. */
  readonly places: Readonly<Record<Column, number>>;
  /** What each column's numbers are multiplied by. */
  readonly factors: Readonly<Record<Column, number>>;
  readonly rows: readonly TableRow[];
}

type IsSignal = (cell: string) => boolean;

const byColumn = <Value>(valueOf: (column: Column) => Value) =>
  Object.fromEntries(COLUMNS.map((column) => [column, valueOf(column)])) as Record<Column, Value>;

function checkSize(text: string): void {
  for (let line = 1, start = 0; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length + 1;
    if (line > MOST_LINES) throw new MediumError(`line ${line}: a stimulus has at most ${MOST_LINES} lines`);
    if (end - 1 - start > LONGEST_LINE)
      throw new MediumError(`line ${line}: a line has at most ${LONGEST_LINE} characters`);
    start = end;
  }
}

/** The rows that are not blank, up to the first with bad quotes, whose line is then `badLine`. */
function parseCsv(source: string, delimiter: string): { rows: TableRow[]; badLine?: number } {
  // Loaded here so that a run without a stimulus does not wait for it.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  const { parse } = require('papaparse') as typeof PapaParse;
  // People type a blank between a separator and a quote, where the library wants none.
  const text = `${source.replace(new RegExp(`(^|${delimiter})[^\\S\n${delimiter}]+"`, 'gm'), '$1"')}\n`;
  const rows: TableRow[] = [];
  let badLine: number | undefined;
  let line = 0;
  let at = 0;
  parse<string[]>(text, {
    delimiter,
    newline: '\n',
    step({ data, errors, meta }, parser) {
      if (errors.length > 0) {
        badLine = line + 1;
        parser.abort();
        return;
      }
      for (; at < meta.cursor; line++) at = text.indexOf('\n', at) + 1;
      const cells = data.map((cell) => cell.trim());
      if (cells.some(Boolean)) rows.push({ cells, line });
    },
  });
  return { rows, badLine };
}

/** The unit after a column's name, as in `time (ms)`, `time [ms]` or `time_ms`. Undefined for another name. */
function unitOf(cell: string, column: Column): string | undefined {
  const name = cell.toLowerCase();
  if (!name.startsWith(column)) return undefined;
  const rest = name.slice(column.length);
  const bare = /^(?:\s+in\s|[\s_/,-])+(\S+)$/.exec(rest.slice(0, 40))?.[1];
  if (bare !== undefined && UNITS[column].has(bare)) return bare;
  return rest === '' ? '' : /^\s*[([](.*)[)\]]$/.exec(rest)?.[1]?.trim();
}

/** The index of a column in a header, or -1. The plain name goes before one with a unit. */
function placeOf(column: Column, cells: readonly string[]): number {
  const plain = cells.findIndex((cell) => cell.toLowerCase() === column);
  return plain >= 0 ? plain : cells.findIndex((cell) => unitOf(cell, column) !== undefined);
}

const isHeader = ({ cells }: TableRow): boolean =>
  cells.some((cell) => /^signal/i.test(cell)) && COLUMNS.every((column) => placeOf(column, cells) >= 0);

const namedCount = ({ cells }: TableRow): number =>
  COLUMNS.filter((column) => placeOf(column, cells) >= 0).length;

/** The separator that makes cells of the most column and signal names, or failing that the most cells. */
function delimiterOf(text: string, isSignal: IsSignal): string {
  const sample = text.replace(/\n\n+/g, '\n').slice(0, SAMPLE_CHARACTERS);
  const scored = DELIMITERS.map((delimiter) => {
    const rows = parseCsv(sample, delimiter).rows.filter(({ cells }) => cells.length > 1);
    const names = rows.reduce((sum, row) => sum + namedCount(row) + Number(row.cells.some(isSignal)), 0);
    return { delimiter, names, width: rows[0]?.cells.length ?? 0 };
  });
  return scored.sort((a, b) => b.names - a.names || b.width - a.width)[0]?.delimiter ?? ',';
}

/** A row with a signal or that begins with a number is meant as an input, even if it is a bad one. */
const isInput = ({ cells }: TableRow, isSignal: IsSignal): boolean =>
  cells.filter(Boolean).length > 1 && (cells.some(isSignal) || /^[-+.]?\d[\d.,]*$/.test(cells[0] ?? ''));

/** Refuses a file that has no whole header, if its first rows show that it needs one. */
function checkHeaderless(rows: readonly TableRow[], isSignal: IsSignal): void {
  const first = rows.find((row) => isInput(row, isSignal));
  const header = rows
    .slice(0, first && rows.indexOf(first))
    .findLast(({ cells }) => cells.filter(Boolean).length > 1 && !cells.some((cell) => /^[#\d]/.test(cell)));
  if (header) {
    const missing = COLUMNS.filter((column) => placeOf(column, header.cells) < 0);
    throw new MediumError(
      `line ${header.line}: the header has no ${missing.join(' or ')} column. It must name ${COLUMNS.join(', ')}`,
    );
  }
  const place = first?.cells.findIndex(isSignal) ?? -1;
  if (first && place >= 0 && place !== COLUMNS.indexOf('signal'))
    throw new MediumError(
      `line ${first.line}: the signal is in column ${place + 1}. Add a header, or put the columns in the order ${COLUMNS.join(', ')}`,
    );
}

function factorOf(column: Column, { cells, line }: TableRow): number {
  const unit = unitOf(cells[placeOf(column, cells)] ?? '', column) ?? '';
  const factor = unit === '' ? 1 : UNITS[column].get(unit);
  if (factor !== undefined) return factor;
  throw new MediumError(
    `line ${line}: the header gives the ${column} the unit ${JSON.stringify(unit.slice(0, 40))}, which is not one of ${[...UNITS[column].keys()].join(', ')}`,
  );
}

const startsComment = (cell = ''): boolean => /^#+(\s|$)/.test(cell);

/** A comment that a spreadsheet has quoted, padded with separators, or moved along with the time column. */
function isComment({ cells }: TableRow, timePlace: number, isSignal: IsSignal): boolean {
  // A spreadsheet shows ### for a number that does not fit, which must not make an input vanish.
  if (/^#+\s/.test(cells[timePlace] ?? '')) return true;
  return (startsComment(cells.find(Boolean)) || startsComment(cells[timePlace])) && !cells.some(isSignal);
}

export function parseTable(source: string, isSignal: IsSignal): Table {
  // A comment needs its blank: a spreadsheet's #N/A must not make a line vanish. It may hold stray quotes.
  const text = source
    .replaceAll('\x1a', '')
    .replace(/\r\n?/g, '\n')
    .replace(/^sep=.$/im, '')
    .replace(/^#+([ \t].*)?$/gm, '');
  checkSize(text);
  const delimiter = delimiterOf(text, isSignal);
  const { rows: all, badLine } = parseCsv(text, delimiter);
  if (badLine !== undefined)
    throw new MediumError(`line ${badLine}: a cell's quotes are not closed, or have text after them`);

  const header = all.find(isHeader);
  const names = header?.cells ?? COLUMNS;
  const places = byColumn((column) => placeOf(column, names));
  const factors = byColumn((column) => (header ? factorOf(column, header) : 1));
  const isTitle = (row: TableRow) =>
    header !== undefined && row.line < header.line && !isInput(row, isSignal);
  const repeatsHeader = ({ cells }: TableRow) =>
    cells[places.signal] === names[places.signal] && names.every((name, place) => cells[place] === name);
  const rows = all.filter(
    (row) => !isTitle(row) && !repeatsHeader(row) && !isComment(row, places.time, isSignal),
  );
  if (!header) checkHeaderless(rows, isSignal);
  const long = rows.find(({ cells }) => cells.findLastIndex(Boolean) >= names.length);
  if (long) throw new MediumError(`line ${long.line}: it has more cells than ${names.join(', ')}`);
  return { delimiter, places, factors, rows };
}
