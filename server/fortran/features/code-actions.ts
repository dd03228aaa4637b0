// Quick fixes, and Renumber Statements.
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  CodeActionTriggerKind,
} from 'vscode-languageserver';
import { quickFixesAt, serveCodeActions } from '../../code-actions';
import { RENUMBER_ACTION } from '../../custom-requests';
import { lastLineOf } from '../../ranges';
import { diagnosticsOf } from '../analysis';
import { fixesFor } from '../editing/remedies';
import { renumberingOf } from '../editing/renumbering';
import type { Feature, FeatureContext } from '../feature';

function quickFixes(params: CodeActionParams, context: FeatureContext): CodeAction[] {
  const { workspace } = context;
  const { uri } = params.textDocument;
  const view = workspace.viewOf(uri);
  if (!view) return [];
  return quickFixesAt(
    params,
    context,
    (path) => diagnosticsOf(workspace.analysesOf(path), context),
    ({ remedies = [] }) =>
      remedies
        .flatMap((remedy) => fixesFor(remedy, view))
        .map(({ title, edits }) => ({ title, edit: { changes: { [uri]: edits } } })),
  );
}

/** It covers the units that the selection touches, or the whole file if nothing is selected. */
function renumbering(params: CodeActionParams, { workspace, client }: FeatureContext): CodeAction[] {
  const { textDocument, range } = params;
  const { triggerKind, only } = (params as Partial<CodeActionParams>).context ?? {};
  // An editor asks whenever the cursor moves, but shows only quick fixes then.
  const view =
    triggerKind === CodeActionTriggerKind.Automatic && !only ? undefined : workspace.viewOf(textDocument.uri);
  if (!view) return [];
  const isEmpty = range.start.line === range.end.line && range.start.character === range.end.character;
  const edits = isEmpty
    ? renumberingOf(view, 0, Infinity)
    : renumberingOf(view, range.start.line, lastLineOf(range));
  const title = 'Renumber Statements';
  if (typeof edits !== 'string') return [{ title, edit: { changes: { [textDocument.uri]: edits } } }];
  return client.textDocument?.codeAction?.disabledSupport ? [{ title, disabled: { reason: edits } }] : [];
}

export const codeActions: Feature = (context) =>
  serveCodeActions(context, {
    [CodeActionKind.QuickFix]: (params) => quickFixes(params, context),
    [RENUMBER_ACTION]: (params) => renumbering(params, context),
  });
