// What the extension asks the language server beyond the protocol.
import type { Range, TextDocumentIdentifier } from 'vscode-languageserver';

/** Takes SelectionParams; gives a SelectionTime, or null where no instruction is selected. */
export const SELECTION_TIME_REQUEST = 'modcomp/selectionTime';
/** Takes `{ textDocument }`; gives the path of the file to run for it: itself, or the program that includes it. */
export const PROGRAM_OF_REQUEST = 'modcomp/programOf';
/** Takes `{ query }`; gives a FoundOperation for each instruction or directive that fits it, best first. */
export const FIND_INSTRUCTION_REQUEST = 'modcomp/findInstruction';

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
