import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  CodeActionRequest,
  ErrorCodes,
  ExecuteCommandRequest,
  ResponseError,
  WorkspaceEdit,
} from 'vscode-languageserver';
import type { Diagnostic } from '../../../core/assembler/program';
import { rangeOf } from '../../ranges';
import type { Feature, FeatureContext } from '../feature';
import { declarationFix, type QuickFix } from '../declarations';
import type { View } from '../workspace';
import { toProtocol } from '../../diagnostics';
import { diagnosticsOf } from '../diagnostics';

/** For a client that takes only commands as code actions. Its argument is the edit. */
const APPLY_FIX_COMMAND = 'modcomp.applyFix';

function fixesFor(diagnostic: Diagnostic, view: View | undefined): QuickFix[] {
  const fixes = (diagnostic.fixes ?? []).map((fix) => ({
    title: fix.title,
    edits: [{ range: rangeOf(fix.line ?? diagnostic.line, fix), newText: fix.text }],
  }));
  const declaration = view && declarationFix(diagnostic, view);
  return declaration ? [declaration, ...fixes] : fixes;
}

function actionsAt(params: CodeActionParams, context: FeatureContext): CodeAction[] {
  const { workspace, client } = context;
  const { textDocument, range } = params;
  const { uri } = textDocument;
  // A caller may leave out the context, although the protocol requires it.
  const wanted = (params as Partial<CodeActionParams>).context;
  const wantsFixes = wanted?.only?.some(
    (kind) => kind === CodeActionKind.QuickFix || kind === CodeActionKind.Empty,
  );
  if (wantsFixes === false) return [];
  const path = workspace.sources.select(uri);
  return diagnosticsOf(workspace.analysesOf(path), context)
    .filter(({ file, line }) => file === path && line >= range.start.line && line <= range.end.line)
    .flatMap((diagnostic) =>
      fixesFor(diagnostic, workspace.viewOf(uri)).map(({ title, edits }, _, all) => ({
        title,
        kind: CodeActionKind.QuickFix,
        diagnostics: [toProtocol(diagnostic, context)],
        edit: { changes: { [uri]: edits } },
        isPreferred: client.textDocument?.codeAction?.isPreferredSupport ? all.length === 1 : undefined,
      })),
    );
}

export const quickFixes: Feature = (context) => {
  const { connection, on, client } = context;
  if (client.textDocument?.codeAction?.codeActionLiteralSupport) {
    on(CodeActionRequest.type, (params) => actionsAt(params, context));
    return { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } };
  }
  if (!client.workspace?.applyEdit) {
    on(CodeActionRequest.type, () => []);
    return {};
  }
  on(CodeActionRequest.type, (params) =>
    actionsAt(params, context).map(({ title, edit }) => ({
      title,
      command: APPLY_FIX_COMMAND,
      arguments: [edit],
    })),
  );
  on(ExecuteCommandRequest.type, async ({ command, arguments: given = [] }) => {
    const edit: unknown = given[0];
    if (command !== APPLY_FIX_COMMAND || !WorkspaceEdit.is(edit))
      return new ResponseError(
        ErrorCodes.InvalidParams,
        `The only command is ${APPLY_FIX_COMMAND}, which takes an edit.`,
      );
    await connection.workspace.applyEdit({ edit });
    return null;
  });
  return { codeActionProvider: true, executeCommandProvider: { commands: [APPLY_FIX_COMMAND] } };
};
