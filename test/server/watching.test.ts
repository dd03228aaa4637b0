// The language server and changes on disk.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { eventually } from '../support/eventually';
import { useProjectServer } from '../support/project-server';

const [CREATED, CHANGED, DELETED] = [1, 2, 3];
const watching = (relativePatternSupport) => ({
  workspace: { didChangeWatchedFiles: { dynamicRegistration: true, relativePatternSupport } },
});

describe('the language server and changes on disk', () => {
  const { start, open, errorsOf, scratch, uriOf } = useProjectServer();
  let server;
  const shows = (pattern) => eventually(() => assert.match(errorsOf('app/main.mcasm').join(), pattern));
  const tell = (name, type) =>
    server.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: uriOf(name), type }] });

  /** The globs that are registered now. */
  function globs() {
    const gone = server.sent('client/unregisterCapability').flatMap((each) => each.unregisterations);
    return server
      .sent('client/registerCapability')
      .flatMap(({ registrations }) => registrations)
      .filter(
        ({ id, method }) =>
          method === 'workspace/didChangeWatchedFiles' && !gone.some((each) => each.id === id),
      )
      .flatMap(({ registerOptions }) => registerOptions.watchers.map(({ globPattern }) => globPattern));
  }
  const patternsIn = (folder) =>
    globs()
      .filter(({ baseUri }) => baseUri === uriOf(folder))
      .map(({ pattern }) => pattern);

  it('registers nothing with a client that does not offer it', async () => {
    server = await start({ 'app/main.mcasm': ' FROB' }, 'app', { workspace: { workspaceFolders: true } });
    await open('app/main.mcasm');
    await shows(/FROB/);
    assert.deepEqual(server.sent('client/registerCapability'), []);
  });

  for (const [what, name, files, good, bad] of [
    [
      'an include',
      'app/value.inc',
      { 'app/main.mcasm': ' INCLUDE "value.inc"\n DFC V' },
      'V EQU 1',
      'W EQU 1',
    ],
    [
      'a library',
      'app/library',
      { 'app/main.mcasm': ' EXT V\n DFC V', 'app/modcomp.json': '{"libraries":["library"]}' },
      ' INT V\nV DFC 1',
      ' INT W\nW DFC 1',
    ],
    [
      'modcomp.json',
      'app/modcomp.json',
      { 'app/main.mcasm': ' INCLUDE "v.mcasm"', 'app/lib/v.mcasm': ' DFC 1' },
      '{"includePaths":["lib"]}',
      '{}',
    ],
  ])
    it(`follows ${what} as it is created, changed and deleted`, async () => {
      server = await start(files, 'app', watching(true));
      await open('app/main.mcasm');
      await shows(/./);
      assert.equal(globs().filter((glob) => glob === '**/*').length, 1);
      for (const [type, text] of [
        [CREATED, good],
        [CHANGED, bad],
        [CHANGED, good],
        [DELETED, undefined],
      ]) {
        if (text === undefined) fs.rmSync(scratch(name));
        else scratch(name, text);
        await tell(name, type);
        await shows(text === good ? /^$/ : /./);
      }
    });

  it('follows a link that is pointed elsewhere', async () => {
    const files = { 'app/main.mcasm': ' INCLUDE "lib/v"\n DFC V', 'old/v': 'W EQU 1', 'new/v': 'V EQU 1' };
    server = await start({ ...files, 'app/lib': '-> ../old' }, 'app', watching(true));
    await open('app/main.mcasm');
    await shows(/V is not defined/);
    fs.unlinkSync(scratch('app/lib'));
    fs.symlinkSync('../new', scratch('app/lib'));
    await tell('app/lib', CHANGED);
    await shows(/^$/);
  });

  it('watches the folders outside the workspace that a program uses, for as long as it does', async () => {
    const files = { 'app/main.mcasm': ' INCLUDE "lib/v.inc"', 'app/lib': '-> ../shared', 'shared/other': '' };
    server = await start(files, 'app', watching(true));
    await open('app/main.mcasm');
    await shows(/Cannot find/);
    assert.deepEqual(
      [patternsIn('shared'), patternsIn('.'), patternsIn('app')],
      [['*'], ['modcomp.json'], []],
    );
    scratch('shared/v.inc', ' DFC 1');
    await tell('shared/v.inc', CREATED);
    await shows(/^$/);
    await server.notify('textDocument/didClose', { textDocument: { uri: uriOf('app/main.mcasm') } });
    await eventually(() => assert.deepEqual(globs(), ['**/*']));
  });

  it('watches for a missing folder from above, by an absolute glob if the client takes no other', async () => {
    server = await start({ 'app/main.mcasm': ' INCLUDE "../later/v.inc"' }, 'app', watching(false));
    await open('app/main.mcasm');
    await shows(/Cannot find/);
    assert.ok(globs().includes(`${scratch('.')}/*`));
    fs.mkdirSync(scratch('later'));
    await tell('later', CREATED);
    await eventually(() => assert.ok(globs().includes(`${scratch('later')}/*`)));
  });
});
