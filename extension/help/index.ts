// What a new user reads inside the editor: the walkthrough and the manual.
import * as vscode from 'vscode';
import { SHOW_WALKTHROUGH } from './catalogue';
import { openManual } from './manual';

/** VS Code has no command-line option that opens a walkthrough, so the extension opens it for `npm start`. */
function isStartedFromClone({ extensionMode }: vscode.ExtensionContext): boolean {
  return extensionMode === vscode.ExtensionMode.Development || SHOW_WALKTHROUGH in process.env;
}

export function registerHelp(context: vscode.ExtensionContext): vscode.Disposable[] {
  const openWalkthrough = (toSide: boolean) =>
    vscode.commands.executeCommand(
      'workbench.action.openWalkthrough',
      `${context.extension.id}#getStarted`,
      toSide,
    );
  if (isStartedFromClone(context)) void openWalkthrough(true);
  return [
    vscode.commands.registerCommand('modcomp.getStarted', () => openWalkthrough(false)),
    // A menu passes the open file, which names no page.
    vscode.commands.registerCommand('modcomp.openManual', (page: unknown) =>
      openManual(context.extensionUri, typeof page === 'string' ? page : undefined),
    ),
  ];
}
