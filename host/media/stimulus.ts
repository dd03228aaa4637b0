// Stimulus files and output logs: CSV of time, signal, channel and value.
import { ANALOG_SUBSYSTEMS, type AnalogName } from '../../core/devices/analog-input';
import { conditionsOf, DEVICE_NAMES } from '../../core/devices/device-conditions';
import { INTERFACE_CHANNELS, PULSE_LINES } from '../../core/devices/interface-subsystem';
import { LEVEL_COUNT } from '../../core/isa/assignments';
import { hex, MEMORY_WORDS } from '../../core/isa/numbers';
import type { Input, StampedInput } from '../../core/system/inputs';
import { NumberFormat, Row } from './stimulus-row';
import { COLUMNS, parseTable } from './stimulus-table';

export const LOG_HEADER = `${COLUMNS.join(',')}\n`;
/** Nanoseconds stay exact for about 104 days. */
const LATEST_SECONDS = 9_000_000;

export function logLine(time: number, signal: 'analog' | 'digital', channel: number, value: number): string {
  return `${(time / 1e9).toFixed(7)},${signal},${channel},${signal === 'digital' ? hex(value) : value.toFixed(4)}\n`;
}

const analog =
  (subsystem: AnalogName) =>
  (row: Row): Input => ({
    kind: 'analog',
    subsystem,
    channel: row.channel(ANALOG_SUBSYSTEMS[subsystem].channels),
    volts: row.quantity('value', 'a number of volts'),
  });

function deviceCondition(row: Row): Input {
  const drive = row.name('channel');
  const conditions = conditionsOf(drive);
  if (conditions.length === 0)
    row.refuse('channel', `one of ${DEVICE_NAMES.join(', ')}, or a unit such as tape1`);
  const condition = conditions.find((each) => each === row.name('value'));
  return {
    kind: 'device',
    drive,
    condition: condition ?? row.refuse('value', `one of ${conditions.join(', ')} for ${drive}`),
  };
}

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
  ['device', deviceCondition],
]);

function inputOf(row: Row): StampedInput {
  const wanted = `0 to ${LATEST_SECONDS} seconds`;
  const seconds = row.quantity('time', wanted);
  if (seconds < 0 || seconds > LATEST_SECONDS) row.refuse('time', wanted);
  const read = SIGNALS.get(row.signal) ?? row.refuse('signal', `one of ${[...SIGNALS.keys()].join(', ')}`);
  // An address is followed by an unused value, and a value perhaps by a note, which may well be a number.
  if (row.signal === 'parity') row.checkNotSplit('channel', /^\d{3}$/);
  row.checkNotSplit('value', /^000$/);
  return { time: Math.round(seconds * 1e9), input: read(row) };
}

/**
 * The inputs in order of time; those of one instant keep the file's order. `warn` is told of a number that may
 * have a thousands separator. Without it, such a number is refused.
 */
export function parseStimulus(source: string, warn?: (message: string) => void): StampedInput[] {
  const table = parseTable(source, (cell) => SIGNALS.has(cell.toLowerCase()));
  const format = new NumberFormat(table, warn);
  return table.rows.map((row) => inputOf(new Row(row, format))).sort((a, b) => a.time - b.time);
}
