// One file is one file to the language server, by whatever path it is reached.
import assert from 'node:assert/strict';
import path from 'node:path';
import { eventually } from '../support/eventually';
import { useProjectServer } from '../support/project-server';

const MAIN = 'SIZE EQU 4\n INCLUDE "lib/part.mcasm"\n LDI,R2 TWICE\n HLT\n';
const PART = 'TWICE EQU SIZE*2\n';
const SHARED = { 'app/main.mcasm': MAIN, 'shared/part.mcasm': PART };

describe('the language server and symbolic links', () => {
  const { start, open, change, at, errorsOf, scratch, uriOf, nameOf } = useProjectServer();
  const shows = (name, pattern?) =>
    eventually(() =>
      pattern ? assert.match(errorsOf(name).join(), pattern) : assert.deepEqual(errorsOf(name), []),
    );
  async function renamed(name, line, character) {
    const { changes } = await at(name, line, character, 'rename', { newName: 'OTHER' });
    return Object.entries(changes)
      .map(([uri, edits]) => `${nameOf(uri)} ${edits.map(({ range }) => range.start.line).join()}`)
      .sort();
  }

  const LAYOUTS = {
    'a link to its folder': { 'app/lib': '-> ../shared' },
    'a link to it': { 'app/lib/part.mcasm': '-> ../../shared/part.mcasm' },
    'two links': { 'app/lib': '-> ../between', between: '-> shared' },
    'a link, among links that loop or dangle': {
      'app/lib': '-> ../shared',
      'app/self': '-> .',
      'app/loop': '-> loop',
      'app/gone.mcasm': '-> nowhere',
      'shared/back': '-> ../app',
    },
  };
  for (const [layout, links] of Object.entries(LAYOUTS))
    for (const folder of ['app', '.'])
      for (const part of ['shared/part.mcasm', 'app/lib/part.mcasm'])
        it(`knows a file included through ${layout}, opened as ${part} in the workspace ${folder}`, async () => {
          await start({ ...SHARED, ...links }, folder);
          await open(part);
          await shows(part);
          assert.deepEqual(await renamed(part, 0, 0), ['app/main.mcasm 2', `${part} 0`].sort());
          await open('app/main.mcasm');
          assert.equal(nameOf((await at('app/main.mcasm', 2, 9, 'definition')).uri), part);
          await change(part, 'THRICE EQU SIZE*3\n');
          await shows('app/main.mcasm', /TWICE is not defined/);
        });

  it('names unopened files through the link by which the workspace was opened', async () => {
    await start(
      { 'real/main.mcasm': MAIN, 'real/lib/part.mcasm': `${PART} FROB\n`, work: '-> real' },
      'work',
    );
    await open('real/main.mcasm');
    await shows('work/lib/part.mcasm', /FROB/);
    assert.equal(errorsOf('real/lib/part.mcasm'), undefined);
    assert.deepEqual(await renamed('real/main.mcasm', 0, 0), ['real/main.mcasm 0', 'work/lib/part.mcasm 0']);
  });

  it('edits a file once when two programs include it by different paths', async () => {
    const other = MAIN.replace('lib/', '../shared/');
    const server = await start({ ...SHARED, 'app/lib': '-> ../shared', 'app/other.mcasm': other }, 'app');
    await open('app/main.mcasm');
    assert.deepEqual(await renamed('app/main.mcasm', 2, 9), [
      'app/lib/part.mcasm 0',
      'app/main.mcasm 2',
      'app/other.mcasm 2',
    ]);
    assert.equal((await server.request('workspace/symbol', { query: 'TWICE' })).length, 1);
  });

  it('takes `..` from where a link leads', async () => {
    await start(
      {
        ...SHARED,
        'app/lib': '-> ../shared',
        'shared/part.mcasm': ' INCLUDE "../twice.mcasm"\n',
        'twice.mcasm': PART,
        'app/twice.mcasm': ' FROB\n',
      },
      'app',
    );
    await open('app/main.mcasm');
    await shows('app/main.mcasm');
    assert.equal(nameOf((await at('app/main.mcasm', 2, 9, 'definition')).uri), 'twice.mcasm');
  });

  for (const [role, project] of Object.entries({
    'first module': { programs: [{ modules: ['lib/part.mcasm', 'main.mcasm'] }] },
    'second module': { programs: [{ modules: ['main.mcasm', 'lib/part.mcasm'] }] },
    library: { programs: [{ modules: ['main.mcasm'] }], libraries: ['lib/part.mcasm'] },
  }))
    it(`knows a ${role} that modcomp.json lists by another path, and what it includes`, async () => {
      const server = await start(
        {
          'app/modcomp.json': JSON.stringify({ ...project, includePaths: ['headers'] }),
          'app/main.mcasm': ' INT SIZE\n EXT PART\nSIZE EQU 4\nGO BRU PART\n END GO\n',
          'app/headers/uses.mcasm': ' LDI,R2 SIZE\n',
          'app/lib': '-> ../shared',
          'shared/part.mcasm': ' INT PART\n EXT SIZE\nPART NOP\n INCLUDE "uses.mcasm"\n HLT\n',
        },
        'app',
      );
      for (const name of ['shared/part.mcasm', 'app/headers/uses.mcasm']) {
        await open(name);
        await shows(name);
      }
      assert.deepEqual(await renamed('shared/part.mcasm', 2, 0), [
        'app/main.mcasm 1,3',
        'shared/part.mcasm 0,2',
      ]);
      const textDocument = { uri: uriOf('shared/part.mcasm') };
      assert.equal(await server.request('modcomp/programOf', { textDocument }), scratch('app/main.mcasm'));
    });

  it('knows the shipped software through a link', async () => {
    const main = ' INCLUDE "lib/library.mcasm"\n STACK\n HLT\n';
    await start({ 'main.mcasm': main, lib: `-> ${path.resolve('software')}` }, '.');
    await open('main.mcasm');
    await assert.rejects(renamed('main.mcasm', 1, 2), /belongs to the shipped software/);
  });

  describe('with a file open by two paths', () => {
    const [REAL, LINKED] = ['shared/part.mcasm', 'app/lib/part.mcasm'];
    let server;
    beforeEach(async () => {
      server = await start({ ...SHARED, 'app/lib': '-> ../shared' }, 'app');
      for (const name of ['app/main.mcasm', REAL, LINKED]) await open(name);
    });

    it('renames in the document that asked, and not in the other', async () => {
      for (const name of [REAL, LINKED])
        assert.deepEqual(await renamed(name, 0, 0), ['app/main.mcasm 2', `${name} 0`].sort());
    });

    it('answers each document from its own text, and others from the one edited last', async () => {
      await change(LINKED, ' FROB\n');
      await shows(LINKED, /FROB/);
      await shows('app/main.mcasm', /TWICE is not defined/);
      await shows(REAL);
      const [{ newText }] = await at(REAL, 0, 0, 'formatting', { options: {} });
      assert.match(newText, /^TWICE +EQU +SIZE\*2$/);
      await server.notify('textDocument/didClose', { textDocument: { uri: uriOf(LINKED) } });
      await shows('app/main.mcasm');
      await shows(LINKED);
    });
  });

  it('lists a file of tests once, and under the path that is asked about', async () => {
    const server = await start(
      { 'a.test.mcasm': ' TEST "t"\n ENDT\n', 'b.test.mcasm': '-> a.test.mcasm' },
      '.',
    );
    const listed = async (files?) =>
      (await server.request('modcomp/tests', { files })).map(({ file, tests }) => [file, tests[0].file]);
    const [real, link] = [scratch('a.test.mcasm'), scratch('b.test.mcasm')];
    assert.deepEqual(await listed(), [[real, real]]);
    assert.deepEqual(await listed([link]), [[link, link]]);
  });
});
