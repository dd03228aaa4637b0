// The resident assembler on the machine: its words, which must be the host's, and its listing.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { readObjectFile } from '../../core';
import { sourcesUnder } from '../../host/testing/find-tests';
import { useScratch } from '../support/command';
import { imageOf } from '../support/media';
import { file, MAI, MAI_SOURCE, SUB, SUB_SOURCE } from '../support/objects';
import { seeded } from './random';
import { damaged, OPERATIONS, randomModules } from './resident-assembler/random-source';
import {
  assertRefusesAsHost,
  assertSameAsHost,
  compiled,
  linkedWith,
  onHost,
  onMachine,
  program,
  runWith,
} from './resident-assembler/running';

const HELLO = `        PGM     HELLO
        EXT     PUT
GO      LDI,R2  .TEXT   the address
\tBLM,R15\tPUT
.TEXT   DFC     "Hello!!"
        COMMON  BLK
COUNT   RES     2
        ENDC
.ONE    EQU     1
        HLT
        END     GO
`;

describe('the resident assembler', function () {
  this.timeout(180_000);
  const scratch = useScratch();
  const run = (text) => onMachine(text, scratch(''));
  const assertAgrees = (sources) => {
    assertSameAsHost(run(sources.join('')), sources);
  };

  it('fits in 47K words', () => {
    assert.ok(program().words.length <= 47 * 1024, `${program().words.length} words`);
  });

  it("says what the modules do that the vendor's loader links", () => {
    const { object } = run(`${MAI_SOURCE}\n${SUB_SOURCE}\n`);
    assert.deepEqual(readObjectFile(object), readObjectFile(file(MAI, SUB)));
  });

  it('lists each line with its address and words', () => {
    assert.deepEqual(run(HELLO).listing, [
      '0Assembly of module HELLO',
      '     1                                  PGM     HELLO',
      '     2                                  EXT     PUT',
      '     3 0100 ED20  0104R         GO      LDI,R2  .TEXT   the address',
      '     4 0102 E7F0  0000X                 BLM,R15 PUT',
      '     5 0104 4865  6C6C  6F21    .TEXT   DFC     "Hello!!"',
      '       0107 2120',
      '     6                                  COMMON  BLK',
      '     7 0000                     COUNT   RES     2',
      '     8                                  ENDC',
      '     9      0001                .ONE    EQU     1',
      '    10 0108 0000                        HLT',
      '    11                                  END     GO',
      ' Lines    11   Symbols    6   Errors     0',
    ]);
  });

  it('reads cards and lists on the printer', () => {
    const deck = scratch('deck.txt', `${MAI_SOURCE}\n${SUB_SOURCE}\n END\n* The last card.\n`);
    const listing = scratch('listing.txt');
    const first = linkedWith({ 1: 'cards', 2: 'tape', 3: 'tape1', 6: 'printer' });
    const { machine, hasFailed } = runWith(first, { cards: deck, printer: listing });
    assert.equal(hasFailed, false);
    assert.deepEqual(readObjectFile(imageOf(machine, 'tape1')), readObjectFile(file(MAI, SUB)));
    assert.match(fs.readFileSync(listing, 'utf8'), /^ {4}9 0104 E530 {2}0001C +LDM,3 COUNT *$/m);
  });

  it('names a module with no PGM after what it offers', () => {
    const { object } = run(' INT SECOND\nFIRST NOP\nSECOND NOP\n END\n NOP\n');
    assert.deepEqual(
      readObjectFile(object).map(({ name }) => name),
      ['SECOND', 'MAIN'],
    );
  });

  it('reads the same with returns, page breaks and sequence numbers', () => {
    const numbered = (line, at) =>
      line.padEnd(72) + `DECK${10 * at}`.replace(/\d+/, (n) => n.padStart(4, '0'));
    const full = ` DFC ${'1,'.repeat(33)}7`;
    const lines = ['GO', '', ' STI,R2', full, ' END'];
    const variants = [lines, lines.map((line) => `\f${line}\r`), lines.map(numbered)];
    const [plain, ...others] = readObjectFile(run(variants.flat().join('\n')).object);
    assert.equal(plain.loads.length, 2 + 34);
    assert.deepEqual(others, [plain, plain]);
  });

  it('lays modules out as the host does', () => {
    assertAgrees(
      [
        'A DFC A*2,B\n ORG #200\nB RES 4\n RES 2\n ORG #104\n NOP',
        ' ORG #FFFB\n RES 5,7',
        ' RES 300,$\n RES 40000,-1\n RES 2',
        ' IF FAR\n ORG #300\n ENDIF\nA DFC A\nFAR EQU 1',
        ' IF !FAR\n NOP\n ELSE\n ORG #300\n ENDIF\nA DFC A\nFAR EQU 0',
        ' IF N\nA DFC 1\n ELSE\nB DFC 2\n ENDIF\n IFNDEF B\n DFC A\n ENDIF\nN EQU 1',
        ' DFC A\nA EQU B+1\nB EQU C+1\nC EQU D+1\nD DFC -1==#FFFF,~#FF00,-7/2,-7%2,-7>>1',
        'R3 EQU 3\nNOP NOP\nHLT\nTEST DFC NOP,TEST\n IF 0\nM MACRO\n ENDM\n REPT 2\n ENDR\n ENDIF',
        ' INT V,N\nV SET 1\nV SET $+V\nN EQU -3\n DFC LATE\n EXT LATE,UNUSED_',
      ].map((source) => `${source}\n END\n`),
    );
  });

  it("gives the host's words for random sources", () => {
    const sources = randomModules(seeded('resident'), 24);
    const text = sources.join('').toUpperCase();
    const directives =
      'PGM END ORG EQU SET RES DFC DFF DFD IF IFDEF IFNDEF ELSEIF ELSE ENDIF INT EXT COMMON ENDC';
    const wanted = [...OPERATIONS.map(({ mnemonic }) => mnemonic), ...directives.split(' ')];
    assert.deepEqual(
      wanted.filter((mnemonic) => !new RegExp(`\\s${mnemonic}\\b`).test(text)),
      [],
    );
    assertAgrees(sources);
  });

  it('refuses the damaged sources that the host refuses', () => {
    const random = seeded('damage');
    assertRefusesAsHost(
      run,
      randomModules(random, 16).map((source) => damaged(random, source)),
    );
  });

  it("gives the host's words for our sources that have no macros", () => {
    const sources = ['examples', 'software']
      .flatMap((folder) => sourcesUnder(path.resolve(folder)))
      .filter((each) => each.endsWith('.mcasm'))
      .map((each) => fs.readFileSync(each, 'latin1'))
      .filter((text) => !/^\S*\s+(MACRO|REPT|ANOP|INCLUDE|TEST)\b/m.test(text) && onHost(text).object)
      .map((text) => (/^\s+END\b/m.test(text) ? text : `${text} END\n`));
    assert.ok(sources.length >= 20);
    assertAgrees(sources);
  });

  it("gives the host's words for compiled FORTRAN", () => {
    const examples = ['pendulum', 'stock', 'bits'].map((name) => `examples/fortran/${name}.mcfor`);
    assertAgrees([
      ...examples.map((each) => compiled(each)),
      compiled(examples[0], { optimize: false, checks: true }),
    ]);
  });
});
