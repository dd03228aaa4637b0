// What an assertion can read besides registers and memory. The editor offers and explains the same table.
import { INTERFACE_CHANNELS } from '../../devices/interface-subsystem';
import { LEVEL_COUNT } from '../../isa/assignments';
import { floatValue } from '../../isa/float';
import { signed } from '../../isa/numbers';
import type { Computer } from '../../machine/computer';
import { LATCHES } from '../../machine/interrupts';

export interface LevelRecord {
  readonly count: number;
  readonly worstLatency: number;
  /** When the request that it last answered was made. */
  readonly requestedAt: number;
}

/** The machine under test, with what has been measured on it. */
export interface Subject {
  readonly computer: Computer;
  readonly time: number;
  readonly mark: { readonly time: number; readonly instructions: number };
  level(level: number): LevelRecord;
  signal(signal: 'analog' | 'digital', channel: number): number;
}

/** How a value is shown. */
export type Unit = 'word' | 'time' | 'number';

export interface Operand {
  readonly value: number;
  /** The words from a register on, if it names one, and else from an address. */
  words(count: number): number[];
}

export interface Reading {
  readonly syntax: string;
  readonly meaning: string;
  readonly unit: Unit;
  /** Its operand is from 0 to one less than this. */
  readonly range?: number;
  read(subject: Subject, operand: Operand): number | boolean;
}

function reading(
  syntax: string,
  unit: Unit,
  meaning: string,
  read: Reading['read'],
  range?: number,
): Reading {
  return { syntax, unit, meaning, read, range };
}

const float = (length: 2 | 3) => (_: Subject, place: Operand) => {
  const [first = 0, second = 0, third] = place.words(length);
  return floatValue(length, first, second, third);
};

export const READINGS: readonly Reading[] = [
  reading('time()', 'time', 'Simulated time since the test began.', ({ time }) => time),
  reading(
    'elapsed()',
    'time',
    'Simulated time since the last MARK, or else since the test began.',
    ({ time, mark }) => time - mark.time,
  ),
  reading(
    'executed()',
    'number',
    'Instructions since the last MARK, or else since the test began.',
    ({ computer, mark }) => computer.processor.instructions - mark.instructions,
  ),
  reading(
    'overflow()',
    'number',
    '1 if the overflow latch is set.',
    ({ computer }) => computer.processor.registers.overflow,
  ),
  reading('signed(word)', 'number', 'The word as a number from -32768 to 32767.', (_, { value }) =>
    signed(value),
  ),
  reading('abs(value)', 'number', 'The value without its sign.', (_, { value }) => Math.abs(value)),
  reading('float(place)', 'number', 'The two-word float at a register or an address.', float(2)),
  reading('double(place)', 'number', 'The three-word float at a register or an address.', float(3)),
  ...LATCHES.map((latch) =>
    reading(
      `level(n).${latch}`,
      'number',
      `1 if the level's ${latch} latch is set.`,
      ({ computer }, { value }) => computer.interrupts.is(latch, value),
      LEVEL_COUNT,
    ),
  ),
  reading(
    'level(n).count',
    'number',
    'How often the level has interrupted since the last MARK.',
    (subject, { value }) => subject.level(value).count,
    LEVEL_COUNT,
  ),
  reading(
    'level(n).latency',
    'time',
    "The longest wait since the last MARK from the level's request to its handler's first instruction.",
    (subject, { value }) => subject.level(value).worstLatency,
    LEVEL_COUNT,
  ),
  reading(
    'level(n).since',
    'time',
    'The time since the request that the level last answered.',
    (subject, { value }) => subject.time - subject.level(value).requestedAt,
    LEVEL_COUNT,
  ),
  reading(
    'analog(channel)',
    'number',
    'The volts last sent to an analog output.',
    (subject, { value }) => subject.signal('analog', value),
    INTERFACE_CHANNELS,
  ),
  reading(
    'digital(channel)',
    'word',
    'The word last sent to a digital output.',
    (subject, { value }) => subject.signal('digital', value),
    INTERFACE_CHANNELS,
  ),
];

/** `TIME()`, `SIGNED(N)` or `LEVEL(N).COUNT`: a reading's name in upper case, whatever its operand. */
export const keyOfReading = ({ syntax }: Reading): string => syntax.replace(/\(\w+\)/, '(n)').toUpperCase();

const BY_KEY = new Map(READINGS.map((each) => [keyOfReading(each), each]));

export const readingWithKey = (key: string): Reading | undefined => BY_KEY.get(key);
