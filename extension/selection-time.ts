// The total time of the selected lines, in the status bar.
import * as vscode from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { microseconds } from '../core/isa/timing';
import { SELECTION_TIME_REQUEST, type SelectionParams, type SelectionTime } from '../server/custom-requests';
import { MODCOMP } from './identifiers';

async function timeOfSelection(client: LanguageClient): Promise<SelectionTime | null> {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document.languageId !== MODCOMP || editor.selection.isEmpty) return null;
  const converter = client.code2ProtocolConverter;
  const params: SelectionParams = {
    textDocument: converter.asTextDocumentIdentifier(editor.document),
    range: converter.asRange(editor.selection),
  };
  return client.sendRequest<SelectionTime | null>(SELECTION_TIME_REQUEST, params).catch(() => null);
}

export function registerSelectionTime(client: LanguageClient): { dispose(): unknown }[] {
  const item = vscode.window.createStatusBarItem(
    'modcomp.selectionTime',
    vscode.StatusBarAlignment.Right,
    101,
  );
  item.name = 'MODCOMP Selection Time';
  let latest = 0;
  const update = async () => {
    const own = ++latest;
    const total = await timeOfSelection(client);
    if (own !== latest) return;
    if (!total) {
      item.hide();
      return;
    }
    const { least, most, words, instructions } = total;
    item.text = `$(watch) ${microseconds(least)}${most > least ? `-${microseconds(most)}` : ''} µs`;
    item.tooltip = `${instructions} instructions, each once; ${words} words. A range is without and with the branches.`;
    item.show();
  };
  return [
    item,
    vscode.window.onDidChangeTextEditorSelection(update),
    vscode.window.onDidChangeActiveTextEditor(update),
  ];
}
