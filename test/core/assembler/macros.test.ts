import assert from 'node:assert/strict';
import { formatDiagnostic, listing } from '../../../core';
import { assembleFiles, assembleText, digits, wordsOf } from '../../support/assembly';

function assemblesTo(cases) {
  for (const [name, [source, words]] of Object.entries(cases))
    it(name, () => assert.equal(wordsOf(source), words));
}

const messagesOf = (program) => program.diagnostics.map(formatDiagnostic).join('\n');

describe('macro assembler', () => {
  describe('macros', () => {
    assemblesTo({
      'take expressions whole': ['M MACRO N\n DFC N*2\n ENDM\n M 1+1 comment', '0004'],
      'take registers, text and floats': [
        'M MACRO R,T,F\n ZRR,R\n DFC T\n DFF -F\n ENDM\n M R5,"ABC",1.0',
        '6C55 4142 4320 BFA0 0000',
      ],
      'know the length of text': ['M MACRO T\n DFC LEN(T),LEN(7)\n ENDM\n M "A""C"', '0003 0000'],
      'tell a register from a number': [
        'ACC EQU R5\nM MACRO A\n IF ISREG(A)\n DFC 1\n ELSE\n DFC 0\n ENDIF\n ENDM\n M R5\n M 5\n M ACC\n M LATER\nLATER',
        '0001 0000 0001 0000',
      ],
      'leave LEN and ISREG free as names': ['LEN EQU 2\nISREG DFC LEN,ISREG (a comment)', '0002 0100'],
      'take fields': ['INC MACRO,REG BY=1\n ADI,REG BY\n ENDM\n INC,R2\n inc,3 5', 'E820 0001 E830 0005'],
      'have defaults, also in the middle': [
        'M MACRO A=1,B=2,C=3\n DFC A,B,C\n ENDM\n M\n M 7,,9',
        '0001 0002 0003 0007 0002 0009',
      ],
      'can tell a missing argument, even one passed on': [
        'I MACRO X=\n IFDEF X\n DFC X\n ELSE\n DFC 9\n ENDIF\n ENDM\nO MACRO Y=\n I Y\n ENDM\n O\n O 4',
        '0009 0004',
      ],
      'have their own local labels': [
        'M MACRO T\n.L DFC .L,T\n ENDM\nG NOP\n.L M .L\n M .L',
        '6600 0101 0101 0103 0101',
      ],
      "read $ in an argument as the call's address": [
        'M MACRO T\n NOP\n DFC T,$\n ENDM\n M $',
        '6600 0100 0101',
      ],
      'define the label that an argument names': [
        'WORD MACRO NAME,V\nNAME DFC V\n ENDM\n DFC X\n WORD X,5',
        '0101 0005',
      ],
      'call themselves and exit early': [
        'DOWN MACRO N\n IF N==0\n EXITM\n ENDIF\n DFC N\n DOWN N-1\n ENDM\n DOWN 3',
        '0003 0002 0001',
      ],
      'call macros that are defined later, and define others': [
        'A MACRO\nC MACRO\n DFC 2\n ENDM\n B\n ENDM\nB MACRO\n DFC 1\n ENDM\n A\n A\n C',
        '0001 0001 0002',
      ],
      'may be called from column 1, or under a label like a mnemonic': [
        'M MACRO X\n DFC X\n ENDM\nM 1\nSUM M SUM',
        '0001 0101',
      ],
      'work out a doubling argument once': [
        'M MACRO N,D\n IF D\n M (N+N)/2,D-1\n ELSE\n DFC N\n ENDIF\n ENDM\n M 5,60',
        '0005',
      ],
    });
  });

  describe('conditions, loops and variables', () => {
    const choice = (n) =>
      `N EQU ${n}\n IF N==1\n DFC 1\n ELSEIF N==2\n IF 0\n bad line\n ENDIF\n DFC 2\n ELSE\n DFC 3\n ENDIF\n DFC 9`;
    assemblesTo({
      IF: [choice(1), '0001 0009'],
      ELSEIF: [choice(2), '0002 0009'],
      ELSE: [choice(3), '0003 0009'],
      'IFDEF sees only what is above': [
        ' IFNDEF A\n DFC 1\n ENDIF\nA EQU 0\n IFDEF A\n DFC 2\n ENDIF',
        '0001 0002',
      ],
      'SET has the value of its time': [
        'I SET 1\n DFC I,E\nE EQU I+LATE\nI SET I+1\n DFC I\nLATE EQU 16',
        '0001 0011 0002',
      ],
      'REPT nests, with new local labels each round': [
        'I SET 0\n REPT 2\n.A REPT 2\n DFC .A+I\nI SET I+#10\n ENDR\n ENDR\n REPT 0\n NOP\n ENDR',
        '0100 0110 0122 0132',
      ],
      'AGO and AIF branch both ways': [
        'I SET 2\nTOP ANOP\n DFC I\nI SET I-1\n AIF I,TOP\n AGO OUT\n DFC 9\nOUT ANOP\n DFC 7',
        '0002 0001 0007',
      ],
      'local labels reach between ordinary ones': [
        'A DFC .X\nK EQU 1\n.X DFC .x\nB DFC .X\n.X NOP',
        '0101 0101 0103 6600',
      ],
      'layout can use a later constant': [
        ' IF WIDE\n RES N,1\n ENDIF\nWIDE EQU 1\nN EQU M\nM EQU 2',
        '0001 0001',
      ],
    });
  });

  describe('floats', () => {
    assemblesTo({
      'of Appendix G': [
        ' DFF 1,3.0,-1.,.0625,6E0,0',
        '4060 0000 40B0 0000 BFA0 0000 3F60 0000 40F0 0000 0000 0000',
      ],
      // 0.8 × 2^22 is 3355443.2, and 0.8 × 2^38 is 219902325555.2.
      'rounded to their length': [' DFF 0.1\n DFD 1e-1,-(2*5)', '3F73 3333 3F73 3333 3333 BED8 0000 0000'],
      // 1 + 2^-22 is halfway between 1 and the next float.
      'with a tie away from zero, and a near tie not': [
        ' DFF 1.0000002384185791015625,1.00000023841857910156249999',
        '4060 0001 4060 0000',
      ],
    });
  });

  describe('includes', () => {
    it('share symbols and macros, and end at their own END', () => {
      const program = assembleFiles({
        main: ' INCLUDE "a"\n INCLUDE "a"\n M\n DFC N',
        a: ' IFNDEF N\nN EQU 7\nM MACRO\n NOP\n ENDM\n ENDIF\n END',
      });
      assert.deepEqual([messagesOf(program), digits(program.words.subarray(0x100))], ['', '6600 0007']);
    });

    it('give each word its chain', () => {
      const program = assembleFiles({
        main: ' INCLUDE "defs"\n OUTER',
        defs: 'INNER MACRO\n NOP\n ENDM\nOUTER MACRO\n INNER\n ENDM',
      });
      const chain = [];
      for (let line = program.originOf(0x100); line; line = line.caller)
        chain.push(`${line.file}:${line.statement.line + 1}`);
      assert.deepEqual(chain, ['defs:2', 'defs:5', 'main:2']);
    });
  });

  it('lists expansions with their arguments in place', () => {
    assert.match(
      listing(assembleText('M MACRO N\n DFC N*2,N\n ENDM\n M 1+1')),
      /\+2 {2}0100 {2}0004 0002 +DFC \(1\+1\)\*2,1\+1\n/,
    );
  });

  describe('errors', () => {
    for (const [source, message] of [
      ['M MACRO R\n LDI,R 1\n ENDM\n M 16', /^test.mcasm:4:4: error: The register is R0 to R15, not 16\.$/],
      [
        'M MACRO\n DFC X\n ENDM\n M',
        /:2:6: error: X is not defined.*\ntest.mcasm:4:2: note: in the macro M, called here$/,
      ],
      ['M MACRO A\n ENDM\n M', /M is missing its A/],
      ['M MACRO A\n ENDM\n M 1,2', /more than M takes. Write M A/],
      ['M MACRO A=\n DFC A\n ENDM\n M', /This call gives no A/],
      ['M MACRO\nL NOP\n ENDM\n M\n M', /earlier pass through this line.*starts with "\."/],
      ['M MACRO A,a\n ENDM', /another parameter/],
      ['NOP MACRO\n ENDM', /NOP is an instruction/],
      ['M MACRO\n ENDM\nM MACRO\n ENDM', /already defined in test.mcasm, line 1/],
      [' M\nM MACRO\n ENDM', /M is not an operation/],
      ['M MACRO\n NOP', /:1:3: error: This block has no ENDM/],
      [' REPT 2\n ENDIF\n ENDR', /ENDIF has no IF.*line 1 needs its ENDR/],
      [' IF 1\n ELSE\n ELSE\n ENDIF', /cannot follow the ELSE on line 2/],
      [' EXITM', /inside a macro/],
      [' AGO NOWHERE', /No line "NOWHERE ANOP"/],
      [' DFC I\nI SET 1', /before its first SET/],
      ['I EQU 1\nI SET 2', /already defined/],
      ['A DFC .X\nB NOP\n.X NOP', /local label reaches only/],
      ['T RES N\nN EQU $-T+1', /depends on the layout/],
      [' IF 1\n ERROR "Größe"\n ENDIF', /:2:2: error: Größe/],
      [' DFF 1E80', /magnitude from about/],
      [' DFF 1E-999999999', /magnitude from about/],
      [' INCLUDE nowhere', /Write INCLUDE "nowhere"/],
    ]) {
      it(JSON.stringify(source), () => {
        const program = assembleText(source);
        assert.match(messagesOf(program), message);
        assert.equal(program.diagnostics.length, 1);
      });
    }
  });

  describe('limits', () => {
    const stops = (files, message) => {
      const program = assembleFiles(files);
      assert.match(
        formatDiagnostic(
          program.diagnostics.findLast(({ message: text }) => /nest|itself|expands|stops/.test(text)),
        ),
        message,
      );
    };

    it('stop an include cycle, with its chain', () =>
      stops(
        { main: ' INCLUDE "a"', a: ' INCLUDE "b"', b: '\n INCLUDE "a"' },
        /^b:2:2: error: a includes itself.\na:1:2: note: included from here\nmain:1:2: note/,
      ));

    it('stop deep includes', () => {
      const files = Object.fromEntries(
        Array.from({ length: 40 }, (_, n) => [`f${n}`, ` INCLUDE "f${n + 1}"`]),
      );
      stops(files, /^f32:1:2: error: Includes nest more than 32 deep/);
    });

    it('stop a macro that never ends, with both ends of its chain', () =>
      stops(
        { main: 'M MACRO\n M\n ENDM\n M' },
        /nest more than 64 deep.(\n.*){3}\n.*called here, and 56 more(\n.*){3}\nmain:4:2: note/,
      ));

    it('stop work that grows without end', () => {
      for (const main of [
        'L ANOP\n AGO L',
        ' REPT 65536\n REPT 65536\n ENDR\n ENDR',
        'M MACRO N\n IF N\n M N-1\n M N-1\n ENDIF\n ENDM\n M 60',
        'L ANOP\n ORG 0\n RES 65536,1\n AGO L',
      ]) {
        stops({ main }, /expands to more than 300000 lines/);
      }
      stops({ main: 'L ANOP\n oops\n AGO L' }, /stops here, after 5000 problems/);
    });
  });

  it('reports a missing include, and none of the names that it might have defined', () => {
    const main =
      ' INCLUDE "gone"\n PRINT "HI"\n LDI,R2 SIZE\n RES SIZE\n IFNDEF SIZE\n ERROR "no size"\n ENDIF\n LDI,R2 70000';
    assert.deepEqual(
      assembleFiles({ main }).diagnostics.map(({ line, message }) => [line, message]),
      [
        [0, 'No such file.'],
        [7, '70000 does not fit a word, which takes -32768 to 65535.'],
      ],
    );
  });

  it('nests REPTs 64 deep and no more', () => {
    const nested = (depth) =>
      assembleText(`${' REPT 1\n'.repeat(depth)} NOP\n${' ENDR\n'.repeat(depth)}`).diagnostics;
    assert.deepEqual(nested(64), []);
    assert.deepEqual(
      nested(65).map(({ line, message }) => [line, message]),
      [[64, 'REPTs nest more than 64 deep.']],
    );
  });
});
