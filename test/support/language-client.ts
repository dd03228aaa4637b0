import { createProtocolConnection } from 'vscode-languageserver/node';
import { startModcomp } from './command';

/** Starts `modcomp lsp` for a suite. In a source, ¦ marks the cursor. */
export function useLanguageServer() {
  let child, connection;
  let documents = 0;
  const waiting = new Map();

  before(async () => {
    child = startModcomp('lsp', '--stdio');
    connection = createProtocolConnection(child.stdout, child.stdin);
    connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
      waiting.get(uri)?.(diagnostics),
    );
    connection.listen();
    const capabilities = { textDocument: { completion: { completionItem: { snippetSupport: true } } } };
    await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities });
  });
  after(() => {
    connection.dispose();
    child.stdin.end();
  });

  const notify = (method, params) => connection.sendNotification(`textDocument/${method}`, params);
  const request = (method, params) => connection.sendRequest(method, params);

  async function open(marked) {
    const uri = `file:///test${++documents}.mcasm`;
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
    ask: async (method, marked) => request(`textDocument/${method}`, await open(marked)),
    nextDiagnostics: (uri) => new Promise((resolve) => waiting.set(uri, resolve)),
  };
}

export const range = (line, start, end) => ({
  start: { line, character: start },
  end: { line, character: end },
});
