import assert from 'node:assert/strict';
import fc from 'fast-check';
import { assemble, disassembleImage, formatDiagnostic, linkMap, loadObject, objectOf } from '../../../core';
import { assembleCleanly, digits } from '../../support/assembly';
import { file, record } from '../../support/objects';

const sources = (texts, prefix) => texts.map((text, n) => ({ path: `${prefix}${n + 1}`, text }));
const buildOf = (modules, libraries = []) => ({
  modules: sources(modules, 'm'),
  libraries: sources(libraries, 'lib'),
});
const errorsOf = (modules) => assemble(buildOf(modules)).diagnostics.map(formatDiagnostic).join('\n');

function link(modules, libraries?) {
  const program = assemble(buildOf(modules, libraries));
  assert.deepEqual(program.diagnostics, []);
  return program;
}
const wordsOf = (program) => digits(program.words.subarray(0x100));

describe('linker', () => {
  it('joins INT to EXT, and keeps other names apart', () => {
    const program = link([
      ' EXT B,K\n INT A\nA DFC B,K,X\nX NOP',
      ' EXT A\n INT B,K\nK EQU A+#10\nB DFC A>>8,X\nX NOP\n END X',
    ]);
    assert.deepEqual([wordsOf(program), program.start], ['0104 0110 0103 6600 0001 0106 6600', 0x106]);
  });

  it('places relocatable modules around absolute ones', () => {
    assert.equal(wordsOf(link([' DFC $', ' RES 3,$', ' ORG #102\n DFC 9'])), '0100 0000 0009 0103 0103 0103');
  });

  it('pulls in a library module only when a name is used, and then those that it uses', () => {
    const libraries = [' INT LOW\nLOW DFC 3', ' INT SPARE\nSPARE DFC 4', ' INT HIGH\n EXT LOW\nHIGH DFC LOW'];
    assert.equal(wordsOf(link([' EXT HIGH,SPARE\n DFC HIGH'], libraries)), '0101 0102 0003');
    assert.equal(wordsOf(link([' EXT LOW\n DFC LOW', ' INT LOW\nLOW DFC 7'], libraries)), '0101 0007');
  });

  it('offers a name that a shared header declares and the module defines', () => {
    assert.equal(wordsOf(link([' EXT A\n DFC A', ' EXT A\nA DFC 1'])), '0101 0001');
  });

  it('gives a common block one place and its greatest length', () => {
    const program = link([
      ' COMMON C\nA RES 1\nB DFC 5\n ENDC\n DFC B',
      ' DFC Y,Z\n COMMON c\nX RES 1\nY RES 2\n ENDC\n COMMON D\nZ DFC 6\n ENDC',
    ]);
    assert.equal(wordsOf(program), '0104 0104 0106 0000 0005 0000 0006');
  });

  it('makes a map', () => {
    assert.equal(
      linkMap(
        link([' PGM MAIN\n EXT F\n BRU F\n COMMON C\n RES 4\n ENDC', ' ORG #2D\n DFC 0'], [' INT F\nF HLT']),
      ),
      [
        'From  To    Words  Module',
        '002D  002D      1  m2 (absolute) m2',
        '0100  0101      2  MAIN (relocatable) m1',
        '0102  0102      1  lib1 (relocatable, library) lib1',
        '0103  0106      4  C (common)',
        '',
        'Symbol            Value  Module',
        'F                 0102   lib1',
        '',
        'Start 0100',
        '',
      ].join('\n'),
    );
  });

  it('names each fault once, at its place', () => {
    assert.match(
      errorsOf([' EXT PRNT\n DFC PRNT,PRNT', ' INT PRINT\nPRINT NOP']),
      /^m1:1:6: error: No module offers PRNT with INT. Did you mean PRINT\?$/,
    );
    assert.match(errorsOf([' DFC F', ' INT F\nF NOP']), /^m1:1:6: .*Declare it here with EXT F\.$/);
    assert.match(
      errorsOf([' INT F\nF NOP', ' INT F\nF NOP']),
      /^m2:2:3: error: F is also offered by m1, line 2\.$/,
    );
    assert.match(errorsOf([' INT F']), /INT offers F, which this module does not define/);
    assert.match(errorsOf([' END 1', ' END 2']), /^m2:1:2: error: An earlier END/);
    assert.match(errorsOf([' EXT N\n RES N', ' INT N\nN EQU 1']), /N must be known here/);
    assert.match(errorsOf([' EXT B\n INT A\nA EQU B', ' EXT A\n INT B\nB EQU A']), /in terms of itself/);
  });
});

describe('standard binary objects', () => {
  const objectFrom = (...modules) => objectOf(buildOf(modules), link(modules));

  it('are written relocatable, with a mask on each address', () => {
    // ABC is 1 × 1600 + 2 × 40 + 3, and D is 4 × 1600.
    assert.deepEqual(
      Buffer.from(objectFrom(' PGM ABCD\n DFC 7\nGO BRU GO\n DFC E-GO,E\nE RES 2\n END GO')),
      file(record(7, 0, 'F000 0693 1900 8000 5080 0000 0528 0007 E700 0001 0004 0005 5080 0007 7880 0001')),
    );
  });

  it('are written absolute, with fills', () => {
    assert.deepEqual(
      Buffer.from(objectFrom(' PGM A\n ORG #200\n RES 100,5')),
      file(record(7, 0, 'F000 0640 0000 5000 0200 5100 0264 0005 7000')),
    );
  });

  it('refuse a word that a loader could not move', () => {
    for (const expression of ['A>>8', 'A&#FF', 'A*2', '-A'])
      assert.throws(() => objectFrom(` NOP\nA DFC ${expression}`), /m1, line 2, depends on the load address/);
  });

  it('load with leader, items that span records, and modules one after another', () => {
    const first = [
      record(3, 0, 'F000 0 0 8000 0240 0001'),
      Buffer.alloc(3),
      record(7, 1, '0001 51C0 0004 0000 7880 0001'),
    ];
    const { words, start } = loadObject(
      file(Buffer.alloc(9), ...first, record(7, 0, 'F000 0 0 8000 0180 0000 7000')),
    );
    // The value of a fill is never relocated, whatever its mask says.
    assert.deepEqual([digits(words.subarray(0x100)), start], ['0001 0101 0000 0000 0104', 0x101]);
  });

  it('are refused by position and cause', () => {
    const [head, tail] = [record(3, 0, 'F000 0 0'), record(7, 1, '0101 0005 7000')];
    for (const [parts, message] of [
      [[head, tail.with(7, 9)], /byte 12: record 1 has a wrong checksum/],
      [[head, record(7, 2, '7000')], /byte 12: record 2 is out of sequence: 1 should come here/],
      [[head], /cut off before record 1/],
      [[head, tail.subarray(0, 8)], /cut off inside record 1/],
      [[head, record(7, 1, 'A000')], /the item #A000 is not known/],
      [[head, record(7, 1, '0100 0')], /no end item/],
      [[head, record(5, 1, '7000')], /starts with 03 or 07, not #05/],
      [[head, record(7, 1, '5000 FFFF 0200 1 2 7000')], /runs past #FFFF/],
    ]) {
      assert.throws(() => loadObject(Buffer.concat(parts)), message);
    }
  });

  it('load as the words that were assembled, past 256 records', () => {
    const line = fc.oneof(
      fc.nat(0xffff).map((n) => ` DFC ${n},$`),
      fc.nat(20).map((n) => ` RES ${n}`),
      fc.nat(20).map((n) => ` RES ${n},3`),
      fc.constant(' RES 9,$'),
    );
    const loadsAlike = (text) =>
      assert.deepEqual(loadObject(objectFrom(text)).words, assembleCleanly(text).words);
    fc.assert(
      fc.property(fc.boolean(), fc.array(line, { maxLength: 80, size: 'max' }), (absolute, lines) =>
        loadsAlike([absolute ? ' ORG 5' : '', ...lines].join('\n')),
      ),
      { seed: 1972, numRuns: 60 },
    );
    loadsAlike(' REPT 33000\n DFC $\n ENDR');
    loadsAlike(' ORG #FFF0\n RES 16,1');
  });
});

describe('disassembly by control flow', () => {
  it('labels code and data, and finds handlers', () => {
    const { words } = assembleCleanly(
      ' ORG #2D\n DFC H\n ORG #100\nL LDM,2 N\n STM,2 P+1\nP BLM,8 S\n HOP E\nN DFC #ED20\n DFC "HELLO!"\nE BRU L\nS BRX,8\n RES 9\nH CIR',
    );
    const lines = disassembleImage(words)
      .split('\n')
      .map((line) => line.replace(/;.*/, '').trim().replace(/ +/g, ' '));
    assert.deepEqual(lines, [
      'ORG #002D',
      'DFC L0117',
      'RES 210',
      'L0100 LDM,R2 D0107',
      'STM,R2 L0104+1',
      'L0104 BLM,R8 L010D',
      'HOP L010B',
      'D0107 DFC #ED20',
      'DFC "HELLO!"',
      'L010B BRU L0100',
      'L010D BRX,R8',
      'RES 9',
      'L0117 CIR',
      'END L0100',
      '',
    ]);
  });

  it('gives back the words of any image, however its branches tangle', () => {
    const near = fc.nat(300);
    const word = fc.oneof(
      near,
      near,
      fc.nat(0xffff),
      fc.constantFrom(0, 0, 0xe700, 0xe708, 0xe780, 0xf702, 0xc720, 0x7d22, 0xe520, 0x4142),
    );
    const roundTrips = (words, start) =>
      assert.deepEqual(
        assembleCleanly(disassembleImage(Uint16Array.from(words), start)).words,
        Uint16Array.from(words),
      );
    fc.assert(
      fc.property(
        fc.array(word, { maxLength: 320, size: 'max' }),
        fc.option(near, { nil: undefined }),
        roundTrips,
      ),
      { seed: 1972, numRuns: 400 },
    );
  });
});
