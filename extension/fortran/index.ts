// What the client adds to the language server's features for FORTRAN.
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { RENUMBER_ACTION } from '../../server/custom-requests';
import { FORTRAN } from '../identifiers';
import { selects } from './assembly-marks';
import { CONTINUE_LINE, RENUMBER, TOGGLE_COMMENT } from './catalogue';
import { toggleComments } from './comments';
import { continueLine } from './continuation';
import { registerShowAssembly } from './show-assembly';
import { snippetsAt } from './snippets';

const linesOf = (document: vscode.TextDocument): string[] =>
  Array.from({ length: document.lineCount }, (_, line) => document.lineAt(line).text);

async function continueAtCursor(editor: vscode.TextEditor): Promise<void> {
  const { document, selection } = editor;
  const { line, character } = selection.active;
  const result = continueLine(linesOf(document), line, character);
  if (typeof result === 'string') {
    void vscode.window.showInformationMessage(result);
    return;
  }
  const isDone = await editor.edit((edit) => {
    edit.replace(document.lineAt(line).range, result.lines.join('\n'));
  });
  if (!isDone) return;
  const cursor = new vscode.Position(line + result.lines.length - 1, result.column);
  editor.selection = new vscode.Selection(cursor, cursor);
  editor.revealRange(editor.selection);
}

function toggleSelectedComments(editor: vscode.TextEditor): Thenable<boolean> {
  const lines = linesOf(editor.document);
  const chosen = [...lines.keys()].filter((line) => editor.selections.some((each) => selects(each, line)));
  return editor.edit((edit) => {
    for (const [line, { start, end, text }] of toggleComments(lines, chosen))
      edit.replace(new vscode.Range(line, start, line, end), text);
  });
}

/** The language server renumbers, so that other editors have it too. */
const renumber = () =>
  vscode.commands.executeCommand('editor.action.sourceAction', { kind: RENUMBER_ACTION, apply: 'ifSingle' });

const snippets: vscode.CompletionItemProvider = {
  provideCompletionItems: (document, { line, character }) => {
    const { range } = document.lineAt(line);
    if (character < range.end.character) return [];
    return snippetsAt(linesOf(document), line).map(({ prefix: label, description, filterText, body }) =>
      Object.assign(new vscode.CompletionItem({ label, description }, vscode.CompletionItemKind.Snippet), {
        insertText: new vscode.SnippetString(body),
        keepWhitespace: true,
        filterText,
        range,
      }),
    );
  },
};

function registerCommand(
  id: string,
  work: (editor: vscode.TextEditor) => Thenable<unknown>,
): vscode.Disposable {
  return vscode.commands.registerCommand(id, () => {
    const editor = vscode.window.activeTextEditor;
    return editor?.document.languageId === FORTRAN ? work(editor) : undefined;
  });
}

export function registerFortran(
  client: LanguageClient,
  watcher: vscode.FileSystemWatcher,
): { dispose(): unknown }[] {
  return [
    registerCommand(CONTINUE_LINE, continueAtCursor),
    registerCommand(TOGGLE_COMMENT, toggleSelectedComments),
    registerCommand(RENUMBER, renumber),
    vscode.languages.registerCompletionItemProvider(FORTRAN, snippets),
    ...registerShowAssembly(client, watcher),
  ];
}
