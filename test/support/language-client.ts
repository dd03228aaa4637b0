import assert from 'node:assert/strict';
import path from 'node:path';
import { createMessageConnection } from 'vscode-languageserver/node';
import { URI } from 'vscode-uri';
import { startModcomp } from './command';
import { protocolFaults } from './protocol-model';

const upTo = (last) => ({ valueSet: Array.from({ length: last }, (_, n) => n + 1) });

/** A client that takes every form of answer that VS Code does. */
export const FULL_CAPABILITIES = {
  textDocument: {
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } },
      isPreferredSupport: true,
    },
    completion: {
      completionItem: { snippetSupport: true, labelDetailsSupport: true, documentationFormat: ['markdown'] },
      completionItemKind: upTo(25),
    },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true, symbolKind: upTo(26) },
    hover: { contentFormat: ['markdown', 'plaintext'] },
    publishDiagnostics: { relatedInformation: true, tagSupport: upTo(2), versionSupport: true },
    rename: { prepareSupport: true },
    signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
  },
};

/** Starts `modcomp lsp`. It keeps what the server sends, and `stop` fails if any of that broke the protocol. */
export function startLanguageServer() {
  const child = startModcomp('lsp', '--stdio');
  const connection = createMessageConnection(child.stdout, child.stdin);
  const [received, faults, listeners] = [[], [], []];
  const receive = (method, params) => {
    faults.push(...protocolFaults(method, 'params', params));
    for (const { method: registered, registerOptions } of params?.registrations ?? [])
      if (Object.keys(registerOptions ?? {}).length > 0)
        faults.push(...protocolFaults(registered, 'registrationOptions', registerOptions));
    received.push({ method, params });
    for (const listener of listeners) listener(method, params);
    return method === 'workspace/applyEdit' ? { applied: true } : null;
  };
  connection.onNotification(receive);
  connection.onRequest(receive);
  connection.listen();

  const notify = (method, ...params) => connection.sendNotification(method, ...params);
  async function request(method, ...params) {
    const result = await connection.sendRequest(method, ...params);
    faults.push(...protocolFaults(method, 'result', result));
    return result;
  }
  return {
    notify,
    request,
    exited: new Promise((resolve) => child.on('exit', resolve)),
    onMessage: (listener) => listeners.push(listener),
    /** The parameters of each message with this method so far. */
    sent: (wanted) => received.filter(({ method }) => method === wanted).map(({ params }) => params),
    async initialize(folder, capabilities) {
      const rootUri = folder ? URI.file(folder).toString() : null;
      const result = await request('initialize', { processId: null, rootUri, capabilities });
      await notify('initialized', {});
      return result.capabilities;
    },
    stop() {
      connection.dispose();
      child.stdin.end();
      assert.deepEqual(faults, []);
    },
  };
}

/** Starts `modcomp lsp` for a suite. In a source, ¦ marks the cursor. */
export function useLanguageServer(folder?, capabilities = FULL_CAPABILITIES) {
  let server, offered;
  let documents = 0;
  const waiting = new Map();
  const published = new Map();

  before(async () => {
    server = startLanguageServer();
    server.onMessage((method, params) => {
      if (method !== 'textDocument/publishDiagnostics') return;
      published.set(params.uri, params.diagnostics);
      waiting.get(params.uri)?.(params.diagnostics);
    });
    offered = await server.initialize(folder, capabilities);
  });
  after(() => server.stop());

  /** Methods are named as paths from textDocument/. */
  const methodOf = (name) => path.posix.join('textDocument', name);
  const notify = (method, params) => server.notify(methodOf(method), params);
  const request = (method, params) => server.request(method, params);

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
    sent: (method) => server.sent(method),
    serverCapabilities: () => offered,
    diagnosticsOf: (uri) => published.get(uri),
    nextDiagnostics: (uri) => new Promise((resolve) => waiting.set(uri, resolve)),
  };
}

export const range = (line, start, end) => ({
  start: { line, character: start },
  end: { line, character: end },
});
