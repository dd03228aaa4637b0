// F5 without a launch.json, and the Run and Debug buttons above the editor.
import path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { PROGRAM_OF_REQUEST } from '../server/custom-requests';
import { MODCOMP } from './identifiers';

function configurationFor(file: vscode.Uri): vscode.DebugConfiguration {
  return {
    type: MODCOMP,
    request: 'launch',
    name: file.path.split('/').at(-1) ?? 'MODCOMP',
    program: file.fsPath,
  };
}

/** The file that the user is looking at, saved; or undefined after telling them why there is none. */
async function activeFile(): Promise<vscode.Uri | undefined> {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const document = editors.find((editor) => editor?.document.languageId === MODCOMP)?.document;
  if (document) return document.isUntitled ? vscode.workspace.save(document.uri) : document.uri;
  void vscode.window.showErrorMessage('Open a MODCOMP assembly file to run, or name one in launch.json.');
  return undefined;
}

const provider: vscode.DebugConfigurationProvider = {
  async resolveDebugConfiguration(folder, given) {
    const defaults = { console: 'terminal', cwd: folder?.uri.fsPath };
    // The debug console would otherwise take the panel from the terminal.
    const panel = given.console === 'debugConsole' ? {} : { internalConsoleOptions: 'neverOpen' };
    if (given.request) return { ...defaults, ...panel, ...given };
    const file = await activeFile();
    return file && { ...defaults, ...panel, ...given, ...configurationFor(file) };
  },
};

async function start(given: vscode.Uri | undefined, noDebug: boolean): Promise<boolean> {
  const file = given?.scheme === 'file' ? given : await activeFile();
  if (!file) return false;
  return vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(file), configurationFor(file), {
    noDebug,
  });
}

/** Running an included file runs the program that includes it. */
async function withProgram(
  given: vscode.DebugConfiguration,
  client: LanguageClient,
): Promise<vscode.DebugConfiguration> {
  const { program } = given;
  if (typeof program !== 'string' || !path.isAbsolute(program)) return given;
  const textDocument = { uri: vscode.Uri.file(program).toString() };
  return {
    ...given,
    program: await client.sendRequest<string>(PROGRAM_OF_REQUEST, { textDocument }).catch(() => program),
  };
}

export function registerLaunching(client: LanguageClient): vscode.Disposable[] {
  return [
    vscode.debug.registerDebugConfigurationProvider(MODCOMP, {
      ...provider,
      resolveDebugConfigurationWithSubstitutedVariables: (_, given) => withProgram(given, client),
    }),
    vscode.commands.registerCommand('modcomp.run', (file?: vscode.Uri) => start(file, true)),
    vscode.commands.registerCommand('modcomp.debug', (file?: vscode.Uri) => start(file, false)),
  ];
}
