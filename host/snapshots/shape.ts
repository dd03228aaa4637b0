// Decodes a saved machine against the state of a new machine of the same configuration, so that restoring it
// cannot put into the emulator anything that running could not.
import { UNIT_COUNT } from '../../core/devices/drive-controller';
import { MEMORY_WORDS } from '../../core/isa/numbers';
import type { CallState } from '../../core/analysis/calls/call-frames';
import { type Configuration, configure, SETTINGS } from '../../core/system/configuration';
import { Machine, type Snapshot } from '../../core/system/machine';
import { ByteQueue } from '../../core/media/byte-queue';
import { MAX_CARDS } from '../../core/media/deck';
import { MediumError } from '../../core/media/medium';
import {
  ABSENT,
  below,
  binary,
  BOOLEAN,
  COUNT,
  type Decoder,
  listOf,
  NUMBER,
  oneOf,
  optional,
  passing,
  QUANTITY,
  record,
  someOf,
  tuple,
  WORD,
} from './decoders';
import { JsonReader } from './json-reader';
import { timedInputsFor } from './timed-inputs';

export interface SavedThread {
  readonly calls: CallState;
  readonly haltedAt?: number;
}

export interface SavedContent {
  readonly configuration: Configuration;
  readonly state: Snapshot;
  /** What the debugger knew of each processor; empty if the command line saved it. */
  readonly threads: readonly SavedThread[];
}

// These are limits of the format: what the call tracker kept when version 1 was defined.
const MOST_FRAMES = 1024;
const MOST_PARKED_STACKS = 64;
/** More than any setting has choices. */
const LONGEST_SETTING = 64;
const PANEL_SELECTIONS = 64;
/** A record as long as the longest tape. */
const MOST_RECORD_WORDS = 2 ** 25;
const DISC_ADDRESSES: readonly unknown[] = [1, 2];

const SCALAR: Decoder = (reader) => {
  if (reader.isAt('"')) return reader.string();
  return reader.isAt('t') || reader.isAt('f') ? BOOLEAN(reader) : reader.number();
};
/** `configure` checks the values. */
const CONFIGURATION = someOf(Object.keys(SETTINGS), (reader) =>
  (reader.isAt('[') ? listOf(SCALAR, LONGEST_SETTING) : SCALAR)(reader),
);

const WORDS = binary('$words');
const QUEUE = binary('$queue');
const DISC_DRIVE = record({
  medium: binary('$pack', '$packWritable'),
  cylinder: COUNT,
  head: below(32),
  sector: COUNT,
  restsAt: QUANTITY,
});
const TAPE_DRIVE = record({
  medium: binary('$reel', '$reelWritable'),
  position: COUNT,
  distance: COUNT,
  restsAt: QUANTITY,
});

/** Fields, by name, of which a new machine does not show all that they may hold. */
const SPECIAL: Readonly<Record<string, Decoder>> = {
  ...{ pr: WORD, now: COUNT, instructions: COUNT, entries: COUNT, next: COUNT, index: COUNT },
  ...{ lead: below(1e9), select: below(PANEL_SELECTIONS), unit: COUNT, level: WORD },
  ...{ line: COUNT, period: below(1e9), protectBoundary: below(32), length: below(MOST_RECORD_WORDS) },
  lastCommand: optional(WORD),
  keyDueAt: optional(QUANTITY),
  tape: optional(QUEUE),
  staleInstruction: optional((reader) => (reader.isAt('"') ? oneOf('cleared') : WORD)(reader)),
  held: someOf(
    Array.from({ length: PANEL_SELECTIONS }, (_, select) => `${select}`),
    QUANTITY,
  ),
  mode: oneOf('printer', 'keyboard', 'reader'),
  phase: oneOf('words', 'closing'),
  scan: oneOf('off', 'single', 'continuous'),
  restedUnits: below(2 ** UNIT_COUNT),
  untaken: optional(oneOf('keyboard', 'reader')),
  heldCommand: optional(WORD),
  heldAdvance: WORD,
  badParity: listOf(WORD, MEMORY_WORDS),
  record: WORDS,
  cards: listOf(WORDS, MAX_CARDS),
  drives: (reader) => {
    const isDisc = DISC_ADDRESSES.includes(reader.path.at(-2));
    return listOf(optional(isDisc ? DISC_DRIVE : TAPE_DRIVE), UNIT_COUNT)(reader);
  },
};

/** Version 1 lacks these fields of devices. They take the values that they have in a new machine. */
const ADDED_IN_VERSION_2 = [
  ...[
    'forcedStatus',
    'forcedFailure',
    'restedUnits',
    'scan',
    'preps',
    'fills',
    'initiateWord',
    'hadLongRecord',
  ],
  ...['heldCommand', 'offsets', 'fedAhead', 'heldAdvance', 'untaken', 'syncsWanted', 'hidesGeometry'],
];

/** The decoder of values that have the shape of `model`, but for the `special` fields and those `absent`. */
function like(
  model: unknown,
  special: Readonly<Record<string, Decoder>>,
  absent: readonly string[],
): Decoder {
  if (typeof model === 'number') return QUANTITY;
  if (typeof model === 'boolean') return BOOLEAN;
  if (typeof model !== 'object' || model === null) return ABSENT;
  if (model instanceof ByteQueue) return QUEUE;
  if (model instanceof Uint16Array) return passing(WORDS, ({ length }) => length === model.length);
  if (model instanceof Uint8Array) return passing(binary('$bytes'), ({ length }) => length === model.length);
  if (Array.isArray(model)) return tuple(Array.from(model, (item) => like(item, special, absent)));
  const fields = Object.entries(model).map(([key, field]: [string, unknown]): [string, Decoder] => {
    // A stimulus may give any voltage, however far beyond a converter's range.
    if (key === 'volts' && Array.isArray(field)) return [key, tuple(field.map(() => NUMBER))];
    return [key, absent.includes(key) ? ABSENT : (special[key] ?? like(field, special, absent))];
  });
  const decode = record(Object.fromEntries(fields));
  const defaults = Object.fromEntries(Object.entries(model).filter(([key]) => absent.includes(key)));
  return (reader) => ({ ...decode(reader), ...defaults });
}

const FRAMES = listOf(
  record({
    level: WORD,
    device: QUANTITY,
    site: WORD,
    firstReturn: QUANTITY,
    lastReturn: QUANTITY,
    isAsynchronous: BOOLEAN,
  }),
  MOST_FRAMES,
);
const CALLS = record({
  stack: FRAMES,
  depth: QUANTITY,
  interruptDepth: QUANTITY,
  task: QUANTITY,
  hasTrapped: BOOLEAN,
  parked: listOf(tuple([QUANTITY, FRAMES]), MOST_PARKED_STACKS),
});
const THREADS = listOf(record({ calls: CALLS, haltedAt: optional(WORD) }), 2);

function decodeState(reader: JsonReader, configuration: Configuration, version: number): Snapshot {
  const fresh = new Machine({ configuration });
  const special = { ...SPECIAL, inputs: timedInputsFor(fresh) };
  const state = like(fresh.snapshot(), special, version === 1 ? ADDED_IN_VERSION_2 : [])(reader) as Snapshot;
  // An event that is long overdue would have to catch up, tick by tick.
  const { due, now } = state.events;
  return due.every((time) => time >= now - 1e9) ? state : reader.refuse('events.due');
}

/** Throws a MediumError that names the first field that is wrong, or a ConfigurationError. */
export function decodeContent(json: Buffer, version: number): SavedContent {
  const reader = new JsonReader(json);
  let configuration: Configuration | undefined;
  const content = record({
    configuration: () => (configuration = configure(CONFIGURATION(reader))),
    state: () => {
      if (!configuration) throw new MediumError('it has no configuration before its state');
      return decodeState(reader, configuration, version);
    },
    threads: THREADS,
  })(reader);
  return reader.isAtEnd ? (content as unknown as SavedContent) : reader.refuse();
}
