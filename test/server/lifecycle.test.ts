// What the language server does before `initialize` and after `shutdown`. The codes are the specification's.
import assert from 'node:assert/strict';
import { eventually } from '../support/eventually';
import { startLanguageServer } from '../support/language-client';

const [SERVER_NOT_INITIALIZED, INVALID_REQUEST, METHOD_NOT_FOUND] = [-32002, -32600, -32601];

describe("the language server's lifecycle", () => {
  let server;
  beforeEach(() => (server = startLanguageServer()));
  afterEach(() => server.stop());
  const hover = (uri) =>
    server.request('textDocument/hover', { textDocument: { uri }, position: { line: 0, character: 2 } });
  const open = (uri) =>
    server.notify('textDocument/didOpen', {
      textDocument: { uri, languageId: 'modcomp', version: 1, text: ' NOP' },
    });

  it('refuses requests and drops notifications before initialize', async () => {
    await open('untitled:early');
    for (const request of [hover('untitled:early'), server.request('shutdown'), server.request('unknown')])
      await assert.rejects(request, { code: SERVER_NOT_INITIALIZED });
    await server.initialize(undefined, {});
    await open('untitled:late');
    assert.equal(await hover('untitled:early'), null);
    assert.notEqual(await hover('untitled:late'), null);
    await assert.rejects(server.request('unknown'), { code: METHOD_NOT_FOUND });
  });

  it('refuses a second initialize, and goes on serving', async () => {
    await server.initialize(undefined, {});
    await assert.rejects(server.initialize(undefined, {}), { code: INVALID_REQUEST });
    await open('untitled:a');
    await eventually(() => assert.equal(server.sent('textDocument/publishDiagnostics').length, 1));
  });

  it('refuses requests after shutdown, and then exits with 0', async () => {
    await server.initialize(undefined, {});
    await open('untitled:a');
    assert.equal(await server.request('shutdown'), null);
    await assert.rejects(hover('untitled:a'), { code: INVALID_REQUEST });
    await assert.rejects(server.request('shutdown'), { code: INVALID_REQUEST });
    await server.notify('exit');
    assert.equal(await server.exited, 0);
  });

  it('exits with 1 if it was not shut down, even before initialize', async () => {
    await server.notify('exit');
    assert.equal(await server.exited, 1);
  });
});
