import { CodeActionKind } from 'vscode-languageserver';
import { type Feature, rangeOf } from '../feature';
import { pathOf } from '../sources';
import { diagnosticsOf, toProtocol } from './diagnostics';

export const quickFixes: Feature = (context) => {
  const { connection, workspace } = context;
  connection.onCodeAction(({ textDocument: { uri }, range }) => {
    const path = pathOf(uri);
    return diagnosticsOf(workspace.analysesOf(path), context)
      .filter(({ file, line }) => file === path && line >= range.start.line && line <= range.end.line)
      .flatMap((diagnostic) =>
        (diagnostic.fixes ?? []).map((fix) => ({
          title: fix.title,
          kind: CodeActionKind.QuickFix,
          diagnostics: [toProtocol(diagnostic, workspace)],
          edit: { changes: { [uri]: [{ range: rangeOf(diagnostic.line, fix), newText: fix.text }] } },
        })),
      );
  });
  return { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } };
};
