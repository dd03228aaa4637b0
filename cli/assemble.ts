// `modcomp asm`.
import { flowWarnings } from '../core/assembler/flow/flow-warnings';
import { linkMap, listing } from '../core/assembler/listing';
import { type Diagnostic, formatDiagnostic, type SourceFile } from '../core/assembler/program';
import { lineWarnings, machineWarnings } from '../core/assembler/warnings';
import { discModel } from '../core/devices/disc-models';
import { type Configuration, configure } from '../core/system/configuration';
import { FILL_MEDIA, fillStream } from '../core/assembler/images/fill-media';
import { bytesOfWords, MediumError } from '../core/media/medium';
import { objectOf } from '../core/assembler/images/program-object';
import { modulesMap } from '../core/media/object/map';
import { writeObjectFile } from '../core/media/object/media';
import { attemptAll } from '../host/attempt-all';
import type { BuildExtras, BuildPlan } from '../host/build-plan';
import { checkOutputs, optionalOutput } from '../host/files';
import { type LanguageName, readFortranOptions, readUnits } from '../host/languages';
import { readModuleFile } from '../host/module-file';
import { assembleSeparately } from '../host/object-modules';
import { assembleSources, namedFiles, type ProgramFile, startOf } from '../host/program-file';
import { shippedProgram } from '../host/software';
import { UserError } from '../host/user-error';
import { printMessage } from './standard-error';
import { withUsersSettings } from '../host/machine-settings';

export interface SourceOptions {
  include?: string[];
  library?: string[];
  language?: LanguageName;
  fortran?: Record<string, string>;
  unit?: Record<string, string>;
}

interface AssembleOptions extends SourceOptions {
  output: string;
  format: 'bin' | 'object' | 'module' | 'fill';
  machine?: object;
  medium?: keyof typeof FILL_MEDIA;
  listing?: string;
  map?: string;
  warnings?: boolean;
}

export const extrasOf = ({ include, library, language, fortran, unit }: SourceOptions): BuildExtras => ({
  includePaths: include,
  libraries: library,
  language,
  fortran: readFortranOptions('--fortran', fortran),
  units: readUnits('--unit', unit),
});

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) printMessage(diagnostics.map(formatDiagnostic).join('\n'));
}

/** Leaves out those that the project turns off. */
export function printEnabled(warnings: readonly Diagnostic[], { project }: Pick<BuildPlan, 'project'>): void {
  printDiagnostics(warnings.filter(({ code = '' }) => project.warnings[code] !== false));
}

/** Prints the warnings that bear on a run, or every one if it is given the machine. */
export function printWarnings({ assembly }: ProgramFile, machine?: Configuration): void {
  if (!assembly) return;
  const { program, plan } = assembly;
  printEnabled(
    [
      ...program.diagnostics,
      ...plan.translation.relocated(machine ? machineWarnings(program, machine) : flowWarnings(program)),
    ],
    plan,
  );
}

function machineFor(plan: BuildPlan, { machine }: AssembleOptions): Configuration {
  return withUsersSettings(() => configure({ ...plan.machine, ...machine }));
}

function contentOf(
  assembled: ReturnType<typeof assembleSources>,
  { format, medium }: AssembleOptions,
  { cardCode }: Configuration,
): string | Uint8Array {
  const { words, segments, assembly } = assembled;
  try {
    if (format === 'fill')
      return FILL_MEDIA[medium ?? 'reader'](fillStream(words, segments, startOf(assembled)), cardCode);
    return format === 'object' ? objectOf(assembly.plan.build, assembly.program) : bytesOfWords(words);
  } catch (error) {
    throw error instanceof MediumError
      ? new UserError(`Cannot write ${assembled.file} as ${format}: ${error.message}.`)
      : error;
  }
}

/** Makes the content of each output, if it is asked for. */
type Results = Record<'output' | 'listing' | 'map', () => string | Uint8Array>;

function linkProgram(first: SourceFile, others: readonly string[], options: AssembleOptions): Results {
  const assembled = assembleSources(first, others, extrasOf(options));
  const { program, plan } = assembled.assembly;
  const machine = machineFor(plan, options);
  printWarnings(assembled, options.warnings ? machine : undefined);
  return {
    output: () => contentOf(assembled, options, machine),
    listing: () => listing(program),
    map: () => linkMap(program),
  };
}

function makeModules(first: SourceFile, others: readonly string[], options: AssembleOptions): Results {
  const { plan, modules, programs } = assembleSeparately(namedFiles(first, others), extrasOf(options));
  const machine = machineFor(plan, options);
  const settings = { cardCode: machine.cardCode, sectorWords: discModel('disc', machine).sectorWords };
  const warnings = programs.flatMap((program) => [
    ...program.diagnostics,
    ...(options.warnings ? lineWarnings(program, machine) : []),
  ]);
  printEnabled([...plan.translation.diagnostics, ...plan.translation.relocated(warnings)], plan);
  return {
    output: () => writeObjectFile(modules, options.medium, settings),
    listing: () => listing({ modules: programs.flatMap((program) => program.modules) }),
    map: () => modulesMap(modules),
  };
}

export function assembleCommand([file = '', ...others]: string[], options: AssembleOptions): void {
  const { format, medium, library } = options;
  if (medium && format !== 'fill' && format !== 'module')
    throw new UserError('--medium goes with --format fill or --format module.');
  if (library && format === 'module')
    throw new UserError('--format module links nothing. Give --library when the modules are linked.');
  const kinds = ['output', 'listing', 'map'] as const;
  const outputs = kinds.map((kind) => options[kind]);
  checkOutputs([], outputs);
  const first = readModuleFile(shippedProgram(file) ?? file);
  const results = (format === 'module' ? makeModules : linkProgram)(first, others, options);
  // Again, now that it is known which files the program is made from.
  checkOutputs([], outputs);
  attemptAll(kinds.map((kind) => optionalOutput(options[kind], results[kind])));
}
