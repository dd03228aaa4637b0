// F5 without a launch.json, and the Run and Debug buttons above the editor.
import path from 'node:path';
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { DECK_LANGUAGE } from '../debugger/batch/settings';
import { languageByEnding } from '../host/languages';
import { isNamedAsTests } from '../host/testing/find-tests';
import { FORTRAN, JOB, MODCOMP, RUN_TESTS_IN, START_FROM_VIEW } from './identifiers';
import { activeFile, followOpenSource, openSource, programOf } from './open-program';
import { unpacked, verbatim } from './verbatim';

function configurationFor(file: vscode.Uri): vscode.DebugConfiguration {
  const program = file.fsPath;
  return {
    type: MODCOMP,
    request: 'launch',
    name: 'MODCOMP',
    isOpenFile: true,
    ...verbatim({ name: path.basename(program), program }),
  };
}

/** Files that stand beside a program, and are never one. A source or an object may have any other ending. */
const NOT_A_PROGRAM = /\.(json|md|csv|svg)$/i;
const OPEN_FILE = '${file}';
const FILE_VARIABLE = /\$\{(file|relativeFile)/;

/** VS Code takes ${file} from the editor that has the focus, and fails if that is a view. */
function isFocusOffSource(): boolean {
  const input = vscode.window.tabGroups.activeTabGroup.activeTab?.input;
  const isFile = input instanceof vscode.TabInputText || input instanceof vscode.TabInputCustom;
  return !isFile || input.uri.scheme !== 'file' || NOT_A_PROGRAM.test(input.uri.path);
}

async function withOpenFile(
  given: vscode.DebugConfiguration,
): Promise<vscode.DebugConfiguration | undefined> {
  const { program, ...others } = given;
  const source = openSource();
  if (
    source &&
    isFocusOffSource() &&
    FILE_VARIABLE.test(JSON.stringify(program === OPEN_FILE ? others : given))
  )
    await vscode.window.showTextDocument(
      source,
      vscode.window.visibleTextEditors.find(({ document }) => document === source)?.viewColumn,
    );
  if (given.request && program !== OPEN_FILE) return given;
  if (given.request && !isFocusOffSource()) return { ...given, isOpenFile: true };
  const file = await activeFile();
  if (!file) return undefined;
  return given.request
    ? { ...others, ...verbatim({ program: file.fsPath }), isOpenFile: true }
    : { ...given, ...configurationFor(file) };
}

const provider: vscode.DebugConfigurationProvider = {
  async resolveDebugConfiguration(folder, given) {
    const defaults = { console: 'terminal', inWorkbench: true, cwd: folder?.uri.fsPath };
    // The debug console would otherwise take the panel from the terminal.
    const panel = given.console === 'debugConsole' ? {} : { internalConsoleOptions: 'neverOpen' };
    const resolved = await withOpenFile(given);
    return resolved && { ...defaults, ...panel, ...resolved };
  },
};

/** Runs the file that a menu has given, or else the open one. */
export async function start(given: unknown, noDebug: boolean, settings = {}): Promise<boolean> {
  const file = given instanceof vscode.Uri && given.scheme === 'file' ? given : await activeFile();
  if (!file) return false;
  const configuration = { ...configurationFor(file), ...settings };
  return vscode.debug.startDebugging(vscode.workspace.getWorkspaceFolder(file), configuration, { noDebug });
}

/** The user may have told the editor that a file is FORTRAN or a deck, though its ending does not say so. */
function languageOf(program: string): { language?: string } {
  const document = vscode.workspace.textDocuments.find(({ uri }) => uri.fsPath === program);
  if (document?.languageId === JOB) return { language: DECK_LANGUAGE };
  return document?.languageId === FORTRAN && !languageByEnding(program) ? { language: 'fortran' } : {};
}

/** A test runs in the source that it was found in, even if another includes that. */
async function withProgram(
  { isOpenFile, ...given }: vscode.DebugConfiguration,
  client: LanguageClient,
): Promise<vscode.DebugConfiguration | undefined> {
  if (typeof given.program !== 'string' || !path.isAbsolute(given.program) || given.test !== undefined)
    return given;
  const program = await programOf(given.program, client);
  if (!isOpenFile || !isNamedAsTests(program) || given.profile)
    return { ...languageOf(program), ...given, program };
  // A file of tests has no start of its own, so running it means running its tests.
  void vscode.commands.executeCommand(RUN_TESTS_IN, program, given.noDebug !== true);
  return undefined;
}

/** With no launch.json, VS Code picks the debugger by the focused editor's language, and a view has none. */
function startFromView(noDebug: boolean): Thenable<unknown> {
  const hasConfigurations = [undefined, ...(vscode.workspace.workspaceFolders ?? [])].some(
    (folder) => vscode.workspace.getConfiguration('launch', folder).get<unknown[]>('configurations')?.length,
  );
  return hasConfigurations
    ? vscode.commands.executeCommand(`workbench.action.debug.${noDebug ? 'run' : 'start'}`)
    : start(undefined, noDebug);
}

export function registerLaunching(client: LanguageClient): vscode.Disposable[] {
  return [
    followOpenSource(),
    vscode.debug.registerDebugConfigurationProvider(MODCOMP, {
      ...provider,
      resolveDebugConfigurationWithSubstitutedVariables: (_, given) => withProgram(unpacked(given), client),
    }),
    vscode.commands.registerCommand(START_FROM_VIEW, (noDebug?: unknown) => startFromView(noDebug === true)),
    vscode.commands.registerCommand('modcomp.run', (file?: vscode.Uri) => start(file, true)),
    vscode.commands.registerCommand('modcomp.debug', (file?: vscode.Uri) => start(file, false)),
  ];
}
