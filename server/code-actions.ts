// Code actions, in whichever form the client takes them.
import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  CodeActionRequest,
  ErrorCodes,
  ExecuteCommandRequest,
  ResponseError,
  type ServerCapabilities,
  WorkspaceEdit,
} from 'vscode-languageserver';
import type { Diagnostic } from '../core/assembler/program';
import { toProtocol } from './diagnostics';
import type { LanguageContext } from './language';

/** For a client that takes only commands as code actions. Its argument is the edit. */
const APPLY_FIX_COMMAND = 'modcomp.applyFix';

export interface QuickFix {
  readonly title: string;
  readonly edit: WorkspaceEdit;
}

/** By the kind of action. Each is asked only when its kind is wanted. */
export type ActionProviders = Readonly<Record<string, (params: CodeActionParams) => CodeAction[]>>;

/** The fixes of the diagnostics on the lines that the request covers. */
export function quickFixesAt<Found extends Diagnostic>(
  { range, textDocument }: CodeActionParams,
  context: LanguageContext,
  diagnosticsOf: (path: string) => readonly Found[],
  fixesFor: (diagnostic: Found) => readonly QuickFix[],
): CodeAction[] {
  const path = context.sources.select(textDocument.uri);
  const marksPreferred = context.client.textDocument?.codeAction?.isPreferredSupport;
  return diagnosticsOf(path)
    .filter(({ file, line }) => file === path && line >= range.start.line && line <= range.end.line)
    .flatMap((diagnostic) =>
      fixesFor(diagnostic).map((fix, _, all) => ({
        ...fix,
        diagnostics: [toProtocol(diagnostic, context)],
        isPreferred: marksPreferred ? all.length === 1 : undefined,
      })),
    );
}

function actionsAt(params: CodeActionParams, providers: ActionProviders): CodeAction[] {
  // A caller may leave out the context, although the protocol requires it.
  const { only = [CodeActionKind.Empty] } = (params as Partial<CodeActionParams>).context ?? {};
  return Object.entries(providers)
    .filter(([kind]) =>
      only.some((wanted) => wanted === CodeActionKind.Empty || `${kind}.`.startsWith(`${wanted}.`)),
    )
    .flatMap(([kind, provide]) => provide(params).map((action) => ({ ...action, kind })));
}

export function serveCodeActions(
  { connection, on, client }: LanguageContext,
  providers: ActionProviders,
): ServerCapabilities {
  if (client.textDocument?.codeAction?.codeActionLiteralSupport) {
    on(CodeActionRequest.type, (params) => actionsAt(params, providers));
    return { codeActionProvider: { codeActionKinds: Object.keys(providers) } };
  }
  if (!client.workspace?.applyEdit) {
    on(CodeActionRequest.type, () => []);
    return {};
  }
  on(CodeActionRequest.type, (params) =>
    actionsAt(params, providers).flatMap(({ title, edit }) =>
      edit ? { title, command: APPLY_FIX_COMMAND, arguments: [edit] } : [],
    ),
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
}
