// The open documents, each assembled when a feature first asks after an edit.
import { type Connection, type TextDocumentPositionParams, TextDocuments } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { assemble } from '../core/assembler/assembler';
import type { AssembledLine, Program } from '../core/assembler/program';

export interface Cursor {
  readonly program: Program;
  readonly line: AssembledLine;
  readonly column: number;
}

export class Workspace {
  readonly documents = new TextDocuments(TextDocument);
  private readonly programs = new Map<string, Program>();

  constructor(connection: Connection) {
    this.documents.onDidChangeContent(({ document }) => this.programs.delete(document.uri));
    this.documents.onDidClose(({ document }) => this.programs.delete(document.uri));
    this.documents.listen(connection);
  }

  /** Files in the program are named by their URIs. */
  programOf(uri: string): Program | undefined {
    const document = this.documents.get(uri);
    if (!document) return undefined;
    const program = this.programs.get(uri) ?? assemble({ path: uri, text: document.getText() });
    this.programs.set(uri, program);
    return program;
  }

  cursorAt({ textDocument, position }: TextDocumentPositionParams): Cursor | undefined {
    const program = this.programOf(textDocument.uri);
    const line = program?.lines[position.line];
    return line && { program, line, column: Math.min(position.character, line.statement.text.length) };
  }
}
