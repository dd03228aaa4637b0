// What the server asks of a language. Documents, file watching and the publishing of diagnostics are the server's own.
import type { ClientCapabilities, Connection, ServerCapabilities } from 'vscode-languageserver';
import type { Diagnostic, SourceFile } from '../core/assembler/program';
import type { OnRequest, Router } from './router';
import type { Settings } from './settings';
import type { Sources } from './sources';

export const FORTRAN_ID = 'modcomp-fortran';

export interface ServerContext {
  readonly connection: Connection;
  readonly sources: Sources;
  readonly settings: Settings;
  readonly client: ClientCapabilities;
  readonly router: Pick<Router, 'forward'>;
}

export interface LanguageContext extends ServerContext {
  /** Gives a handler only the requests about the language's own documents. */
  readonly on: OnRequest;
}

export interface LanguageService {
  /** Those of each of its features. */
  readonly capabilities: readonly ServerCapabilities[];
  /** The problems, in any file, of the programs that these files belong to. */
  diagnosticsOf(paths: readonly string[]): Diagnostic[];
  /** The listener is called when work in the background has found more problems. */
  onMoreDiagnostics?(listener: () => void): void;
}

export interface Language {
  /** The protocol's id for its documents. */
  readonly id: string;
  /** Of its files, in lower case and with the dot. */
  readonly endings: readonly string[];
  /** Sees each new text of an open document beside the one before, so that it can parse only what has changed. */
  reread?(source: SourceFile, earlier: SourceFile | undefined): void;
  /** Registers its handlers with `on`, which gives them only the requests about its own documents. */
  start(context: ServerContext, on: OnRequest): LanguageService;
}
