// `modcomp disasm`.
import { assemble } from '../core/assembler/assembler';
import { type Image, isObjectFile, type Program } from '../core/assembler/program';
import { isUnknownName } from '../core/assembler/reporter';
import { sharedNamesOf } from '../core/assembler/shared-names';
import { disassembleImage } from '../core/isa/image-source';
import { programFrom, type ProgramFormat, readInput, throwIfFailed } from '../host/program-file';
import { writeOutput } from './standard-output';

/** An object is taken by itself, and so may have externals that nothing offers. */
function read(name: string, format: ProgramFormat | undefined): Image & { program?: Program } {
  const input = readInput(name, { format, otherwise: /\.mcasm$/i.test(name) ? 'source' : 'bin' });
  if ('words' in input || !isObjectFile(input)) {
    const file = programFrom(input);
    return { ...file, program: file.assembly?.program };
  }
  const program = assemble(input);
  throwIfFailed(program.diagnostics.filter((each) => !isUnknownName(each)));
  return { ...program, program };
}

export async function disassembleCommand(
  file: string,
  options: { format?: ProgramFormat; start?: number },
): Promise<void> {
  const { words, start, program } = read(file, options.format);
  await writeOutput(disassembleImage(words, options.start ?? start, program && sharedNamesOf(program)));
}
