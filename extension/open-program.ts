// Which program a command means.
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { PROGRAM_OF_REQUEST } from '../server/custom-requests';
import { MODCOMP } from './identifiers';

/** The file that the user is looking at, saved; or undefined after telling them why there is none. */
export async function activeFile(): Promise<vscode.Uri | undefined> {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const document = editors.find((editor) => editor?.document.languageId === MODCOMP)?.document;
  if (document) return document.isUntitled ? vscode.workspace.save(document.uri) : document.uri;
  void vscode.window.showErrorMessage('Open a MODCOMP assembly file first.');
  return undefined;
}

/** An included file stands for the program that includes it. */
export function programOf(file: string, client: LanguageClient): Promise<string> {
  const textDocument = { uri: vscode.Uri.file(file).toString() };
  return client.sendRequest<string>(PROGRAM_OF_REQUEST, { textDocument }).catch(() => file);
}
