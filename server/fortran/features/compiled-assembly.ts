// The request behind Show Assembly.
import { LSPErrorCodes, ResponseError, type TextDocumentIdentifier } from 'vscode-languageserver';
import { COMPILED_ASSEMBLY_REQUEST } from '../../custom-requests';
import type { Feature } from '../feature';

export const compiledAssembly: Feature = ({ on, workspace, builder }) => {
  on(COMPILED_ASSEMBLY_REQUEST, async ({ textDocument }: { textDocument: TextDocumentIdentifier }, token) => {
    const view = workspace.viewOf(textDocument.uri);
    if (!view) return { error: 'The source cannot be read, or is too large.' };
    return (
      (await builder.assemblyOf(view, token)) ??
      new ResponseError(LSPErrorCodes.RequestCancelled, 'The request was cancelled.')
    );
  });
  return {};
};
