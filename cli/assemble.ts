// `modcomp asm` and `modcomp disasm`.
import { assemble } from '../core/assembler/assembler';
import { listing } from '../core/assembler/listing';
import { errorsOf, formatDiagnostic, type Program } from '../core/assembler/program';
import { disassembleImage } from '../core/isa/disassemble';
import { FILL_MEDIA, fillStream } from '../core/media/fill-tape';
import { bytesOfWords, MediumError } from '../core/media/medium';
import { checkOutputs, readImage, readSource, writeWhole } from '../host/files';
import { loadableOf } from '../host/setup';
import { UserError } from '../host/user-error';
import { SourceErrors } from './exit';
import { writeOutput } from './standard-output';

/** Assembles a file and prints its diagnostics; throws if any is an error. */
export function assembleFile(file: string): Program {
  const program = assemble(readSource(file));
  if (program.diagnostics.length > 0) console.error(program.diagnostics.map(formatDiagnostic).join('\n'));
  if (errorsOf(program).length > 0) throw new SourceErrors();
  return program;
}

interface AssembleOptions {
  output: string;
  format: 'bin' | 'fill';
  medium?: keyof typeof FILL_MEDIA;
  listing?: string;
}

function contentOf(program: Program, file: string, { format, medium }: AssembleOptions): string | Uint8Array {
  if (format === 'bin') {
    if (medium) throw new UserError('--medium goes with --format fill.');
    return bytesOfWords(program.words);
  }
  const { segments, start } = loadableOf(program, file);
  try {
    return FILL_MEDIA[medium ?? 'reader'](fillStream(program.words, segments, start));
  } catch (error) {
    throw error instanceof MediumError ? new UserError(`FILL cannot load ${file}: ${error.message}.`) : error;
  }
}

export function assembleCommand(file: string, options: AssembleOptions): void {
  checkOutputs([file], [options.output, options.listing]);
  const program = assembleFile(file);
  const content = contentOf(program, file, options);
  // The listing goes first, so that any failure leaves the output as it was.
  if (options.listing !== undefined) writeWhole(options.listing, listing(program));
  writeWhole(options.output, content);
}

export async function disassembleCommand(file: string): Promise<void> {
  const words = /\.mcasm$/i.test(file) ? assembleFile(file).words : readImage(file);
  await writeOutput(disassembleImage(words));
}
