import { CodeActionKind } from 'vscode-languageserver';
import type { Diagnostic } from '../../../core/assembler/program';
import { quickFixesAt, serveCodeActions } from '../../code-actions';
import { rangeOf } from '../../ranges';
import { declarationFix, type QuickFix } from '../declarations';
import { diagnosticsOf } from '../diagnostics';
import type { Feature } from '../feature';
import type { View } from '../workspace';

function fixesFor(diagnostic: Diagnostic, view: View | undefined): QuickFix[] {
  const fixes = (diagnostic.fixes ?? []).map((fix) => ({
    title: fix.title,
    edits: [{ range: rangeOf(fix.line ?? diagnostic.line, fix), newText: fix.text }],
  }));
  const declaration = view && declarationFix(diagnostic, view);
  return declaration ? [declaration, ...fixes] : fixes;
}

export const quickFixes: Feature = (context) =>
  serveCodeActions(context, {
    [CodeActionKind.QuickFix]: (params) => {
      const { workspace } = context;
      const { uri } = params.textDocument;
      return quickFixesAt(
        params,
        context,
        (path) => diagnosticsOf(workspace.analysesOf(path), context),
        (diagnostic) =>
          fixesFor(diagnostic, workspace.viewOf(uri)).map(({ title, edits }) => ({
            title,
            edit: { changes: { [uri]: edits } },
          })),
      );
    },
  });
