// What the adapter has to say outside a stop. A notification with a button is shown whole, and stays until it is answered.
import path from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { NOTICE_EVENT, type NoticeBody } from '../debugger/custom-messages';
import { messageOf } from '../host/user-error';
import { addDevicesAndRun, addDevicesLabel } from './add-devices';
import { MODCOMP } from './identifiers';
import { plain } from './plain-text';

function actionFor(
  { place, devices }: NoticeBody,
  session: vscode.DebugSession,
): [label: string, act: () => Thenable<unknown>] {
  if (devices) return [addDevicesLabel(devices), () => addDevicesAndRun(devices, session)];
  if (!place)
    return ['Open the Manual', () => vscode.commands.executeCommand('modcomp.openManual', 'mistakes')];
  const selection = new vscode.Range(place.line, 0, place.line, 0);
  return ['Go to the Line', () => vscode.window.showTextDocument(vscode.Uri.file(place.path), { selection })];
}

async function show(notice: NoticeBody, session: vscode.DebugSession): Promise<void> {
  const { text, place, devices } = notice;
  const where = place && !devices ? `${path.basename(place.path)}, line ${place.line + 1}: ` : '';
  const saving = devices?.program === undefined ? '' : ' What you add is kept in modcomp.json.';
  const [label, act] = actionFor(notice, session);
  try {
    if (await vscode.window.showWarningMessage(plain(where + text + saving), label)) await act();
  } catch (error) {
    void vscode.window.showErrorMessage(plain(messageOf(error)));
  }
}

/** A tracker, because a short run may have ended before a custom event is raised. */
export function registerNotices(): vscode.Disposable {
  return vscode.debug.registerDebugAdapterTrackerFactory(MODCOMP, {
    createDebugAdapterTracker: (session) => ({
      onDidSendMessage({ event, body }: Partial<DebugProtocol.Event>) {
        if (event === NOTICE_EVENT) void show(body as NoticeBody, session);
      },
    }),
  });
}
