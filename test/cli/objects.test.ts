import assert from 'node:assert/strict';
import fs from 'node:fs';
import { modcomp, useScratch } from '../support/command';
import { file, MAI, MAI_SOURCE, SUB, SUB_SOURCE } from '../support/objects';

describe('separate assembly at the command line', () => {
  const scratch = useScratch();

  function succeed(...args) {
    const { status, stdout, stderr } = modcomp(args);
    assert.deepEqual([status, stderr], [0, '']);
    return stdout;
  }
  function refusal(...args) {
    const { status, stderr } = modcomp(args);
    assert.equal(status, 1);
    return stderr;
  }
  function r3After(...args) {
    succeed('run', ...args, '--state', scratch('state.json'));
    return JSON.parse(fs.readFileSync(scratch('state.json'), 'utf8')).registers[3];
  }
  function made(name, ...args) {
    succeed('asm', '--format', 'module', '-o', scratch(name), ...args);
    return scratch(name);
  }
  const pair = () => [scratch('mai.obj', file(MAI)), scratch('sub.obj', file(SUB))];

  it("runs the vendor's pair in either order, with a map", () => {
    const [main, sub] = pair();
    assert.equal(r3After(main, sub), 7);
    assert.equal(r3After(sub, main, '--map', scratch('map')), 7);
    assert.match(
      fs.readFileSync(scratch('map'), 'utf8'),
      /0102 {2}0104 +3 {2}SUB .*\n0105 {2}010B +7 {2}MAI /,
    );
  });

  it('writes a module for each medium, and links it from there', () => {
    const [main, sub] = [scratch('mai.mcasm', MAI_SOURCE), scratch('sub.mcasm', SUB_SOURCE)];
    assert.deepEqual(fs.readFileSync(made('mai.obj', main)), file(MAI));
    for (const medium of ['cards', 'tape', 'disc'])
      assert.equal(
        r3After(made('main', main, '--medium', medium), '-l', made('sub', sub, '--medium', medium)),
        7,
      );
    assert.equal(
      fs.statSync(made('disc', main, '--medium', 'disc', '--machine', 'discType=13M')).size,
      2 * 200,
    );
    const deck = fs.readFileSync(
      made('deck', main, '--medium', 'cards', '--machine', 'cardCode=compressed'),
      'utf8',
    );
    const saved = Buffer.from(`\ufeff${deck.replaceAll('\n', '\r\n')}`, 'utf16le');
    assert.equal(r3After(scratch('saved', saved), sub), 7);
  });

  it('gathers sources and objects into a library, and lists what it holds', () => {
    const spare = scratch('spare.mcasm', ' INT SPARE\n EXT ABSENT\nSPARE BRU ABSENT');
    const [main, sub] = pair();
    assert.equal(r3After(main, '-l', made('lib.obj', spare, sub, '--map', scratch('map'))), 7);
    assert.match(
      fs.readFileSync(scratch('map'), 'utf8'),
      /^Module SPARE\n +Offers +SPARE +0000 +relocatable\n +Uses +ABSENT\n[^]*Module SUB\n +Common +BLK +2 words/,
    );
  });

  it('links objects into an image, an object and a FILL tape', () => {
    const [main, sub] = pair();
    const linked = (format) => {
      succeed('asm', main, sub, '--format', format, '-o', scratch(format));
      return scratch(format);
    };
    assert.equal(r3After(linked('bin'), '--format', 'bin', '--start', '#102'), 7);
    assert.equal(r3After(linked('object')), 7);
    assert.equal(r3After('--fill', '10', '--attach', `reader=${linked('fill')}`), 7);
  });

  it('links the shipped library for an object, by six characters of a name', () => {
    const source = scratch(
      'main.mcasm',
      ' INCLUDE "library.mcasm"\nGO LDI,R1 TOP\n BLM,R15 NEWLINE\n HLT\n RES 40\nTOP END GO',
    );
    assert.equal(succeed('run', made('main.obj', source)), '\r\n');
  });

  it('takes objects from modcomp.json, where a listed source is made into a module by itself', () => {
    const programs = [{ modules: ['main.mcasm', 'sub.obj'] }, { modules: ['mai.obj'] }];
    scratch('modcomp.json', JSON.stringify({ programs, libraries: ['lib.obj'] }));
    const main = scratch('main.mcasm', MAI_SOURCE);
    assert.deepEqual(fs.readFileSync(made('mai.obj', main)), file(MAI));
    for (const name of ['sub.obj', 'lib.obj']) scratch(name, file(SUB));
    for (const name of ['main.mcasm', 'sub.obj', 'mai.obj']) assert.equal(r3After(scratch(name)), 7);
    assert.match(refusal('asm', main, '-o', scratch('lib.obj')), /Will not overwrite/);
  });

  it('runs an object that is a whole program whatever project lies around it', () => {
    succeed('asm', ...pair(), '--format', 'object', '-o', scratch('whole.obj'));
    for (const text of ['{ "libraries": ["absent"] }', '{ broken']) {
      scratch('modcomp.json', text);
      assert.equal(r3After(scratch('whole.obj')), 7);
    }
  });

  it('disassembles with offered and external names', () => {
    assert.match(succeed('disasm', scratch('both.obj', file(MAI, SUB))), /BLM,R8 +ADD[^]*\nADD +ABMM/);
    assert.match(succeed('disasm', pair()[0]), /EXT +ADD[^]*BLM,R8 +ADD/);
  });

  it('says what is wrong, and writes nothing', () => {
    const [main, sub] = pair();
    assert.match(refusal('run', main), /mai\.obj: Module MAI uses ADD, which no module offers/);
    assert.match(
      refusal('run', main, scratch('bad.obj', file(SUB.with(0, 5)))),
      /bad\.obj: byte 0: a record starts with 03 or 07, not #05 \(module SUB\)/,
    );
    assert.match(
      refusal('run', scratch('a.mcasm', ' INCLUDE "sub.obj"')),
      /sub\.obj is an object, not source/,
    );
    const asModule = ['asm', '--format', 'module', '-o', scratch('out')];
    assert.match(
      refusal(...asModule, scratch('b.mcasm', ' EXT X\n DFC X+1')),
      /b\.mcasm:2:6: error: .* no offset/,
    );
    assert.match(refusal(...asModule, main, '-l', sub), /links nothing/);
    assert.ok(!fs.existsSync(scratch('out')));
  });
});
