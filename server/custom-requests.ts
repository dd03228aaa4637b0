// What the extension asks the language server beyond the protocol.
import type { Range, TextDocumentIdentifier } from 'vscode-languageserver';

/** Takes SelectionParams; gives a SelectionTime, or null where no instruction is selected. */
export const SELECTION_TIME_REQUEST = 'modcomp/selectionTime';
/** Takes `{ textDocument }`; gives the path of the file to run for it: itself, or the program that includes it. */
export const PROGRAM_OF_REQUEST = 'modcomp/programOf';
/** Takes `{ query }`; gives a FoundOperation for each instruction or directive that fits it, best first. */
export const FIND_INSTRUCTION_REQUEST = 'modcomp/findInstruction';
/** Takes `{ textDocument }` for FORTRAN; gives a CompiledAssembly. */
export const COMPILED_ASSEMBLY_REQUEST = 'modcomp/compiledAssembly';

/** A code action of this kind renumbers a FORTRAN document's statements. */
export const RENUMBER_ACTION = 'source.renumberStatements';

/** A code lens asks the editor for this command, with a URI and a position. */
export const FIND_REFERENCES_COMMAND = 'modcomp.findReferences';

export interface FoundOperation {
  readonly syntax: string;
  readonly name: string;
  readonly effect: string;
  /** The operation with placeholders, in the protocol's snippet syntax. */
  readonly snippet: string;
}

export interface SelectionParams {
  readonly textDocument: TextDocumentIdentifier;
  readonly range: Range;
}

export interface SelectionTime {
  readonly instructions: number;
  readonly words: number;
  /** Nanoseconds for each instruction once: with no branch taken, and with every one. */
  readonly least: number;
  readonly most: number;
}

/** A FORTRAN statement that has code. All lines count from 0. */
export interface CompiledStatement {
  readonly line: number;
  readonly lastLine: number;
  /** The lines of the assembly that have its words. */
  readonly assemblyLines: number[];
  readonly words: number;
  /** For each of its instructions once, with no branch taken and without the routines that it calls. */
  readonly nanoseconds: number;
}

export type CompiledAssembly =
  { readonly error: string } | { readonly text: string; readonly statements: CompiledStatement[] };
