// What the assembler produces.
import type { Instruction } from '../isa/instructions';
import type { Problem, Span, Statement } from './syntax';

export interface SourceFile {
  /** Whatever the host calls the file; core only passes it on. */
  readonly path: string;
  readonly text: string;
}

export interface Location extends Span {
  readonly file: string;
  /** Zero-based. */
  readonly line: number;
}

export interface Diagnostic extends Location, Problem {
  readonly severity: 'error' | 'warning';
}

export interface ProgramSymbol {
  /** As its definition spells it. */
  readonly name: string;
  /** A label names a place; a constant or a register comes from EQU. */
  kind: 'label' | 'constant' | 'register';
  /** Absent when an error keeps it unknown. */
  value?: number;
  readonly location: Location;
}

/** A statement with its place in memory: the origin of each of its words. */
export interface AssembledLine {
  readonly file: string;
  readonly statement: Statement;
  readonly address: number;
  /** Words taken, reserved ones included. */
  readonly length: number;
  /** Present for code, absent for data. */
  readonly instruction?: Instruction;
  /** Empty for reserved words and after an error. */
  words: readonly number[];
}

/** What a machine needs in order to run a program. */
export interface Image {
  /** From address 0 to the last word assembled; gaps are zero. */
  readonly words: Uint16Array;
  /** Absent when there is no instruction to start at. */
  readonly start?: number;
}

export interface Program extends Image {
  readonly name?: string;
  /** One for each source line, in order. */
  readonly lines: readonly AssembledLine[];
  /** By name in upper case. */
  readonly symbols: ReadonlyMap<string, ProgramSymbol>;
  readonly diagnostics: readonly Diagnostic[];
  /** The line that assembled or reserved the word at an address. */
  originOf(address: number): AssembledLine | undefined;
}

export function errorsOf(program: Program): Diagnostic[] {
  return program.diagnostics.filter((diagnostic) => diagnostic.severity === 'error');
}

export function formatDiagnostic({ file, line, start, severity, message }: Diagnostic): string {
  return `${file}:${line + 1}:${start + 1}: ${severity}: ${message}`;
}

export interface Segment {
  readonly address: number;
  readonly words: Uint16Array;
}

/** The runs of words that were given values, in order of address. */
export function segmentsOf(program: Program): Segment[] {
  const isAssembled = (address: number) => Boolean(program.originOf(address)?.words.length);
  const segments: Segment[] = [];
  for (let end = 0; end < program.words.length; end++) {
    const address = end;
    while (isAssembled(end)) end++;
    if (end > address) segments.push({ address, words: program.words.subarray(address, end) });
  }
  return segments;
}
