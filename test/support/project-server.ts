import fs from 'node:fs';
import path from 'node:path';
import { URI } from 'vscode-uri';
import { useScratch } from './command';
import { FULL_CAPABILITIES, startLanguageServer } from './language-client';

/** Writes files and links into a scratch folder. A text of `-> target` makes a symbolic link. */
export function lay(scratch, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(scratch(name)), { recursive: true });
    if (text.startsWith('-> ')) fs.symlinkSync(text.slice(3), scratch(name));
    else scratch(name, text);
  }
}

/** Gives each test a scratch folder and a server of its own. Files are named from that folder. */
export function useProjectServer() {
  const scratch = useScratch();
  let server;
  let version = 0;
  afterEach(() => server.stop());
  const uriOf = (name) => URI.file(scratch(name)).toString();
  const nameOf = (uri) => path.relative(scratch('.'), URI.parse(uri).fsPath);
  const diagnosticsOf = (name) =>
    server.sent('textDocument/publishDiagnostics').findLast(({ uri }) => uri === uriOf(name))?.diagnostics;

  return {
    scratch,
    uriOf,
    nameOf,
    async start(files, folder, capabilities = FULL_CAPABILITIES) {
      lay(scratch, files);
      server = startLanguageServer();
      await server.initialize(folder && scratch(folder), capabilities);
      return server;
    },
    open: (name, text = fs.readFileSync(scratch(name), 'utf8')) =>
      server.notify('textDocument/didOpen', {
        textDocument: { uri: uriOf(name), languageId: 'modcomp', version: ++version, text },
      }),
    change: (name, text) =>
      server.notify('textDocument/didChange', {
        textDocument: { uri: uriOf(name), version: ++version },
        contentChanges: [{ text }],
      }),
    at: (name, line, character, method, more = {}) =>
      server.request(`textDocument/${method}`, {
        textDocument: { uri: uriOf(name) },
        position: { line, character },
        ...more,
      }),
    /** The messages of the errors last published for a file, or undefined if nothing was. */
    errorsOf: (name) =>
      diagnosticsOf(name)
        ?.filter(({ severity }) => severity === 1)
        .map(({ message }) => message),
  };
}
