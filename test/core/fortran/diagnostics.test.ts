import assert from 'node:assert/strict';
import { cards, compiled, diagnosticsOf } from '../../support/fortran';

/** Each expectation is a place and a severity, and then some words of the message. */
function assertReports(found, expected) {
  const shortened = found.map((each, at) => {
    const [place, cause = ''] = expected[at]?.split(/: (.*)/) ?? [];
    return each.startsWith(`${place}: `) && each.includes(cause) ? expected[at] : each;
  });
  assert.deepEqual(shortened, expected);
}

const reports = (statements, ...expected) =>
  it(expected[0].replace(/.*?: /, ''), () =>
    assertReports(diagnosticsOf(cards(`${statements}\nEND`)), expected),
  );

describe('FORTRAN errors give their card, column and cause', () => {
  reports('X = (1 + 2', '1:17 error: Expected ")"');
  reports('X = 1 +* 2', '1:14 error: Expected a value, but found "*"');
  reports('X = 1 @ 2', '1:13 error: "@" has no meaning');
  reports("PRINT *, 'OPEN", "1:16 error: no closing '");
  reports('DIMENSON A(3)', '1:7 error: Did you mean DIMENSION?');
  reports('GO TO 10', '1:13 error: No statement of this program unit has the number 10');
  reports('10 X = 1\n10 Y = 2', '2:4 error: The number 10 is on line 1 already');
  reports('GO TO 1\n1 FORMAT (I5)', '1:13 error: Statement 1 is a FORMAT');
  reports('1 FORMAT (F8)', '1:17 error: a count of decimals');
  reports(
    'DO 1 I = 1, 2\nDO 2 J = 1, 2\n1 CONTINUE\n2 CONTINUE',
    '2:10 error: must end within the one around it',
  );
  reports('DO 1 I = 1, 2, 0\n1 CONTINUE', '1:22 error: The step of a loop cannot be 0');
  reports('DIMENSION A(3)\nA(1,2) = 0', '2:7 error: A has 1 subscript, not 2');
  reports('DIMENSION A(3)\nA(X) = 0', '2:9 error: A subscript must be an integer');
  reports('DIMENSION A(N)', '1:19 error: its bounds must be constants');
  reports('X = 1\nA(1) = 0', '2:7 error: A is not an array');
  reports('IF (X) Y = 1', '1:11 error: A condition must be LOGICAL');
  reports('X = SQRT(2)', '1:16 error: Convert it with FLOAT');
  reports('X = 1E99', "1:11 error: beyond the machine's range");
  reports('DATA I /1, 2/', '1:18 error: there are 2 values');
  reports('COMMON I, J\nEQUIVALENCE (I, J)', '2:23 error: I and J lie elsewhere');
  reports('SUBROUTINE S\nCALL S', '2:12 error: no recursion');
  reports('DIMENSION A(200,200)', '1:17 error: A takes 80000 words');

  it('on the continuation card where they lie', () =>
    assertReports(diagnosticsOf('      X = 1 +\nC     BETWEEN\n     1  2 + )\n      END\n'), [
      '3:13 error: found ")"',
    ]));

  it('of a statement that starts in column 1', () =>
    assertReports(diagnosticsOf('X = 1\n      END\n'), ['1:1 error: Start a statement in column 7']));

  it('of a file that is cut short', () =>
    assertReports(diagnosticsOf('      X = 1\n'), ['1:7 error: has no END']));

  it('and one neither hides the next nor causes more', () =>
    assertReports(diagnosticsOf(cards('DIMENSION A(3\nA(1) = 1\nX = )\nGO TO 5\nIF (Y) GO TO 6\nEND')), [
      '1:20 error: Expected ")"',
      '3:11 error: Expected a value',
      '4:13 error: number 5',
      '5:11 error: LOGICAL',
      '5:20 error: number 6',
    ]));
});

describe('later FORTRAN is refused by its name', () => {
  const LATER = {
    'IF (I .EQ. 1) THEN': 'A block IF',
    'CHARACTER*8 NAME': 'CHARACTER',
    'OPEN (UNIT=1)': 'OPEN',
    'PARAMETER (N=5)': 'PARAMETER',
    'DO I = 1, 2': 'A DO without a statement number',
    'DIMENSION A(0:5)': 'A lower bound',
    'WRITE (UNIT=6) X': 'UNIT=',
    'IF (I == 1) STOP': 'The operator ==',
  };
  for (const [statement, name] of Object.entries(LATER))
    it(statement, () => {
      const [only, ...others] = diagnosticsOf(cards(`${statement}\nEND`));
      assert.ok(only.includes(`error: ${name} is FORTRAN 77 or later`), only);
      assert.deepEqual(others, []);
    });
});

describe('FORTRAN warnings', () => {
  reports('I = 40000', '1:11 warning: 40000 does not fit a 16-bit INTEGER');
  reports('DATA I /4HABCD/', '1:15 warning: Only "AB" fits');
  reports('CALL S(1, 2)\nEND\nSUBROUTINE S(I)', '1:12 warning: This call has 2 arguments, but S takes 1');
  reports('CALL S(1)\nEND\nSUBROUTINE S(X)\nX = 1', '1:14 warning: is INTEGER*2, but X is REAL');
  reports('X = F(1.)\nEND\nINTEGER FUNCTION F(X)\nF = X', '1:11 warning: the function is INTEGER*2');
  reports('COMMON /B/ I, J\nEND\nSUBROUTINE S\nCOMMON /B/ I', '4:18 warning: has 1 word');
  reports('COMMON I, J\nEND\nSUBROUTINE S\nCOMMON X', '4:14 warning: X is REAL, but it lies on I');

  it('text past column 72', () =>
    assertReports(diagnosticsOf(`${'      X = 1'.padEnd(72)}+ 2\n      END\n`), [
      '1:73 warning: past column 72',
    ]));

  it('none for a long constant that has room', () =>
    assert.deepEqual(diagnosticsOf(cards('INTEGER*4 N\nN = 40000\nX = 40000\nI = -32768\nEND')), []));

  it('with strict, of each extension and of nothing else', () => {
    const extended = [
      'PROGRAM P',
      'IMPLICIT INTEGER (A)',
      'INTEGER*4 L',
      'SEVENTH = 1.0',
      'x = 1.0',
      'X = X + 1',
      'I = 4Z8000',
      'X = TAN(X)',
      'X = REAL(I)',
      'PRINT 1, X',
      "1 FORMAT ('TEXT')",
      'READ (5,1,END=2) X',
    ];
    const standard = ['2 X = X + FLOAT(I)**2', 'WRITE (6,3) X', '3 FORMAT (4H X =, F8.2)', 'STOP', 'END'];
    const { diagnostics } = compiled(cards([...extended, ...standard].join('\n')), { strict: true });
    assert.deepEqual(
      diagnostics.map(({ line, severity }) => [line, severity]),
      extended.map((_, line) => [line, 'warning']),
    );
  });
});

describe("the FORTRAN compiler's limits", () => {
  const refuses = (cause, text) =>
    it(cause, () => assert.ok(diagnosticsOf(text).some((each) => each.includes(cause))));
  const numbers = (count) => Array.from({ length: count }, (_, at) => at + 1);
  const program = (...statements) => cards([...statements.flat(), 'END'].join('\n'));
  const nested = (depth) => `X = ${'('.repeat(depth)}Y${')'.repeat(depth)}`;
  const loops = (depth) => [...numbers(depth).map((n) => `DO 1 I${n} = 1, 2`), '1 X = X + 1'];

  refuses('nest at most 64 deep', program(nested(65)));
  refuses('at most 1000 operators', program(`X = Y${'+Y'.repeat(1001)}`));
  refuses('at most 255 continuation cards', `      X = 1\n${'     1\n'.repeat(256)}      END\n`);
  refuses('DO loops nest at most 64 deep', program(loops(65)));
  refuses('at most 7 dimensions', program('DIMENSION A(1,1,1,1,1,1,1,1)'));
  refuses('at most 100000 lines', 'C\n'.repeat(100_001));
  refuses('at most 500000 values', program('DATA ((K, I=1,30000), J=1,30000) /1/'));
  refuses('After 1000 errors', program(numbers(5000).map(() => 'X = )')));
  refuses(
    'With its statement functions written out',
    program(
      'F0(X) = X + X',
      numbers(40).map((n) => `F${n}(X) = F${n - 1}(X) + F${n - 1}(X)`),
    ),
  );

  it('can all be reached', () => {
    for (const statements of [
      nested(64),
      `X = Y${'+Y'.repeat(1000)}`,
      `X = Y${'**Y'.repeat(1000)}`,
      loops(64),
    ])
      assert.deepEqual(diagnosticsOf(program(statements)), []);
  });
});
