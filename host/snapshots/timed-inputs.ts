// The shape of the stimulus in a saved machine: the inputs that a stimulus file can hold.
import { ANALOG_SUBSYSTEMS } from '../../core/devices/analog-input';
import { conditionsOf, DEVICE_CONDITIONS } from '../../core/devices/device-conditions';
import { LEVEL_COUNT } from '../../core/isa/assignments';
import type { Input } from '../../core/system/inputs';
import type { Machine } from '../../core/system/machine';
import {
  below,
  BOOLEAN,
  COUNT,
  type Decoder,
  fieldValues,
  listOf,
  NUMBER,
  oneOf,
  optional,
  passing,
  WORD,
} from './decoders';
import type { JsonReader } from './json-reader';

/** A stimulus has a million lines, and each halt in it becomes an input for both processors of a III/70. */
const MOST_INPUTS = 2_000_000;
const MOST_INPUT_FIELDS = 4;
const MOST_ACTION_FIELDS = 2;

const ACTION_FIELDS = fieldValues(
  {
    set: optional(oneOf('run', 'lock', 'data')),
    on: optional(BOOLEAN),
    value: optional(WORD),
    press: optional(oneOf('consoleInterrupt')),
  },
  MOST_ACTION_FIELDS,
);

function decodeAction(reader: JsonReader): object {
  const [set, on, value, press] = ACTION_FIELDS(reader);
  if (press !== undefined) return { press };
  if (set === 'data') return { set, value: value ?? reader.refuse('value') };
  return { set: set ?? reader.refuse('set'), on: on ?? reader.refuse('on') };
}

const INPUT_FIELDS = fieldValues(
  {
    kind: oneOf('panel', 'analog', 'digital', 'pulse', 'interrupt', 'parity', 'power', 'device'),
    processor: optional(COUNT),
    action: optional(decodeAction),
    subsystem: optional(oneOf(...Object.keys(ANALOG_SUBSYSTEMS))),
    channel: optional(COUNT),
    volts: optional(NUMBER),
    word: optional(WORD),
    line: optional(COUNT),
    level: optional(below(LEVEL_COUNT)),
    address: optional(WORD),
    on: optional(BOOLEAN),
    drive: optional((reader) => reader.string()),
    condition: optional(oneOf(...DEVICE_CONDITIONS)),
  },
  MOST_INPUT_FIELDS,
);

/** Each kind is built as a literal with only its own fields, which takes the least time and memory. */
function decodeInput(reader: JsonReader): object {
  const [
    kind,
    processor,
    action,
    subsystem,
    channel,
    volts,
    word,
    line,
    level,
    address,
    on,
    drive,
    condition,
  ] = INPUT_FIELDS(reader);
  // Only a voltage may be a fraction, which is slow to read.
  if (volts !== undefined && kind !== 'analog') reader.refuse('volts');
  const need = (value: unknown) => value ?? reader.refuse();
  const isForFirst = processor === undefined;
  switch (kind) {
    case 'panel':
      return isForFirst ? { kind, action: need(action) } : { kind, action: need(action), processor };
    case 'interrupt':
      return isForFirst ? { kind, level: need(level) } : { kind, level: need(level), processor };
    case 'parity':
      return isForFirst ? { kind, address: need(address) } : { kind, address: need(address), processor };
    case 'analog':
      return { kind, subsystem: need(subsystem), channel: need(channel), volts: need(volts) };
    case 'digital':
      return { kind, channel: need(channel), word: need(word) };
    case 'pulse':
      return { kind, line: need(line) };
    case 'device':
      return { kind, drive: need(drive), condition: need(condition) };
    default:
      return { kind, on: need(on) };
  }
}

/** The machine has what the input is meant for. */
function fits(input: Input, { computers, peripherals, configuration: { devices } }: Machine): boolean {
  if (input.kind === 'device')
    return peripherals.has(input.drive) && conditionsOf(input.drive).includes(input.condition);
  if (input.kind === 'analog')
    return devices.includes(input.subsystem) && input.channel < ANALOG_SUBSYSTEMS[input.subsystem].channels;
  if (input.kind === 'digital' || input.kind === 'pulse') return devices.includes('interface');
  return !('processor' in input) || (input.processor ?? 0) < computers.length;
}

export function timedInputsFor(machine: Machine): Decoder {
  const fields = fieldValues({
    time: COUNT,
    input: passing(decodeInput, (input) => fits(input as Input, machine)),
  });
  return listOf((reader) => {
    const [time, input] = fields(reader);
    return { time, input };
  }, MOST_INPUTS);
}
