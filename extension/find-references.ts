// The click on a reference count. VS Code's own command wants its classes, where the server sends JSON.
import * as vscode from 'vscode';
import type { Position } from 'vscode-languageclient';
import { FIND_REFERENCES_COMMAND } from '../server/custom-requests';

export function registerFindReferences(): vscode.Disposable {
  return vscode.commands.registerCommand(
    FIND_REFERENCES_COMMAND,
    (uri: string, { line, character }: Position) =>
      vscode.commands.executeCommand(
        'editor.action.findReferences',
        vscode.Uri.parse(uri),
        new vscode.Position(line, character),
      ),
  );
}
