// F5 without a launch.json, and the Run and Debug buttons above the editor.
import path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { MODCOMP } from './identifiers';
import { activeFile, programOf } from './open-program';
import { unpacked, verbatim } from './verbatim';

function configurationFor(file: vscode.Uri): vscode.DebugConfiguration {
  const program = file.fsPath;
  return {
    type: MODCOMP,
    request: 'launch',
    name: 'MODCOMP',
    ...verbatim({ name: path.basename(program), program }),
  };
}

const provider: vscode.DebugConfigurationProvider = {
  async resolveDebugConfiguration(folder, given) {
    const defaults = { console: 'terminal', inWorkbench: true, cwd: folder?.uri.fsPath };
    // The debug console would otherwise take the panel from the terminal.
    const panel = given.console === 'debugConsole' ? {} : { internalConsoleOptions: 'neverOpen' };
    if (given.request) return { ...defaults, ...panel, ...given };
    const file = await activeFile();
    return file && { ...defaults, ...panel, ...given, ...configurationFor(file) };
  },
};

/** Runs the file that a menu has given, or else the open one. */
export async function start(given: unknown, noDebug: boolean, settings = {}): Promise<boolean> {
  const file = given instanceof vscode.Uri && given.scheme === 'file' ? given : await activeFile();
  if (!file) return false;
  const configuration = { ...configurationFor(file), ...settings };
  return vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(file), configuration, { noDebug });
}

/** A test runs in the source that it was found in, even if another includes that. */
async function withProgram(
  given: vscode.DebugConfiguration,
  client: LanguageClient,
): Promise<vscode.DebugConfiguration> {
  const { program, test } = given;
  if (typeof program !== 'string' || !path.isAbsolute(program) || test !== undefined) return given;
  return { ...given, program: await programOf(program, client) };
}

export function registerLaunching(client: LanguageClient): vscode.Disposable[] {
  return [
    vscode.debug.registerDebugConfigurationProvider(MODCOMP, {
      ...provider,
      resolveDebugConfigurationWithSubstitutedVariables: (_, given) => withProgram(unpacked(given), client),
    }),
    vscode.commands.registerCommand('modcomp.run', (file?: vscode.Uri) => start(file, true)),
    vscode.commands.registerCommand('modcomp.debug', (file?: vscode.Uri) => start(file, false)),
  ];
}
