// What the resident assembler says of a faulty source, on the machine.
import assert from 'node:assert/strict';
import { readObjectFile } from '../../core';
import { useScratch } from '../support/command';
import { errorCounts, messagesIn, onHost, onMachine } from './resident-assembler/running';

const lines = (count, make) => Array.from({ length: count }, (_, index) => `${make(index)}\n`).join('');

/** A source, the place of its first error, and part of the message. The host refuses these too. */
const FAULTS = [
  [' MOV R2,5', '1, column 2, at MOV', 'An instruction or a directive belongs here'],
  ['\tLDI,R2\tNOWHERE', '1, column 17, at NOWHERE', 'not defined'],
  ['A NOP\n.X NOP\nB BRU .X', '3, column 7, at .X', 'not defined'],
  ['A NOP\nA NOP', '2, column 1, at A', 'already defined'],
  ['R1 NOP', '1, column 1, at R1', 'is a register'],
  ['A EQU B\nB EQU A', '1, column 7, at B', 'depends on itself'],
  [' EQU 1', '1, column 2, at EQU', 'need a label'],
  [' DFC V\nV SET 1', '1, column 6, at V', 'before its first SET'],
  [' ORG 5\n RES B\nB NOP', '2, column 6, at B', 'must be known here'],
  ['A NOP\nN EQU B-A\n IF N\n ENDIF\nB NOP', '3, column 5, at N', 'must be known here'],
  [' LDI,R2', '1, column 8', 'missing'],
  [' LDI,R2 1,2', '1, column 10', 'more than the operation takes'],
  [' LDI,R2 1 + 2', '1, column 11', 'could continue the operand'],
  [' LDI,R2 R3', '1, column 9, at R3', 'is a register'],
  [' LDI,R2 65536', '1, column 9, at 65536', 'does not fit a word'],
  [' LDI*,R2 1', '1, column 5', 'no indirect form'],
  [' LDM*,R2* 1', '1, column 9', 'one level deep'],
  [' LDI,16 1', '1, column 6, at 16', 'R0 to R15'],
  [' LDM,R2 1,R0', '1, column 11, at R0', 'R1 to R7'],
  [' SIA,32', '1, column 6, at 32', 'takes 0 to 31'],
  [' HOP $+16', '1, column 6, at $', 'HOP reaches'],
  [' DFC 1/0', '1, column 8, at 0', 'divides by zero'],
  [' DFC 1<<32', '1, column 9, at 32', '0 to 31 places'],
  [' DFC 65536*65536', '1, column 12, at 65536', 'more than 32 bits'],
  [' DFC 4294967296', '1, column 6, at 4294967296', 'more than 32 bits'],
  [' DFC 1.5', '1, column 6, at 1.5', 'not a whole number'],
  [' DFC 12G', '1, column 6, at 12G', 'not a number'],
  [' DFC (1', '1, column 8', 'closing parenthesis'],
  [' DFC 1?2', '1, column 9', 'between the two results'],
  [' DFC 1)', '1, column 7', 'An operator, a comma or a blank'],
  [' DFC 1+', '1, column 8', 'A number, a name or text'],
  [' DFC "A', '1, column 6', 'no closing quote'],
  [' DFC ""', '1, column 6', 'at least one character'],
  [' DFC "\xe9"', '1, column 7', 'not ASCII'],
  [' DFC +"ABC"', '1, column 7', 'holds two characters'],
  [' DFC @ABCD', '1, column 6', 'CAN code'],
  [' DFF 5.8E76', '1, column 6, at 5.8E76', 'A float is zero'],
  [' DFD 1E-99999', '1, column 6, at 1E', 'A float is zero'],
  [' RES -1', '1, column 6', 'count is 0 to 65536'],
  [' ORG 65536', '1, column 6, at 65536', 'address is 0 to 65535'],
  [' ORG #FFFF\n DFC 1,2', '2, column 2, at DFC', 'runs past #FFFF'],
  ['A DFC A*2', '1, column 7, at A', 'only adds one address'],
  ['A LLS,R2,A&3', '1, column 10, at A', 'A constant belongs here'],
  [' EXT E\n DFC E+1', '2, column 6, at E', 'takes no offset'],
  [' EXT E\n END E', '2, column 6, at E', 'must lie in this module'],
  [' INT A', '1, column 6, at A', 'offered, but not defined'],
  [' INT .A', '1, column 6, at .A', 'local label'],
  [' INT 5', '1, column 6, at 5', 'A name belongs here'],
  [' INT A\nA EQU 65536', '1, column 6, at A', 'only a word'],
  [' INT A_B\nA_B NOP', '1, column 6, at A_B', '"_"'],
  [' EXT SEVENTH,SEVENT\n DFC SEVENT,SEVENTH', '1, column 6, at SEVENTH', 'same first six'],
  [' COMMON A\n ORG 5\n ENDC', '2, column 2, at ORG', 'cannot move a common block'],
  [' COMMON A\n COMMON B\n ENDC\n ENDC', '2, column 2, at COMMON', 'inside another'],
  [' COMMON A\n RES 65500\n ENDC', '3, column 2, at ENDC', 'does not fit in memory'],
  [' ENDIF', '1, column 2, at ENDIF', 'no open block'],
  [' IF 1\n ENDC\n ENDIF', '2, column 2, at ENDC', 'block from line 1 must be closed'],
  [' IF 0\n ELSE\n ELSE\n ENDIF', '3, column 2, at ELSE', 'follow an ELSE'],
  [' NOP\n IF 0', '3, column 2, at END', 'inside the block from line 2'],
  [' ERROR "No"', '1, column 2, at ERROR', 'asks for this error'],
];

/** What only the host takes. */
const REFUSALS = [
  ['M MACRO X\n DFC X\n ENDM', '1, column 3, at MACRO', 'no macros'],
  [' REPT 2\n NOP\n ENDR', '1, column 2, at REPT', 'no macros, REPT'],
  [' AGO A', '1, column 2, at AGO', 'AGO'],
  [' INCLUDE "library.mcasm"', '1, column 2, at INCLUDE', 'no INCLUDE'],
  [' TEST "A test"', '1, column 2, at TEST', 'tests'],
  [` DFC ${'-'.repeat(33)}1`, '1, column 38', 'table of waiting operators is full'],
  [` DFC ${'1,'.repeat(125)}1`, '1, column 256, at 1', 'at most 255 characters'],
];

describe('errors of the resident assembler', function () {
  this.timeout(180_000);
  const scratch = useScratch();
  const run = (text) => onMachine(text, scratch(''));

  function assertReports(cases) {
    const sources = cases.map(([source]) => (source.includes(' END ') ? `${source}\n` : `${source}\n END\n`));
    const { listing, hasFailed } = run(sources.join(''));
    assert.ok(hasFailed);
    const modules = listing.join('\n').split('0Assembly').slice(1);
    assert.equal(modules.length, cases.length);
    cases.forEach(([source, place, cause], at) => {
      const [where, why] = messagesIn(modules[at].split('\n'));
      assert.equal(where, `Error in line ${place}`, source);
      assert.ok(why.includes(cause), `${source}: ${why}`);
    });
  }

  function assertGivesUp(source, cause, line) {
    const { listing, hasFailed } = run(source);
    const [why, where] = messagesIn(listing);
    assert.ok(hasFailed);
    assert.match(why, cause);
    assert.equal(where, `The assembly is given up at line ${line}.`);
  }

  it('gives the place and the cause', () => {
    for (const [source] of FAULTS) assert.equal(onHost(source).object, undefined, source);
    assertReports(FAULTS);
  });

  it('refuses by name what only the host takes', () => {
    assertReports(REFUSALS);
  });

  it('marks the column, and goes on with the addresses that were meant', () => {
    assert.deepEqual(run(' LDI,R2 X\n HLT').listing.slice(1), [
      '     1                           LDI,R2 X',
      '                                        *',
      ' *** Error in line     1, column   9, at X',
      ' *** This name is not defined.',
      '     2 0102 0000                 HLT',
      ' Lines     2   Symbols    0   Errors     1',
    ]);
  });

  it('leaves no faulty module that a loader would take', () => {
    const { object, listing } = run(`${lines(100, () => ' NOP')} BRU X\n END\n NOP\n END\n`);
    assert.deepEqual(errorCounts(listing), [1, 0]);
    assert.throws(() => readObjectFile(object), /cut off/);
  });

  it('fails on a source with no statements', () => {
    const { listing, hasFailed } = run('* Nothing.\n');
    assert.deepEqual([hasFailed, messagesIn(listing)], [true, ['The source has no statements.']]);
  });

  it('stops when the symbols never settle', () => {
    const { listing, hasFailed } = run(' IF N\nN EQU 0\n ELSE\nN EQU 1\n ENDIF\n');
    assert.ok(hasFailed);
    assert.match(messagesIn(listing)[0], /not settled in 40 passes/);
  });

  it('names the table that is full', () => {
    assertGivesUp(
      lines(2401, (n) => `S${n}`),
      /symbol table is full.* 2400 symbols/,
      2401,
    );
    // Each of these names takes 50 words.
    assertGivesUp(
      lines(133, (n) => `S${n}`.padEnd(150, 'X')),
      /table of names is full/,
      133,
    );
    assertGivesUp(
      lines(65, (n) => `S${n} EQU 65536`),
      /table of wide values is full/,
      65,
    );
    assertGivesUp(
      lines(33, () => ' IF 1'),
      /table of open blocks is full/,
      33,
    );
  });
});
