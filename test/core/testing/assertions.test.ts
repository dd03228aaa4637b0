// Times are the manual's: LDI 1.6 µs, NOP and HOP 0.8, SIE and SIR 1.2, an interrupt's entry 2.4.
import assert from 'node:assert/strict';
import { assembleFiles, assembleText } from '../../support/assembly';
import { failureOf, passes, resultOf, resultsOf, sourceOf } from '../../support/assembly-tests';

const sides = ({ line, expected, actual }) => [line, expected, actual];
const PUTC = '@PUTC ISA,R2,#A | TBRB,R2,8 PUTC | ODA,R3,#A | BRX,R9';
const print = (text) =>
  ['LDI,R2 #8000 | OCA,R2,#A', ...[...text].map((key) => `LDI,R3 ${key.charCodeAt(0)} | BLM,R9 PUTC`)].join(
    ' | ',
  );

describe('assertions', () => {
  it('show expected against actual at the failing line', () => {
    const failure = failureOf('LDI,R3 -2 | EXPECT R3 == -2 | EXPECT R3 == 5,"the sum" | FAIL "later"');
    assert.deepEqual(sides(failure), [4, '#0005 (5)', '#FFFE (65534, -2)']);
    assert.equal(failure.message, 'the sum: Expected R3 to be #0005 (5), but it is #FFFE (65534, -2).');
  });

  it('blame the false half of a conjunction, whichever side the constant is on', () => {
    assert.deepEqual(sides(failureOf('LDI,R3 7 | EXPECT R3 > 1 && (5 > signed(R3))')), [
      3,
      'less than 5',
      '7',
    ]);
  });

  it('read memory, floats and overflow', () => {
    passes(
      'LDI,R2 #7FFF | EXPECT !overflow() | ABR,R2,15 | EXPECT overflow() && [[AT]+1] == 9 | EXPECT float(F) == -1.5 && double(D) == 0.25',
      '@AT DFC LIST | @LIST DFC 8,9 | @F DFF -1.5 | @D DFD 0.25',
    );
  });

  it('compare runs of words and of registers', () => {
    passes('LDI,R4 1 | LDI,R5 -1 | HOLDS R4,1,#FFFF | HOLDS TEXT,"ABC",0', '@TEXT DFC #4142,#4320,0');
    const failure = failureOf('HOLDS LIST,1,3', '@LIST DFC 1,2');
    assert.equal(failure.message, 'Expected LIST+1 (#0102) to hold #0003 (3), but it holds #0002 (2).');
    assert.equal(failure.actual, '#0101: #0001 (1)\n#0102: #0002 (2)');
    assert.match(failureOf('HOLDS R15,1,2').message, /would pass R15/);
  });

  it('take what the console has printed since the last look', () => {
    passes(`PRINTS | ${print('AB\r')} | PRINTS "A",any(),13 | PRINTS`, PUTC);
    const { expected, actual } = failureOf(`${print('AB\r')} | PRINTS "AB"`, PUTC);
    assert.deepEqual([expected, actual], ['AB', 'AB\\r']);
    // One B cannot serve as both ends.
    failureOf(`${print('B')} | PRINTS "B",any(),"B"`, PUTC);
  });

  it('take no time themselves, and measure from MARK', () => {
    passes('LDI,R2 1 | MARK | NOP | NOP | EXPECT elapsed() == 1.6us && time() == 3200ns && executed() == 2');
    assert.deepEqual(sides(failureOf('LDI,R2 1 | EXPECT elapsed() < 1us')), [
      3,
      'less than 1.0 µs',
      '1.6 µs',
    ]);
  });

  it('show two times apart when they differ by less than a tenth of a microsecond', () => {
    assert.deepEqual(sides(failureOf('NOP | EXPECT time() == 801ns')), [3, '801 ns', '0.8 µs']);
  });

  it('count the time that a level was disabled into its latency', () => {
    // The signal comes at 1 µs. The level is enabled at 4 × 0.8 + 1.2, and entered 2.4 later.
    const { actual } = failureOf(
      'SIGNAL 1us,"interrupt",8 | NOP | NOP | NOP | NOP | SIE,8 | NOP | NOP | EXPECT level(8).count == 1 | EXPECT level(8).latency == 0',
      '@SERVE CIR | ORG #31 | DFC SERVE',
    );
    assert.equal(actual, '5.8 µs');
  });

  it('take times from equates, and times and fractions from macros', () => {
    const [{ status, nanoseconds }, { complaints }] = resultsOf(`
      @PERIOD EQU 2*HALF
      @HALF EQU 4us
      @NEAR MACRO VALUE,MOST | EXPECT float(F) == VALUE | EXPECT elapsed() <= MOST | ENDM
      TEST "a" | UNTIL PERIOD | NEAR -0.5,PERIOD | ENDT
      TEST "b" | LDI,R2 0 | NEAR -0.5,1us | ENDT
      @F DFF -0.5`);
    assert.deepEqual([status, nanoseconds], ['passed', 8000]);
    assert.equal(complaints[0].expected, 'at most 1.0 µs');
  });

  it('are passed over by a branch to the label below them', () => {
    passes('LDI,R2 3 | EXPECT R2 == 3 | @.LOOP EXPECT R2 > 0 | SBRB,R2,15 .LOOP | EXPECT R2 == 0');
    assert.equal(failureOf('LDI,R2 3 | @.LOOP EXPECT R2 > 1 | SBRB,R2,15 .LOOP').actual, '#0001 (1)');
  });

  it('hold in the routines that a test calls', () => {
    assert.equal(failureOf('BLM,R8 SUB', '@SUB EXPECT R8 == 0 | BRX,R8').line, 4);
  });

  it('are reported at the call of the macro that holds them', () => {
    const [{ complaints }] = resultsOf('@IS MACRO N | EXPECT R2 == N | ENDM | TEST "t" | IS 0 | IS 1 | ENDT');
    assert.deepEqual([complaints[0].line, complaints[0].notes.map(({ line }) => line)], [6, [2]]);
  });

  it('fail where a value cannot be worked out', () => {
    assert.equal(failureOf('EXPECT 1/R2').message, 'This divides by zero.');
    assert.match(failureOf('EXPECT level(32).active').message, /0 to 31, not 32/);
  });
});

describe('a test', () => {
  it('starts on a fresh machine', () => {
    const body = 'EXPECT R2 == 0 && [WORD] == 4 | LDI,R2 9 | STM,R2 WORD | ENDT';
    const results = resultsOf(`TEST "a" | ${body} | TEST "b" | ${body} | @WORD DFC 4`);
    assert.deepEqual(
      results.map(({ status }) => status),
      ['passed', 'passed'],
    );
  });

  it('takes the conditions above it, and keeps its own to itself', () => {
    const results = resultsOf(`SWITCHES 5
      TEST "a" | SWITCHES -1 | EXPECT R0 == #FFFF | ENDT
      TEST "b" | EXPECT R0 == 5 | ENDT`);
    assert.deepEqual(
      results.map(({ status }) => status),
      ['passed', 'passed'],
    );
  });

  it('reads its keys, and says when it wants more', () => {
    const GETC = '@GETC ISA,R2,#A | TBRB,R2,8 GETC | IDA,R3,#A | BRX,R9';
    const read = 'KEYS "Y" | LDI,R2 #8C00 | OCA,R2,#A | BLM,R9 GETC | EXPECT R3 == #D9';
    passes(read, GETC);
    assert.match(failureOf(`${read} | BLM,R9 GETC`, GETC).message, /all its KEYS have been read/);
  });

  it('runs on the machine that it asks for', () => {
    const trap = '@TRAP HLT | ORG #29 | DFC TRAP';
    passes('MPR,R2,R3', trap);
    passes('MACHINE "multiplyDivide=false" | UNTIL HALT | MPR,R2,R3 | EXPECT level(4).count == 1', trap);
  });

  it('may use just its limit of instructions, and no more', () => {
    passes('LIMIT 2 | NOP | NOP');
    assert.match(failureOf('LIMIT 2 | NOP | NOP | NOP').message, /limit of 2 instructions at #0102/);
  });

  it('fails at a halt, a fault or an endless wait, on that line', () => {
    for (const [body, cause] of [
      ['NOP | HLT', /halted at #0101, before it reached ENDT/],
      ['UNTIL 1ms | HLT', /before its 1.0000 ms were up/],
      ['NOP | DFC #F7F0', /Undefined opcode/],
      ['NOP | HOP $', /waits for ever at #0101/],
    ]) {
      const { message, line } = failureOf(body);
      assert.match(message, cause);
      assert.equal(line, 3);
    }
  });

  it('cannot pass by missing its assertions', () => {
    assert.match(failureOf('BRU .OUT | EXPECT 1 | NOP | @.OUT NOP').message, /without ever reaching/);
    passes('BRU .OUT | FAIL "not taken" | NOP | @.OUT NOP');
  });

  it('takes a time of zero without a unit', () => {
    passes('SIGNAL 0,"switches",,9 | EXPECT R0 == 9');
  });

  it('counts the clock until its time is up', () => {
    passes('UNTIL 101ms | SIE,6 | EXPECT level(6).count == 12', '@TICK CIR | ORG #2D | DFC TICK');
  });

  it('does not run if its machine cannot be set up', () => {
    for (const [line, cause] of [
      ['ATTACH "toaster"', /the devices are/],
      ['ATTACH "stimulus=absent.csv"', /Cannot find the file absent.csv/],
      ['ATTACH "printer=pages.txt"', /writes no files/],
      ['SIGNAL 1ms,"smoke"', /smoke/],
    ]) {
      const { status, complaints } = resultOf(`NOP | ${line}`);
      assert.deepEqual([status, complaints[0].line], ['error', 3]);
      assert.match(complaints[0].message, cause);
    }
  });
});

describe('faults in test directives', () => {
  for (const [text, line, cause] of [
    ['TEST "a" | NOP', 1, /has no ENDT/],
    ['NOP | ENDT', 2, /no TEST/],
    ['TEST "a" | ENDT | TEST "a" | ENDT', 3, /also named "a"/],
    ['EXPECT R2 | DFC 0', 1, /no instruction follows/],
    ['EXPECT speed() | NOP', 1, /not a reading/],
    ['EXPECT R2 == TOTAL | NOP', 1, /TOTAL is not defined/],
    ['UNTIL 50', 1, /with its unit/],
    ['UNTIL LATER', 1, /LATER is not defined/],
    ['LIMIT R2', 1, /cannot read the machine/],
    ['MACHINE "memory=3"', 1, /memory/],
    ['TRRB,R2,R2 ON | FAIL "zero" | @ON NOP', 1, /Put a NOP/],
    ['@ROOM MACRO N=1 | RES N | ENDM | ROOM for the stack', 4, /put ";" before it/],
    ['LDI,R2 5us', 1, /not a number/],
  ])
    it(`${text}`, () => {
      const { diagnostics } = assembleText(sourceOf(text));
      assert.deepEqual(
        diagnostics.map((each) => each.line + 1),
        [line],
      );
      assert.match(diagnostics[0].message, cause);
    });

  it('do not follow from a missing include', () => {
    const main = sourceOf(`INCLUDE "absent.mcasm"
      @START STACK | PRINT "hello there" | LDI,REG SIZE | RES SIZE | HOP THERE
      IF MODE | ERROR "no mode" | ENDIF
      TEST "a" | UNTIL PERIOD | SIGNAL PERIOD,"interrupt",LEVEL | EXPECT R2 == SIZE | ENDT`);
    assert.deepEqual(
      assembleFiles({ main }).diagnostics.map(({ message }) => message),
      ['No such file.'],
    );
  });
});
