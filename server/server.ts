// The language server: each feature registers itself and says what it can do.
import { type ServerCapabilities, TextDocumentSyncKind } from 'vscode-languageserver/node';
import type { Feature } from './feature';
import { callHierarchy } from './features/call-hierarchy';
import { completion } from './features/completion';
import { definition } from './features/definition';
import { diagnostics } from './features/diagnostics';
import { findInstruction } from './features/find-instruction';
import { folding } from './features/folding';
import { formatting } from './features/formatting';
import { hover } from './features/hover';
import { includes } from './features/includes';
import { inlayHints } from './features/inlay-hints';
import { outline } from './features/outline';
import { quickFixes } from './features/quick-fixes';
import { referenceCounts } from './features/reference-counts';
import { references } from './features/references';
import { rename } from './features/rename';
import { selectionTime } from './features/selection-time';
import { semanticTokens } from './features/semantic-tokens';
import { signatureHelp } from './features/signature-help';
import { tests } from './features/tests';
import { FileWatcher } from './file-watcher';
import { Lifecycle } from './lifecycle';
import { Settings } from './settings';
import { pathOf, Sources } from './sources';
import { Workspace } from './workspace';

const FEATURES: Feature[] = [
  diagnostics,
  quickFixes,
  completion,
  findInstruction,
  signatureHelp,
  hover,
  definition,
  references,
  rename,
  outline,
  callHierarchy,
  folding,
  includes,
  semanticTokens,
  formatting,
  inlayHints,
  referenceCounts,
  selectionTime,
  tests,
];

export function serveLanguage(input: NodeJS.ReadableStream, output: NodeJS.WritableStream): void {
  const lifecycle = new Lifecycle(input, output);
  const { connection } = lifecycle;
  const sources = new Sources(connection);
  const workspace = new Workspace(sources);
  connection.onInitialize((params) => {
    const { capabilities: client, workspaceFolders } = params;
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- older clients send only this
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? [params.rootUri ?? []].flat();
    const settings = new Settings(connection, client, params.initializationOptions);
    const watcher = new FileWatcher(connection, client, workspace);
    sources.folders = uris.map(pathOf);
    connection.onInitialized(() => {
      settings.start();
      watcher.start();
      if (!client.workspace?.workspaceFolders) return;
      connection.workspace.onDidChangeWorkspaceFolders(({ added, removed }) => {
        const gone = removed.map(({ uri }) => pathOf(uri));
        sources.folders = [
          ...sources.folders.filter((folder) => !gone.includes(folder)),
          ...added.map(({ uri }) => pathOf(uri)),
        ];
        watcher.rescan();
      });
    });
    const capabilities: ServerCapabilities = {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    };
    for (const feature of FEATURES)
      Object.assign(capabilities, feature({ connection, workspace, settings, watcher, lifecycle, client }));
    // The protocol allows rename's options only to a client that can prepare a rename.
    if (!client.textDocument?.rename?.prepareSupport) capabilities.renameProvider = true;
    lifecycle.begin();
    return { capabilities, serverInfo: { name: 'modcomp' } };
  });
  connection.listen();
}
