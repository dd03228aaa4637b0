import assert from 'node:assert/strict';
import { modcomp } from '../../support/command';
import { cards, listing, MAIN, useEditor } from './editor';

const brief = (list) =>
  list.map(({ range, code, severity }) => `${range.start.line + 1} ${severity === 1 ? 'error' : code}`);
const some = (list) => list.length > 0;

describe('FORTRAN diagnostics', () => {
  const editor = useEditor();
  const problemsOf = async (files) => {
    await editor.load(files);
    return brief(await editor.diagnostics());
  };

  it('follow unsaved edits in another module of the program', async () => {
    const sub = (heading) => cards(heading, 'K=1', 'END');
    await editor.load({
      [MAIN]: cards('CALL S(K)', 'END'),
      'sub.for': sub('SUBROUTINE S(K)'),
      'modcomp.json': listing(MAIN, 'sub.for'),
    });
    assert.deepEqual(await editor.diagnostics(), []);
    await editor.open('sub.for');
    await editor.change('sub.for', sub('SUBROUTINE S(K,L)'));
    assert.deepEqual(brief(await editor.diagnostics(MAIN, some)), ['1 callMismatch']);
  });

  it('are the same after each edit as for a file that is opened with that text', async () => {
    const sub = ['SUBROUTINE S(K)', 'K=IABS(K)', 'END'];
    const versions = [
      ['CALL S(K)', 'END', 'C', 'C', ...sub, 'C', 'C'],
      ['CALL S(X)', 'END', 'C', 'C', ...sub, 'C', 'C'],
      ['CALL S(X)', 'END', 'C', 'C', ...sub, 'C', '     1=1'],
      ['CALL S(X)', 'END', 'C', 'C', ...sub, 'C', 'FUNCTION IABS(I,J)', 'END'],
      ['CALL S(X)', 'STOP', 'C', 'C', ...sub, 'C', 'FUNCTION IABS(I,J)', 'END'],
      ['CALL S(X)', 'END', '', 'C', 'C', ...sub],
    ].map((lines) => cards(...lines));
    const fresh = [];
    for (const text of versions) fresh.push(await problemsOf(text));
    assert.equal(new Set(fresh.map(String)).size, 5);
    await problemsOf(versions[0]);
    for (const [at, text] of versions.entries()) {
      await editor.change(MAIN, text);
      assert.deepEqual(brief(await editor.diagnostics()), fresh[at]);
    }
  });

  it("honour the project's options and its choice of warnings", async () => {
    const source = cards('I=100000', 'END');
    assert.deepEqual(await problemsOf(source), ['1 longConstant', '1 unusedVariable']);
    const project = JSON.stringify({ fortran: { integer: 4 }, warnings: { unusedVariable: false } });
    assert.deepEqual(await problemsOf({ [MAIN]: source, 'modcomp.json': project }), []);
  });

  it('judge an included file as part of the source that includes it', async () => {
    await editor.load({
      'shared.inc': cards('COMMON A(N)'),
      [MAIN]: cards(
        'SUBROUTINE S',
        "INCLUDE 'shared.inc'",
        'END',
        'SUBROUTINE T',
        "INCLUDE 'shared.inc'",
        'END',
      ),
    });
    assert.deepEqual(
      brief((await editor.diagnostics('shared.inc')).filter(({ severity }) => severity === 1)),
      ['1 error'],
    );
    assert.equal(await editor.ask('modcomp/programOf'), editor.pathOf(MAIN));
  });

  for (const [fault, source] of Object.entries({
    'a missing routine': cards('K=1', 'CALL ABSENT(K)', 'END'),
    'bad INLINE assembly': cards('INLINE', '        LDI,R99 1', 'FINI', 'END'),
    'a program that is too large': cards('COMMON /A/ X(20000) /B/ Y(20000)', 'END'),
  }))
    it(`agree with the build about ${fault}`, async () => {
      await editor.load(source);
      const shown = (await editor.diagnostics(MAIN, some)).map(
        ({ range: { start }, message }) =>
          `${editor.pathOf(MAIN)}:${start.line + 1}:${start.character + 1}: error: ${message}\n`,
      );
      assert.equal(shown.join(''), modcomp(['asm', editor.pathOf(MAIN), '-o', editor.pathOf('out')]).stderr);
    });

  it('let subprograms that are in no program call what they like', async () => {
    await editor.load(
      cards('SUBROUTINE S', 'CALL ABSENT', 'INLINE', '        LDI,R2 NOTHING', 'FINI', 'END'),
    );
    assert.deepEqual(brief(await editor.diagnostics(MAIN, some)), ['4 error']);
  });

  it('do not blame assembly for an error in the FORTRAN that it calls, nor report that twice', async () => {
    await editor.load({
      'start.mcasm': ' EXT S\nGO BLM,R15 S\n HLT\n END GO\n',
      's.mcfor': cards('SUBROUTINE S', 'GO TO 5', 'END'),
      'modcomp.json': listing('s.mcfor', 'start.mcasm'),
    });
    assert.deepEqual(await editor.diagnostics('start.mcasm'), []);
    await editor.open('s.mcfor');
    await editor.change('s.mcfor', cards('SUBROUTINE S', '', 'GO TO 5', 'END'));
    assert.deepEqual(brief(await editor.diagnostics('s.mcfor', ([first]) => first?.range.start.line === 2)), [
      '3 error',
    ]);
  });

  const WARNINGS = {
    'a variable that is never set': [['TOTAL=1', 'PRINT *,TOTAL,TOTEL', 'END'], '2 unsetVariable'],
    'a function without a result': [['FUNCTION F(X)', 'X=1', 'END'], '1 unsetVariable'],
    'variables that are never used': [['REAL A(5)', 'B=1', 'END'], '1 unusedVariable', '2 unusedVariable'],
    'each run of unreachable statements once': [
      ['GO TO 5', 'PRINT *,1', 'PRINT *,2', '5 IF (1) 6,6,6', '7 PRINT *,3', 'GO TO 7', '6 STOP', 'END'],
      '2 unreachableStatement',
      '5 unreachableStatement',
    ],
    'a point for the comma of a DO': [['DO 10 I=1.5', '10 CONTINUE', 'END'], '1 likelySlip'],
    'a division of integers that gives 0': [
      ['COMMON X,K', 'X=X**(1/3)', 'K=1/3', 'X=X*1/3', 'END'],
      '2 likelySlip',
    ],
    'a constant that a routine changes': [
      ['CALL S(1,2)', 'END', 'SUBROUTINE S(I,J)', 'J=I', 'END'],
      '1 likelySlip',
    ],
    'a value of the wrong type for its field': [
      [
        'COMMON K(2),X,C',
        'COMPLEX C',
        'PRINT 5,K,X,C',
        'PRINT 5,K,X,X,K',
        '5 FORMAT(1X,2I5,3(2X,F5.1))',
        'END',
      ],
      '4 likelySlip',
    ],
    'a CALL in column 1': [['CONTINUE', 'END\nCALL S(1)\nCALL THIS A COMMENT'], '3 likelySlip'],
    'nothing that DATA, EQUIVALENCE, COMMON, READ, a call or a loop explains': [
      [
        'DIMENSION B(2)',
        'COMMON C,D',
        'EQUIVALENCE (E,F)',
        'DATA A/1.0/,(B(J),J=1,2)/2*0.0/',
        'H(X)=X+A',
        'E=H(B(1))',
        'READ *,SKIP',
        'CALL CLOCK(T)',
        'DO 5 I=1,2',
        '5 PRINT *,C,F,T',
        'END',
      ],
    ],
    'nothing that END=, ENTRY, an alternate return or an ASSIGN leads to': [
      [
        'SUBROUTINE S(X,P)',
        'ASSIGN 3 TO K',
        'READ (5,*,END=1) X',
        'CALL P(&2)',
        'GO TO K',
        '1 X=1',
        'RETURN',
        '2 X=2',
        'RETURN',
        '3 X=3',
        'GO TO 1',
        'ENTRY T(X)',
        'X=4',
        'GO TO 1',
        'RETURN',
        'END',
      ],
    ],
    'nothing that INLINE assembly explains': [
      ['INLINE', '        STM,R2 K', '        BRU $5', 'FINI', 'STOP', '5 PRINT *,K', 'END'],
    ],
    'nothing more in a unit that has an error': [['K=(', 'PRINT *,K', 'END'], '1 error'],
  };
  for (const [title, [lines, ...expected]] of Object.entries(WARNINGS))
    it(`warn of ${title}`, async () =>
      assert.deepEqual((await problemsOf(cards(...lines))).sort(), expected));
});

describe('FORTRAN quick fixes', () => {
  const editor = useEditor();
  const everywhere = {
    range: { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } },
    context: { diagnostics: [], only: ['quickfix'] },
  };
  const LONG = `PRINT *,${'1111111+'.repeat(7)}`;
  const FIXES = {
    'Change to DIMENSION': [
      ['DIMENSON A(5)', 'END'],
      ['DIMENSION A(5)', 'END'],
    ],
    'Change to CONTINUE': [
      ['CONTINEU', 'END'],
      ['CONTINUE', 'END'],
    ],
    'Change to SUBROUTINE': [
      ['SUBROUTIME SQUARE', 'END'],
      ['SUBROUTINE SQUARE', 'END'],
    ],
    'Change to .GE.': [
      ['IF (1>=2) STOP', 'END'],
      ['IF (1.GE.2) STOP', 'END'],
    ],
    'Change to DSQRT': [
      ['PRINT *,SQRT(2D0)', 'END'],
      ['PRINT *,DSQRT(2D0)', 'END'],
    ],
    'Change to MAX0': [
      ['PRINT *,MAX(1,2)', 'END'],
      ['PRINT *,MAX0(1,2)', 'END'],
    ],
    'Change to 1,5': [
      ['DO 10 I=1.5', '10 CONTINUE', 'END'],
      ['DO 10 I=1,5', '10 CONTINUE', 'END'],
    ],
    'Change to TOTAL': [
      ['TOTAL=1', 'PRINT *,TOTEL', 'END'],
      ['TOTAL=1', 'PRINT *,TOTAL', 'END'],
    ],
    'Change to CLOCK': [
      ['CALL CLOKC(T)', 'END'],
      ['CALL CLOCK(T)', 'END'],
    ],
    'Change to END': [
      ['PROGRAM P', 'END PROGRAM P'],
      ['PROGRAM P', 'END'],
    ],
    'Add END': [['STOP'], ['STOP', 'END']],
    'Add 5 FORMAT below': [
      ['PRINT 5,', '     11', 'END'],
      ['PRINT 5,', '     11', '5 FORMAT (1X)', 'END'],
    ],
    'Declare DOUBLE PRECISION F': [
      ['PROGRAM P', 'PRINT *,F(1)', 'END', 'DOUBLE PRECISION FUNCTION F(I)', 'F=I', 'END'],
      [
        'PROGRAM P',
        'DOUBLE PRECISION F',
        'PRINT *,F(1)',
        'END',
        'DOUBLE PRECISION FUNCTION F(I)',
        'F=I',
        'END',
      ],
    ],
    'Declare EXTERNAL SIN': [
      ['CALL S(SIN)', 'END', 'SUBROUTINE S(F)', 'PRINT *,F(1.0)', 'END'],
      ['EXTERNAL SIN', 'CALL S(SIN)', 'END', 'SUBROUTINE S(F)', 'PRINT *,F(1.0)', 'END'],
    ],
    'Start the statement in column 7': [
      [' 5 GO TO 5', 'END'],
      ['5 GO TO 5', 'END'],
    ],
    'Make the line a comment': [
      [' so it goes', 'END'],
      ['C  so it goes', 'END'],
    ],
    'Continue the statement on a new card': [
      [`${LONG}12345+(6)`, 'END'],
      [LONG, '     $12345+(6)', 'END'],
    ],
  };
  for (const [title, [before, after]] of Object.entries(FIXES))
    it(title, async () => {
      await editor.load(cards(...before));
      await editor.diagnostics(MAIN, some);
      const actions = await editor.ask('codeAction', everywhere);
      const { edit } =
        actions.find((action) => action.title === title) ?? assert.fail(JSON.stringify(actions));
      assert.equal(editor.applied(edit)[MAIN], cards(...after));
    });

  it('continues text at column 7, so that it gains no blanks', async () => {
    const text = 'ABCDEFGHIJ'.repeat(7);
    const [{ edit }] = await editor.askOf(cards(`PRINT *,'${text}'`, 'END'), 'codeAction', everywhere);
    assert.equal(
      editor.applied(edit)[MAIN],
      cards(`PRINT *,'${text.slice(0, 57)}`, `     $${text.slice(57)}'`, 'END'),
    );
  });
});
