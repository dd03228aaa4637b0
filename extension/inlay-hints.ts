// One command to turn the address, words and time hints on or off together.
import * as vscode from 'vscode';

const HINTS = ['address', 'words', 'time'];

export function registerInlayHintToggle(): vscode.Disposable {
  return vscode.commands.registerCommand('modcomp.toggleInlayHints', async () => {
    const settings = vscode.workspace.getConfiguration('modcomp.inlayHints');
    const anyOn = HINTS.some((hint) => settings.get(hint));
    for (const hint of HINTS) {
      const isGlobal = settings.inspect(hint)?.workspaceValue === undefined;
      await settings.update(hint, !anyOn, isGlobal);
    }
  });
}
