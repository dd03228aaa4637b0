// MODCOMP: New Program. It makes a source from a template, and never replaces a file.
import path from 'node:path';
import * as vscode from 'vscode';
import { statusOf } from '../../host/files';
import { languageByEnding } from '../../host/languages';
import { FORTRAN, MODCOMP } from '../identifiers';

const TEMPLATES = [
  {
    file: 'main.mcasm',
    label: '$(terminal) Console program',
    detail: 'Asks for a name on the Teletype, and answers',
  },
  {
    file: 'timer.mcasm',
    label: '$(zap) Interrupt-driven program',
    detail: 'A clock handler counts, while the program waits for it',
  },
  {
    file: 'routine.test.mcasm',
    label: '$(beaker) Routine with tests',
    detail: 'A subroutine, and unit tests for the Testing view',
  },
  {
    file: 'main.mcfor',
    label: '$(symbol-function) FORTRAN program',
    detail: 'Reads a number on the Teletype, and prints a table by a function',
  },
  {
    file: 'routine.test.mcfor',
    label: '$(beaker) FORTRAN routine with tests',
    detail: 'A function, and unit tests for the Testing view',
  },
];

const withEnding = (name: string, ending: string): string =>
  name.toLowerCase().endsWith(ending.slice(ending.lastIndexOf('.'))) ? name : name + ending;

async function askForFile(folder: vscode.Uri, suggestion: string): Promise<vscode.Uri | undefined> {
  const stem = suggestion.slice(0, suggestion.indexOf('.'));
  const ending = suggestion.slice(stem.length);
  const fileFor = (name: string) => path.resolve(folder.fsPath, withEnding(name.trim(), ending));
  let free = stem;
  for (let number = 2; statusOf(fileFor(free)); number++) free = `${stem}${number}`;
  const name = await vscode.window.showInputBox({
    title: 'New Program',
    prompt: 'A name for the file, which may begin with folders',
    value: free + ending,
    valueSelection: [0, free.length],
    validateInput(text) {
      if (/(^|[\\/])\s*$/.test(text)) return 'Give the file a name.';
      return statusOf(fileFor(text)) ? 'This file exists already. Choose another name.' : undefined;
    },
  });
  return name === undefined ? undefined : vscode.Uri.file(fileFor(name));
}

/** Keeps the walkthrough in sight. Its tab is one that has no input. */
function columnForSource(): vscode.ViewColumn {
  const { activeTab, viewColumn } = vscode.window.tabGroups.activeTabGroup;
  if (!activeTab || activeTab.input !== undefined) return vscode.ViewColumn.Active;
  return viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Beside : vscode.ViewColumn.One;
}

/** `chosen` is the folder that was clicked in the Explorer. */
async function newProgram(templates: vscode.Uri, chosen: unknown): Promise<void> {
  const template = await vscode.window.showQuickPick(TEMPLATES, {
    title: 'New Program',
    placeHolder: 'What to start from',
  });
  if (!template) return;
  const contents = await vscode.workspace.fs.readFile(vscode.Uri.joinPath(templates, template.file));
  const active = vscode.window.activeTextEditor?.document.uri;
  const home =
    (active && vscode.workspace.getWorkspaceFolder(active)) ?? vscode.workspace.workspaceFolders?.[0];
  const folder = chosen instanceof vscode.Uri ? chosen : home?.uri;
  if (!folder) {
    const language = languageByEnding(template.file) === 'fortran' ? FORTRAN : MODCOMP;
    const content = new TextDecoder().decode(contents);
    await vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language, content }));
    return;
  }
  const file = await askForFile(folder, template.file);
  if (!file) return;
  const edit = new vscode.WorkspaceEdit();
  edit.createFile(file, { contents });
  if (await vscode.workspace.applyEdit(edit))
    await vscode.window.showTextDocument(file, { preview: false, viewColumn: columnForSource() });
  else
    void vscode.window.showErrorMessage(
      'The file could not be made. Check its name, and that the folder can be written.',
    );
}

export function registerNewProgram(context: vscode.ExtensionContext): vscode.Disposable[] {
  return [
    vscode.commands.registerCommand('modcomp.newProgram', (folder: unknown) =>
      newProgram(vscode.Uri.joinPath(context.extensionUri, 'media', 'templates'), folder),
    ),
  ];
}
