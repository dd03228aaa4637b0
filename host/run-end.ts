// Words for the ways in which a run ends, shared by the command line and the debugger.
import type { Explanation } from '../core/analysis/mistakes/mistake';
import { causeOfStrayHalt } from '../core/analysis/mistakes/stray-halt';
import { compiledFrom } from '../core/assembler/debug/annotations';
import { LOAD_ADDRESS } from '../core/assembler/linker';
import type { AssembledLine, Program } from '../core/assembler/program';
import { textWords } from '../core/fortran/numbers';
import { hex, MEMORY_WORDS } from '../core/isa/numbers';
import type { Machine } from '../core/system/machine';
import { describeFault, isFault } from '../core/machine/stop';
import { isChecksumHalt, isRunOutHalt } from '../core/assembler/images/fill-media';
import type { RunEnd } from './runner';

/** Where the user wrote a line, counting from 1. For compiled code, that is in the other language's source. */
export function writtenPlace(line: AssembledLine): { file: string; line: number; column: number } {
  const compiled = compiledFrom(line);
  return compiled
    ? { file: compiled.source.path, line: compiled.line + 1, column: 1 }
    : { file: line.file, line: line.statement.line + 1, column: (line.statement.operation?.start ?? 0) + 1 };
}

/** "file:line: text" */
export function placedText(text: string, line: AssembledLine | undefined): string {
  const place = line && writtenPlace(line);
  return place ? `${place.file}:${place.line}: ${text}` : text;
}

export const FAILURE_STATUS = 4;

/** Whether the run has ended at a HLT that this text follows. The machine has no other way to give a status. */
export function haltsBefore(text: string, end: RunEnd, { computers, stoppedProcessor }: Machine): boolean {
  const words = computers[stoppedProcessor]?.memory.words;
  return end.reason === 'halt' && textWords(text).every((word, at) => words?.[end.address + 1 + at] === word);
}

/** Whether the program has reported an error. */
export const isFailureHalt = (end: RunEnd, machine: Machine): boolean => haltsBefore('FAILED', end, machine);

/** Why the machine cannot go on, if it cannot. */
export function failureText(end: RunEnd, machine: Machine): string | undefined {
  if (isFault(end)) return describeFault(end);
  if (end.reason === 'power-off') return 'The power has failed, and nothing is due to bring it back.';
  if (end.reason === 'halt' && isChecksumHalt(machine.memory.words, end.address)) {
    const { memory } = machine.configuration;
    const orElse =
      memory < MEMORY_WORDS ? `, or its program does not fit the machine's ${memory / 1024}K of memory` : '';
    return `The FILL loader has halted on a checksum error: the medium is damaged${orElse}.`;
  }
  if (end.reason === 'halt' && isRunOutHalt(machine.memory.words, end.address))
    return `Halted at ${hex(end.address)}, where FILL's loop lies. Is the medium cut short, or not made for FILL?`;
  if (end.reason !== 'input-ended') return undefined;
  const place = hex(machine.processor.pr);
  if (end.lack !== undefined) return `The program is waiting at ${place}, but ${end.lack}.`;
  return `The program is waiting for a key at ${place}, but the keyboard's input has ended.`;
}

/** Zero is HLT, so a program that loses its way soon halts. Says so, unless the HLT was written. */
function strayHaltText(
  program: Program | undefined,
  address: number,
  { memory, configuration }: Machine,
): string | undefined {
  if (!memory.has(address))
    return `Halted at ${hex(address)}, beyond the machine's ${configuration.memory / 1024}K of memory, which reads as HLT.`;
  const origin = program?.originOf(address);
  if (!program?.words.length || (origin?.instruction && origin.address === address)) return undefined;
  // An object does not tell which of its words are instructions.
  if (!origin && program.objectAt(address)) return undefined;
  // Code that the program has loaded or built is no less written for having no source.
  const isLoaded = (at: number) => !program.originOf(at) && Boolean(memory.words[at]);
  if (!origin && address > LOAD_ADDRESS && (isLoaded(address - 1) || isLoaded(address + 1))) return undefined;
  const what = !origin ? 'was never assembled' : origin.instruction ? 'is inside an instruction' : 'is data';
  return `Halted at ${hex(address)}, which ${what}: the processor read the word there as HLT.`;
}

/** Explains a halt on a word that was not written as HLT, at the line that led there if that can be told. */
export function strayHalt(
  program: Program | undefined,
  address: number,
  machine: Machine,
): Explanation | undefined {
  const text = strayHaltText(program, address, machine);
  if (text === undefined) return undefined;
  const computer = machine.computers[machine.stoppedProcessor];
  const cause = program && computer && causeOfStrayHalt(program, computer, address);
  return {
    title: 'The program has lost its way',
    text: cause ? `${text} ${cause.text}` : text,
    line: cause?.line ?? program?.originOf(address),
  };
}
