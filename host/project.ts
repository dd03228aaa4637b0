// modcomp.json: the one place that lists a folder's programs, include paths, libraries and machine.
import path from 'node:path';
import { parse, type ParseError, printParseErrorCode } from 'jsonc-parser';
import type { SourceFile } from '../core/assembler/program';
import { WARNINGS } from '../core/assembler/warnings';
import { FORTRAN_WARNINGS } from '../core/fortran/diagnostics';
import type { FortranOptions } from '../core/fortran/options';
import type { UnitBindings } from '../core/fortran/units';
import { ConfigurationError, configure } from '../core/system/configuration';
import { isRecord } from './json';
import { readFortranOptions, readUnits } from './languages';
import { type Attachments, driveNamed, unknownDriveText } from './media/drives';
import { absolutePathFrom } from './paths';
import { SettingReader } from './setting-reader';
import { UserError } from './user-error';

export const PROJECT_FILE = 'modcomp.json';

/** A program's own are added to the project's. */
export interface FortranSettings {
  readonly fortran: Partial<FortranOptions>;
  readonly units: UnitBindings;
}

export interface ListedProgram extends FortranSettings {
  readonly projectFile: string;
  readonly modules: readonly string[];
  readonly machine: object;
  readonly attach: Attachments;
  readonly switches?: number;
  /** The program for a III/70's second processor. */
  readonly second?: string;
}

export interface Project extends FortranSettings {
  readonly includePaths: readonly string[];
  readonly libraries: readonly string[];
  readonly machine: object;
  readonly warnings: Readonly<Record<string, boolean>>;
  readonly programs: readonly ListedProgram[];
}

export const NO_PROJECT: Project = {
  includePaths: [],
  libraries: [],
  machine: {},
  warnings: {},
  fortran: {},
  units: {},
  programs: [],
};

/** Paths in the result are absolute. */
export function parseProject({ path: file, text }: SourceFile): Project {
  const refuse = (cause: string): never => {
    throw new UserError(`${file}: ${cause}`);
  };
  const record = (name: string, value: unknown, keys?: string[]) => {
    if (!isRecord(value)) return refuse(`${name} must be an object.`);
    const unknown = Object.keys(value).find((key) => keys?.includes(key) === false);
    return unknown === undefined
      ? value
      : refuse(`"${unknown}" does not belong in ${name}, which takes ${keys?.join(', ') ?? ''}.`);
  };
  const list = (name: string, value: unknown = []): unknown[] =>
    Array.isArray(value) ? value : refuse(`"${name}" must be a list.`);
  const resolve = (name: string) => absolutePathFrom(path.dirname(file), name.replaceAll('\\', '/'));
  const reader = new SettingReader(`${file}:`, resolve);
  const paths = (name: string, value: unknown) =>
    list(name, value).map((each) =>
      typeof each === 'string' ? resolve(each) : refuse(`"${name}" must list paths.`),
    );
  const machine = (value: unknown, base: object) => {
    const settings = { ...base, ...record('"machine"', value ?? {}) };
    try {
      configure(settings);
      return settings;
    } catch (error) {
      throw error instanceof ConfigurationError ? refuse(error.message) : error;
    }
  };

  const fortranSettings = ({ fortran, units }: Record<string, unknown>): FortranSettings => ({
    fortran: readFortranOptions(`${file}: "fortran"`, fortran),
    units: readUnits(`${file}: "units"`, units),
  });

  const program = (value: unknown, common: object): ListedProgram => {
    const given = record('a program', value, [
      'modules',
      'machine',
      'attach',
      'switches',
      'second',
      'fortran',
      'units',
    ]);
    const attach = reader.attachments(given.attach);
    const unknown = Object.keys(attach).find((drive) => !driveNamed(drive));
    if (unknown !== undefined) refuse(unknownDriveText(unknown));
    const second = given.second === undefined ? undefined : reader.file('second', given.second);
    return {
      projectFile: file,
      modules: paths('modules', given.modules),
      machine: machine(given.machine, second === undefined ? common : { ...common, model: 'III/70' }),
      attach,
      switches: given.switches === undefined ? undefined : reader.word('switches', given.switches),
      second,
      ...fortranSettings(given),
    };
  };

  const given = record('the file', parseJson(text, refuse), ['$schema', ...Object.keys(NO_PROJECT)]);
  const warnings = record(
    '"warnings"',
    given.warnings ?? {},
    Object.keys({ ...WARNINGS, ...FORTRAN_WARNINGS }),
  );
  if (Object.values(warnings).some((value) => typeof value !== 'boolean'))
    refuse('Each of "warnings" is true or false.');
  const common = machine(given.machine, {});
  return {
    includePaths: paths('includePaths', given.includePaths),
    libraries: paths('libraries', given.libraries),
    machine: common,
    warnings: warnings as Record<string, boolean>,
    ...fortranSettings(given),
    programs: list('programs', given.programs).map((each) => program(each, common)),
  };
}

/** Comments and trailing commas are allowed, as in VS Code's own files. */
function parseJson(text: string, refuse: (cause: string) => never): unknown {
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    value = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  } catch {
    refuse('it nests too deeply.');
  }
  const [error] = errors;
  if (!error) return value ?? {};
  const cause = printParseErrorCode(error.error)
    .replace(/\B[A-Z]/g, ' $&')
    .toLowerCase();
  return refuse(`line ${text.slice(0, error.offset).split(/\r\n|\r|\n/).length}: ${cause}.`);
}
