import path from 'node:path';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { startModcomp } from './command';

/** Starts `modcomp lsp` for a suite. In a source, ¦ marks the cursor. */
export function useLanguageServer(folder?) {
  let child, connection;
  let documents = 0;
  const waiting = new Map();
  const published = new Map();

  before(async () => {
    child = startModcomp('lsp', '--stdio');
    connection = createProtocolConnection(child.stdout, child.stdin);
    connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => {
      published.set(uri, diagnostics);
      waiting.get(uri)?.(diagnostics);
    });
    connection.listen();
    const capabilities = { textDocument: { completion: { completionItem: { snippetSupport: true } } } };
    await connection.sendRequest('initialize', {
      processId: null,
      rootUri: folder ? URI.file(folder).toString() : null,
      capabilities,
    });
  });
  after(() => {
    connection.dispose();
    child.stdin.end();
  });

  /** Methods are named as paths from textDocument/. */
  const methodOf = (name) => path.posix.join('textDocument', name);
  const notify = (method, params) => connection.sendNotification(methodOf(method), params);
  const request = (method, params) => connection.sendRequest(method, params);

  async function open(marked) {
    const uri = `untitled:test${++documents}`;
    const before = marked.split('¦')[0].split('\n');
    await notify('didOpen', {
      textDocument: { uri, languageId: 'modcomp', version: 1, text: marked.replace('¦', '') },
    });
    return { textDocument: { uri }, position: { line: before.length - 1, character: before.at(-1).length } };
  }

  return {
    open,
    notify,
    request,
    async ask(method, marked, more = {}) {
      const params = await open(marked);
      const answer = await request(methodOf(method), { ...params, ...more });
      await notify('didClose', params);
      return answer;
    },
    diagnosticsOf: (uri) => published.get(uri),
    nextDiagnostics: (uri) => new Promise((resolve) => waiting.set(uri, resolve)),
  };
}

export const range = (line, start, end) => ({
  start: { line, character: start },
  end: { line, character: end },
});
