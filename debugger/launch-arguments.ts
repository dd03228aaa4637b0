// Launch settings, checked before anything depends on them.
import type { BuildExtras } from '../host/build-plan';
import { isRecord } from '../host/json';
import { LANGUAGES, readFortranOptions, readUnits } from '../host/languages';
import type { Attachments } from '../host/media/drives';
import { parseSpeed, type Speed } from '../host/pace';
import { absolutePathFrom } from '../host/paths';
import { SettingReader } from '../host/setting-reader';
import { shippedProgram } from '../host/software';
import { type DeckSettings, readDeckSettings } from './batch/settings';

export interface LaunchSettings {
  /** With `fill` or `snapshot` it is optional, and gives only source and symbols. */
  readonly program?: string;
  /** Present if `program` is a job deck. */
  readonly deck?: DeckSettings;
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
  /** The settings `language`, `fortran` and `units`. */
  readonly build: BuildExtras;
  readonly machine: object;
  readonly stopOnEntry: boolean;
  readonly noDebug: boolean;
  /** Steps pass over the shipped library, in a program that has compiled code. */
  readonly justMyCode: boolean;
  readonly switches?: number;
  readonly attach: Attachments;
  readonly speed: Speed;
  readonly historyMegabytes: number;
  /** Set by our extension. */
  readonly inWorkbench: boolean;
  readonly console: 'terminal' | 'debugConsole';
}

export function readLaunchArguments(received: unknown): LaunchSettings {
  const given = isRecord(received) ? received : {};
  const { machine = {}, console = 'debugConsole', profile = false, historyMegabytes = 256 } = given;
  const { cwd = '.', program, second, switches, fill, snapshot, test } = given;
  const read: SettingReader = new SettingReader('The launch setting', (file) =>
    absolutePathFrom(folder, file),
  );
  const folder = read.text('cwd', cwd, 'the path of a folder');
  const programFile = (name: string, value: unknown) =>
    shippedProgram(read.text(name, value, 'the path of a file'), folder) ?? read.file(name, value);
  const empty = read.flag('empty', given.empty);
  const attach = read.attachments(given.attach);
  if (!isRecord(machine)) read.refuse('machine', 'an object such as {"memory": "8K"}', machine);
  if (console !== 'terminal' && console !== 'debugConsole')
    read.refuse('console', '"terminal" or "debugConsole"', console);
  if (typeof profile !== 'boolean' && profile !== 'sampled')
    read.refuse('profile', 'true, false or "sampled"', profile);
  if (!(typeof historyMegabytes === 'number' && historyMegabytes >= 1 && historyMegabytes <= 2048))
    read.refuse('historyMegabytes', 'a number from 1 to 2048', historyMegabytes);
  const language = LANGUAGES.find((each) => each === given.language);
  const deck = readDeckSettings(given, read);
  if (given.language !== undefined && !language && !deck)
    read.refuse('language', '"assembly", "fortran" or "job"', given.language);
  const noDebug = read.flag('noDebug', given.noDebug);
  return {
    build: {
      language,
      fortran: readFortranOptions('The launch setting "fortran"', given.fortran),
      // Unoptimised code keeps every variable in memory, where the debugger can show it.
      fortranDefaults: { optimize: noDebug, isDebugged: !noDebug },
      units: readUnits('The launch setting "units"', given.units),
    },
    program:
      program === undefined && (fill !== undefined || snapshot !== undefined || empty)
        ? undefined
        : programFile('program', program),
    deck,
    second: second === undefined ? undefined : programFile('second', second),
    test: test === undefined ? undefined : read.text('test', test, 'the name of a test'),
    empty,
    fill: fill === undefined ? undefined : read.word('fill', fill),
    cwd: folder,
    snapshot: snapshot === undefined ? undefined : read.file('snapshot', snapshot),
    profile,
    inWorkbench: read.flag('inWorkbench', given.inWorkbench),
    stopOnEntry: read.flag('stopOnEntry', given.stopOnEntry),
    noDebug,
    justMyCode: read.flag('justMyCode', given.justMyCode ?? true),
    switches: switches === undefined ? undefined : read.word('switches', switches),
    speed: parseSpeed(given.speed ?? (test === undefined && !deck ? 'auto' : 'unthrottled')),
    historyMegabytes,
    machine,
    attach,
    console,
  };
}
