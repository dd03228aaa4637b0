// `modcomp asm` and `modcomp disasm`.
import { flowWarnings } from '../core/assembler/flow/flow-warnings';
import { linkMap, listing } from '../core/assembler/listing';
import { type Diagnostic, formatDiagnostic } from '../core/assembler/program';
import { machineWarnings } from '../core/assembler/warnings';
import { disassembleImage } from '../core/isa/image-source';
import { configure } from '../core/machine/configuration';
import { FILL_MEDIA, fillStream } from '../core/media/fill-tape';
import { bytesOfWords, MediumError } from '../core/media/medium';
import { objectOf } from '../core/media/object-writer';
import { attemptAll } from '../host/attempt-all';
import { checkOutputs, optionalOutput, readSource } from '../host/files';
import {
  assembleSources,
  type ProgramFile,
  type ProgramFormat,
  readProgram,
  startOf,
} from '../host/program-file';
import { shippedProgram } from '../host/software';
import { UserError } from '../host/user-error';
import { printMessage } from './standard-error';
import { writeOutput } from './standard-output';

export interface SourceOptions {
  include?: string[];
  library?: string[];
}

interface AssembleOptions extends SourceOptions {
  output: string;
  format: 'bin' | 'object' | 'fill';
  medium?: keyof typeof FILL_MEDIA;
  listing?: string;
  map?: string;
  warnings?: boolean;
}

export const extrasOf = ({ include, library }: SourceOptions) => ({
  includePaths: include,
  libraries: library,
});

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) printMessage(diagnostics.map(formatDiagnostic).join('\n'));
}

/** Prints the warnings that bear on a run, or with `all` every one, less those that the project turns off. */
export function printWarnings({ assembly }: ProgramFile, all = false): void {
  if (!assembly) return;
  const { program, plan } = assembly;
  const warnings = [
    ...program.diagnostics,
    ...(all ? machineWarnings(program, configure(plan.machine)) : flowWarnings(program)),
  ];
  printDiagnostics(warnings.filter(({ code = '' }) => plan.project.warnings[code] !== false));
}

function contentOf(
  assembled: ReturnType<typeof assembleSources>,
  { format, medium }: AssembleOptions,
): string | Uint8Array {
  const { words, segments, assembly } = assembled;
  try {
    if (format === 'fill')
      return FILL_MEDIA[medium ?? 'reader'](fillStream(words, segments, startOf(assembled)));
    return format === 'object' ? objectOf(assembly.plan.build, assembly.program) : bytesOfWords(words);
  } catch (error) {
    throw error instanceof MediumError
      ? new UserError(`Cannot write ${assembled.file} as ${format}: ${error.message}.`)
      : error;
  }
}

export function assembleCommand([file = '', ...others]: string[], options: AssembleOptions): void {
  if (options.medium && options.format !== 'fill') throw new UserError('--medium goes with --format fill.');
  const outputs = [options.output, options.listing, options.map];
  checkOutputs([], outputs);
  const assembled = assembleSources(readSource(shippedProgram(file) ?? file), others, extrasOf(options));
  const { program } = assembled.assembly;
  // Again, now that it is known which files the program is made from.
  checkOutputs([], outputs);
  printWarnings(assembled, options.warnings);
  attemptAll([
    optionalOutput(options.output, () => contentOf(assembled, options)),
    optionalOutput(options.listing, () => listing(program)),
    optionalOutput(options.map, () => linkMap(program)),
  ]);
}

export async function disassembleCommand(
  file: string,
  options: { format?: ProgramFormat; start?: number },
): Promise<void> {
  const { words, start } = readProgram(file, {
    format: options.format,
    otherwise: /\.mcasm$/i.test(file) ? 'source' : 'bin',
  });
  await writeOutput(disassembleImage(words, options.start ?? start));
}
