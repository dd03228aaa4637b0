// The Find Instruction command: searches names and effects, and inserts the choice with its placeholders.
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { OPERATION_COLUMN } from '../core/assembler/formatter';
import { parseLine } from '../core/assembler/parser';
import { FIND_INSTRUCTION_REQUEST, type FoundOperation } from '../server/custom-requests';
import { MODCOMP } from './identifiers';

type Item = vscode.QuickPickItem & Pick<FoundOperation, 'snippet'>;

function choose(client: LanguageClient): Promise<Item | undefined> {
  const picker = vscode.window.createQuickPick<Item>();
  picker.title = 'Find Instruction';
  picker.placeholder = 'What should it do? For example: load, compare, shift left, return from interrupt';
  const search = async (query: string) => {
    const found = await client.sendRequest<FoundOperation[]>(FIND_INSTRUCTION_REQUEST, { query });
    if (query !== picker.value) return;
    // The server has already filtered them, by more than the label.
    picker.items = found.map(({ syntax, name, effect, snippet }) => ({
      label: syntax,
      description: name,
      detail: effect.replaceAll('`', ''),
      alwaysShow: true,
      snippet,
    }));
  };
  return new Promise((resolve) => {
    picker.onDidChangeValue(search);
    picker.onDidAccept(() => {
      resolve(picker.selectedItems[0]);
      picker.hide();
    });
    picker.onDidHide(() => {
      resolve(undefined);
      picker.dispose();
    });
    picker.show();
    void search('');
  });
}

/** In the operation column of the cursor's line if that is free, and otherwise on a new line below it. */
async function insert(editor: vscode.TextEditor, snippet: string): Promise<void> {
  const { text, range } = editor.document.lineAt(editor.selection.active.line);
  const { operation, comment, problems } = parseLine(text);
  const isFree = !operation && !comment && problems.length === 0;
  const kept = isFree ? text.trimEnd().length : text.length;
  const gap = isFree ? ' '.repeat(Math.max(OPERATION_COLUMN - kept, 1)) : `\n${' '.repeat(OPERATION_COLUMN)}`;
  const place = range.with(range.start.translate(0, kept));
  const options = { undoStopBefore: true, undoStopAfter: true, keepWhitespace: true };
  await editor.insertSnippet(new vscode.SnippetString(gap + snippet), place, options);
}

export function registerFindInstruction(client: LanguageClient): vscode.Disposable {
  return vscode.commands.registerCommand('modcomp.findInstruction', async () => {
    const editor = vscode.window.activeTextEditor;
    const choice = await choose(client);
    if (!choice) return;
    if (editor?.document.languageId === MODCOMP) await insert(editor, choice.snippet);
    else void vscode.window.showInformationMessage('Open a .mcasm file to insert an instruction in it.');
  });
}
