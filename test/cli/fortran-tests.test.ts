import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { sourceOf } from '../support/assembly-tests';
import { modcomp, useScratch } from '../support/command';

/** Statements with bars between them. A number in front is the statement's. */
const cardsOf = (text) =>
  text
    .split('|')
    .map((each) => each.trim().replace(/^\d*\s*/, (label) => label.padEnd(6)))
    .join('\n');

describe('tests of FORTRAN', () => {
  const scratch = useScratch();
  const write = (name, text) => scratch(name, cardsOf(text));

  /** By name, "passed" or the place and message of the failure. */
  function outcomes(...options) {
    const events = modcomp(['test', scratch(''), '--json', ...options])
      .stdout.trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    return Object.fromEntries(
      events
        .filter(({ event }) => event === 'result')
        .map(({ name, complaints: [first] }) => [
          name,
          first ? `${path.basename(first.file)}:${first.line}: ${first.message}` : 'passed',
        ]),
    );
  }

  /** Makes a test of each body, and checks the message that it fails with. */
  function check(cases, ...options) {
    write('a.test.mcfor', cases.map(([body], at) => `SUBROUTINE TEST${at} | ${body} | END`).join('|'));
    assert.deepEqual(
      Object.values(outcomes(...options)).map((outcome) => outcome.replace(/^a.test.mcfor:\d+: /, '')),
      cases.map(([, expected]) => expected),
    );
  }

  const COMPARISONS = [
    ['CALL EXPECT(6*7, 42) | CALL EXPECT(2, 2.0) | CALL EXPECT(1 .LT. 2)', 'passed'],
    ['I = -3 | IF (I .LT. 0) CALL EXPECT(I + 1, 2)', 'Expected I + 1 to be 2, but it is -2.'],
    [
      'I = 3 | IF (I .LT. 0) CALL FAIL | CALL EXPECT(I .GT. 3)',
      'Expected I .GT. 3 to be .TRUE., but it is .FALSE.',
    ],
    ['INTEGER*4 L | L = 65536 | CALL EXPECT(L, 0)', 'Expected L to be 0, but it is 65536.'],
    [
      'CALL EXPECT(SQRT(2.0), 1.414, 0.001) | X = 1.5 | CALL EXPECT(X, 1, 0.25)',
      'Expected X to be within 0.25 of 1, but it is 1.5.',
    ],
    ['X = 0.1 | CALL EXPECT(X, 0.1D0)', 'Expected X to be 0.1 as DOUBLE PRECISION, but it is 0.1 as REAL.'],
    [
      'COMPLEX Z | Z = (1.0, 2.0) | CALL EXPECT(Z, (1.0, 3.0))',
      'Expected Z to be (1.0,3.0), but it is (1.0,2.0).',
    ],
    ['LOGICAL L | L = .TRUE. | CALL EXPECT(L, .FALSE.)', 'Expected L to be .FALSE., but it is .TRUE.'],
    [
      'DOUBLE PRECISION A(2,2) | DIMENSION K(4) | DATA A/1D0,2D0,3D0,4D0/, K/1,2,5,4/ | CALL EXPECT(A, K)',
      'Expected A(1,2) to be 5, but it is 3.0.',
    ],
    ['DIMENSION K(3) | DATA K/7,7,8/ | CALL EXPECT(K, 7)', 'Expected K(3) to be 7, but it is 8.'],
    [
      "DATA X/4HABCD/ | CALL EXPECT(X, 4HABCD) | CALL EXPECT(X, 'AB')",
      'Expected X to be "AB", but it is "ABCD".',
    ],
  ];

  for (const setting of ['optimize=true', 'optimize=false', 'integer=4'])
    it(`compares values of every type, with ${setting}`, () => check(COMPARISONS, '--fortran', setting));

  it('types keys and checks what is printed', () =>
    check([
      ["CALL KEYS('4', '5') | READ (5,*) I | READ (5,*) J | CALL EXPECT(I*J, 20)", 'passed'],
      ["PRINT 10, 1, 2 | 10 FORMAT (I3) | CALL PRINTS(' 1', ' 2') | CALL PRINTS", 'passed'],
      ["PRINT 10 | 10 FORMAT (4H YES) | CALL PRINTS('NO')", 'Expected "NO" from the console, but got "YES".'],
      ["CALL FAIL('WHY NOT')", 'WHY NOT'],
    ]));

  it('fails a call that it cannot check', () =>
    check([
      [
        'CALL EXPECT(1)',
        'EXPECT takes a condition, or else a value, the expected value and perhaps a tolerance.',
      ],
      ['DIMENSION A(2), B(3) | CALL EXPECT(A, B)', 'B has 3 elements, but A has 2.'],
      ['CALL PRINTS(1)', 'PRINTS takes a text constant for each line.'],
      ['CALL KEYS(N)', "KEYS belongs in the test's own subroutine, and takes a text constant for each line."],
      [
        'EXTERNAL FAIL | CALL APPLY(FAIL) | CALL FAIL | END | SUBROUTINE APPLY(S) | CALL S',
        'Only a CALL statement in a file of tests can use FAIL.',
      ],
    ]));

  it('fails at the statement that ends the run, and starts each test afresh', () => {
    write(
      'code.mcfor',
      'CALL QUIT | END | SUBROUTINE QUIT | STOP | END | FUNCTION HALF(X) | HALF = 1.0/X | END',
    );
    write(
      'a.test.mcfor',
      `INCLUDE 'code.mcfor' | SUBROUTINE TEST STOP | COMMON N | N = 1 | CALL QUIT | END
      | SUBROUTINE TEST ZERO | X = HALF(0.0) | END | SUBROUTINE test fresh | COMMON N | CALL EXPECT(N, 0) | END
      | SUBROUTINE TEST LOOP | 10 X = SIN(1.0 + X) | GO TO 10 | END`,
    );
    const { 'TEST LOOP': loop, ...others } = outcomes('--max-instructions', '100000');
    assert.deepEqual(others, {
      'TEST STOP': 'code.mcfor:4: This STOP has ended the run before the end of the test.',
      'TEST ZERO': 'code.mcfor:7: Run-time error: floating division by zero.',
      'test fresh': 'passed',
    });
    assert.match(loop, /^a.test.mcfor:1[456]: .*limit of 100000 .*--max-instructions/);
  });

  it("reports a compiler's error, and refuses to run tests as a program", () => {
    assert.match(
      modcomp(['run', write('a.test.for', 'SUBROUTINE TEST | END')]).stderr,
      /Run them with "modcomp test"/,
    );
    write('a.test.for', 'SUBROUTINE TEST | GO TO 10 | END');
    assert.match(outcomes().undefined, /^a.test.for:2: .*10/);
  });

  it("takes routines from the project's libraries, where one named like an assertion wins", () => {
    scratch('modcomp.json', '{ "libraries": ["fail.mcfor"] }');
    write('fail.mcfor', 'SUBROUTINE FAIL(N) | N = N + 1 | END');
    write('a.test.mcfor', 'SUBROUTINE TEST | N = 1 | CALL FAIL(N) | CALL EXPECT(N, 2) | END');
    assert.deepEqual(outcomes(), { TEST: 'passed' });
  });

  it('lets a test in assembly call FORTRAN', () => {
    const call = (divisor) => `LDI,R1 F$STACK | BLM,R15 F$START | LDI,R2 ${divisor} | BLM,R15 IDIV`;
    scratch(
      'a.test.mcasm',
      sourceOf(`EXT IDIV,F$STACK,F$START | @GOOD DFC THREE | @BAD DFC ZERO | @THREE DFC 3 | @ZERO DFC 0
        TEST "good" | ${call('GOOD')} | EXPECT R2 == 4 | ENDT | TEST "bad" | ${call('BAD')} | ENDT
        TEST "expected" | UNTIL HALT | ${call('BAD')} | PRINTS any(),"division by zero",any() | ENDT`),
    );
    assert.deepEqual(outcomes('--library', write('idiv.mcfor', 'FUNCTION IDIV(N) | IDIV = 12/N | END')), {
      good: 'passed',
      bad: 'idiv.mcfor:2: Run-time error: integer division by zero.',
      expected: 'passed',
    });
  });

  it("passes the manual's examples", () => {
    const page = fs.readFileSync('docs/testing.md', 'utf8');
    const [fortran, assembly] = page
      .slice(page.indexOf('## Tests in FORTRAN'))
      .match(/(?<=```modcomp.*\n)[^`]+/g);
    const code = scratch('numbers.mcfor', fs.readFileSync('examples/tests/numbers.mcfor'));
    scratch('a.test.mcfor', fortran);
    scratch('b.test.mcasm', assembly);
    assert.deepEqual(outcomes('--library', code), {
      'TEST COMMON DIVISORS': 'passed',
      'IGCD is quick': 'passed',
    });
  });

  it('covers the statements of the code under test', () => {
    const code = write(
      'code.mcfor',
      'FUNCTION K(N) | K = 1 | IF (N .GT. 0) RETURN | K = 2 | END | SUBROUTINE IDLE | END',
    );
    write('a.test.mcfor', "INCLUDE 'code.mcfor' | SUBROUTINE TEST | CALL EXPECT(K(1) + K(2), 2) | END");
    const { stdout } = modcomp(['test', scratch(''), '--lcov', scratch('lcov')]);
    assert.match(stdout, /Routines {2}File\n +3\/7 +42% +- +1\/2 +50% {2}\S*code\.mcfor/);
    const records = fs
      .readFileSync(scratch('lcov'), 'utf8')
      .split('end_of_record')
      .filter((each) => each.includes(scratch('')));
    assert.deepEqual(
      records.map((each) => each.match(/^(SF|DA):.*/gm)),
      [[`SF:${code}`, 'DA:1,2', 'DA:2,2', 'DA:3,2', 'DA:4,0', 'DA:5,0', 'DA:6,0', 'DA:7,0']],
    );
    assert.deepEqual(records[0].match(/^FN.*/gm), [
      'FN:1,K',
      'FN:6,IDLE',
      'FNDA:2,K',
      'FNDA:0,IDLE',
      'FNF:2',
      'FNH:1',
    ]);
  });
});
