// Takes the user to the first error when a launch fails to assemble.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { SOURCE_ERRORS_EVENT, type SourceErrorsBody } from '../debugger/custom-messages';
import { languageByEnding } from '../host/languages';
import { FORTRAN, isSource, MODCOMP } from './identifiers';
import { plain } from './plain-text';

async function show({ path: file, line, column }: SourceErrorsBody): Promise<void> {
  // The language server fills Problems for open MODCOMP documents, whatever their ending.
  const opened = await vscode.workspace.openTextDocument(file);
  const language = languageByEnding(file) === 'fortran' ? FORTRAN : MODCOMP;
  const document = isSource(opened)
    ? opened
    : await vscode.languages.setTextDocumentLanguage(opened, language);
  await vscode.commands.executeCommand('workbench.panel.markers.view.focus');
  await vscode.window.showTextDocument(document, { selection: new vscode.Range(line, column, line, column) });
}

/** A tracker, because the session never starts and so raises no custom events. */
export function registerSourceErrors(): vscode.Disposable {
  let status: vscode.Disposable | undefined;
  return vscode.debug.registerDebugAdapterTrackerFactory(MODCOMP, {
    createDebugAdapterTracker: () => ({
      onWillStartSession: () => void status?.dispose(),
      onDidSendMessage(message: Partial<DebugProtocol.Event>) {
        if (message.event !== SOURCE_ERRORS_EVENT) return;
        const first = message.body as SourceErrorsBody;
        // The error may be of a kind that is hidden from Problems. "$(" would start an icon.
        const cause = first.message.replaceAll('$(', '\\$(');
        status = vscode.window.setStatusBarMessage(`$(error) Not started: ${plain(cause)}`, 10_000);
        void show(first);
      },
    }),
  });
}
