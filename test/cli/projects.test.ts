import assert from 'node:assert/strict';
import fs from 'node:fs';
import { modcomp, useScratch } from '../support/command';

describe('modcomp with several files', () => {
  const scratch = useScratch();
  const PRINTED = `POWERS OF THREE:${Array.from({ length: 10 }, (_, n) => `  ${3 ** n}`).join('')}\r\n`;
  const prints = (...args) =>
    assert.deepEqual(modcomp(['run', ...args]), { status: 0, stdout: PRINTED, stderr: '' });
  const fails = (args, message) => {
    const { status, stderr } = modcomp(args);
    assert.match(stderr, message);
    assert.equal(status, 1);
  };

  it("runs a project's program from any of its modules", () => {
    prints('examples/modules/main.mcasm');
    prints('examples/modules/powers.mcasm');
  });

  it('takes modules, include paths and libraries without a project', () => {
    fs.cpSync('examples/modules', scratch(''), {
      recursive: true,
      filter: (file) => !file.endsWith('.json'),
    });
    fails(['run', scratch('main.mcasm')], /main.mcasm:5:17: error: Cannot find macros.mcasm in /);
    prints(
      scratch('main.mcasm'),
      scratch('powers.mcasm'),
      '-I',
      scratch('lib'),
      '-l',
      scratch('lib/console.mcasm'),
    );
  });

  it('writes an object that runs, disassembles and is checked', () => {
    modcomp([
      'asm',
      'examples/modules/main.mcasm',
      '--format',
      'object',
      '-o',
      scratch('o'),
      '--map',
      scratch('map'),
    ]);
    assert.match(fs.readFileSync(scratch('map'), 'utf8'), /CONSOLE \(relocatable, library\)/);
    prints(scratch('o'));
    prints(scratch('again', modcomp(['disasm', scratch('o')]).stdout));
    const object = fs.readFileSync(scratch('o'));
    fails(['run', scratch('o', object.with(40, object[40] ^ 1))], /o: byte 0: record 0 has a wrong checksum/);
  });

  it('reads includes in other encodings, by backslash and non-ASCII paths', () => {
    scratch('süb dir/a.inc', Buffer.from('\ufeff INCLUDE "../b.inc"\r\n', 'utf16le'));
    scratch('b.inc', Buffer.from('* caf\xe9\r DFC 7\r\x1a', 'latin1'));
    modcomp(['asm', scratch('m', ' ORG 0\n INCLUDE "süb dir\\a.inc"'), '-o', scratch('o')]);
    assert.equal(fs.readFileSync(scratch('o'), 'hex'), '0007');
    fails(['asm', scratch('m'), '-o', scratch('b.inc')], /Will not overwrite/);
  });

  it("takes the project's machine under its own settings, and prints warnings when asked", () => {
    scratch(
      'modcomp.json',
      '\ufeff{ "machine": { "floatingPoint": false }, "warnings": { "resultInR0": false }, }',
    );
    const source = scratch('deep/m', ' SIA,4\n FAR,2,2\n LDI,0 1\n HLT');
    assert.deepEqual(
      [modcomp(['run', source]).status, modcomp(['run', source, '--machine', 'floatingPoint=true']).status],
      [3, 0],
    );
    assert.equal(modcomp(['asm', source, '-o', scratch('o')]).stderr, '');
    assert.match(
      modcomp(['asm', source, '-o', scratch('o'), '--warnings']).stderr,
      /^[^\n]*m:2:2: warning: FAR traps to level 4[^\n]*\n$/,
    );
  });

  it('names the fault in a project file', () => {
    const source = scratch('m', ' HLT');
    for (const [text, message] of [
      ['{\n"libraries" []}', /modcomp.json: line 2: colon expected/],
      ['{"modules": []}', /"modules" does not belong in the file, which takes/],
      ['{"includePaths": "lib"}', /"includePaths" must be a list/],
      ['{"machine": {"memory": 1}}', /modcomp.json: The machine setting "memory"/],
      ['{"programs": [{"modules": ["m", "gone"]}]}', /Cannot find the module .*gone/],
      ['['.repeat(100_000), /nests too deeply/],
    ]) {
      scratch('modcomp.json', text);
      fails(['run', source], message);
    }
  });
});
