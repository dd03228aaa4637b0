import { CodeActionKind, type TextEdit } from 'vscode-languageserver';
import type { Diagnostic } from '../../core/assembler/program';
import { undeclaredAt } from '../../host/shipped-names';
import { type Feature, rangeOf } from '../feature';
import { declaring } from '../shipped';
import { pathOf } from '../sources';
import type { View } from '../workspace';
import { diagnosticsOf, toProtocol } from './diagnostics';

function fixesFor(diagnostic: Diagnostic, view: View | undefined): { title: string; edit: TextEdit }[] {
  const fixes = (diagnostic.fixes ?? []).map((fix) => ({
    title: fix.title,
    edit: { range: rangeOf(diagnostic.line, fix), newText: fix.text },
  }));
  const shipped = view && undeclaredAt(diagnostic, view.analysis.program);
  if (!shipped) return fixes;
  return [{ title: `Add ${shipped.declaration.join(' ')}`, edit: declaring(shipped, view.file) }, ...fixes];
}

export const quickFixes: Feature = (context) => {
  const { connection, workspace } = context;
  connection.onCodeAction(({ textDocument: { uri }, range }) => {
    const path = pathOf(uri);
    return diagnosticsOf(workspace.analysesOf(path), context)
      .filter(({ file, line }) => file === path && line >= range.start.line && line <= range.end.line)
      .flatMap((diagnostic) =>
        fixesFor(diagnostic, workspace.viewOf(uri)).map(({ title, edit }) => ({
          title,
          kind: CodeActionKind.QuickFix,
          diagnostics: [toProtocol(diagnostic, workspace)],
          edit: { changes: { [uri]: [edit] } },
        })),
      );
  });
  return { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } };
};
