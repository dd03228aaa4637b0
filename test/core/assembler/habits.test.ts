import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { FOREIGN_DIRECTIVES } from '../../../core/assembler/habits/foreign-directives';
import { FOREIGN_INSTRUCTIONS } from '../../../core/assembler/habits/foreign-instructions';
import { assembleFiles, assembleText, TestMachine, wordsOf } from '../../support/assembly';
import { modcomp, useScratch } from '../../support/command';

/** Each line is tried above these, so COUNT is #0200 and SUM, which is also a mnemonic, is #0201. */
const NAMES = '\n ORG #200\nCOUNT RES 1\nSUM RES 1\nFIVE EQU 5\nTOTAL EQU R6';

/** A line, and the words that each of its fixes must give. The codes are from chapter III. */
const ERRORS = [
  [' MOV R2,5', 'ED20 0005'],
  [' mov r2, r3', '6D23'],
  [' MOV R2 R3', '6D23'],
  [' MOV TOTAL,FIVE', 'ED60 0005'],
  [' MOV R2,COUNT', 'E520 0200', 'ED20 0200'],
  [' MOV COUNT,R2', 'E620 0200'],
  [' MOV R2,[ COUNT + 1 ]', 'E520 0201'],
  [' MOV R2,[R3]', 'FD23'],
  [' MOV (R3),R2', 'FE23'],
  [' MOV R2,COUNT(R3)', 'E523 0200'],
  [' MOV R2,[COUNT+R3]', 'E523 0200'],
  [' MOV R2,[R3-2]', 'E523 FFFE'],
  [' MOV R2,@COUNT', 'E528 0200'],
  [' MOVE.W #5,R2', 'ED20 0005'],
  [' MOV R2,#10', 'ED20 000A', 'ED20 0010'],
  [' MOV R2,#$10 // sixteen', 'ED20 0010'],
  [" MOV R2,#'A'", 'ED20 0041'],
  [' MOV R2,#COUNT', 'ED20 0200'],
  [' LDR R2,[R3,#4]', 'E523 0004'],
  [' LDR R2,=COUNT', 'ED20 0200'],
  [' STR R2,[R3]', 'FE23'],
  [' ST R2,COUNT', 'E620 0200'],
  [' LEA R2,COUNT', 'ED20 0200'],
  ['MOV R2,5', 'ED20 0005'],
  ['GO: MOV R2,5 ; five', 'ED20 0005'],
  [' ADD,R2 1', 'E820 0001'],
  [' ADD,2 COUNT', 'E020 0200'],
  [' ADD R2,R3 and so on', '6823'],
  [' ADD COUNT,R2', 'C020 0200'],
  [' SUB R2,0FFh', 'E920 00FF'],
  [' OR R2,%1010', 'EB20 000A'],
  [' EOR R2,R3', '6C23'],
  [' AND R2,$FF', 'EA20 FF00'],
  [' AND R2,FIVE+2', 'EA20 FFF8'],
  [' INC R2 twice', '602F'],
  [' INC COUNT', '80F0 0200'],
  [' INC SUM', '80F0 0201'],
  [' INC (R3)', '98F3'],
  [' DEC R2', '612F'],
  [' CLR R2', '6C22'],
  [' NEG R2', '6F22'],
  [' NOT R2,R3', '0D23'],
  [' SHL R2', '2D21'],
  [' LSR R2,#10', '292A'],
  [' ASR R2,3', '2B23'],
  [' JMP COUNT', 'E700 0200'],
  ['JMP COUNT', 'E700 0200'],
  [' JMP [COUNT]', 'E708 0200'],
  [' JMP (R3)', 'FF03'],
  [' JMP *', 'E700 0100'],
  [' JSR COUNT', 'E7F0 0200'],
  [' JSR R5,COUNT', 'E750 0200'],
  [' RET', 'FF0F'],
  [' BLM,R8 WORK\nWORK NOP\nINNER RTS to the caller', 'E780 0102 6600 FF08'],
  [' RTI', '2500'],
  [' HALT', '0000'],
  [' JNZ R2,COUNT', '7D22 0200'],
  [' JZ R2,COUNT', '7D22 0104 E700 0200'],
  [' DJNZ R2,COUNT', '712F 0200'],
  [' PUSH R2', '611F F620'],
  [' POP R2', 'F520 601F'],
  ['N DW 1, 10h', '0001 0010'],
  [' .word 7', '0007'],
  ['.word 7', '0007'],
  ['N DC.W 7', '0007'],
  ['N DW 2 DUP(7)', '0007 0007'],
  ['N DB 0', '0000'],
  ['N DB "abc"', '6162 6320'],
  ['N DB "abc",0', '6162 6300'],
  ['N DB "a",13,10,"b",0', '610D 0A62 0000'],
  [' .asciz "hi\\n"', '6869 0D0A 0000'],
  [' DS 2\n NOP', '0000 0000 6600'],
  [' .org $101\n NOP', '0000 6600'],
  ['N = 7\n DFC N', '0007'],
  [' .equ N,7\n IFDEF N\n DFC N\n ENDIF', '0007'],
  ['#define N 7\n IFDEF N\n DFC N\n ENDIF', '0007'],
  [' LDI,R2 $10', 'ED20 0010'],
  [' LDI,R2 10h', 'ED20 0010'],
  [' LDI,R2 FFh', 'ED20 00FF'],
  [' LDI,R2 1010b+17q', 'ED20 0019'],
  [" LDI,R2 X'1F'", 'ED20 001F'],
  [' LDI,R2 #-1', 'ED20 FFFF'],
  [' LDM,R2 #FIVE', 'ED20 0005'],
  [' LDM,R2 =5', 'ED20 0005'],
  [' LDM,R2 [COUNT] the count', 'E520 0200'],
  [' LDM,R2* [COUNT]', 'E528 0200'],
  [' LDM,R2 *COUNT', 'E528 0200'],
  [' STM,R2 [R3]', 'FE23'],
  [' LDM,R2 R3', 'FD23', '6D23'],
  [' LDI,R2 R3', '6D23'],
  [' ADI,R2 R3', '6823'],
  [' ADR,R2 1', 'E820 0001'],
  [' ADR,R2,COUNT', 'E020 0200'],
  [' XOR R2,100', 'EC20 0064'],
  [' ADR,R2 R3', '6823'],
  [' LLS,R2 3', '2D23'],
  [' CRMB,R2 [COUNT],SUM,SUM', 'C720 0200 0201 0201'],
  [' BRU R3', 'FF03'],
  [' BRX,COUNT', 'E700 0200'],
  [' DFC "$10",$10', '2431 3020 0010'],
  ['// a note\n NOP', '6600'],
  ['  /* a note */\n NOP', '6600'],
  ['# a note\n NOP', '6600'],
  ['GO: // a note\n NOP', '6600'],
  [' LDI,R2 5// a note', 'ED20 0005'],
  [' HLT// a note', '0000'],
];

/** A line, the words that it has always given, and those after its fix. */
const WARNINGS = [
  [' LDM,R2 5', 'E520 0005', 'ED20 0005'],
  [' ADM,R2 #1', 'E020 0001', 'E820 0001'],
  [' SUM,R2 "0"', 'E120 0030', 'E920 0030'],
  [' CRMB,R2 5,SUM,SUM', 'C720 0005 0201 0201'],
  [' ADR,R2,1', '6821', 'E820 0001'],
  [' LDM,R2 (R3)', 'E520 0003', 'FD23'],
  [' STM,R2 COUNT+R3', 'E620 0203', 'E623 0200'],
  [' DFC "hi\\n",0', '6869 5C6E 0000', '6869 0D0A 0000'],
  [' LDI,R2 "\\n"', 'ED20 5C6E', 'ED20 000A'],
  [' NOP\nRET', '6600', '6600 FF0F'],
];

/** These have no one answer, so the message shows the idiom. */
const ADVICE = [
  [' CMP R2,5', /no condition flags.*CRMB,R2 LIMIT,EQUAL,LESS/],
  [' BEQ COUNT', /no condition flags.*TRRB,R2,R2 \$\+4/],
  [' JNZ COUNT', /TRRB,R2,R2 LOOP branches if R2 is not zero/],
  [' LDA COUNT', /no accumulator.*LDM,R2 COUNT/],
  [' DEC COUNT', /ADMM,R2 COUNT/],
  [' MOV COUNT,5', /STM,R2 COUNT/],
  [' MOV R2,COUNT + 1', /For example/],
  [' MOV R2,[R9+1]', /For example/],
  [' ADD R2,R3,R4', /ADR,R2,R3/],
  [' AND R2,R3', /ETR,R2,R4/],
  [' CRMB,R2 R3,SUM,SUM', /STM,R3 VALUE/],
  [' CRMB,R2 #-1,SUM,SUM', /VALUE DFC -1/],
  [' INT 21h', /not a number/],
  [' MUL R2,R3', /MPR/],
  [' .text', /no sections/],
];

function applied(source, { line }, { start, end, text }) {
  const lines = source.split('\n');
  lines[line] = lines[line].slice(0, start) + text + lines[line].slice(end);
  return lines.join('\n');
}

function onlyDiagnosticOf(source, severity) {
  const { diagnostics } = assembleText(source);
  assert.deepEqual(
    diagnostics.map((each) => each.severity),
    [severity],
    diagnostics.map((each) => each.message).join('\n'),
  );
  return diagnostics[0];
}

const wordsAfterFixes = (source, diagnostic) =>
  diagnostic.fixes.map((fix) => wordsOf(applied(source, diagnostic, fix)));

describe('habits from other machines', () => {
  const scratch = useScratch();

  for (const [line, ...expected] of ERRORS) {
    it(`${JSON.stringify(line)} is an error that says what to write`, () => {
      const error = onlyDiagnosticOf(line + NAMES, 'error');
      assert.deepEqual(wordsAfterFixes(line + NAMES, error), expected, error.message);
      for (const { title } of error.fixes) assert.ok(error.message.includes(title.replace('Change to ', '')));
    });
  }

  for (const [line, before, ...expected] of WARNINGS) {
    it(`${JSON.stringify(line)} assembles as it did, with a warning`, () => {
      const warning = onlyDiagnosticOf(line + NAMES, 'warning');
      assert.equal(warning.code, 'foreignHabit');
      assert.deepEqual(
        [...assembleText(line + NAMES).words.subarray(0x100)],
        before.split(' ').map((word) => parseInt(word, 16)),
      );
      assert.deepEqual(wordsAfterFixes(line + NAMES, warning), expected);
    });
  }

  for (const [line, message] of ADVICE) {
    it(`${JSON.stringify(line)} gets an example and no fix`, () => {
      const error = onlyDiagnosticOf(line + NAMES, 'error');
      assert.match(error.message, message);
      assert.deepEqual(error.fixes ?? [], []);
    });
  }

  it('leave alone what is right here', () => {
    assert.equal(wordsOf('MOV MACRO A,B\n TRR,A,B\n ENDM\n MOV R2,R3'), '6D23');
    assert.equal(wordsOf('FFh EQU 1\nADD LDI,R2 FFh // fine\nRET\n BRU RET'), 'ED20 0001 E700 0102');
    assert.equal(
      wordsOf(' LDM,R2 #0005\n LDM,R2 #2D\n LDM,R2 5,R3\n ADR,2,1\n LDI,R2 #10'),
      'E520 0005 E520 002D E523 0005 6821 ED20 0010',
    );
    assert.match(
      assembleText(' MOV R2,R3\nMOV MACRO A,B\n ENDM').diagnostics[0].message,
      /^MOV is not an operation\./,
    );
    assert.match(assembleText('  STOP HLT').diagnostics[0].message, /A label starts in column 1/);
    assert.match(assembleText('SUB LDQ,R2 5').diagnostics[0].message, /^LDQ is not an operation\. Did you/);
  });

  it('keep the label and the comment in their columns', () => {
    const source = 'START   MOV     R2,5            // five';
    const [error] = assembleText(source).diagnostics;
    assert.equal(applied(source, error, error.fixes[0]), 'START   LDI,R2  5               ; five');
  });

  it('are explained inside a macro, and do not hide a label that is defined twice', () => {
    const inMacro = assembleText('M MACRO REG\n INC REG\n ENDM\n M R2').diagnostics;
    assert.deepEqual(
      inMacro.map(({ fixes }) => fixes[0].title),
      ['Change to ABR,REG,15'],
    );
    assert.deepEqual(
      assembleText('A NOP\nA JMP A').diagnostics.map(({ message }) => message.split(' is ')[0]),
      ['A', 'JMP'],
    );
  });

  it('include a file whose name lacks its quotes, so that this is the only error', () => {
    for (const line of [' INCLUDE lib/five.mcasm', ' INCLUDE <lib/five.mcasm>']) {
      const files = { 'main.mcasm': `${line}\n DFC FIVE`, 'lib/five.mcasm': 'FIVE EQU 5' };
      const { diagnostics } = assembleFiles(files);
      assert.equal(diagnostics.length, 1);
      assert.equal(applied(line, diagnostics[0], diagnostics[0].fixes[0]), ' INCLUDE "lib/five.mcasm"');
    }
    assert.match(assembleText('#include "a.mcasm"').diagnostics[0].message, /Write INCLUDE "a.mcasm"/);
  });

  it('give code that runs as it would have elsewhere', () => {
    let source = [
      ' LEA R1,TOP\n MOV R2,0\n MOV R3,4\nAGAIN ADD R2,R3\n DEC R3\n JZ R3,DONE\n JMP AGAIN',
      'DONE PUSH R2\n JSR WIPE\n POP R4\n AND R4,%1000\n HALT\nWIPE CLR R2\n RET\n DS 4\nTOP',
    ].join('\n');
    for (const error of assembleText(source).diagnostics.toReversed())
      source = applied(source, error, error.fixes[0]);
    const machine = new TestMachine(source).runToHalt();
    // 4 + 3 + 2 + 1 is binary 1010.
    assert.deepEqual([1, 2, 4].map(machine.register), [machine.at('TOP'), 0, 8]);
  });

  it('are explained by the command', () => {
    const source = ' INCLUDE "library.mcasm"\nGO STACK\n PRINT "a\\nb"\n JMP GO';
    const { stderr, status } = modcomp(['run', scratch('habits.mcasm', source)]);
    assert.equal(status, 1);
    assert.match(stderr, /:3:8: warning: .*Write PRINT "a" and then CALL NEWLINE and then PRINT "b"\./);
    assert.match(stderr, /:4:2: error: JMP is not an operation here\. Write BRU GO\./);
  });

  it('are not found in the examples, the library and the executive', () => {
    for (const folder of ['examples', 'software/library', 'software/executive'])
      for (const file of fs
        .readdirSync(folder, { recursive: true })
        .filter((name) => name.endsWith('.mcasm'))) {
        const { diagnostics } = assembleText(fs.readFileSync(`${folder}/${file}`, 'utf8'));
        assert.deepEqual(
          diagnostics.filter(({ code }) => code === 'foreignHabit'),
          [],
          file,
        );
      }
  });

  it('have messages and fixes that lie within their line, whatever the operands', () => {
    const names = [...FOREIGN_INSTRUCTIONS, ...FOREIGN_DIRECTIVES].flatMap((habit) => habit.names.split(' '));
    const pieces = 'R2|R9|COUNT|5|$|#|%|h|[|]|(|)|"|\\n|,|,| | |+|*|@|=|//|;|.'.split('|');
    const mnemonics = fc.constantFrom(...names, 'LDM,R2', 'ADR,', 'BRU', 'DFC', 'HLT', '');
    const staysInside = (margin, mnemonic, parts) => {
      const line = `${margin}${mnemonic} ${parts.join('')}`;
      for (const diagnostic of assembleText(line + NAMES).diagnostics.filter((each) => each.line === 0)) {
        assert.doesNotMatch(diagnostic.message, /undefined|NaN/);
        for (const { start, end } of [diagnostic, ...(diagnostic.fixes ?? [])])
          assert.ok(start >= 0 && start <= end && end <= line.length);
      }
    };
    const operands = fc.array(fc.constantFrom(...pieces), { maxLength: 8 });
    fc.assert(fc.property(fc.constantFrom('', ' ', 'L '), mnemonics, operands, staysInside), {
      seed: 1972,
      numRuns: 3000,
    });
  });
});
