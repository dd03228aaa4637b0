import { type CodeAction, CodeActionKind } from 'vscode-languageserver';
import type { Diagnostic } from '../../core/assembler/program';
import { type Feature, rangeOf } from '../feature';
import { toProtocol } from './diagnostics';

function actionsFor(diagnostic: Diagnostic): CodeAction[] {
  return (diagnostic.fixes ?? []).map((fix) => ({
    title: fix.title,
    kind: CodeActionKind.QuickFix,
    diagnostics: [toProtocol(diagnostic)],
    edit: { changes: { [diagnostic.file]: [{ range: rangeOf(diagnostic.line, fix), newText: fix.text }] } },
  }));
}

export const quickFixes: Feature = ({ connection, workspace }) => {
  connection.onCodeAction(({ textDocument, range }) =>
    (workspace.programOf(textDocument.uri)?.diagnostics ?? [])
      .filter(({ line }) => line >= range.start.line && line <= range.end.line)
      .flatMap(actionsFor),
  );
  return { codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] } };
};
