// Launch settings, checked before anything depends on them.
import path from 'node:path';
import { fitsWord, parseNumber } from '../core/isa/numbers';
import { isRecord } from '../host/json';
import { type Attachment, type Attachments, isPort } from '../host/media/drives';
import { parseSpeed, type Speed } from '../host/pace';
import { shippedProgram } from '../host/software';
import { UserError } from '../host/user-error';

export interface LaunchSettings {
  /** With `fill` or `snapshot` it is optional, and gives only source and symbols. */
  readonly program?: string;
  readonly second?: string;
  /** The name of the test in `program` to run in its place. */
  readonly test?: string;
  /** The machine starts halted, for a program to be toggled in or filled from its panel. */
  readonly empty: boolean;
  readonly fill?: number;
  readonly snapshot?: string;
  /** `true` is exact. */
  readonly profile: boolean | 'sampled';
  readonly cwd: string;
  readonly machine: object;
  readonly stopOnEntry: boolean;
  readonly noDebug: boolean;
  readonly switches: number;
  readonly attach: Attachments;
  readonly speed: Speed;
  readonly historyMegabytes: number;
  /** Set by our extension. */
  readonly inWorkbench: boolean;
  readonly console: 'terminal' | 'debugConsole';
}

function refuse(name: string, wanted: string, value: unknown): never {
  const found = value === undefined ? 'it is missing' : `it is ${JSON.stringify(value)}`;
  throw new UserError(`The launch setting "${name}" must be ${wanted}, but ${found}.`);
}

function flag(name: string, value: unknown = false): boolean {
  return typeof value === 'boolean' ? value : refuse(name, 'true or false', value);
}

function word(name: string, value: unknown = 0): number {
  const number = typeof value === 'string' ? parseNumber(value.trim()) : value;
  if (typeof number === 'number' && Number.isInteger(number) && fitsWord(number)) return number & 0xffff;
  return refuse(name, 'a number from -32768 to 65535, or text such as "#00FF"', value);
}

function megabytes(name: string, value: unknown = 256): number {
  return typeof value === 'number' && value >= 1 && value <= 2048
    ? value
    : refuse(name, 'a number from 1 to 2048', value);
}

function text(name: string, value: unknown, wanted: string): string {
  return typeof value === 'string' && value.trim() !== '' ? value : refuse(name, wanted, value);
}

export function readLaunchArguments(received: unknown): LaunchSettings {
  const given = isRecord(received) ? received : {};
  const {
    attach = {},
    machine = {},
    console = 'debugConsole',
    cwd = '.',
    program,
    second,
    fill,
    snapshot,
    profile = false,
  } = given;
  const folder = text('cwd', cwd, 'the path of a folder');
  const file = (name: string, value: unknown) =>
    path.resolve(folder, text(name, value, 'the path of a file'));
  const programFile = (name: string, value: unknown) =>
    shippedProgram(text(name, value, 'the path of a file'), folder) ?? file(name, value);
  const empty = flag('empty', given.empty);
  const attachment = (drive: string, value: unknown): Attachment => {
    const { path: at, writable } = isRecord(value) ? value : { path: value, writable: false };
    return {
      path: typeof at === 'string' && isPort(drive, at) ? at : file(`attach.${drive}`, at),
      writable: flag(`attach.${drive}.writable`, writable),
    };
  };
  if (!isRecord(attach)) refuse('attach', 'an object such as {"printer": "pages.txt"}', attach);
  if (!isRecord(machine)) refuse('machine', 'an object such as {"memory": "8K"}', machine);
  if (console !== 'terminal' && console !== 'debugConsole')
    refuse('console', '"terminal" or "debugConsole"', console);
  if (typeof profile !== 'boolean' && profile !== 'sampled')
    refuse('profile', 'true, false or "sampled"', profile);
  return {
    program:
      program === undefined && (fill !== undefined || snapshot !== undefined || empty)
        ? undefined
        : programFile('program', program),
    second: second === undefined ? undefined : programFile('second', second),
    test: given.test === undefined ? undefined : text('test', given.test, 'the name of a test'),
    empty,
    fill: fill === undefined ? undefined : word('fill', fill),
    cwd: folder,
    snapshot: snapshot === undefined ? undefined : file('snapshot', snapshot),
    profile,
    inWorkbench: flag('inWorkbench', given.inWorkbench),
    stopOnEntry: flag('stopOnEntry', given.stopOnEntry),
    noDebug: flag('noDebug', given.noDebug),
    switches: word('switches', given.switches),
    speed: parseSpeed(given.speed ?? (given.test === undefined ? 'auto' : 'unthrottled')),
    historyMegabytes: megabytes('historyMegabytes', given.historyMegabytes),
    machine,
    attach: Object.fromEntries(
      Object.entries(attach).map(([drive, value]) => [drive, attachment(drive, value)]),
    ),
    console,
  };
}
