// `modcomp asm` and `modcomp disasm`.
import path from 'node:path';
import { assemble } from '../core/assembler/assembler';
import { listing } from '../core/assembler/listing';
import { errorsOf, formatDiagnostic, type Program } from '../core/assembler/program';
import { disassembleImage } from '../core/isa/disassemble';
import { imageBytes, isSameFile, readImage, readSource, writeWhole } from '../host/files';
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

/** Refuses outputs that would destroy an input or each other. */
export function checkOutputs(inputs: string[], outputs: (string | undefined)[]): void {
  const taken = [...inputs];
  for (const output of outputs) {
    if (output === undefined) continue;
    if (taken.some((other) => isSameFile(other, output) || path.resolve(other) === path.resolve(output))) {
      throw new UserError(`Will not overwrite ${output}, which this command also uses. Name another file.`);
    }
    taken.push(output);
  }
}

export function assembleCommand(file: string, options: { output: string; listing?: string }): void {
  checkOutputs([file], [options.output, options.listing]);
  const program = assembleFile(file);
  // The listing goes first, so that any failure leaves the output as it was.
  if (options.listing !== undefined) writeWhole(options.listing, listing(program));
  writeWhole(options.output, imageBytes(program.words));
}

export async function disassembleCommand(file: string): Promise<void> {
  const words = /\.mcasm$/i.test(file) ? assembleFile(file).words : readImage(file);
  await writeOutput(disassembleImage(words));
}
