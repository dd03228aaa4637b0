// Opens the printer's view when a deck starts, since that is where its jobs write.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { isDeckLaunch } from '../debugger/batch/settings';
import { MODCOMP } from './identifiers';
import { PRINTOUTS } from './views/catalogue';

export function registerDecks(): vscode.Disposable {
  const tracker: vscode.DebugAdapterTracker = {
    onDidSendMessage({ command, success }: Partial<DebugProtocol.Response>) {
      if (success && command === 'launch') void vscode.commands.executeCommand(PRINTOUTS.printer.command);
    },
  };
  return vscode.debug.registerDebugAdapterTrackerFactory(MODCOMP, {
    createDebugAdapterTracker: ({ configuration }) => (isDeckLaunch(configuration) ? tracker : undefined),
  });
}
