import assert from 'node:assert/strict';
import fs from 'node:fs';
import { assemble, formatDiagnostic } from '../../../core';
import { flowWarnings } from '../../../core/assembler/flow/flow-warnings';
import { planBuild } from '../../../host/build-plan';
import { readProgram } from '../../../host/program-file';
import { NO_PROJECT } from '../../../host/project';
import {
  NO_CIR,
  NO_ENTRY_WORD,
  NO_HALT,
  NO_STACK,
  SMALL_STACK,
  SOUND,
} from '../../support/mistaken-programs';

function warningsOf(text) {
  const program = assemble(planBuild([{ path: '/none/main.mcasm', text }], {}, undefined, NO_PROJECT).build);
  assert.deepEqual(program.diagnostics.map(formatDiagnostic), []);
  return flowWarnings(program);
}

/** Each warning as its code and the line that it marks. */
const marks = (text) =>
  warningsOf(text).map(({ code, line }) => `${code}: ${text.split('\n')[line].trim().replace(/\s+/g, ' ')}`);

function fixed(source) {
  const [{ line: own, fixes }] = warningsOf(source);
  const [{ line = own, start, end, text }] = fixes;
  const lines = source.split('\n');
  return lines.with(line, lines[line].slice(0, start) + text + lines[line].slice(end)).join('\n');
}

/** Lines are parted by `|`. The program includes the library, and starts at S. */
const program = (lines) => ` INCLUDE "library.mcasm"\n${lines.replaceAll('|', '\n')}\n END S`;
const withHandler = (handler, main = 'S SIE,6|W BRU W') =>
  program(` ORG #2D| DFC H| ORG #100|${main}|${handler}`);

describe('warnings from the flow of control', () => {
  const CASES = {
    'code that runs on': [
      [NO_HALT, 'runsOffEnd: CALL PUTINT'],
      [program('S LDI,2 1'), 'runsOffEnd: S LDI,2 1'],
      [program('S STACK| PRINT "x"'), 'runsOffEnd: PRINT "x"'],
      [program('S LDI,2 3|L SBRB,2,15 L'), 'runsOffEnd: L SBRB,2,15 L'],
      [program('S BLM,8 R|R NOP| BRX,8'), 'runsOffEnd: S BLM,8 R'],
      [withHandler('H CIR', 'S SIE,6'), 'runsOffEnd: S SIE,6'],
      [program('S STACK| CALL PUTINT|N DFC 1'), 'fallsIntoData: CALL PUTINT'],
      [program('S STACK| PRINT "x"|N DFC 1'), 'fallsIntoData: PRINT "x"'],
      [program('S BLM,8 R| DFC 1| HLT|R ABR,8,15| BRX,8')],
      [program('S BRU M|F HLT|M BLM,8 F')],
      [program('S BLM,8 A| BLM,8 B| HLT|A NOP|B BRX,8')],
      [' LDI,2 1\n SIE,6'],
    ],
    'empty entry words': [
      [NO_ENTRY_WORD, 'emptyEntry: SIE,6'],
      [program('S SIE,#C| HLT'), 'emptyEntry: S SIE,#C'],
      [program('S REX,1| HLT'), 'emptyEntry: S REX,1'],
      [withHandler('H CIR', 'S SIE,6| SIE,7| HLT'), 'emptyEntry: SIE,7'],
      [program('S LDI,2 "-"| SIE,6| HLT'), 'emptyEntry: SIE,6'],
      [program('S LDI,2 H| STM,2 #2D| SIE,6| HLT|H CIR')],
      [program('S LDI,2 H| STM,2 #21,3| SIE,6| HLT|H CIR')],
      [program('S LDI,2 H| LDI,3 #2D| STX,2,3| SIE,6| HLT|H CIR')],
      [program(' ORG #8A| DFC H| ORG #100|S SIE,#C| HLT|H CIR')],
      [' INT ON\nON SIE,6\n BRX,8\n END'],
    ],
    'levels that are never ended': [
      [NO_CIR, 'unendedLevel: BRU WAIT'],
      [withHandler('H NOP| BRX,15'), 'unendedLevel: BRX,15'],
      [withHandler('H TRRB,2,2 X| BRU* #2C|X CIR'), 'unendedLevel: BRU* #2C'],
      [withHandler('H TRRB,2,2 W| CIR'), 'unendedLevel: H TRRB,2,2 W'],
      [withHandler('H NOP| BRU H'), 'unendedLevel: H NOP'],
      [withHandler('H RIA,6| BRU W')],
      [withHandler('H HLT')],
      [withHandler('H BRU E', 'S SIE,6|W TRRB,2,2 W|E RIE,6| HLT')],
      [withHandler('H BRX,3|X CIR')],
      [withHandler('H BLM,8 R| HLT|R CIR')],
      [withHandler('H BRU* T,2|T DFC X|X CIR| ORG #2F| DFC X')],
    ],
    'the stack': [
      [NO_STACK, 'noStack: DONE CALL PUTINT'],
      [program('S PRINT "x"| CALL NEWLINE| HLT'), 'noStack: S PRINT "x"'],
      [program('S CALL PUTC| STACK| HLT'), 'noStack: S CALL PUTC'],
      [program('S CALL R| HLT|R ENTER| LEAVE'), 'noStack: R ENTER'],
      [program('S STACK| LDI,R1 3|L CALL PUTC| SBRB,R1,15 L| HLT'), 'noStack: L CALL PUTC'],
      [SMALL_STACK, 'stackOverrun: START STACK 20'],
      // A frame is 14 words and those asked for.
      [
        program('S STACK 33| CALL R| HLT|R ENTER 6| CALL Q| LEAVE 6|Q ENTER| LEAVE'),
        'stackOverrun: S STACK 33',
      ],
      [program('S STACK 34| CALL R| CALL R| HLT|R ENTER 6| CALL Q| LEAVE 6|Q ENTER| LEAVE')],
      [program('S LDI,R1 TOP| CALL PUTC| HLT| RES 99|TOP')],
      [program('S BLM,8 I| CALL PUTC| HLT|I STACK| BRX,8')],
      [program('S CALL SOFTMATH| HLT')],
      [' INCLUDE "library.mcasm"\nR ENTER\n CALL PUTC\n LEAVE\n END'],
    ],
  };
  for (const [name, cases] of Object.entries(CASES)) {
    it(name, () => {
      for (const [source, ...wanted] of cases) assert.deepEqual(marks(source), wanted, source);
    });
  }

  it('name the level, the entry word and the handler', () => {
    assert.match(
      warningsOf(NO_ENTRY_WORD)[0].message,
      /level 6 \(Real-time clock\).* word #2D is zero.* DFC TICK/,
    );
  });

  it('have fixes that give the sound program', () => {
    assert.deepEqual(marks(SOUND), []);
    assert.equal(fixed(NO_ENTRY_WORD), SOUND);
    const withoutHalt = (source) => source.replace('        HLT\n', '');
    assert.equal(fixed(withoutHalt(NO_ENTRY_WORD)), withoutHalt(SOUND));
    assert.equal(fixed(NO_CIR), SOUND);
    assert.equal(fixed(NO_STACK), SOUND.replace('STACK', 'STACK\n        NOP'));
    assert.equal(fixed(NO_HALT), NO_HALT.replace('PUTINT', 'PUTINT\n        HLT'));
  });

  it('do not fire on the shipped programs, their tests or the templates', () => {
    const files = ['software', 'media/templates']
      .flatMap((folder) => fs.readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`))
      .filter((file) =>
        /\.test\.mcasm$|templates.*mcasm$|\/(interrupts|memory|peripherals|processor|copy|debug)\.mcasm$/.test(
          file,
        ),
      )
      .filter((file) => !file.startsWith('software/executive'));
    assert.ok(files.length > 20);
    for (const file of files)
      assert.deepEqual(flowWarnings(readProgram(file).assembly.program).map(formatDiagnostic), [], file);
  });
});
