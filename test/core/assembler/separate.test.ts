import assert from 'node:assert/strict';
import { assembleModule, formatDiagnostic, readObjectFile } from '../../../core';
import { file, MAI, MAI_SOURCE, moduleFrom, record, SUB, SUB_SOURCE, tapeFrom } from '../../support/objects';

const shipped = {
  holds: () => false,
  offering: () => undefined,
  names: () => ['DFLOAT', 'DFLOATLONG', 'PUTHEX'],
};
const complaintsOf = (text) =>
  assembleModule({ path: 'm', text }, { shipped }).program.diagnostics.map(formatDiagnostic).join('\n');

/** The items after the name M, which is 13 × 1600. */
const assertItems = (text, items) =>
  assert.deepEqual(tapeFrom(text), file(record(7, 0, `F000 5140 0 ${items}`)));

describe('separate assembly', () => {
  it("writes the two modules that the vendor's loader has linked, byte for byte", () => {
    assert.deepEqual(tapeFrom(MAI_SOURCE, SUB_SOURCE), file(MAI, SUB));
  });

  it('declares only the externals that it uses', () => {
    assertItems(' EXT A,B,C\nK EQU C\n DFC B,K,B', '4001 0C80 0 4002 12C0 0 8000 9001 9002 9001 7000');
  });

  it('offers labels relocated and constants absolute, and covers reserved words', () => {
    assertItems(
      ' INT A,B,C\n RES 2\nA RES 3\nB EQU -1\nC EQU $-A',
      '3400 0640 0 2 3000 0C80 0 FFFF 3000 12C0 0 3 8000 5080 5 7000',
    );
  });

  it('follows addresses through equates, variables, macros and choices', () => {
    assertItems(
      'W MACRO X\n DFC X+1\n ENDM\nV SET 5\nA W V\nV SET A\n W V\n W B-A\nB DFC 1?B:2,(B>A),"ABC",E\nE EQU B-4',
      '8000 0851 6 1 4 3 1 4142 4320 FFFF 7000',
    );
  });

  it('fills with a constant, but repeats an address', () => {
    assertItems(
      'A RES 9,7\n RES 3,A\n COMMON C\n RES 4,1\n ENDC',
      '1001 12C0 0 4 8000 5180 9 7 03E0 0 0 0 6C01 0 1 4 5080 C 7000',
    );
  });

  it('leaves the counter of an absolute module where the next one may load', () => {
    assertItems(' EXT A\n ORG #2D\n DFC A', '4001 0640 0 8000 5000 2D 9001 5080 0 7000');
    assertItems(
      ' ORG #100\nA DFC A\n RES 4',
      '8000 5000 101 5000 105 5080 0 5000 100 0100 100 5000 105 7000',
    );
    assert.deepEqual(readObjectFile(tapeFrom(' ORG #100\nA DFC A\n RES 4'))[0].reserved, [[0x101, 0x105]]);
  });

  it('refuses what an object cannot hold, with its line and a way to write it', () => {
    for (const [line, message] of [
      [' LDM,2 X+1', /^m:3:8: error: An object cannot hold X\+1, .* \(LDI,R2 X\) and use the address 1,R2/],
      [' DFC 0,X-2', /^m:3:8: .* X-2, because an external takes no offset/],
      [' DFC X*2', /^m:3:6: .* the external X: .* work the value out at run time/],
      [' DFC X-A', /^m:3:6: .* the external X: /],
      [' DFC X==0', /^m:3:6: .* the external X: /],
      [' DFC 8/X', /^m:3:6: .* the external X: /],
      [' DFC A<<1', /^m:3:6: .* the load address: .* or give the module an ORG/],
      [' DFC A>>15', /^m:3:6: .* the load address: /],
      [' LLS,2,X', /^m:3:8: .* the external X in the shift count: .* EQU in an included file/],
      [' LDM,2 A,X', /^m:3:10: .* the external X in the index register/],
      [' DFF X', /^m:3:6: .* the external X in the value of a float/],
      [' HOP X', /^m:3:6: .* HOP, whose distance depends on the external X\. Use BRU\./],
      [' END X', /^m:3:6: .* start address .* put a BRU there/],
      [' RES 8-($&7)', /^m:3:6: error: This RES depends on the load address/],
      [' IF A\n ENDIF', /^m:3:5: error: This IF depends on the load address/],
      [' INT B\nB EQU X', /^m:3:6: .* cannot offer B, which depends on the external X/],
      [' INT B\n COMMON C\nB RES 1\n ENDC', /^m:3:6: .* cannot offer B, .* Declare the block with COMMON/],
      [' INT B\nB EQU 70000', /^m:3:6: .* 70000 does not fit a word/],
      ['W MACRO P\n DFC P\n ENDM\n W X+3', /^m:6:4: .* cannot hold X\+3/],
    ]) {
      const complaints = complaintsOf(` EXT X\nA NOP\n${line}`);
      assert.match(complaints, message);
      assert.equal(complaints.match(/: error: /g).length, 1, complaints);
    }
  });

  it('refuses names that six characters of CAN code cannot tell apart or spell', () => {
    assert.match(
      complaintsOf(' EXT BUFFER1\n INT BUFFER2\nBUFFER2 DFC BUFFER1'),
      /^m:2:6: error: BUFFER2 and BUFFER1 are alike in their first six characters, .* module m /,
    );
    assert.match(
      complaintsOf(' COMMON TABLES1\n ENDC\n COMMON TABLES2\n ENDC'),
      /^m:3:9: error: TABLES2 and TABLES1 are alike/,
    );
    assert.match(complaintsOf(' EXT A_B\n DFC A_B'), /^m:1:6: error: .* CAN code has no "_"/);
    assert.match(
      complaintsOf(' EXT DFLOATLONG\n DFC DFLOATLONG'),
      /error: DFLOATLONG and the shipped DFLOAT are alike/,
    );
    assert.match(
      complaintsOf(' EXT PUTHEXES\n DFC PUTHEXES'),
      /warning: .* cannot be told from the shipped PUTHEX/,
    );
    assert.equal(complaintsOf(' EXT BUFFER1,BUFFER2\nBUFFER3 DFC BUFFER1\n COMMON BUFFER4\n ENDC'), '');
  });

  it('takes 1023 externals and no more', () => {
    const using = (count) => Array.from({ length: count }, (_, n) => ` EXT E${n}\n DFC E${n}`).join('\n');
    assert.equal(readObjectFile(tapeFrom(using(1023)))[0].loads.at(-1).value.base.name, 'E1022');
    assert.match(complaintsOf(using(1024)), /^m:2047:6: error: An object has at most 1023 externals/);
  });

  it('follows a long chain of variables, and reports an equate that is circular', () => {
    const { loads } = moduleFrom('V SET $\n REPT 30000\nV SET V+1\n ENDR\n DFC V');
    assert.deepEqual(loads[0].value, { base: { kind: 'module' }, offset: 30000 });
    assert.match(complaintsOf('A EQU B\nB EQU A\n DFC A'), /in terms of itself/);
  });
});
