// The language server: it keeps the documents and watches the disk, and has each language answer for its own files.
import { type ServerCapabilities, TextDocumentSyncKind } from 'vscode-languageserver/node';
import { isRecord } from '../host/json';
import { assembly } from './assembly';
import { publishDiagnostics } from './diagnostics';
import { FileWatcher } from './file-watcher';
import { fortran } from './fortran';
import { job } from './job';
import type { Language } from './language';
import { Lifecycle } from './lifecycle';
import { Router } from './router';
import { Settings } from './settings';
import { pathOf, Sources } from './sources';

/** A file that is none of these is taken for the first. */
export const LANGUAGES: readonly Language[] = [assembly, fortran, job];

/** Lists, such as those of trigger characters, are joined. */
function merged(first: unknown, second: unknown): unknown {
  if (Array.isArray(first) && Array.isArray(second)) return [...new Set([first, second].flat())];
  if (!isRecord(first) || !isRecord(second)) return isRecord(first) ? first : (second ?? first);
  return Object.fromEntries(
    Object.keys({ ...first, ...second }).map((key) => [key, merged(first[key], second[key])]),
  );
}

export function serveLanguage(
  input: NodeJS.ReadableStream,
  output: NodeJS.WritableStream,
  languages = LANGUAGES,
): void {
  const lifecycle = new Lifecycle(input, output);
  const { connection } = lifecycle;
  const sources = new Sources(connection, languages);
  const router = new Router(connection, sources);
  connection.onInitialize((params) => {
    const { capabilities: client, workspaceFolders } = params;
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- older clients send only this
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? [params.rootUri ?? []].flat();
    const settings = new Settings(connection, client, params.initializationOptions);
    const watcher = new FileWatcher(connection, client, sources);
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
    const context = { connection, sources, settings, client, router };
    const services = new Map(
      languages.map((each) => [each.id, each.start(context, router.registrarFor(each.id))]),
    );
    publishDiagnostics(context, services, watcher, lifecycle);
    const own: ServerCapabilities = {
      textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
      workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
    };
    const capabilities = [...services.values()]
      .flatMap((each) => each.capabilities)
      .reduce<unknown>(merged, own) as ServerCapabilities;
    // The protocol allows rename's options only to a client that can prepare a rename.
    if (!client.textDocument?.rename?.prepareSupport) capabilities.renameProvider = true;
    lifecycle.begin();
    return { capabilities, serverInfo: { name: 'modcomp' } };
  });
  connection.listen();
}
