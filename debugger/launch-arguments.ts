// Launch settings, checked before anything depends on them.
import path from 'node:path';
import { fitsWord, parseNumber } from '../core/isa/numbers';
import { UserError } from '../host/user-error';

export interface LaunchSettings {
  readonly program: string;
  readonly stopOnEntry: boolean;
  readonly noDebug: boolean;
  readonly switches: number;
  readonly attach: Readonly<Record<string, string>>;
  readonly console: 'terminal' | 'debugConsole';
}

function refuse(name: string, wanted: string, value: unknown): never {
  const found = value === undefined ? 'it is missing' : `it is ${JSON.stringify(value)}`;
  throw new UserError(`The launch setting "${name}" must be ${wanted}, but ${found}.`);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function flag(name: string, value: unknown = false): boolean {
  return typeof value === 'boolean' ? value : refuse(name, 'true or false', value);
}

function word(name: string, value: unknown = 0): number {
  const number = typeof value === 'string' ? parseNumber(value.trim()) : value;
  if (typeof number === 'number' && Number.isInteger(number) && fitsWord(number)) return number & 0xffff;
  return refuse(name, 'a number from -32768 to 65535, or text such as "#00FF"', value);
}

function text(name: string, value: unknown, wanted: string): string {
  return typeof value === 'string' && value.trim() !== '' ? value : refuse(name, wanted, value);
}

export function readLaunchArguments(received: unknown): LaunchSettings {
  const given = isRecord(received) ? received : {};
  const { attach = {}, console = 'debugConsole', cwd = '.' } = given;
  const folder = text('cwd', cwd, 'the path of a folder');
  const file = (name: string, value: unknown) =>
    path.resolve(folder, text(name, value, 'the path of a file'));
  if (!isRecord(attach)) refuse('attach', 'an object such as {"keyboard": "input.txt"}', attach);
  if (console !== 'terminal' && console !== 'debugConsole')
    refuse('console', '"terminal" or "debugConsole"', console);
  return {
    program: file('program', given.program),
    stopOnEntry: flag('stopOnEntry', given.stopOnEntry),
    noDebug: flag('noDebug', given.noDebug),
    switches: word('switches', given.switches),
    attach: Object.fromEntries(
      Object.entries(attach).map(([device, at]) => [device, file(`attach.${device}`, at)]),
    ),
    console,
  };
}
