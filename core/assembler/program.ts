// What the assembler takes and produces.
import type { Instruction } from '../isa/instructions';
import type { Signature } from '../isa/slots';
import type { ObjectContent } from '../media/object/media';
import type { TestPlan } from './tests/plan';
import type { Blocks } from './blocks';
import type { Scope } from './scope';
import type { Problem, Span, Statement } from './syntax';

export interface SourceFile {
  /** Whatever the host calls the file; core only passes it on. One file must always have one path. */
  readonly path: string;
  readonly text: string;
}

/** Standard binary, which may stand wherever a build takes a module or a library. Its text is empty. */
export interface ObjectFile extends SourceFile {
  readonly content: ObjectContent;
}

export const objectFile = (path: string, content: ObjectContent): ObjectFile => ({ path, text: '', content });

export const isObjectFile = (file: SourceFile): file is ObjectFile => 'content' in file;

/** The software that comes with the product. Its names give way to the user's. */
export interface ShippedSoftware {
  holds(path: string): boolean;
  /** The module that offers a name, which is given in upper case. */
  offering(key: string): SourceFile | undefined;
  /** Every name that it offers, so that an object can find a long one by its first six characters. */
  names?(): Iterable<string>;
}

/** A program's sources and object files. */
export interface Build {
  readonly modules: readonly SourceFile[];
  /** Modules to link only if something uses a name that they offer with INT. */
  readonly libraries?: readonly SourceFile[];
  /** Asked only for a name that no module or library offers. */
  readonly shipped?: ShippedSoftware;
  /** Finds the file for an INCLUDE in the file `from`, or says why it cannot. */
  readonly include?: (name: string, from: string) => SourceFile | string;
  /** Where relocatable modules start; #0100 if absent. */
  readonly loadAddress?: number;
  /** For an editor: a module's `files` also has those whose INCLUDEs are not assembled. */
  readonly listsSkippedFiles?: boolean;
}

export interface Location extends Span {
  readonly file: string;
  /** Zero-based. */
  readonly line: number;
}

export interface Diagnostic extends Location, Problem {
  readonly severity: 'error' | 'warning';
  /** Its file is an object, so its line and columns mean nothing. */
  readonly isInObject?: boolean;
  /** The macro calls and includes that led here, innermost first. */
  readonly chain?: readonly (Location & { readonly message: string; readonly isCall: boolean })[];
}

export interface ProgramSymbol {
  /** As its definition spells it. */
  readonly name: string;
  /** A label names a place; a constant or a register comes from EQU, and a variable from SET. */
  kind: 'label' | 'constant' | 'register' | 'variable';
  /** Absent when an error keeps it unknown. A variable has its last value. */
  value?: number;
  readonly location: Location;
}

export interface Macro extends Signature {
  readonly file: ParsedFile;
  /** Its MACRO line. */
  readonly statement: Statement;
  /** The shipped software gave the macro its name, which therefore gives way to the user's. */
  readonly isShipped?: boolean;
}

export interface ParsedFile {
  readonly path: string;
  /** One for each line. */
  readonly statements: readonly Statement[];
  readonly blocks: Blocks;
}

/** One assembly of a statement, with its place in memory: the origin of each of its words. */
export interface AssembledLine {
  readonly file: string;
  readonly statement: Statement;
  /** The macro call or INCLUDE that brought it in. Following these gives its expansion chain. */
  readonly caller: AssembledLine | undefined;
  readonly scope: Scope;
  /** Its position among its module's lines. */
  readonly index: number;
  address: number;
  /** Words taken, reserved ones included. A macro call takes none itself. */
  length: number;
  /** It lies in a common block. */
  readonly isCommon: boolean;
  /** Present for code, absent for data. */
  readonly instruction: Instruction | undefined;
  /** Empty for reserved words and after an error. */
  words: readonly number[];
}

export interface Module {
  readonly name: string;
  readonly file: string;
  readonly fromLibrary: boolean;
  readonly isShipped: boolean;
  /** It comes from an object file: it has no lines, and its symbols are its offered names and common blocks. */
  readonly isObject: boolean;
  /** No included file was missing, and no limit was passed. */
  readonly isWhole: boolean;
  /** It has an ORG, and so lies where it says. */
  readonly isAbsolute: boolean;
  /** The stretches of memory that it takes, common blocks aside. */
  readonly spans: readonly (readonly [from: number, to: number])[];
  readonly lines: readonly AssembledLine[];
  /** Its source and all that it includes, with macro calls read as such. */
  readonly files: ReadonlyMap<string, ParsedFile>;
  /** By name in upper case, without local labels. */
  readonly symbols: ReadonlyMap<string, ProgramSymbol>;
  readonly macros: ReadonlyMap<string, Macro>;
  /** The names, in upper case, that it offers to other modules. */
  readonly exports: ReadonlySet<string>;
  /** Those that it declares with EXT. */
  readonly imports: ReadonlyMap<string, unknown>;
}

export interface CommonBlock {
  readonly name: string;
  readonly address: number;
  readonly length: number;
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
  readonly modules: readonly Module[];
  readonly commons: readonly CommonBlock[];
  /** The lines of all modules, in order of assembly. */
  readonly lines: readonly AssembledLine[];
  /** The symbols of all modules. Where two have one name, an exported one wins, and then the first. */
  readonly symbols: ReadonlyMap<string, ProgramSymbol>;
  readonly diagnostics: readonly Diagnostic[];
  readonly testPlan: TestPlan;
  /** The line that assembled or reserved the word at an address. */
  originOf(address: number): AssembledLine | undefined;
  /** The module of an object file that loaded or reserved the word at an address. */
  objectAt(address: number): Module | undefined;
  /** A line or an object has given the word a value. */
  hasValueAt(address: number): boolean;
}

export function errorsOf(program: Program): Diagnostic[] {
  return program.diagnostics.filter((diagnostic) => diagnostic.severity === 'error');
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  if (diagnostic.isInObject)
    return `modcomp: ${diagnostic.severity}: ${diagnostic.file}: ${diagnostic.message}`;
  const place = ({ file, line, start }: Location) => `${file}:${line + 1}:${start + 1}`;
  const notes = (diagnostic.chain ?? []).map((link) => `\n${place(link)}: note: ${link.message}`);
  return `${place(diagnostic)}: ${diagnostic.severity}: ${diagnostic.message}${notes.join('')}`;
}

export function macroOf({ signature }: Statement): Macro | undefined {
  return signature && 'statement' in signature ? (signature as Macro) : undefined;
}

/** The macro calls that a line lies within, outermost first. */
export function callsAround(line: AssembledLine | undefined): AssembledLine[] {
  const calls: AssembledLine[] = [];
  for (let caller = line?.caller; caller; caller = caller.caller)
    if (macroOf(caller.statement)) calls.unshift(caller);
  return calls;
}

/** The lines that a macro call or INCLUDE brought in, at any depth. */
export function expansionOf(call: AssembledLine): AssembledLine[] {
  const { lines } = call.scope.table;
  let end = call.index + 1;
  while ((lines[end]?.caller?.index ?? -1) >= call.index) end++;
  return lines.slice(call.index + 1, end);
}

/** Where execution enters a line: the line itself, or for a macro call the first instruction that it makes. */
export function firstInstructionOf(line: AssembledLine): AssembledLine | undefined {
  return (macroOf(line.statement) ? expansionOf(line) : [line]).find(({ instruction }) => instruction);
}

/** By line number, each time that a line of a file was assembled. A file may go by several paths. */
export function assembliesOf({ lines }: Program, paths: readonly string[]): (AssembledLine[] | undefined)[] {
  const byLine: (AssembledLine[] | undefined)[] = [];
  for (const line of lines) if (paths.includes(line.file)) (byLine[line.statement.line] ??= []).push(line);
  return byLine;
}

export interface Segment {
  readonly address: number;
  readonly words: Uint16Array;
}

/** The runs of words for which `isLoaded` holds, in order of address. */
export function segmentsIn(words: Uint16Array, isLoaded: (address: number) => boolean): Segment[] {
  const segments: Segment[] = [];
  for (let end = 0; end < words.length; end++) {
    const address = end;
    while (end < words.length && isLoaded(end)) end++;
    if (end > address) segments.push({ address, words: words.subarray(address, end) });
  }
  return segments;
}

/** The runs of words that were given values. */
export function segmentsOf(program: Program): Segment[] {
  return segmentsIn(program.words, (address) => program.hasValueAt(address));
}
