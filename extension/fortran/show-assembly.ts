// Show Assembly: the compiler's output for a source, in a read-only document beside it. The language server
// compiles the source as it stands in the editor, and is asked again after each edit.
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { plainText } from '../../core/assembler/tests/text-pattern';
import { messageOf } from '../../host/user-error';
import {
  COMPILED_ASSEMBLY_REQUEST,
  type CompiledAssembly,
  type CompiledStatement,
} from '../../server/custom-requests';
import { FORTRAN, isSource } from '../identifiers';
import { openSource } from '../open-program';
import { assemblyUriOf, costText, sourceUriOf, StatementMarks } from './assembly-marks';
import { COMPILED, SHOW_ASSEMBLY } from './catalogue';

const DELAY_MS = 300;
/** The statements' figures line up here, unless an instruction is longer. */
const COST_COLUMN = 26;

interface Listing {
  /** The last that compiled, which stays on show while the source has errors. */
  readonly text: string;
  /** None while the text is out of date. */
  readonly statements: readonly CompiledStatement[];
}

class Listings implements vscode.TextDocumentContentProvider, vscode.InlayHintsProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  private readonly compiled = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  readonly onDidChangeInlayHints = this.compiled.event;
  /** By the URI of the assembly. */
  private readonly known = new Map<string, Listing>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly client: LanguageClient) {}

  readonly statementsOf = (assembly: vscode.Uri): Listing['statements'] =>
    this.known.get(assembly.toString())?.statements ?? [];

  async provideTextDocumentContent(uri: vscode.Uri): Promise<string> {
    const result = await this.compile(sourceUriOf(uri));
    const earlier = this.known.get(uri.toString())?.text ?? '';
    this.known.set(uri.toString(), 'error' in result ? { text: earlier, statements: [] } : result);
    this.compiled.fire();
    if (!('error' in result)) return result.text;
    return `* ${earlier === '' ? 'There is no assembly yet' : 'This is out of date'}. ${plainText(result.error)}\n${earlier}`;
  }

  provideInlayHints(document: vscode.TextDocument, { start, end }: vscode.Range): vscode.InlayHint[] {
    return this.statementsOf(document.uri).flatMap((statement) => {
      const [line = -1] = statement.assemblyLines;
      if (line < start.line || line > Math.min(end.line, document.lineCount - 1)) return [];
      const { end: place } = document.lineAt(line).range;
      const gap = ' '.repeat(Math.max(COST_COLUMN - place.character, 2));
      return new vscode.InlayHint(place, gap + costText(statement));
    });
  }

  /** Any file may be one that a source includes, or its modcomp.json. */
  readonly refreshSoon = (): void => {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const uri of this.known.keys()) this.changed.fire(vscode.Uri.parse(uri));
    }, DELAY_MS);
  };

  forget({ uri }: vscode.TextDocument): void {
    this.known.delete(uri.toString());
  }

  dispose(): void {
    clearTimeout(this.timer);
  }

  private async compile(source: vscode.Uri): Promise<CompiledAssembly> {
    try {
      const document = await vscode.workspace.openTextDocument(source);
      const textDocument = this.client.code2ProtocolConverter.asTextDocumentIdentifier(document);
      const result = await this.client.sendRequest<CompiledAssembly | null>(COMPILED_ASSEMBLY_REQUEST, {
        textDocument,
      });
      return result ?? { error: 'The source is not FORTRAN.' };
    } catch (error) {
      return { error: messageOf(error) };
    }
  }
}

async function showAssembly(given: unknown, marks: StatementMarks): Promise<void> {
  const source = given instanceof vscode.Uri ? await vscode.workspace.openTextDocument(given) : openSource();
  if (source?.languageId !== FORTRAN) {
    void vscode.window.showErrorMessage('Open a MODCOMP FORTRAN file first.');
    return;
  }
  const document = await vscode.workspace.openTextDocument(assemblyUriOf(source.uri));
  const shown = vscode.window.visibleTextEditors.find((editor) => editor.document === document);
  const viewColumn = shown?.viewColumn ?? vscode.ViewColumn.Beside;
  await vscode.window.showTextDocument(document, { viewColumn, preserveFocus: true, preview: false });
  marks.update(true);
}

export function registerShowAssembly(
  client: LanguageClient,
  watcher: vscode.FileSystemWatcher,
): { dispose(): unknown }[] {
  const listings = new Listings(client);
  const marks = new StatementMarks(listings.statementsOf);
  return [
    listings,
    marks,
    vscode.workspace.registerTextDocumentContentProvider(COMPILED, listings),
    vscode.languages.registerInlayHintsProvider({ scheme: COMPILED }, listings),
    vscode.commands.registerCommand(SHOW_ASSEMBLY, (given: unknown) => showAssembly(given, marks)),
    listings.onDidChangeInlayHints(() => {
      marks.update(false);
    }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (isSource(document)) listings.refreshSoon();
      else if (document.uri.scheme === COMPILED) marks.update(false);
    }),
    vscode.workspace.onDidCloseTextDocument((document) => {
      listings.forget(document);
    }),
    watcher.onDidChange(listings.refreshSoon),
    watcher.onDidCreate(listings.refreshSoon),
    watcher.onDidDelete(listings.refreshSoon),
  ];
}
