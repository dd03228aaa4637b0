// Values beside the source while the machine is stopped. The adapter chooses them, since it knows what each line
// assembled to. VS Code would draw them after the comment, which in a narrow editor is out of sight, so they are
// drawn here as decorations between the code and the comment.
import * as vscode from 'vscode';
import { parseLine } from '../core/assembler/parser';
import { LAST_COLUMN } from '../core/fortran/diagnostics';
import {
  INLINE_VALUES_REQUEST,
  type InlineValue,
  type InlineValuesArguments,
} from '../debugger/custom-messages';
import { FORTRAN, MODCOMP, SOURCE_LANGUAGES } from './identifiers';

/** Lines on either side of the current one. */
const REACH = 300;
/** Values line up here unless the code is longer. */
const VALUE_COLUMN = 24;
/** The size of their font, against the editor's. */
const FONT_SCALE = 0.85;
/** After a step the old values stay this long, so that new ones replace them without a flicker. */
const LINGER_MS = 400;

function widthOf(text: string, tabSize: number): number {
  return text
    .split('\t')
    .map((part) => part.length)
    .reduce((width, length) => width + tabSize - (width % tabSize) + length);
}

function decorationOf({ line, text }: InlineValue, editor: vscode.TextEditor): vscode.DecorationOptions {
  const source = editor.document.lineAt(line).text;
  // What follows FORTRAN's last column is a sequence number.
  const isFortran = editor.document.languageId === FORTRAN;
  const beforeComment = source.slice(0, isFortran ? LAST_COLUMN : parseLine(source).comment?.start);
  const code = beforeComment.trimEnd();
  const tabSize = Number(editor.options.tabSize);
  const codeEnd = widthOf(code, tabSize);
  // Margins count characters of the smaller font. The negative one uses up the blanks before the comment.
  const left = Math.max(VALUE_COLUMN - codeEnd, isFortran ? 2 : 1) / FONT_SCALE;
  const blanks = Math.max(widthOf(beforeComment, tabSize) - codeEnd - 1, 0) / FONT_SCALE;
  const margin = `0 ${-Math.min(blanks, left + text.length)}ch 0 ${left}ch`;
  return {
    range: new vscode.Range(line, code.length, line, code.length),
    renderOptions: { after: { contentText: text, margin } },
  };
}

async function valuesIn(
  document: vscode.TextDocument,
  { frameId, stoppedLocation }: vscode.InlineValueContext,
): Promise<InlineValue[]> {
  const session = vscode.debug.activeDebugSession;
  // After an edit, the lines are no longer those that were assembled.
  if (session?.type !== MODCOMP || document.isDirty) return [];
  const current = stoppedLocation.start.line;
  // The editor does not ask again when it scrolls.
  const view: InlineValuesArguments = {
    frameId,
    path: document.uri.fsPath,
    first: current - REACH,
    last: Math.min(current + REACH, document.lineCount - 1),
    current,
  };
  return ((await session.customRequest(INLINE_VALUES_REQUEST, view)) as { values: InlineValue[] }).values;
}

export function registerInlineValues(): vscode.Disposable {
  const style = vscode.window.createTextEditorDecorationType({
    after: {
      color: new vscode.ThemeColor('editor.inlineValuesForeground'),
      backgroundColor: new vscode.ThemeColor('editor.inlineValuesBackground'),
      // The API has no font size, but passes this on as CSS.
      textDecoration: `none; font-size: ${FONT_SCALE}em`,
    },
  });
  let shownIn: vscode.TextDocument | undefined;
  let expiry: NodeJS.Timeout | undefined;
  const show = (document?: vscode.TextDocument, values: InlineValue[] = []) => {
    clearTimeout(expiry);
    shownIn = document;
    for (const editor of vscode.window.visibleTextEditors) {
      const own = editor.document === document ? values : [];
      editor.setDecorations(
        style,
        own.map((value) => decorationOf(value, editor)),
      );
    }
  };
  return vscode.Disposable.from(
    style,
    // VS Code asks a provider whenever the values may have changed, unless `debug.inlineValues` is off.
    vscode.languages.registerInlineValuesProvider([...SOURCE_LANGUAGES], {
      async provideInlineValues(document, _, context) {
        const values = await valuesIn(document, context);
        if (vscode.debug.activeStackItem instanceof vscode.DebugStackFrame) show(document, values);
        return [];
      },
    }),
    vscode.debug.onDidChangeActiveStackItem(() => {
      clearTimeout(expiry);
      expiry = setTimeout(show, LINGER_MS);
    }),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document === shownIn) show();
    }),
  );
}
