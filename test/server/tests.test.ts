import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { URI } from 'vscode-uri';
import { sourceOf } from '../support/assembly-tests';
import { useLanguageServer } from '../support/language-client';

describe('finding tests', () => {
  const folder = path.join(fs.realpathSync(os.tmpdir()), `modcomp tësts ${process.pid}`);
  const { notify, request } = useLanguageServer(folder);
  const write = (name, text) => fs.writeFileSync(path.join(folder, name), sourceOf(text));
  const found = async () =>
    Object.fromEntries(
      (await request('modcomp/tests', {})).map(({ file, tests }) => [
        path.basename(file),
        tests.map((test) => `${test.name} ${path.basename(test.file)} ${test.line}-${test.lastLine}`),
      ]),
    );

  beforeEach(() => fs.mkdirSync(folder));
  afterEach(() => fs.rmSync(folder, { recursive: true }));

  it('lists what the command would run, with a test that a macro makes at its call', async () => {
    write('macros.mcasm', '@CASE MACRO N | TEST "case ",N | ENDT | ENDM');
    write('fragment.mcasm', 'TEST "size ",SIZE | ENDT');
    write('a.test.mcasm', '@SIZE EQU 4 | INCLUDE "macros.mcasm" | CASE 1 | INCLUDE "fragment.mcasm"');
    write('broken.test.mcasm', 'FROB');
    write('program.mcasm', 'HLT');
    assert.deepEqual(await found(), {
      'a.test.mcasm': ['case 1 a.test.mcasm 2-2', 'size 4 fragment.mcasm 0-1'],
      'broken.test.mcasm': [],
    });
  });

  it('lists the tests of a FORTRAN file, even while it has errors', async () => {
    const text = [
      'SUBROUTINE TEST IT',
      'X = (',
      'END',
      'SUBROUTINE TESTS(N)',
      'END',
      'SUBROUTINE SETUP',
      'END',
    ];
    for (const name of ['a.test.mcfor', 'plain.mcfor'])
      fs.writeFileSync(path.join(folder, name), text.map((line) => `      ${line}\n`).join(''));
    assert.deepEqual(await found(), { 'a.test.mcfor': ['TEST IT a.test.mcfor 0-2'] });
  });

  it('does not take the tests of a program for the program', async () => {
    write('part.mcasm', 'NOP');
    write('main.mcasm', 'INCLUDE "part.mcasm" | HLT');
    write('main.test.mcasm', 'INCLUDE "main.mcasm" | TEST "t" | ENDT');
    await notify('../workspace/didChangeWatchedFiles', { changes: [] });
    for (const name of ['part.mcasm', 'main.mcasm']) {
      const textDocument = { uri: URI.file(path.join(folder, name)).toString() };
      assert.equal(await request('modcomp/programOf', { textDocument }), path.join(folder, 'main.mcasm'));
    }
  });

  it('takes its tests for the program of a file that holds only routines', async () => {
    write('lib.mcasm', 'INT TWICE | TWICE: ADR,2,2 | BRX,8');
    write('lib.test.mcasm', 'INCLUDE "lib.mcasm" | TEST "t" | ENDT');
    await notify('../workspace/didChangeWatchedFiles', { changes: [] });
    const textDocument = { uri: URI.file(path.join(folder, 'lib.mcasm')).toString() };
    assert.equal(await request('modcomp/programOf', { textDocument }), path.join(folder, 'lib.test.mcasm'));
  });

  it('follows unsaved edits', async () => {
    write('b.mcasm', 'HLT');
    const uri = URI.file(path.join(folder, 'b.mcasm')).toString();
    const text = sourceOf('HLT | TEST "new" | NOP | ENDT');
    await notify('didOpen', { textDocument: { uri, languageId: 'modcomp', version: 1, text } });
    assert.deepEqual(await found(), { 'b.mcasm': ['new b.mcasm 1-3'] });
    await notify('didClose', { textDocument: { uri } });
  });
});

describe('editing tests', () => {
  const { ask } = useLanguageServer();
  const offered = async (text) =>
    (await ask('completion', text)).items.map(({ textEdit }) => textEdit.newText);

  it('offers the readings in a condition, and the members of a level', async () => {
    assert.ok((await offered(' EXPECT R2 == 1 && lev¦')).includes('level(${1:n}).latency'));
    assert.ok((await offered(' EXPECT level(6).la¦')).includes('.latency'));
    assert.ok(!(await offered(' LDI,R2 ela¦')).includes('elapsed()'));
  });

  it('explains the reading under the mouse', async () => {
    const explained = async (text) => (await ask('hover', `${text}\n NOP`)).contents.value;
    assert.match(await explained(' EXPECT abs(level(6).lat¦ency) < 5us'), /longest wait/);
    assert.match(await explained(' EXPECT ela¦psed() < 5us'), /since the last MARK/);
  });

  it('outlines tests apart from the routine above them', async () => {
    const entries = await ask('documentSymbol', sourceOf('@SUB BRX,R8 | TEST "returns" | BLM,R8 SUB | ENDT'));
    assert.deepEqual(
      entries.map(({ name, range }) => [name, range.start.line, range.end.line]),
      [
        ['SUB', 0, 0],
        ['returns', 1, 3],
      ],
    );
  });
});
