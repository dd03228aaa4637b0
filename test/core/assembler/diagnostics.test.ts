import assert from 'node:assert/strict';
import fc from 'fast-check';
import { listing } from '../../../core';
import { assembleText, wordsOf } from '../../support/assembly';

/** «Guillemets» mark the range of the one diagnostic that the source must give. */
const CASES = [
  [' «LDQ»,2 5', /LDQ is not an operation. Did you mean LDM or LDI or LDS\?/],
  [' «HTL»', /Did you mean HLT/],
  ['«LDQ»,2 5', /not an operation/],
  ['  «LOOP» NOP\n BRU LOOP', /label starts in column 1 or ends in ":"/],
  ['«1»ST NOP', /Expected a label or an operation.*starts with a letter/],
  ['  «*» note', /comment starts with ";"/],
  [' «LDI,2»', /missing its value.*Write LDI,a V/],
  [' «ADR,2» 3', /missing its second register \(R0 to R15\)/],
  [' «CRMB,2 1,2»', /missing its branch address if less/],
  [' DFC 1«,»,2', /missing its value/],
  [' LDM,2 5«,»', /missing its index register/],
  [' LDI,2 5,«6»', /more than LDI takes/],
  [' HLT«,3»', /more than HLT takes/],
  [' LDI«*»,2 5', /no indirect form/],
  [' LDM*,2«*» 5', /one level deep/],
  [' LDI,«16» 5', /register is R0 to R15, not 16/],
  [' LDI,«R16» 5', /registers are R0 to R15/],
  [' LDM,2 5,«R8»', /index register is R1 to R7, not 8/],
  [' LDM,2 5,«R0»', /R0 cannot index/],
  [' LDI,2 «R3»', /R3 is a register, but the value belongs here/],
  [' ADMB,2 5,«R3»', /branch address belongs here/],
  [' ABR,2,«16»', /bit number is 0 \(the sign\) to 15/],
  [' LLS,2,«-1»', /shift count is 0 to 15, not -1/],
  [' SIE,«32»', /interrupt level is 0 to 31/],
  [' REX,«256»', /0 to 255/],
  [' ISA,2,«#18»', /For device #18 use ISB with 8/],
  [' LDI,2 «65536»', /does not fit a word/],
  [' DFC «-32769»', /does not fit a word/],
  [' HOP «$+16»', /16 ahead. Use BRU/],
  ['L NOP\n HOP «L»', /1 behind/],
  ['COUNT DFC «CUONT»', /CUONT is not defined. Did you mean COUNT\?/],
  ['A NOP\n«a» NOP', /already defined on line 1/],
  ['«R3» NOP', /is a register/],
  [' «EQU» 5', /needs a label/],
  ['A EQU B\nB EQU «A»\n DFC A,B', /in terms of itself/],
  [' ORG «L»\nL NOP', /L must be known here/],
  [' RES «-1»', /count is 0 to 65536/],
  [' ORG #FFFF\n «LDI»,2 5\n NOP', /past #FFFF/],
  [' DFC 1/«0»', /divides by zero/],
  [' DFC «1.5»', /whole number/],
  [' DFC «#G1»', /not a number/],
  [' DFC «#FFFF*#FFFF*2»', /more than 32 bits/],
  [' DFC «@ABCD»', /one to three/],
  [' DFC «(»1+2', /Expected "\)"/],
  [' DFC 1«+»', /Expected a number.*end of the line/],
  [' DFC 1«)»', /Expected an operator/],
  [' LDI,2 «"ABC"»', /two characters, not 3/],
  [' DFC «"AB»', /no closing "/],
  [' DFC "CAF«É»"', /"É" \(U\+00C9\) is not ASCII/],
  [' DFC «“»A”', /typographic quote "“" \(U\+201C\)/],
  [' PGM «5»', /takes a name/],
  ['A LDI,2 A «+ 1»', /could continue the operand/],
  ['A LDM,2 A «,3»', /could continue the operand/],
  ['A ADMB,2 A «+ 1,A»', /could continue the operand/],
  [' ADR,2,3 «-1»', /could continue the operand/],
  [' NOP\n ORG #100\n «NOP»', /overlaps line 1 at #0100/],
  [' END\n* fine\n «NOP»', /Nothing after END/],
];

function applyFix(source, title) {
  const { start, end, text } = assembleText(source).diagnostics[0].fixes.find((fix) => fix.title === title);
  return source.slice(0, start) + text + source.slice(end);
}

describe('assembler diagnostics', () => {
  for (const [marked, message] of CASES) {
    it(JSON.stringify(marked), () => {
      const source = marked.replace(/[«»]/g, '');
      const { diagnostics } = assembleText(source);
      assert.equal(diagnostics.length, 1, diagnostics.map((each) => each.message).join('\n'));
      const [{ line, start, end }] = diagnostics;
      const lines = source.split('\n');
      lines[line] =
        `${lines[line].slice(0, start)}«${lines[line].slice(start, end)}»${lines[line].slice(end)}`;
      assert.equal(lines.join('\n'), marked);
      assert.match(diagnostics[0].message, message);
    });
  }

  it('offer both readings of an ambiguous operand', () => {
    const source = ' LDI,2 " " + 1 * 2  the rest';
    assert.equal(wordsOf(applyFix(source, 'Remove the blanks')), 'ED20 0022');
    assert.equal(wordsOf(applyFix(source, 'Make it a comment')), 'ED20 0020');
  });

  it('report every bad line, and keep the addresses of the good ones', () => {
    const program = assembleText(' LDI,2 "\n LDM,99 NONE\nA EQU NONE\n DFC A\nOK NOP');
    assert.deepEqual(
      program.diagnostics.map((each) => each.line),
      [0, 1, 1, 2],
    );
    assert.equal(program.symbols.get('OK').value, 0x105);
  });

  it('refuse what is beyond the stated limits', () => {
    const first = (source) => assembleText(source).diagnostics[0].message;
    assert.match(first(` DFC ${'('.repeat(100_000)}`), /nests at most 64 deep/);
    assert.match(first(` DFC ${'-'.repeat(100_000)}1`), /nests at most 64 deep/);
    assert.match(first(` DFC ${'1+'.repeat(100_000)}1`), /at most 256 terms/);
    assert.match(first('\n'.repeat(200_001)), /at most 200000 lines/);
    assert.match(first(' '.repeat(9_000_000)), /at most 8388608 characters/);
  });

  it('lie within their line, and no text makes the assembler throw', () => {
    const pieces =
      'MACRO|ENDM|IF|ELSE|ENDIF|REPT|ENDR|SET|DFF|1.5|.L|=|COMMON|ENDC|EXT|INT|LDM|ADMB|DFC|EQU|RES|ORG|END|HOP|A|B|R2|1|#F|$|@|"|\'|(|)|*|+|-|?|:|;|,|,| | | |\n|\n |é|😀'.split(
        '|',
      );
    const staysInside = (parts) => {
      const program = assembleText(parts.join(''));
      for (const { line, start, end } of program.diagnostics) {
        assert.ok(
          start >= 0 &&
            start <= end &&
            end <= program.modules[0].files.get('test.mcasm').statements[line].text.length,
        );
      }
      assert.match(listing(program), /Symbol/);
    };
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 30, size: 'max' }), staysInside),
      { seed: 1972, numRuns: 4000 },
    );
  });
});
