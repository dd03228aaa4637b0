// The command and both servers on a simulated Windows, where one file has many spellings.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { modcomp } from '../support/command';
import { useDebugger } from '../support/debug-client';
import { eventually } from '../support/eventually';
import { useLanguageServer } from '../support/language-client';

const FOLDER = 'C:\\Users\\Zoë Ål\\My 程序';
const FILES = {
  'Main.mcasm':
    ' INCLUDE "LIB\\pärt one.mcasm"\n EXT OTHER\nSTART BLM,R8 PART\n BLM,R8 OTHER\n HLT\n END START\n',
  'Lib/Pärt One.mcasm': ' INCLUDE "value.mcasm"\nPART LDI,R2 VALUE\n BRX,R8\n',
  'Lib/Other.mcasm': ' INT OTHER\nOTHER ADI,R2 2\n BRX,R8\n',
  'Shared/Value.mcasm': 'VALUE EQU 40\n',
  'modcomp.json': JSON.stringify({
    programs: [{ modules: ['main.mcasm', 'lib\\other.mcasm'] }],
    includePaths: [`${FOLDER}\\shared`],
  }),
};

describe('on Windows', () => {
  const { NODE_OPTIONS = '' } = process.env;
  let drive;
  before(() => {
    drive = fs.mkdtempSync(path.join(os.tmpdir(), 'modcomp-drive-'));
    for (const [name, text] of Object.entries(FILES)) {
      const file = path.join(drive, ...FOLDER.split('\\').slice(1), name);
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, text);
    }
    process.env.MODCOMP_DRIVE_C = drive;
    process.env.NODE_OPTIONS = `--require ${JSON.stringify(path.resolve('test/robustness/windows.cjs'))}`;
  });
  after(() => {
    delete process.env.MODCOMP_DRIVE_C;
    process.env.NODE_OPTIONS = NODE_OPTIONS;
    fs.rmSync(drive, { recursive: true });
  });

  it('the command finds includes and modules, and will not write over one by another spelling', () => {
    const main = `${FOLDER}\\MAIN.mcasm`;
    assert.deepEqual(modcomp(['run', main]), { status: 0, stdout: '', stderr: '' });
    const over = modcomp(['asm', main, '-o', 'c:/users/ZOË ÅL/my 程序/shared/VALUE.MCASM']);
    assert.match(over.stderr, /Will not overwrite/);
  });

  describe('the debugger', () => {
    let client;
    useDebugger((each) => (client = each));

    it('binds breakpoints however the editor spells the path', async () => {
      await client.initializeRequest();
      await client.send('launch', { program: 'Main.mcasm', cwd: FOLDER });
      for (const file of [
        'c:\\Users\\Zoë Ål\\My 程序\\Lib\\Pärt One.mcasm',
        'c:/users/zoë ål/my 程序/LIB/Other.mcasm',
      ]) {
        const { breakpoints } = await client.ask('setBreakpoints', {
          source: { path: file },
          breakpoints: [{ line: 2 }],
        });
        assert.equal(breakpoints[0].verified, true);
      }
      for (const [request, name] of [
        ['configurationDone', 'pärt one'],
        ['continue', 'other'],
      ]) {
        assert.match(await client.go(request), /^breakpoint/);
        const [{ source, line }] = await client.frames();
        assert.deepEqual(
          [path.win32.normalize(source.path).toLowerCase(), line],
          [`${FOLDER}\\lib\\${name}.mcasm`.toLowerCase(), 2],
        );
      }
    });

    it('takes breakpoints away when they are cleared by another spelling', async () => {
      await client.initializeRequest();
      await client.send('launch', { program: `${FOLDER}\\Main.mcasm` });
      await client.ask('setBreakpoints', {
        source: { path: `${FOLDER}\\Main.mcasm` },
        breakpoints: [{ line: 4 }],
      });
      await client.ask('setBreakpoints', {
        source: { path: `c${FOLDER.slice(1)}\\Main.mcasm` },
        breakpoints: [],
      });
      assert.doesNotMatch(await client.go('configurationDone'), /^breakpoint/);
    });
  });

  describe('the language server', () => {
    const { notify, request, diagnosticsOf } = useLanguageServer();
    const uriOf = (name) => `file:///c%3A/${encodeURI(`Users/Zoë Ål/My 程序/${name}`)}`;
    const open = (name, text = FILES[name]) =>
      notify('didOpen', { textDocument: { uri: uriOf(name), languageId: 'modcomp', version: 1, text } });
    const messagesOf = (name) => diagnosticsOf(uriOf(name)).map(({ message }) => message);

    it('judges each open file as part of its program, unsaved edits included', async () => {
      for (const name of ['Main.mcasm', 'Lib/Other.mcasm', 'Lib/Pärt One.mcasm']) {
        await open(name);
        await eventually(() => assert.deepEqual(messagesOf(name), []));
      }
      const [definition] = [
        await request('textDocument/definition', {
          textDocument: { uri: uriOf('Main.mcasm') },
          position: { line: 2, character: 14 },
        }),
      ].flat();
      assert.equal(definition.uri ?? definition.targetUri, uriOf('Lib/Pärt One.mcasm'));
      await open('Shared/Value.mcasm', 'RENAMED EQU 40\n');
      await eventually(() => assert.match(messagesOf('Lib/Pärt One.mcasm').join(), /VALUE/));
    });
  });
});
