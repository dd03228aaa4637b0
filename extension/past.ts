// Says in the status bar that the machine is in the past, for as long as it is, and offers the way back.
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { PAST_EVENT, type PastBody, PRESENT_REQUEST } from '../debugger/custom-messages';
import { messageOf } from '../host/user-error';
import { IN_PAST, MODCOMP, RETURN_TO_PRESENT } from './identifiers';
import { plain } from './plain-text';

/** Ahead of the other items, so that a narrow window does not hide it. */
const PRIORITY = 1000;

function statusItem(id: string, name: string, priority: number): vscode.StatusBarItem {
  const item = vscode.window.createStatusBarItem(
    `${MODCOMP}.${id}`,
    vscode.StatusBarAlignment.Left,
    priority,
  );
  item.name = `MODCOMP: ${name}`;
  item.backgroundColor = new vscode.ThemeColor('statusBarItem.warningBackground');
  return item;
}

export function registerPast(): vscode.Disposable[] {
  /** By session, for those that are in the past. */
  const distances = new Map<string, string>();
  // Two items, because VS Code clips one that is wider than two fifths of the window.
  const state = statusItem('past', 'In the Past', PRIORITY);
  state.tooltip =
    'The machine is at an earlier moment of the run. Stepping or continuing replays what happened. ' +
    'Changing a register or a word, or typing on the console, discards all that came after this moment.';
  const button = statusItem('present', 'Return to Present', PRIORITY - 1);
  button.text = '$(history) Return to Present';
  button.command = RETURN_TO_PRESENT;

  const update = () => {
    const distance = distances.get(vscode.debug.activeDebugSession?.id ?? '');
    void vscode.commands.executeCommand('setContext', IN_PAST, distance !== undefined);
    state.text = `In the past: ${distance ?? ''} back. An edit discards the future.`;
    for (const item of [state, button]) {
      if (distance === undefined) item.hide();
      else item.show();
    }
  };
  const track = ({ id }: vscode.DebugSession): vscode.DebugAdapterTracker => {
    const note = (distance?: string) => {
      if (distance === undefined) distances.delete(id);
      else distances.set(id, distance);
      update();
    };
    return {
      onDidSendMessage({ event, command, body }: Partial<DebugProtocol.Event & DebugProtocol.Response>) {
        if (event === PAST_EVENT) note((body as PastBody).distance);
        else if (event === 'terminated' || command === 'restart') note();
      },
      onWillStopSession: () => {
        note();
      },
      onExit: () => {
        note();
      },
    };
  };
  const returnToPresent = async () => {
    try {
      await vscode.debug.activeDebugSession?.customRequest(PRESENT_REQUEST);
    } catch (error) {
      void vscode.window.showErrorMessage(plain(messageOf(error)));
    }
  };
  return [
    vscode.Disposable.from(state, button),
    vscode.debug.registerDebugAdapterTrackerFactory(MODCOMP, { createDebugAdapterTracker: track }),
    vscode.debug.onDidChangeActiveDebugSession(update),
    vscode.commands.registerCommand(RETURN_TO_PRESENT, returnToPresent),
  ];
}
