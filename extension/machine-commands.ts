// Commands of the palette that act on the machine being debugged. Each asks, then gives the debug console's command.
import * as vscode from 'vscode';
import { LEVEL_COUNT, levelName } from '../core/isa/assignments';
import { shortNumber } from '../core/isa/numbers';
import { COMMAND_REQUEST } from '../debugger/custom-messages';
import { messageOf } from '../host/user-error';
import { isSource, MODCOMP } from './identifiers';
import { plain } from './plain-text';
import { verbatim } from './verbatim';

const SNAPSHOTS = { 'Saved machine': ['mcsnap'] };
const NOTICE_MS = 8000;

const SPEEDS = [
  { label: 'auto', description: 'the real pace while the clock is enabled, otherwise unthrottled' },
  { label: 'unthrottled', description: 'as fast as this computer allows' },
  { label: 'real', description: 'the pace of the real machine' },
  { label: '10', description: 'ten times the real pace' },
  { label: '0.1', description: 'a tenth of the real pace' },
  { label: '0.00001', description: 'a few instructions a second' },
];

async function pick(title: string, items: vscode.QuickPickItem[]): Promise<string | undefined> {
  return (await vscode.window.showQuickPick(items, { title, matchOnDescription: true }))?.label;
}

/** By id: the console's command, and how to ask for its argument. */
const COMMANDS: Readonly<Record<string, [string, (folder?: vscode.Uri) => Thenable<string | undefined>]>> = {
  raiseInterrupt: [
    'interrupt',
    () =>
      pick(
        'Raise an interrupt',
        Array.from({ length: LEVEL_COUNT }, (_, level) => ({
          label: shortNumber(level),
          description: levelName(level),
        })),
      ),
  ],
  failPower: ['power', () => Promise.resolve('off')],
  injectParityError: [
    'parity',
    () =>
      vscode.window.showInputBox({
        title: 'Inject a parity error',
        prompt: 'A label, or an address such as #0120',
      }),
  ],
  setSpeed: ['speed', () => pick('Set the speed', SPEEDS)],
  saveMachine: [
    'save',
    async (folder) => {
      const defaultUri = folder && vscode.Uri.joinPath(folder, 'machine.mcsnap');
      return (
        await vscode.window.showSaveDialog({ title: 'Save the machine', defaultUri, filters: SNAPSHOTS })
      )?.fsPath;
    },
  ],
};

async function give(
  command: string,
  ask: (folder?: vscode.Uri) => Thenable<string | undefined>,
): Promise<void> {
  const { activeDebugSession: session, activeStackItem: item } = vscode.debug;
  if (session?.type !== MODCOMP) {
    void vscode.window.showErrorMessage('Start a MODCOMP program first.');
    return;
  }
  const argument = await ask(session.workspaceFolder?.uri);
  if (!argument) return;
  const frameId = item instanceof vscode.DebugStackFrame ? item.frameId : undefined;
  try {
    const { result } = (await session.customRequest(COMMAND_REQUEST, {
      text: `${command} ${argument}`,
      frameId,
    })) as { result: string };
    vscode.debug.activeDebugConsole.appendLine(result);
    vscode.window.setStatusBarMessage(plain(result), NOTICE_MS);
  } catch (error) {
    void vscode.window.showErrorMessage(plain(messageOf(error)));
  }
}

/** The open source, if there is one, gives the saved machine its lines and names. */
async function debugSavedMachine(given?: vscode.Uri): Promise<boolean> {
  const file =
    given ??
    (await vscode.window.showOpenDialog({ title: 'Debug a saved machine', filters: SNAPSHOTS }))?.[0];
  if (!file) return false;
  const source = vscode.window.visibleTextEditors.find(
    ({ document }) => isSource(document) && !document.isUntitled,
  );
  return vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(file), {
    type: MODCOMP,
    request: 'launch',
    name: 'Saved machine',
    stopOnEntry: true,
    ...verbatim({ snapshot: file.fsPath, ...(source && { program: source.document.uri.fsPath }) }),
  });
}

export function registerMachineCommands(): vscode.Disposable[] {
  return [
    ...Object.entries(COMMANDS).map(([id, [command, ask]]) =>
      vscode.commands.registerCommand(`modcomp.${id}`, () => give(command, ask)),
    ),
    vscode.commands.registerCommand('modcomp.debugSavedMachine', debugSavedMachine),
  ];
}
