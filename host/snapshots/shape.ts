// Checks a saved state against that of a new machine of the same configuration, so that restoring it
// cannot put into the emulator anything that running could not.
import { ANALOG_SUBSYSTEMS } from '../../core/devices/analog-input';
import { LEVEL_COUNT } from '../../core/isa/assignments';
import type { CallState } from '../../core/machine/call-frames';
import type { Input } from '../../core/machine/inputs';
import type { Machine, Snapshot } from '../../core/machine/machine';
import { ByteQueue } from '../../core/media/byte-queue';
import { MediumError } from '../../core/media/medium';
import { Pack } from '../../core/media/pack';
import { Reel } from '../../core/media/reel';
import { isRecord } from '../json';

type Check = (value: unknown, place: string) => void;

function demand(holds: boolean, place: string): asserts holds {
  if (!holds) throw new MediumError(`${place} is not as a machine would have it`);
}

const isNumber = (value: unknown): value is number =>
  typeof value === 'number' && (value === Infinity || Math.abs(value) < 2 ** 53);
const isWithin = (value: unknown, limit: number) =>
  Number.isInteger(value) && Number(value) >= 0 && Number(value) < limit;

const passing =
  (test: (value: unknown) => boolean): Check =>
  (value, place) => {
    demand(test(value), place);
  };
const optional =
  (check: Check): Check =>
  (value, place) => {
    if (value !== undefined) check(value, place);
  };
const below = (limit: number) => passing((value) => isWithin(value, limit));
const like =
  (model: unknown): Check =>
  (value, place) => {
    checkLike(model, value, place);
  };
const listOf =
  (check: Check, most = Infinity): Check =>
  (value, place) => {
    demand(Array.isArray(value) && value.length <= most, place);
    value.forEach((item, index) => {
      check(item, `${place}[${index}]`);
    });
  };

const WORD = below(0x10000);
const COUNT = below(2 ** 53);
const WORDS = passing((value) => value instanceof Uint16Array);
const FRAMES = listOf(
  like({ level: 0, device: 0, site: 0, firstReturn: 0, lastReturn: 0, isAsynchronous: true }),
  1024,
);

/** The inputs that a stimulus file can hold. */
const TIMED_INPUTS: Readonly<Record<string, object>> = {
  analog: { subsystem: '', channel: 0, volts: 0 },
  digital: { channel: 0, word: 0 },
  pulse: { line: 0 },
  interrupt: { level: 0 },
  parity: { address: 0 },
  power: { on: true },
  panel: { action: {} },
};

function checkTimedInput(value: unknown, place: string): void {
  demand(isRecord(value) && isNumber(value.time) && isRecord(value.input), place);
  const { kind } = value.input;
  demand(typeof kind === 'string' && Object.hasOwn(TIMED_INPUTS, kind), `${place}.input.kind`);
  checkLike(TIMED_INPUTS[kind], value.input, `${place}.input`);
}

/** The machine has what the input is meant for. */
function fits(input: Input, { computers, configuration: { devices } }: Machine): boolean {
  if ('processor' in input && !isWithin(input.processor ?? 0, computers.length)) return false;
  switch (input.kind) {
    case 'analog':
      return (
        devices.includes(input.subsystem) &&
        Object.hasOwn(ANALOG_SUBSYSTEMS, input.subsystem) &&
        input.channel < ANALOG_SUBSYSTEMS[input.subsystem].channels
      );
    case 'digital':
    case 'pulse':
      return devices.includes('interface');
    case 'panel': {
      const { action } = input;
      if ('press' in action) return typeof action.press === 'string';
      const isLever = action.set === 'run' || action.set === 'lock';
      return 'on' in action
        ? isLever && typeof action.on === 'boolean'
        : action.set === 'data' && isWithin(action.value, 0x10000);
    }
    case 'interrupt':
      return input.level < LEVEL_COUNT;
    default:
      return true;
  }
}

function checkDrive(value: unknown, place: string): void {
  // Devices 1 and 2 are the discs.
  demand(isRecord(value) && value.medium instanceof (/devices\[[12]\]/.test(place) ? Pack : Reel), place);
  const position =
    value.medium instanceof Pack ? { cylinder: 0, head: 0, sector: 0 } : { position: 0, distance: 0 };
  checkLike({ ...position, restsAt: 0 }, value, place);
}

/** Fields, by name, of which a new machine does not show all that they may hold. */
const SPECIAL: Readonly<Record<string, Check>> = {
  ...{ pr: WORD, site: WORD, now: COUNT, instructions: COUNT, entries: COUNT, next: COUNT, index: COUNT },
  ...{ length: below(2 ** 24), lead: below(1e9), select: below(64), unit: COUNT, level: WORD },
  ...{ word: WORD, channel: COUNT, line: COUNT, period: below(1e9), protectBoundary: below(32) },
  ...{ cylinder: COUNT, head: below(2), sector: COUNT, position: COUNT, distance: COUNT },
  lastCommand: optional(WORD),
  keyDueAt: optional(passing(isNumber)),
  tape: optional(passing((value) => value instanceof ByteQueue)),
  staleInstruction: optional(passing((value) => value === 'cleared' || isWithin(value, 0x10000))),
  held: passing((value) => isRecord(value) && Object.values(value).every(isNumber)),
  mode: passing((value) => value === 'printer' || value === 'keyboard' || value === 'reader'),
  phase: passing((value) => value === 'words' || value === 'closing'),
  badParity: listOf(WORD),
  record: WORDS,
  cards: listOf(WORDS),
  drives: listOf(optional(checkDrive), 4),
  inputs: listOf(checkTimedInput),
};

function checkLike(model: unknown, value: unknown, place: string): void {
  if (typeof model !== 'object' || model === null) {
    demand(typeof model === 'number' ? isNumber(value) : typeof value === typeof model, place);
    return;
  }
  demand(typeof value === 'object' && value?.constructor === model.constructor, place);
  if (model instanceof ByteQueue) return;
  if (Array.isArray(model) || ArrayBuffer.isView(model))
    demand((value as unknown[]).length === (model as unknown[]).length, place);
  if (ArrayBuffer.isView(model)) return;
  for (const [key, field] of Object.entries(model)) {
    const check = SPECIAL[key] ?? like(field);
    check(
      (value as Record<string, unknown>)[key],
      Array.isArray(model) ? `${place}[${key}]` : `${place}.${key}`,
    );
  }
  // Restoring copies whatever fields there are.
  const extra =
    'kind' in value || 'medium' in value || Object.keys(model).length === 0
      ? undefined
      : Object.keys(value).find((key) => !Object.hasOwn(model, key));
  demand(extra === undefined, `${place}.${extra}`);
}

/** A machine with the longest stimulus and deck has fewer. */
const MOST_VALUES = 10_000_000;

/** Parsing takes about a hundred bytes for each value, so a small file could otherwise exhaust memory. */
export function checkSize(json: Buffer): Buffer {
  let values = 0;
  for (const mark of ',[{') {
    const code = mark.charCodeAt(0);
    for (let at = json.indexOf(code); at >= 0; at = json.indexOf(code, at + 1))
      if (++values > MOST_VALUES) throw new MediumError(`it holds more than ${MOST_VALUES} values`);
  }
  return json;
}

/** Throws a MediumError that names the first field that is wrong. */
export function checkSnapshot(value: unknown, fresh: Machine): asserts value is Snapshot {
  checkLike(fresh.snapshot(), value, 'state');
  const { events, stimulus } = value as Snapshot;
  // An event that is long overdue would have to catch up, tick by tick.
  demand(
    events.due.every((due) => due >= events.now - 1e9),
    'state.events.due',
  );
  for (const { input } of stimulus.inputs) demand(fits(input, fresh), 'state.stimulus');
}

export interface SavedThread {
  readonly calls: CallState;
  readonly haltedAt?: number;
}

export function checkThreads(value: unknown): asserts value is SavedThread[] {
  listOf((thread, place) => {
    demand(isRecord(thread) && isRecord(thread.calls), place);
    const { stack, parked, ...counts } = thread.calls;
    optional(WORD)(thread.haltedAt, `${place}.haltedAt`);
    checkLike({ depth: 0, interruptDepth: 0, task: 0, hasTrapped: true }, counts, `${place}.calls`);
    FRAMES(stack, `${place}.calls.stack`);
    listOf((pair, inner) => {
      demand(Array.isArray(pair) && isNumber(pair[0]), inner);
      FRAMES(pair[1], inner);
    })(parked, `${place}.calls.parked`);
  }, 2)(value, 'threads');
}
