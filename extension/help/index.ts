// What a new user reads inside the editor: the walkthrough and the manual.
import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { SHOW_WALKTHROUGH } from './catalogue';
import { Manual } from './manual';

/** The walkthrough takes the focus when its opening animation ends, even if it is asked not to. */
const ANIMATION_MS = 750;

/** VS Code has no command-line option that opens a walkthrough, so the extension opens it for `npm start`. */
function isStartedFromClone({ extensionMode }: vscode.ExtensionContext): boolean {
  return extensionMode === vscode.ExtensionMode.Development || SHOW_WALKTHROUGH in process.env;
}

function openWalkthrough({ extension }: vscode.ExtensionContext, toSide: boolean): Thenable<unknown> {
  return vscode.commands.executeCommand(
    'workbench.action.openWalkthrough',
    `${extension.id}#getStarted`,
    toSide,
  );
}

/** Leaves the focus in the source, where F9 works and where the Explorer will open the next file. */
async function openWalkthroughBesideSource(context: vscode.ExtensionContext): Promise<void> {
  await openWalkthrough(context, true);
  await sleep(ANIMATION_MS);
  await vscode.commands.executeCommand('workbench.action.focusFirstEditorGroup');
}

export function registerHelp(context: vscode.ExtensionContext): vscode.Disposable[] {
  const manual = new Manual(context.extensionUri);
  if (isStartedFromClone(context)) void openWalkthroughBesideSource(context);
  return [
    vscode.commands.registerCommand('modcomp.getStarted', () => openWalkthrough(context, false)),
    // A menu passes the open file, which names no page.
    vscode.commands.registerCommand('modcomp.openManual', (page: unknown) =>
      manual.open(typeof page === 'string' ? page : undefined),
    ),
  ];
}
