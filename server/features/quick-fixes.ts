import { CodeActionKind } from 'vscode-languageserver';
import type { Diagnostic } from '../../core/assembler/program';
import { type Feature, rangeOf } from '../feature';
import { declarationFix, type QuickFix } from '../declarations';
import type { View } from '../workspace';
import { diagnosticsOf, toProtocol } from './diagnostics';

function fixesFor(diagnostic: Diagnostic, view: View | undefined): QuickFix[] {
  const fixes = (diagnostic.fixes ?? []).map((fix) => ({
    title: fix.title,
    edits: [{ range: rangeOf(fix.line ?? diagnostic.line, fix), newText: fix.text }],
  }));
  const declaration = view && declarationFix(diagnostic, view);
  return declaration ? [declaration, ...fixes] : fixes;
}

export const quickFixes: Feature = (context) => {
  const { connection, workspace } = context;
  connection.onCodeAction(({ textDocument: { uri }, range }) => {
    const path = workspace.sources.select(uri);
    return diagnosticsOf(workspace.analysesOf(path), context)
      .filter(({ file, line }) => file === path && line >= range.start.line && line <= range.end.line)
      .flatMap((diagnostic) =>
        fixesFor(diagnostic, workspace.viewOf(uri)).map(({ title, edits }, _, all) => ({
          title,
          kind: CodeActionKind.QuickFix,
          diagnostics: [toProtocol(diagnostic, workspace)],
          edit: { changes: { [uri]: edits } },
          isPreferred: all.length === 1,
        })),
      );
  });
  return { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } };
};
