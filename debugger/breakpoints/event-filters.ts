// The events that the Breakpoints view lists with tick boxes, and the choice of levels and devices for each.
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { DEVICE_COUNT, Level, LEVEL_COUNT } from '../../core/isa/assignments';
import { hex } from '../../core/isa/numbers';
import { TRAPS } from '../../core/analysis/calls/call-tracker';
import { UserError } from '../../host/user-error';
import type { Debuggee } from '../debuggee';
import { evaluateText } from '../expressions';
import { CHECK_FILTERS } from './checks';

const ANY = 'Levels and devices, such as: 6, device #A if R2 > 3';

const EVENTS = {
  entry: ['Interrupt entry', 'A level has been entered.', ANY],
  return: ['Interrupt return', 'CIR, CAR or RIA has ended a level.', ANY],
  trap: [
    'Trap',
    'Parity, protect, REX or an absent instruction, or floating overflow.',
    'Levels, such as: 2, 5',
  ],
  overflow: ['Overflow', 'An instruction has set the overflow latch.', 'A condition, such as: if PR > MAIN'],
  overrun: ['Device overrun', 'A device was not served in time.', 'Devices, such as: device 5'],
  lost: ['Lost request', 'A request came while the last one was pending.', ANY],
} as const;

export type MachineEvent = keyof typeof EVENTS;

export const MISTAKE_FILTER = 'mistake';

export const EVENT_FILTERS: Dap.ExceptionBreakpointsFilter[] = [
  {
    filter: MISTAKE_FILTER,
    label: 'Program mistakes',
    description:
      'An empty entry word, a level that is never ended, code that runs off its end, or a missing or full stack.',
    default: true,
  },
  ...Object.entries(CHECK_FILTERS).map(([filter, { label, description }]) => ({
    filter,
    label: `FORTRAN: ${label.toLowerCase()}`,
    description,
  })),
  ...Object.entries(EVENTS).map(([filter, [label, description, conditionDescription]]) => ({
    filter,
    label,
    description,
    supportsCondition: true,
    conditionDescription,
  })),
];

export interface EventChoice {
  readonly kind: 'event';
  readonly event: MachineEvent;
  /** With both lists empty, all are chosen. */
  readonly levels: readonly number[];
  readonly devices: readonly number[];
}

/** A filter's text is a list, then optionally `if` and a condition. A comparison alone is a condition. */
export function splitFilterText(text = ''): { list: string; condition: string } {
  const [, list, condition = ''] = /^(.*?)\bif\b(.*)$/is.exec(text) ?? [];
  if (list !== undefined) return { list, condition };
  return /[<>=!]|\blevel\(/i.test(text) ? { list: '', condition: text } : { list: text, condition: '' };
}

/** A level by its number, an expression, or a name such as `clock`. */
export function levelNamed(text: string, debuggee: Debuggee): number {
  const name = text.trim().replace(/^level\s+/i, '');
  const known = Object.entries(Level).find(([key]) => key.toLowerCase() === name.toLowerCase());
  const level = known?.[1] ?? evaluateText(name, debuggee).value;
  if (level < 0 || level >= LEVEL_COUNT) throw new UserError(`The levels are 0 to 31, not ${level}.`);
  if (!debuggee.computer.interrupts.has(level)) throw new UserError(`This machine has no level ${level}.`);
  return level;
}

function deviceNamed(text: string, debuggee: Debuggee): number {
  const { value } = evaluateText(text, debuggee);
  if (value < 1 || value >= DEVICE_COUNT) throw new UserError(`Device addresses are 1 to 63, not ${value}.`);
  if (!debuggee.computer.bus.device(value))
    throw new UserError(`This machine has no device ${hex(value, 2)}.`);
  return value;
}

export function eventChoice(filter: string, list: string, debuggee: Debuggee): EventChoice {
  if (!Object.hasOwn(EVENTS, filter))
    throw new UserError(`The events are ${Object.keys(EVENTS).join(', ')}, not "${filter}".`);
  const choice = {
    kind: 'event' as const,
    event: filter as MachineEvent,
    levels: [] as number[],
    devices: [] as number[],
  };
  for (const item of list.split(',').filter((each) => each.trim() !== '')) {
    if (filter === 'overflow') throw new UserError('Overflow takes only a condition, such as: if PR > MAIN');
    const device = /^\s*device\s(.*)/is.exec(item)?.[1] ?? (filter === 'overrun' ? item : undefined);
    if (device === undefined) choice.levels.push(levelNamed(item, debuggee));
    else choice.devices.push(deviceNamed(device, debuggee));
  }
  if (
    filter === 'trap' &&
    (choice.devices.length > 0 || choice.levels.some((level) => !TRAPS.includes(level)))
  )
    throw new UserError(`Only levels ${TRAPS.join(', ')} are traps. Interrupt entry watches the others.`);
  return choice;
}
