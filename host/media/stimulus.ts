// Stimulus files and output logs: CSV of time, signal, channel and value.
import { ANALOG_SUBSYSTEMS, type AnalogName } from '../../core/devices/analog-input';
import { INTERFACE_CHANNELS, PULSE_LINES } from '../../core/devices/interface-subsystem';
import { LEVEL_COUNT } from '../../core/isa/assignments';
import { fitsWord, hex, MEMORY_WORDS, parseNumber } from '../../core/isa/numbers';
import type { Input, StampedInput } from '../../core/machine/inputs';
import { MediumError } from '../../core/media/medium';
import { parseCsv } from './csv';

const COLUMNS = ['time', 'signal', 'channel', 'value'] as const;
type Column = (typeof COLUMNS)[number];

export const LOG_HEADER = `${COLUMNS.join(',')}\n`;
/** Nanoseconds stay exact for about 104 days. */
const LATEST_SECONDS = 9_000_000;
const MOST_LINES = 1_000_000;
const LONGEST_LINE = 10_000;

export function logLine(time: number, signal: 'analog' | 'digital', channel: number, value: number): string {
  return `${(time / 1e9).toFixed(7)},${signal},${channel},${signal === 'digital' ? hex(value) : value.toFixed(4)}\n`;
}

/** One line of the file, read a column at a time. */
class Row {
  constructor(
    private readonly cells: Readonly<Record<Column, string>>,
    private readonly line: number,
    private readonly decimalComma: boolean,
  ) {}

  get signal(): string {
    return this.cells.signal.toLowerCase();
  }

  refuse(column: Column, wanted: string): never {
    const found =
      this.cells[column] === '' ? 'it is empty' : `it is ${JSON.stringify(this.cells[column].slice(0, 40))}`;
    throw new MediumError(`line ${this.line}: the ${column} must be ${wanted}, but ${found}`);
  }

  decimal(column: Column, wanted: string): number {
    const text = this.cells[column].replace('\u2212', '-').replace(',', this.decimalComma ? '.' : ',');
    const value = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : NaN;
    return Number.isFinite(value) ? value : this.refuse(column, wanted);
  }

  whole(column: Column, wanted: string): number {
    const value = parseNumber(this.cells[column]) ?? this.decimal(column, wanted);
    return Number.isInteger(value) ? value : this.refuse(column, wanted);
  }

  channel(count: number): number {
    const wanted = `0 to ${count - 1} for ${this.signal}`;
    const channel = this.whole('channel', wanted);
    return channel >= 0 && channel < count ? channel : this.refuse('channel', wanted);
  }

  word(): number {
    const word = this.whole('value', 'a word');
    return fitsWord(word) ? word & 0xffff : this.refuse('value', 'a word');
  }

  isOn(): boolean {
    if (/^(1([.,]0+)?|on|true)$/i.test(this.cells.value)) return true;
    return /^(0([.,]0+)?|off|false)$/i.test(this.cells.value)
      ? false
      : this.refuse('value', '1 (on) or 0 (off)');
  }
}

const analog =
  (subsystem: AnalogName) =>
  (row: Row): Input => ({
    kind: 'analog',
    subsystem,
    channel: row.channel(ANALOG_SUBSYSTEMS[subsystem].channels),
    volts: row.decimal('value', 'a number of volts'),
  });

const SIGNALS = new Map<string, (row: Row) => Input>([
  ['analog', analog('analog')],
  ['widerange', analog('widerange')],
  ['relay', analog('relay')],
  ['digital', (row) => ({ kind: 'digital', channel: row.channel(INTERFACE_CHANNELS), word: row.word() })],
  ['pulse', (row) => ({ kind: 'pulse', line: row.channel(PULSE_LINES) })],
  ['interrupt', (row) => ({ kind: 'interrupt', level: row.channel(LEVEL_COUNT) })],
  ['parity', (row) => ({ kind: 'parity', address: row.channel(MEMORY_WORDS) })],
  ['switches', (row) => ({ kind: 'panel', action: { set: 'data', value: row.word() } })],
  ['console', () => ({ kind: 'panel', action: { press: 'consoleInterrupt' } })],
  ['key', (row) => ({ kind: 'panel', action: { set: 'lock', on: row.isOn() } })],
  ['halt', () => ({ kind: 'panel', action: { set: 'run', on: false } })],
  ['power', (row) => ({ kind: 'power', on: row.isOn() })],
]);

function inputOf(row: Row): StampedInput {
  const wanted = `0 to ${LATEST_SECONDS} seconds`;
  const seconds = row.decimal('time', wanted);
  if (seconds < 0 || seconds > LATEST_SECONDS) row.refuse('time', wanted);
  const read = SIGNALS.get(row.signal) ?? row.refuse('signal', `one of ${[...SIGNALS.keys()].join(', ')}`);
  return { time: Math.round(seconds * 1e9), input: read(row) };
}

function checkSize(text: string): void {
  for (let line = 1, start = 0; start < text.length; line++) {
    const end = text.indexOf('\n', start) + 1 || text.length + 1;
    if (line > MOST_LINES) throw new MediumError(`line ${line}: a stimulus has at most ${MOST_LINES} lines`);
    if (end - 1 - start > LONGEST_LINE)
      throw new MediumError(`line ${line}: a line has at most ${LONGEST_LINE} characters`);
    start = end;
  }
}

/** The inputs in order of time; those of one instant keep the file's order. */
export function parseStimulus(source: string): StampedInput[] {
  // A comment needs its blank: a spreadsheet's #N/A must not make a line vanish.
  const text = source
    .replaceAll('\x1a', '')
    .replace(/\r\n?/g, '\n')
    .replace(/^#+([ \t].*)?$/gm, '');
  checkSize(text);
  // The separator is whichever follows the word "time", or a time, first.
  const delimiter =
    /^[ "]*(?:time|signal|channel|value|\d+,\d+(?=[ "]*[;\t])|[\d.]+)[ "]*([,;\t])/im.exec(text)?.[1] ?? ',';
  const records = parseCsv(text, delimiter);
  const namesOf = (record: readonly string[]) => record.map((cell) => cell.toLowerCase());
  const header = records.findIndex(({ cells: record }) =>
    COLUMNS.every((column) => namesOf(record).includes(column)),
  );
  const names = namesOf(records[header]?.cells ?? [...COLUMNS]);
  // Above a header only titles may stand.
  const body = records.filter(
    ({ cells: record }, index) => index > header || (index < header && record.filter(Boolean).length > 1),
  );
  const inputs = body.map(({ cells: record, line }) => {
    if (record.slice(names.length).some(Boolean)) {
      throw new MediumError(`line ${line}: it has more cells than ${names.join(', ')}`);
    }
    const cells = Object.fromEntries(COLUMNS.map((column) => [column, record[names.indexOf(column)] ?? '']));
    return inputOf(new Row(cells as Record<Column, string>, line, delimiter !== ','));
  });
  return inputs.sort((a, b) => a.time - b.time);
}
