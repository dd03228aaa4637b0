// Gives each debug session a console terminal, using one from a finished session if there is one.
import path from 'node:path';
import type { DebugProtocol } from '@vscode/debugprotocol';
import * as vscode from 'vscode';
import { type ConsoleText, LISTEN_EVENT, PRINT_EVENT } from '../debugger/custom-messages';
import { printable } from '../host/echo';
import { ConsoleTerminal } from './console-terminal';
import { MODCOMP } from './identifiers';

type AdapterMessage = Partial<DebugProtocol.Event & DebugProtocol.Response>;

function track(session: vscode.DebugSession, terminals: ConsoleTerminal[]): vscode.DebugAdapterTracker {
  let terminal: ConsoleTerminal | undefined;
  const open = () => {
    terminal ??= terminals.find((each) => !each.session) ?? new ConsoleTerminal();
    if (!terminals.includes(terminal)) terminals.push(terminal);
    terminal.session = session;
    terminal.show(false);
    terminal.note(
      `--- ${printable(path.basename(String(session.configuration.program ?? session.name)))} ---`,
    );
  };
  const release = () => {
    if (terminal?.session !== session) return;
    terminal.note('--- ended ---');
    terminal.session = undefined;
  };
  return {
    onDidSendMessage({ command, success, event, body }: AdapterMessage) {
      if (success && (command === 'launch' || command === 'restart')) open();
      else if (event === PRINT_EVENT) terminal?.print((body as ConsoleText).text);
      else if (event === LISTEN_EVENT) terminal?.show(true);
    },
    onWillStopSession: release,
    onExit: release,
  };
}

export function registerConsoleTerminals(): vscode.Disposable {
  const terminals: ConsoleTerminal[] = [];
  const factory = vscode.debug.registerDebugAdapterTrackerFactory(MODCOMP, {
    createDebugAdapterTracker: (session) =>
      session.configuration.console === 'terminal' ? track(session, terminals) : undefined,
  });
  return new vscode.Disposable(() => {
    for (const each of [factory, ...terminals]) each.dispose();
  });
}
