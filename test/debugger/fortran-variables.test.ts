import assert from 'node:assert/strict';
import { referencesIn } from '../../core/fortran/references';
import { cards, OVERWRITING, useFortranDebugger } from '../support/fortran-debugging';

const TYPES = cards(`DOUBLE PRECISION D
COMPLEX Z
LOGICAL YES
LOGICAL*1 LETTER
INTEGER*4 LONG
DIMENSION NAME(3),BIG(50,20)
COMMON WORD,I
DATA NAME/2HAD,2HA ,2HL./,LETTER/1HQ/
D=1.0D0/8
Z=(1.5,-2.0)
YES=.TRUE.
LONG=100000
WORD=4HTEXT
I=200
X=2.5E-10
BIG(3,2)=7
CALL PASSED(BIG(1,20),NAME)
STOP
END
SUBROUTINE PASSED(A,TEXT)
DIMENSION A(1)
INTEGER TEXT(1)
RETURN
END`);

describe("FORTRAN's variables in the debugger", () => {
  let client;
  useFortranDebugger((made) => (client = made));

  it('has scopes for arguments, locals and each block, before those of the machine', async () => {
    await client.runTo(OVERWRITING, '20 K(');
    const { scopes } = await client.ask('scopes', { frameId: 1 });
    assert.deepEqual(
      scopes.slice(0, 4).map(({ name }) => name),
      ['Arguments', 'Locals', 'COMMON /SUMS/', 'Registers'],
    );
    assert.deepEqual(Object.entries(await client.variables('Arguments')), [
      ['V', 'REAL(2,3) /11.0, 21.0, 12.0, 22.0, 13.0, 23.0/'],
      ['M', '2'],
      ['N', '3'],
    ]);
    assert.deepEqual(await client.variables('COMMON /SUMS/'), {
      TOTAL: '36.0',
      K: 'INTEGER(3) /?, ?, ?/',
      LAST: '7',
    });
    assert.equal((await client.variables('Arguments', 'V'))['V(1,3)'], '13.0');
  });

  it('spells each type as a constant, and Hollerith data also as text', async () => {
    await client.runTo(TYPES, 'STOP');
    assert.deepEqual(await client.variables('Locals'), {
      D: '0.125D0',
      Z: '(1.5, -2.0)',
      YES: '.TRUE.',
      LETTER: "81 'Q'",
      LONG: '100000',
      NAME: "INTEGER(3) 'ADA L.'",
      BIG: 'REAL(50,20) /?, ?, ?, ?, ?, ?, …/',
      X: '2.5E-10',
    });
    assert.equal(await client.value('NAME(1)'), `${0x4144} 'AD'`);
    assert.match((await client.variables('Blank COMMON')).WORD, /^[\d.]+E\d+ 'TEXT'$/);
  });

  it('gives an array in pages, and one without a size as far as the array that was passed', async () => {
    await client.runTo(TYPES, 'RETURN');
    const big = await client.ask('evaluate', { expression: 'BIG', frameId: 2 });
    assert.equal(big.indexedVariables, 1000);
    const page = { variablesReference: big.variablesReference, filter: 'indexed', start: 51, count: 2 };
    assert.deepEqual(
      (await client.ask('variables', page)).variables.map(({ name, value }) => `${name}=${value}`),
      ['BIG(2,2)=0.0 (never set)', 'BIG(3,2)=7.0'],
    );
    assert.equal(Object.keys(await client.variables('Arguments', 'A')).at(-1), 'A(50)');
    assert.equal(await client.value('TEXT'), "INTEGER(3) 'ADA L.'");
  });

  it('takes any expression as a new value, and converts it as an assignment does', async () => {
    await client.runTo(TYPES, 'STOP');
    const EDITS = [
      ['X', 'I/3', '66.0'],
      ['D', '-1D30', '-1.0D30'],
      ['Z', 'CONJG(Z)', '(1.5, 2.0)'],
      ['YES', '.false.', '.FALSE.'],
      ['LONG', '-70000.9', '-70000'],
      ['LETTER', "81 'R'", "82 'R'"],
      ['LETTER', "83 'R'", "83 'S'"],
    ];
    for (const [name, text, value] of EDITS) assert.equal(await client.edit(['Locals'], name, text), value);
    await client.edit(['Locals', 'NAME'], 'NAME(3)', '2HLO');
    assert.equal(await client.value('NAME'), "INTEGER(3) 'ADA LO'");
    assert.equal(await client.value('I /= 3', 'repl'), '.TRUE.');
    assert.match(await client.value('history', 'repl'), /^History runs/);
    assert.equal(await client.value('BIG(I/100,1) = 3', 'repl'), '3.0');
    await assert.rejects(
      client.edit(['Blank COMMON'], 'I', '40000'),
      /I is INTEGER\*2, and cannot hold 40000/,
    );
    await assert.rejects(client.edit(['Locals'], 'X', '.TRUE.'), /LOGICAL, but REAL is needed/);
  });

  it("works expressions out in the machine's arithmetic", async () => {
    await client.runTo(TYPES, 'STOP');
    const VALUES = {
      'i * i': `${40000 - 65536}`,
      'LONG*I': '20000000',
      '-7/2': '-3',
      '2**15': '-32768',
      '2.0**(-2)': '0.25',
      // A single has 22 bits of fraction.
      '1.0+2.0**(-23)-1.0': '0.0',
      '1D0+2.0**(-23).GT.1D0': '.TRUE.',
      'Z*Z': '(-1.75, -6.0)',
      'CABS(Z)': '2.5',
      'SQRT(BIG(3,I-198)+9)': '4.0',
      'MAX0(1,I,MOD(I,7))': '200',
      'ISHFT(-1,-8)': '255',
      'IFIX(-2.7)': '-2',
      "WORD.EQ.'TEXT' .AND. .NOT.(I < 5)": '.TRUE.',
      'I.AND.15': '8',
      '1E-70*1E-70': '0.0',
      R0: '#0000 (0)',
    };
    for (const [text, value] of Object.entries(VALUES)) assert.equal(await client.value(text), value, text);
    const FAULTS = {
      'BIG(51,1)': /Subscript 1 of BIG is 51, but its bounds are 1 to 50/,
      'I/0': /divides by zero/,
      '1E70*1E70': /too large/,
      'SQRT(-1.0)': /out of range/,
      'SQRT(I)': /SQRT takes REAL/,
      // The library has a symbol of this name.
      FRAME: /MAIN has no variable FRAME/,
      'PASSED(1)': /calls only intrinsic/,
      'RAN(I)': /would change the program/,
      'I+': /Expected a value/,
    };
    for (const [text, fault] of Object.entries(FAULTS)) await assert.rejects(client.value(text), fault);
  });

  it('has long constants with integer=4', async () => {
    await client.runTo(TYPES, 'STOP', { fortran: { integer: 4 } });
    assert.deepEqual([await client.value('200*200'), await client.value('D')], ['40000', '0.125D0']);
  });

  it('takes FORTRAN in conditions and log points', async () => {
    await client.enter(OVERWRITING);
    const breakpoints = [
      { line: client.lineOf('10 TOTAL'), condition: 'V(I,J).GT.21.5' },
      { line: client.lineOf('20 K('), logMessage: 'row {I}: {TOTAL/N}' },
    ];
    await client.ask('setBreakpoints', { source: { path: client.program }, breakpoints });
    await client.go('continue');
    assert.deepEqual(await client.variables('Locals'), { I: '2', J: '2' });
    assert.equal(client.output.console, 'row 1: 12.0\n');
    assert.match((await client.breakIf('STOP', { condition: 'I .EQ.' })).message, /Expected a value/);
  });

  it("shows a statement's variables and elements beside it, in any frame", async () => {
    await client.runTo(OVERWRITING, '10 TOTAL');
    const valuesIn = async (frameId, current) =>
      (
        await client.ask('modcomp/inlineValues', {
          frameId,
          path: client.program,
          first: 0,
          last: 30,
          current,
        })
      ).values;
    assert.deepEqual(await valuesIn(1, 19), [
      { line: 19, text: 'TOTAL=0.0 V(1,1)=11.0 I=1 J=1' },
      { line: 18, text: 'N=3' },
      { line: 17, text: 'M=2' },
    ]);
    assert.deepEqual(await valuesIn(2, 7), [
      { line: 6, text: 'I=3 J=4' },
      { line: 3, text: 'LIMIT=7' },
    ]);
  });

  describe('with a data breakpoint', () => {
    it('finds in reverse who overwrote a word of COMMON', async () => {
      await client.runTo(OVERWRITING, 'STOP');
      assert.equal(await client.watch(['COMMON /SUMS/', 'LIMIT']), 'LIMIT in TALLY');
      assert.equal(await client.go('reverseContinue'), 'data breakpoint: 20 K(I+2)=I*M+1');
      assert.equal(client.stop.text, 'LIMIT is about to be changed from 7 to 5 by line 21 in ADD.');
      assert.deepEqual(await client.stack(), ['ADD:21', 'TALLY:8']);
      assert.equal(await client.value('I+2'), '4');
    });

    it('takes the words of a value as one change, both ways', async () => {
      await client.enter(TYPES);
      await client.watch('Z');
      assert.equal(await client.go('continue'), 'data breakpoint: Z=(1.5,-2.0)');
      assert.equal(client.stop.text, 'Z was changed from (0.0, 0.0) to (1.5, -2.0) by line 10 in MAIN.');
      assert.equal(await client.watch('BIG(3,2)'), 'BIG(3,2) in MAIN');
      await client.breakAt('STOP');
      assert.deepEqual(await client.walk('continue', 'continue', 'reverseContinue'), [
        'data breakpoint: BIG(3,2)=7',
        'breakpoint: STOP',
        'data breakpoint: BIG(3,2)=7',
      ]);
      assert.equal(await client.value('BIG(3,2)'), '0.0 (never set)');
    });

    it('watches a whole array, under a condition in its routine, and outlasts a restart', async () => {
      await client.enter(OVERWRITING);
      await client.watch(['Locals', 'A'], { condition: 'I.EQ.2 .AND. J.EQ.2' });
      await client.go('restart');
      await client.go('continue');
      assert.equal(client.stop.text, 'A(2,2) was changed from 0.0 to 22.0 by line 7 in TALLY.');
    });

    it('blames the statement for what the library stores', async () => {
      await client.enter(cards('X=1\nREAD(5,*) X\nY=X\nEND'));
      await client.go('next');
      await client.watch('X');
      await client.value('>2.1', 'repl');
      assert.equal(await client.go('continue'), 'data breakpoint: READ(5,*) X');
      assert.equal(client.stop.text, 'X was changed from 1.0 to 2.1 by line 2 in MAIN.');
      assert.deepEqual(await client.walk('next'), ['Y=X']);
    });
  });
});

describe('what the debug hover finds in FORTRAN', () => {
  it('is each name with its subscripts, and nothing in text, comments or keywords', () => {
    const lines = [
      '      DIMENSION B(5)',
      '      DO10I=1,N',
      '      IF (1.EQ.J) X = A(I, ! row',
      'C     K',
      '     1  J+1) + 2HAB',
    ];
    assert.deepEqual(
      referencesIn(lines).map(({ text }) => text),
      ['B', 'I', 'N', 'J', 'X', 'A(I,J+1)', 'I', 'J'],
    );
  });
});
