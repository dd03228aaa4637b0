import assert from 'node:assert/strict';
import { PassThrough } from 'node:stream';
import { createMessageConnection, HoverRequest, WorkspaceSymbolRequest } from 'vscode-languageserver/node';
import type { Language } from '../../server/language';
import { LANGUAGES, serveLanguage } from '../../server/server';

const toy: Language = {
  id: 'toy',
  endings: ['.toy'],
  start(_, on) {
    on(HoverRequest.type, () => ({ contents: 'a toy' }));
    on(WorkspaceSymbolRequest.type, () => [{ name: 'TOY', kind: 12, location: { uri: 'untitled:toy' } }]);
    return {
      capabilities: [{ completionProvider: { triggerCharacters: ['('] } }],
      diagnosticsOf: (paths) =>
        paths.map((file) => ({ file, line: 0, start: 0, end: 1, severity: 'error', message: 'Only a toy.' })),
    };
  },
};

describe('a second language in the server', () => {
  it('answers for its own documents, and leaves the others to assembly', async () => {
    // The streams stay open, since a server ends its process with its input.
    const [toServer, toClient] = [new PassThrough(), new PassThrough()];
    serveLanguage(toServer, toClient, [...LANGUAGES, toy]);
    const client = createMessageConnection(toClient, toServer);
    const problems = {};
    const published = new Promise((resolve) =>
      client.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => {
        problems[uri] = diagnostics.map(({ message }) => message);
        if (Object.keys(problems).length === 2) resolve(problems);
      }),
    );
    client.listen();
    const ask = (method, params) => client.sendRequest<never>(method, params);
    const { capabilities } = await ask('initialize', { processId: null, rootUri: null, capabilities: {} });
    assert.deepEqual(capabilities['completionProvider'], {
      triggerCharacters: [',', '.', '/', '('],
      resolveProvider: true,
    });

    for (const [languageId, text] of Object.entries({
      toy: 'no assembly at all',
      modcomp: 'MAIN HLT\n END MAIN',
    })) {
      const textDocument = { uri: `untitled:${languageId}`, languageId, version: 1, text };
      await client.sendNotification('textDocument/didOpen', { textDocument });
    }
    assert.deepEqual(await published, { 'untitled:toy': ['Only a toy.'], 'untitled:modcomp': [] });

    const at = (uri) => ({ textDocument: { uri }, position: { line: 0, character: 6 } });
    assert.deepEqual(await ask('textDocument/hover', at('untitled:toy')), { contents: 'a toy' });
    assert.deepEqual(await ask('textDocument/hover', at('file:///closed.TOY')), { contents: 'a toy' });
    assert.match(JSON.stringify(await ask('textDocument/hover', at('untitled:modcomp'))), /HLT/);
    assert.equal(await ask('textDocument/foldingRange', at('untitled:toy')), null);
    const symbols: { name }[] = await ask('workspace/symbol', { query: '' });
    assert.deepEqual(
      symbols.map(({ name }) => name),
      ['MAIN', 'TOY'],
    );
    client.dispose();
  });
});
