// Words for the ways in which a run ends, shared by the command line and the debugger.
import type { Program } from '../core/assembler/program';
import { hex } from '../core/isa/numbers';
import { UserError } from './user-error';

export function startOf(program: Program, file: string): number {
  if (program.start !== undefined) return program.start;
  throw new UserError(`${file} has no instruction to start at. Add one, or give END a start address.`);
}

export function inputEndedText(pr: number): string {
  return `The program is waiting for a key at ${hex(pr)}, but the keyboard's input has ended.`;
}

/** Zero is HLT, so a program that loses its way soon halts. Says so, unless the HLT was written. */
export function strayHaltText(program: Program, address: number): string | undefined {
  const origin = program.originOf(address);
  if (origin?.instruction && origin.address === address) return undefined;
  const what = !origin ? 'was never assembled' : origin.instruction ? 'is inside an instruction' : 'is data';
  return `Halted at ${hex(address)}, which ${what}: the processor read the word there as HLT.`;
}
