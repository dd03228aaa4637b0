// The language server: each feature registers itself and says what it can do.
import { createConnection, type ServerCapabilities, TextDocumentSyncKind } from 'vscode-languageserver/node';
import type { Feature } from './feature';
import { completion } from './features/completion';
import { definition } from './features/definition';
import { diagnostics } from './features/diagnostics';
import { hover } from './features/hover';
import { outline } from './features/outline';
import { quickFixes } from './features/quick-fixes';
import { signatureHelp } from './features/signature-help';
import { Workspace } from './workspace';

const FEATURES: Feature[] = [diagnostics, quickFixes, completion, signatureHelp, hover, definition, outline];

export function serveLanguage(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const connection = createConnection(input, output);
  const workspace = new Workspace(connection);
  connection.onInitialize(({ capabilities: client }) => {
    const capabilities: ServerCapabilities = { textDocumentSync: TextDocumentSyncKind.Incremental };
    for (const feature of FEATURES) Object.assign(capabilities, feature({ connection, workspace, client }));
    return { capabilities, serverInfo: { name: 'modcomp' } };
  });
  connection.listen();
}
