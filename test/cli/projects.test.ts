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

  describe("a program's attachments, switches and second processor", () => {
    // Prints the switches' low byte on the line printer.
    const PRINTS = ' LDI,2 #8000\n OCA,2,7\nW ISA,2,7\n TBRB,2,8 W\n ODA,0,7\n LDI,2 #4400\n OCA,2,7\n HLT';
    const listing = (settings) =>
      scratch('p/modcomp.json', JSON.stringify({ programs: [{ modules: ['m'], ...settings }] }));
    const pages = (name) => fs.readFileSync(scratch(name), 'utf8').trim();

    it('come from modcomp.json, and give way to options one by one', () => {
      const source = scratch('p/m', PRINTS);
      scratch('p/out/keep', '');
      listing({ switches: '#41', attach: { printer: 'out\\pages.txt' } });
      assert.deepEqual(modcomp(['run', source]), { status: 0, stdout: '', stderr: '' });
      assert.equal(pages('p/out/pages.txt'), 'A');
      modcomp(['run', source, '--switches', '66']);
      assert.equal(pages('p/out/pages.txt'), 'B');
      modcomp(['run', source, '--attach', `printer=${scratch('other')}`]);
      assert.deepEqual([pages('other'), pages('p/out/pages.txt')], ['A', 'B']);
    });

    it('let --switches 0 and another name for a drive override them', () => {
      listing({ switches: 5, attach: { tape: 'missing.tap' } });
      const tape = `tape0=${scratch('empty.tap', '')}`;
      modcomp(['run', scratch('p/m', ' HLT'), '--switches', '0', '--attach', tape, '--state', scratch('s')]);
      assert.equal(JSON.parse(pages('s')).registers[0], 0);
    });

    it('make the machine a III/70, which either source starts', () => {
      listing({ second: 'n' });
      for (const source of [scratch('p/m', ' LDI,2 1\n HLT'), scratch('p/n', ' LDI,2 2\n HLT')]) {
        modcomp(['run', source, '--state', scratch('s')]);
        const { registers, second } = JSON.parse(pages('s'));
        assert.deepEqual([registers[2], second.registers[2]], [1, 2]);
      }
    });

    it('are left out of tests and saved machines', () => {
      const source = scratch('p/m', ' HLT\n HLT\n TEST "t"\n EXPECT R0 == 0\n ENDT');
      modcomp(['run', source, '--save', scratch('saved')]);
      listing({ switches: 5, attach: { cards: 'missing.txt' } });
      assert.equal(modcomp(['test', source]).status, 0);
      assert.equal(modcomp(['run', source, '--snapshot', scratch('saved')]).status, 0);
    });

    it("write nothing outside the project's folder, and listen only on loopback", () => {
      const source = scratch('p/m', PRINTS);
      fs.symlinkSync(scratch(''), scratch('p/link'));
      for (const printer of ['../kept', 'link/kept', scratch('kept', 'mine')]) {
        listing({ attach: { printer } });
        fails(['run', source], /modcomp.json may not write .*kept, which is outside its folder/);
      }
      assert.equal(pages('kept'), 'mine');
      listing({ attach: { line0: 'tcp:localhost:0' } });
      fails(['run', source], /may open only a loopback port/);
    });
  });

  it('names the fault in a project file', () => {
    const source = scratch('m', ' HLT');
    for (const [text, message] of [
      ['{\n"libraries" []}', /modcomp.json: line 2: colon expected/],
      ['{"modules": []}', /"modules" does not belong in the file, which takes/],
      ['{"includePaths": "lib"}', /"includePaths" must be a list/],
      ['{"machine": {"memory": 1}}', /modcomp.json: The machine setting "memory"/],
      ['{"programs": [{"modules": ["m", "gone"]}]}', /Cannot find the module .*gone/],
      ['{"programs": [{"attach": {"lpt": "x"}}]}', /modcomp.json: Cannot attach "lpt": the devices are/],
      ['{"programs": [{"switches": 70000}]}', /modcomp.json: "switches" must be a number from -32768/],
      ['{"programs": [{"second": 2}]}', /modcomp.json: "second" must be the path of a file, but it is 2/],
      ['['.repeat(100_000), /nests too deeply/],
    ]) {
      scratch('modcomp.json', text);
      fails(['run', source], message);
    }
  });
});
