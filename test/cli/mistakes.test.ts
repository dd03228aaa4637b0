import assert from 'node:assert/strict';
import { modcomp, useScratch } from '../support/command';
import {
  ENDLESS_RECURSION,
  NO_CIR,
  NO_ENTRY_WORD,
  NO_HALT,
  NO_STACK,
  SMALL_STACK,
  SOUND,
} from '../support/mistaken-programs';

describe('modcomp run on a mistaken program', () => {
  const scratch = useScratch();

  /** Each message has its source line's text in place of the file and position. */
  function run(source, ...options) {
    const { status, stdout, stderr } = modcomp(['run', scratch('m.mcasm', source), ...options]);
    const lineAt = (number) => source.split('\n')[number - 1].trim().replace(/\s+/g, ' ');
    const messages = stderr.split('\n').filter(Boolean);
    return {
      status,
      stdout,
      messages: messages.map((each) => each.replace(/^\S+m\.mcasm:(\d+):\d+/, (_, n) => `[${lineAt(n)}]`)),
    };
  }

  function says({ messages }, ...patterns) {
    assert.equal(messages.length, patterns.length, messages.join('\n'));
    patterns.forEach((pattern, place) => assert.match(messages[place], pattern));
  }

  it('says nothing of a sound one', () => {
    assert.deepEqual(run(SOUND), { status: 0, stdout: '12', messages: [] });
  });

  it('names the level and the empty entry word', () => {
    says(
      run(NO_ENTRY_WORD),
      /^\[SIE,6\]: warning: This enables level 6/,
      /^\[SIE,6\]: warning: The processor entered level 6 \(Real-time clock\) through the entry word #2D, which is zero/,
      /Halted at #0000/,
    );
  });

  it("names a device's entry word, and a trap's instruction", () => {
    const printing = ' ORG #81\n DFC H\n ORG #100\nS SIE,#C\n LDI,2 #A000\n OCA,2,10\nW BRU W\nH CIR\n END S';
    assert.match(
      run(printing).messages[0],
      /^\[S SIE,#C\].*level #C .* for device #0A \(Console Teletype\) through the entry word #8A/,
    );
    assert.match(run(' NOP\n FDR,2,4\n HLT').messages[0], /^\[FDR,2,4\].*level 5 .* word #2B/);
  });

  it('ends a wait that a level left active makes endless', () => {
    const result = run(NO_CIR);
    says(
      result,
      /^\[BRU WAIT\]: warning: The handler of level 6/,
      /^\[BRU WAIT\]: warning: .*level 6 \(Real-time clock\) has stayed active, and its requests are being lost/,
      /error: The program is waiting at #\w+, but level 6 .* is still active/,
    );
    assert.equal(result.status, 3);
    assert.equal(run(NO_CIR, '--max-instructions', '1000000').status, 2);
  });

  it('finds such a level where the source does not show it', () => {
    const hidden =
      ' ORG #8A\n DFC H\n ORG #100\nS SIE,#C\n LDI,2 #A000\n OCA,2,10\nW ABRB,5,15 W\n BRU W\nH ODA,2,10\n LDI,3 W\n BRX,3\n CIR\n END S';
    says(
      run(hidden, '--max-instructions', '2000000'),
      /^\[H ODA,2,10\].*level #C .* has stayed active, and device #0A \(Console Teletype\) is kept waiting/,
      /limit/,
    );
  });

  it('leaves alone a level that SIA holds, and a handler that is busy but ends', () => {
    const count = 'LDI,3 40\nL ABRB,2,15 L\n SBRB,3,15 L';
    says(run(` ORG #2D\n DFC H\n ORG #100\nS SIA,6\n SIE,6\n ${count}\n HLT\nH CIR\n END S`));
    says(
      run(
        ` ORG #2D\n DFC H\n ORG #100\nS SIE,6\n LDI,4 40\nW TRRB,4,4 W\n HLT\nH ABRB,2,15 H\n SBRB,4,15 X\n RIE,6\nX CIR\n END S`,
      ),
    );
  });

  it('tells once that the code has run off its end, and lets it run', () => {
    const result = run(NO_HALT, '--max-instructions', '3000000');
    says(
      result,
      /^\[CALL PUTINT\].*runs off the end of its module/,
      /^\[CALL PUTINT\].*ran on into the library/,
      /limit/,
    );
    assert.match(result.stdout, /^4242/);
  });

  it('says how the processor came to a stray halt', () => {
    for (const [source, pattern] of [
      [' NOP\n LDI,2 1', /^\[LDI,2 1\].*Halted at #0103.* ran off its end after this line/],
      [' BLM,15 R\n HLT\nR BRX,8', /^\[R BRX,8\].*Halted at #0000.* because R8 holds #0000/],
      [' NOP\n CIR', /^\[CIR\].*With no level active it returns through word 0/],
      [' BRU* P\nP DFC #500', /^\[BRU\* P\].*Halted at #0500.*branched there/],
    ])
      says(run(source), pattern);
  });

  it('warns of a missing stack, and still prints', () => {
    const result = run(NO_STACK);
    says(result, /^\[DONE CALL PUTINT\].*Begin the program with STACK/, /^\[DONE CALL PUTINT\].*R1 is #0000/);
    assert.deepEqual([result.status, result.stdout], [0, '12']);
  });

  it('finds an overrun, whether or not the source shows it', () => {
    const limit = ['--max-instructions', '1000000'];
    assert.match(
      run(SMALL_STACK, ...limit).messages[1],
      /^\[START STACK 20\].*This stack of 20 words is full/,
    );
    assert.match(
      run(ENDLESS_RECURSION, ...limit).messages[0],
      /^\[START STACK\].*of 160 words is full: the instruction at #\w+ AGAIN/,
    );
    // One frame is 14 words.
    says(run(' INCLUDE "calling.mcasm"\nS STACK 14\n CALL R\n HLT\nR ENTER\n LEAVE\n END S'));
  });

  it('leaves out what the project turns off', () => {
    scratch('modcomp.json', '{ "warnings": { "noStack": false } }');
    says(run(NO_STACK));
  });

  it('gives one message for all the absent devices', () => {
    says(
      run(' LDI,2 #8000\nL OCA,2,7\n OCA,2,8\n OCB,2,0\n OCA,2,7\n HLT'),
      /^\[L OCA,2,7\].*device #07 \(Line printer\).* also uses the plotter and the high-level analog input\. Add --attach printer=FILE --attach plotter=FILE --attach stimulus=FILE/,
    );
  });

  it("explains a test's failure", () => {
    const { status, stdout, stderr } = modcomp([
      'test',
      scratch('t.test.mcasm', ' TEST "t"\n SIE,6\nW BRU W\n ENDT'),
    ]);
    assert.match(stdout + stderr, /t\.test\.mcasm:2: The processor entered level 6 .* entry word #2D/);
    assert.equal(status, 1);
  });
});
