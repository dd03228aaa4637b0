// Each case is a rule of "Scopes" in docs/language.md.
import assert from 'node:assert/strict';
import { formatDiagnostic, listing } from '../../../core';
import { assembleFiles, assembleText, digits, wordsOf } from '../../support/assembly';

/** In these sources, "|" ends a line. */
const linesOf = (source) => source.replaceAll('|', '\n');

function assemblesTo(cases) {
  for (const [name, [source, words]] of Object.entries<string[]>(cases))
    it(name, () => assert.equal(wordsOf(linesOf(source)), words));
}

describe('scopes', () => {
  describe('an inner macro', () => {
    const nested = 'K EQU 9|OUTER MACRO K|INNER MACRO X| DFC K+X| ENDM| ENDM|';
    assemblesTo({
      "has its outer macro's parameters": [`${nested} OUTER 5| INNER 1`, '0006'],
      'has those of the latest call': [`${nested} OUTER 5| INNER 1| OUTER 7| INNER 1`, '0006 0008'],
      'has them at any depth, under its own': [
        'A MACRO P,Q|B MACRO Q|C MACRO| DFC P,Q| ENDM| ENDM| ENDM| A 1,2| B 3| C',
        '0001 0003',
      ],
      'takes its name from an argument': [
        'DEF MACRO NAME,V|NAME MACRO| DFC V| ENDM| ENDM| DEF ONE,1| DEF TWO,2| TWO| ONE',
        '0002 0001',
      ],
      'is not one that is merely called': ['K EQU 9|I MACRO| DFC K| ENDM|O MACRO K| I| ENDM| O 5', '0009'],
    });
  });

  describe('a default', () => {
    assemblesTo({
      'has the parameters before it': ['A EQU 9|M MACRO A,B=A+1| DFC B| ENDM| M 5', '0006'],
      'lacks its own and later ones': ['A EQU 9|B EQU 8|M MACRO A=A+B,B=1| DFC A| ENDM| M', '0011'],
      "lacks the caller's parameters": ['K EQU 9|I MACRO X=K| DFC X| ENDM|O MACRO K| I| ENDM| O 5', '0009'],
      "has an outer macro's": ['K EQU 9|O MACRO K|I MACRO X=K| DFC X| ENDM| ENDM| O 5| I', '0005'],
      "has the call's address and local labels": [
        'M MACRO T=.L,H=$| NOP|T DFC H| ENDM|A M| DFC .L',
        '6600 0100 0101',
      ],
    });
  });

  describe('a parameter', () => {
    assemblesTo({
      'that is left out gives no label': ['M MACRO L=|L NOP| ENDM| M| M|L DFC L', '6600 6600 0102'],
      'that is left out is no register': ['P EQU R2|M MACRO P=| DFC ISREG(P)| ENDM| M', '0000'],
      'may name an ANOP': ['M MACRO T| AGO T| DFC 1|T ANOP| DFC 2| ENDM| M OUT', '0002'],
      'hides an external name': [' EXT P|M MACRO P| DFC P| ENDM| M 3', '0003'],
      'hides no operation': ['I MACRO X| DFC X| ENDM|O MACRO I| I I| ENDM| O 4', '0004'],
    });

    it('shows the value of its own equate in a listing', () =>
      assert.match(listing(assembleText(linesOf('N EQU 9|M MACRO N|N EQU 5| ENDM| M X'))), /\+3 += 0005/));
  });

  describe('a label', () => {
    const chain = (n) => `A IF ${n}==1| NOP|B ELSEIF ${n}==2| NOP|C ELSE| NOP|D ENDIF| DFC A,B,C,D`;
    assemblesTo({
      'on ENDM ends each call': ['M MACRO| DFC .END|.END ENDM| M| M', '0101 0102'],
      'on ENDM ends a call that exits': ['M MACRO| DFC .END| EXITM| NOP|.END ENDM| M', '0101'],
      "on ENDM may repeat the macro's name": ['M MACRO| NOP|M: ENDM| M| M', '6600 6600'],
      'on ENDR follows the last repetition': [' REPT 2| DFC .END|.END ENDR', '0102 0102'],
      'on any line of an IF is defined when the first branch is taken': [
        chain(1),
        '6600 0100 0101 0101 0101',
      ],
      'or the second': [chain(2), '6600 0100 0100 0101 0101'],
      'or the last': [chain(3), '6600 0100 0100 0100 0101'],
      'on ANOP may be repeated in another branch': [
        ' IF 0| AGO X|X ANOP| DFC 1| ELSE| AGO X| DFC 2|X ANOP| DFC 3| ENDIF',
        '0003',
      ],
      'may also name a macro and an ANOP': ['X MACRO| DFC X| ENDM| AGO X|X: ANOP|X: X', '0100'],
    });
  });

  describe('a local name', () => {
    assemblesTo({
      'counts repetitions': ['.I SET 0| REPT 3| DFC .I|.I SET .I+1| ENDR| DFC .I', '0000 0001 0002 0003'],
      'in a REPT hides one outside': ['.L NOP| REPT 2| DFC .L|.L| ENDR| DFC .L', '6600 0102 0103 0100'],
      'outlasts a label that is not assembled': ['.L NOP| IF 0|B| ENDIF| DFC .L', '6600 0100'],
      'outlasts a label in a REPT or macro': ['M MACRO|C| ENDM|.L REPT 1|B| ENDR| M| DFC .L', '0100'],
    });

    it('reaches into an included file, and resumes after it', () => {
      const program = assembleFiles({
        main: linesOf('.L INCLUDE "a"| DFC .L'),
        a: linesOf(' DFC .L|B|.L DFC .L'),
      });
      assert.equal(digits(program.words.subarray(0x100)), '0100 0101 0100');
    });
  });

  describe('refuses', () => {
    for (const [source, message] of [
      ['M MACRO P=|P EQU 1| ENDM| M', /:2:1: error: This call gives no P/],
      ['P NOP|M MACRO P=| INT P| ENDM| M', /:3:6: error: This call gives no P/],
      ['K EQU 9|O MACRO K=|I MACRO| DFC K| ENDM| ENDM| O| I', /:4:6: error: This call gives no K/],
      ['O MACRO|.L NOP|I MACRO| DFC .L| ENDM| I| ENDM| O', /:4:6: error: .L is not defined/],
      ['D MACRO N|N MACRO| ENDM| ENDM| D NOP', /:5:4: error: NOP is an instruction/],
      [' AGO X|X ANOP|X ANOP', /:1:6: error: Lines 2 and 3 are both "X ANOP"/],
      ['.N EQU 1| REPT 1| RES .N|.N EQU 2| ENDR', /:4:1: error: A line above has already used the .N/],
      [' RES .N|.N EQU 2', /:1:6: error: .N must be known here, but no such local name is defined above/],
    ] as const) {
      it(source, () => {
        const [only, ...rest] = assembleText(linesOf(source)).diagnostics.map(formatDiagnostic);
        assert.match(only, message);
        assert.deepEqual(rest, []);
      });
    }
  });
});
