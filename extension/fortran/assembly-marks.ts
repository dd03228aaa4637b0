// Marks the statements that are selected in a FORTRAN source or in its assembly, in both of them.
import * as vscode from 'vscode';
import { durationText } from '../../core/isa/numbers';
import type { CompiledStatement } from '../../server/custom-requests';
import { COMPILED, COMPILED_ENDING } from './catalogue';

export const assemblyUriOf = (source: vscode.Uri): vscode.Uri =>
  vscode.Uri.from({ scheme: COMPILED, path: source.path + COMPILED_ENDING, query: source.toString() });

export const sourceUriOf = (assembly: vscode.Uri): vscode.Uri => vscode.Uri.parse(assembly.query);

export const costText = ({ words, nanoseconds }: CompiledStatement): string =>
  `${words} word${words === 1 ? '' : 's'}, ${durationText(nanoseconds)}`;

const sourceLinesOf = ({ line, lastLine }: CompiledStatement): number[] =>
  Array.from({ length: lastLine - line + 1 }, (_, offset) => line + offset);

const isAssembly = ({ document }: vscode.TextEditor): boolean => document.uri.scheme === COMPILED;

const assemblyFor = (editor: vscode.TextEditor): vscode.Uri =>
  isAssembly(editor) ? editor.document.uri : assemblyUriOf(editor.document.uri);

const linesIn = (editor: vscode.TextEditor, statement: CompiledStatement): readonly number[] =>
  isAssembly(editor) ? statement.assemblyLines : sourceLinesOf(statement);

/** A selection that ends at the start of a line leaves that line out. */
export const selects = ({ start, end }: vscode.Selection, line: number): boolean =>
  line === start.line || (line > start.line && line < end.line + Math.sign(end.character));

export class StatementMarks {
  private readonly tint = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.selectionHighlightBackground'),
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.selectionHighlightForeground'),
  });
  private readonly cost = vscode.window.createTextEditorDecorationType({
    after: { color: new vscode.ThemeColor('editorInlayHint.foreground'), margin: '0 0 0 3ch' },
  });
  private readonly listeners = [
    vscode.window.onDidChangeTextEditorSelection(() => {
      this.update(true);
    }),
    vscode.window.onDidChangeActiveTextEditor(() => {
      this.update(false);
    }),
    vscode.window.onDidChangeVisibleTextEditors(() => {
      this.update(false);
    }),
  ];

  constructor(private readonly statementsOf: (assembly: vscode.Uri) => readonly CompiledStatement[]) {}

  /** Follows the selection of the active editor. With `reveals`, the other editor scrolls to its marks. */
  update(reveals: boolean): void {
    const { activeTextEditor: active, visibleTextEditors: visible } = vscode.window;
    const key = active && assemblyFor(active).toString();
    const pair = visible.filter((editor) => assemblyFor(editor).toString() === key);
    const selected = active && pair.some(isAssembly) ? this.selectedIn(active) : [];
    for (const editor of visible) {
      const own = pair.includes(editor) ? selected : [];
      const lines = own
        .flatMap((each) => linesIn(editor, each))
        .map((line) => new vscode.Range(line, 0, line, 0));
      editor.setDecorations(this.tint, lines);
      // The assembly shows the cost of every statement anyway.
      editor.setDecorations(
        this.cost,
        isAssembly(editor) ? [] : own.map((each) => costIn(editor.document, each)),
      );
      const [first] = lines;
      if (reveals && first && active && isAssembly(editor) !== isAssembly(active))
        editor.revealRange(first, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
    }
  }

  dispose(): void {
    for (const each of [this.tint, this.cost, ...this.listeners]) each.dispose();
  }

  private selectedIn(editor: vscode.TextEditor): CompiledStatement[] {
    const isSelected = (line: number) => editor.selections.some((selection) => selects(selection, line));
    return this.statementsOf(assemblyFor(editor)).filter((each) => linesIn(editor, each).some(isSelected));
  }
}

function costIn(source: vscode.TextDocument, statement: CompiledStatement): vscode.DecorationOptions {
  const end = source.validatePosition(new vscode.Position(statement.line, Number.MAX_SAFE_INTEGER));
  return {
    range: new vscode.Range(end, end),
    renderOptions: { after: { contentText: costText(statement) } },
  };
}
