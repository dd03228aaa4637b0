// Opens the Disassembly view the first time that a session stops where there is no source to show.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { MODCOMP } from './identifiers';

export function registerSourcelessStops(): vscode.Disposable {
  const served = new WeakSet<vscode.DebugSession>();
  return vscode.debug.onDidChangeActiveStackItem(async (item) => {
    if (!(item instanceof vscode.DebugStackFrame)) return;
    const { session, threadId } = item;
    // An empty machine is worked from its panel.
    if (session.type !== MODCOMP || session.configuration.empty === true || served.has(session)) return;
    const { stackFrames } = (await session.customRequest('stackTrace', {
      threadId,
      levels: 1,
    })) as DebugProtocol.StackTraceResponse['body'];
    if (stackFrames.every(({ source }) => source)) return;
    served.add(session);
    await vscode.commands.executeCommand('debug.action.openDisassemblyView');
  });
}
