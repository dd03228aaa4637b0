// Which program a command means.
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { PROGRAM_OF_REQUEST } from '../server/custom-requests';
import { isSource } from './identifiers';

/** The source that had the focus last. A view or the manual may cover it since. */
let lastSource: vscode.TextDocument | undefined;

export function followOpenSource(): vscode.Disposable {
  const note = (editor: vscode.TextEditor | undefined) => {
    if (editor && isSource(editor.document)) lastSource = editor.document;
  };
  note(vscode.window.activeTextEditor);
  return vscode.window.onDidChangeActiveTextEditor(note);
}

function hasTab({ uri }: vscode.TextDocument): boolean {
  return vscode.window.tabGroups.all.some(({ tabs }) =>
    tabs.some(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri.toString()),
  );
}

/** The source that the user is looking at, or was until a view took the focus. */
export function openSource(): vscode.TextDocument | undefined {
  const { activeTextEditor, visibleTextEditors } = vscode.window;
  const visible = visibleTextEditors.map(({ document }) => document);
  const last = lastSource && hasTab(lastSource) ? lastSource : undefined;
  const candidates = [activeTextEditor?.document, visible.find((each) => each === last), ...visible, last];
  return candidates.find(isSource);
}

/** The file of the open source, saved; or undefined after telling the user why there is none. */
export async function activeFile(): Promise<vscode.Uri | undefined> {
  const document = openSource();
  if (document) return document.isUntitled ? vscode.workspace.save(document.uri) : document.uri;
  void vscode.window.showErrorMessage('Open a MODCOMP assembly file, FORTRAN file or job deck first.');
  return undefined;
}

/** An included file stands for the program that includes it. */
export async function programOf(file: string, client: LanguageClient): Promise<string> {
  const textDocument = { uri: vscode.Uri.file(file).toString() };
  return (
    (await client.sendRequest<string | null>(PROGRAM_OF_REQUEST, { textDocument }).catch(() => null)) ?? file
  );
}
