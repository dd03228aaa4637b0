// The features that only read: colours, hover, completion, signature help, outline and folding.
import assert from 'node:assert/strict';
import { cards, listing, MAIN, useEditor } from './editor';

describe('FORTRAN semantic tokens', () => {
  const editor = useEditor();
  /** For each line, its tokens other than operators, as "text:type". */
  async function tokensOf(source) {
    const { data } = await editor.askOf(source, 'semanticTokens/full');
    const { tokenTypes } = editor.capabilities().semanticTokensProvider.legend;
    const lines = source.split(/\r?\n/);
    const found = lines.map(() => []);
    for (let [at, line, start] = [0, 0, 0]; at < data.length; at += 5) {
      [line, start] = [line + data[at], data[at] > 0 ? data[at + 1] : start + data[at + 1]];
      const type = tokenTypes[data[at + 3]];
      if (type !== 'operator') found[line].push(`${lines[line].slice(start, start + data[at + 2])}:${type}`);
    }
    return found.map((each) => each.join('|')).slice(0, -1);
  }

  it('count Hollerith text across a comment and a sequence number', async () => {
    const first = '   10 FORMAT (1X,2I5,'.padEnd(65) + '9HA)!,C';
    assert.deepEqual(
      await tokensOf(cards(`${first}PROG0010`, 'C note', "     1D 'E,-1PE9.2) ! why", 'END')),
      [
        '10:label|FORMAT:keyword|1X:regexp|2I5:regexp|9HA)!,C:string|PROG0010:comment',
        'C note:comment',
        "1:macro|D 'E:string|-1P:regexp|E9.2:regexp|! why:comment",
        'END:keyword',
      ],
    );
  });

  it('tell names from keywords by the grammar, whatever the blanks', async () => {
    const source = cards(
      'SUBROUTINEGO(IF)',
      'COMMON/B/END',
      'DO10I=1,IF',
      'DO 10 I=1.5E1',
      '10 TO TAL=SIN(E',
      '     1ND)',
      'END',
    );
    assert.deepEqual(await tokensOf(source.replaceAll('\n', '\r\n')), [
      'SUBROUTINE:keyword|GO:function|IF:parameter',
      'COMMON:keyword|B:namespace|END:property',
      'DO:keyword|10:label|I:variable|1:number|IF:parameter',
      'DO 10 I:variable|1.5E1:number',
      '10:label|TO TAL:variable|SIN:function|E:property',
      '1:macro|ND:property',
      'END:keyword',
    ]);
  });

  it('find the FORTRAN in INLINE assembly, in the tab format and after a form feed', async () => {
    assert.deepEqual(
      await tokensOf(
        cards('\f5\tk=1', 'INLINE', '        LDM,R2 K  fetch K', '        BRU $5', 'FINI', 'END'),
      ),
      [
        '5:label|k:variable|1:number',
        'INLINE:keyword',
        'LDM:keyword|K:variable|fetch K:comment',
        'BRU:keyword|5:label',
        'FINI:keyword',
        'END:keyword',
      ],
    );
  });
});

describe('FORTRAN hover', () => {
  const editor = useEditor();
  const hoverOn = async (files) => (await editor.askOf(files, 'hover'))?.contents.value;

  it("gives a variable's type, bounds, block and the others on its words", async () => {
    const text = await hoverOn(
      cards(
        'COMMON /B/ X,K¦(2,3)',
        'EQUIVALENCE (K(2),L)',
        'END',
        'SUBROUTINE S',
        'COMMON /B/ BEFORE,Y(3),AFTER',
        'END',
      ),
    );
    assert.match(text, /INTEGER\*2 K\(2,3\)/);
    assert.match(text, /implicit: its name begins with K/);
    assert.match(text, /6 elements in 6 words: words 2 to 7 of `COMMON \/B\/`/);
    assert.match(text, /shares storage with `L`, `Y\(3\)` in `S`\.$/);
  });

  it('tells a declared type from one that IMPLICIT gives', async () => {
    const unit = (line) => cards('SUBROUTINE S(A,B)', 'IMPLICIT COMPLEX (A-B)', 'LOGICAL B', line, 'END');
    assert.match(await hoverOn(unit('¦A=1')), /COMPLEX A[^]*IMPLICIT gives it[^]*dummy argument of `S`/);
    assert.doesNotMatch(await hoverOn(unit('¦B=.TRUE.')), /implicit/);
  });

  it('draws the records of a FORMAT, on it and on its number', async () => {
    const format = "FORMAT (3H0N=,I3,2(2X,F5.2)/T4,'```',E10.3)";
    const picture = '````text\n....+....1....+....2\n0N=III  FF.FF  FF.FF\n   ```EE.EEEE±nn\n````';
    for (const lines of [['PRINT ¦5', `5 ${format}`], [`5 ¦${format}`]]) {
      const text = await hoverOn(cards(...lines, 'END'));
      assert.ok(text.includes(picture), text);
      assert.match(text, /leaves an empty line first/);
    }
    assert.match(await hoverOn(cards('5 F¦ORMAT (32767(32767(32767(I5))))', 'END')), /Only its start/);
  });

  it("describes statements, the library's routines and the user's own", async () => {
    assert.match(await hoverOn(cards('5 IF (.TRUE.) GO T¦O 5', 'END')), /GO TO \(n1, n2, \.\.\.\), i/);
    assert.match(
      await hoverOn(cards('X=AM¦OD(1.,2.)', 'END')),
      /REAL FUNCTION AMOD\(X1, X2\)[^]*remainder of X1 divided by X2/,
    );
    assert.match(await hoverOn(cards('CALL CL¦OCK(T)', 'END')), /SUBROUTINE CLOCK\(SECS\)/);
    const own = await hoverOn(
      cards('X=S¦IN(1)', 'END', 'C     Not the *sine*.', 'FUNCTION SIN(K)', 'SIN=K', 'END'),
    );
    assert.match(own, /REAL FUNCTION SIN\(K\)[^]*```text\nNot the \*sine\*\.\n```[^]*INTEGER\*2 K/);
    assert.equal(await hoverOn(cards('C  GO¦ TO', 'END')), undefined);
  });

  it('shows a routine in assembly with its comment', async () => {
    const files = {
      [MAIN]: cards('CALL B¦EEP', 'END'),
      'b.mcasm': ' INT BEEP\n* Rings the bell.\nBEEP BRX,R15\n',
      'modcomp.json': listing(MAIN, 'b.mcasm'),
    };
    assert.match(await hoverOn(files), /\* Rings the bell\.\nBEEP BRX,R15/);
  });
});

describe('FORTRAN completion and signature help', () => {
  const editor = useEditor();
  const around = (line) =>
    cards(
      'DIMENSION TABLE(3,4)',
      '5 COUNT=1',
      line,
      '7 FORMAT (I5)',
      'END',
      'SUBROUTINE SORT(A,N)',
      'COMMON /POOL/ P,Q(2)',
      'REAL A(N)',
      'END',
      'FUNCTION TWICE(X)',
      'END',
    );
  const itemsAt = async (line, more?) => (await editor.askOf(around(line), 'completion', more)) ?? [];
  const labelsAt = async (line, more?) => (await itemsAt(line, more)).map(({ label }) => label);

  for (const [line, offered, withheld] of [
    ['WR¦', ['WRITE', 'DIMENSION', 'COUNT'], ['WR', 'SQRT']],
    ['IF (COUNT.GT.0) ¦', ['GO TO', 'TABLE'], ['DIMENSION', 'DO']],
    ['CALL S¦', ['SORT', 'SCALE'], ['TWICE', 'SQRT', 'COUNT', 'S']],
    ['Y=1+T¦', ['TABLE', 'TWICE', 'TANH'], ['SORT', 'TYPE', 'T']],
    ['GO TO ¦', ['5'], ['7', 'COUNT']],
    ['READ (5,7,END=¦', ['5'], ['7']],
    ['WRITE (6,¦', ['7'], ['5', 'COUNT']],
    ['IF (COUNT.G¦', ['.GT.'], ['COUNT']],
    ['IF (COUNT.GT.C¦', ['COUNT'], ['.GT.']],
    ['8 FORMAT (1X,¦', ['I', 'F'], ['COUNT']],
  ] as const)
    it(`offers what fits at ${line}`, async () => {
      const labels = await labelsAt(line);
      assert.deepEqual(
        [...offered, ...withheld].filter((label) => labels.includes(label)),
        offered,
      );
    });

  it('offers nothing in text, in a comment or after a mere comma', async () => {
    for (const line of ["PRINT *,'A C¦'", "PRINT *,'A C¦", 'PRINT *,5HA C¦DE', 'C  C¦', 'Y=1 ! C¦'])
      assert.deepEqual(await labelsAt(line), [], line);
    assert.deepEqual(await labelsAt('PRINT *,¦', { context: { triggerKind: 2, triggerCharacter: ',' } }), []);
  });

  it("puts a statement in column 7 in the case that was typed, and copies another unit's COMMON", async () => {
    const insertion = async (line, wanted) =>
      (await itemsAt(line)).find(({ label }) => label === wanted).textEdit.newText;
    assert.equal(await insertion('  re¦', 'RETURN'), '    return');
    assert.equal(await insertion('COMMON /¦', 'POOL'), 'POOL/ P,Q(2)');
  });

  for (const [line, expected] of [
    ['CALL SORT(TABLE(1,2),¦', 'SUBROUTINE SORT(A, N): N'],
    ['CALL SORT(TABLE(1,¦', 'REAL TABLE(3, 4): 4'],
    ['CALL SORT(3H,,,¦', 'SUBROUTINE SORT(A, N): A'],
    ['Y=AMAX1(1.,2.,(3.+¦', 'REAL FUNCTION AMAX1(X1, X2, ...): X2'],
    ['CALL SORT(TABLE,\n     1 ¦', 'SUBROUTINE SORT(A, N): N'],
    ['IF (Y.GT.0) WRITE (6,¦', 'WRITE (unit[, format][, END=n][, ERR=n]) list: format'],
    ['DO 5 I=1,¦', 'DO n i = first, last[, step]: last'],
    ['Y=SQRT(2.)+¦', undefined],
  ])
    it(`helps with the signature at ${JSON.stringify(line)}`, async () => {
      const help = await editor.askOf(around(line), 'signatureHelp');
      const { label, parameters } = help?.signatures[0] ?? {};
      assert.equal(label && `${label}: ${label.slice(...parameters[help.activeParameter].label)}`, expected);
    });
});

describe('the structure of a FORTRAN file', () => {
  const editor = useEditor();
  const SOURCE = cards(
    'C one',
    'C two',
    'COMMON /B/ K',
    'DO 5 I=1,2',
    'DO 4 J=1,2',
    '4 K=K+',
    '     1J',
    '5 CONTINUE',
    'END',
    'FUNCTION F(X)',
    'REAL A(2)',
    'G(Y)=Y',
    'ENTRY H(X)',
    'END',
  );

  it('has an outline of units and what they declare', async () => {
    const symbols = await editor.askOf(SOURCE, 'documentSymbol');
    assert.deepEqual(
      symbols.map(({ name, range, children }) => [
        name,
        range.start.line,
        range.end.line,
        ...children.map((child) => child.name),
      ]),
      [
        ['MAIN', 2, 8, '/B/', 'K'],
        ['F', 9, 13, 'A', 'G', 'H'],
      ],
    );
  });

  it('folds comments, units, loops and continued statements', async () => {
    const folds = await editor.askOf(SOURCE, 'foldingRange');
    assert.deepEqual(
      folds.map(({ startLine, endLine }) => `${startLine}-${endLine}`),
      ['0-1', '2-7', '3-6', '4-6', '5-6', '9-12'],
    );
  });

  it('is searched for workspace symbols, whether open or not', async () => {
    await editor.load({ [MAIN]: cards('END'), 'other.F': SOURCE });
    const symbols = await editor.ask('workspace/symbol', { query: 'h' });
    assert.deepEqual(
      symbols.map(({ location }) => editor.shown(location)),
      ['other.F:13:H'],
    );
  });
});
