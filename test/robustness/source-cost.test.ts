// The cost of a source is judged by the work that the assembler counts, and never by the clock.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { errorsOf } from '../../core';
import { assembleWithin } from '../../core/assembler/assembler';
import { Budget, MAX_WORK } from '../../core/assembler/budget';
import { machineWarnings } from '../../core/assembler/warnings';
import { configure } from '../../core/system/configuration';
import { wordsOf } from '../support/assembly';
import { EXPLOSIVE_SOURCES, LINEAR_SOURCES } from './costly-sources';
import { evenly, fuzz } from './fuzz';

function assembled(...texts) {
  const build = { modules: texts.map((text, n) => ({ path: `module${n}`, text })) };
  const budget = new Budget(build);
  const program = assembleWithin(build, budget);
  const { work } = budget;
  machineWarnings(program, configure());
  return { program, work, messages: errorsOf(program).map(({ message }) => message) };
}

/** Doubling a count again adds twice the work that the last doubling added, or four times if the work is quadratic. */
function growthOf(sourceFor, count) {
  const [once, twice, fourTimes] = [1, 2, 4].map((factor) => assembled(sourceFor(factor * count)).work);
  return (fourTimes - twice) / Math.max(twice - once, 1);
}

describe('the cost of a source', function () {
  this.timeout(120_000);

  describe('grows in proportion to the number of', () => {
    for (const [title, sourceFor] of Object.entries(LINEAR_SOURCES))
      it(title, () => assert.ok(growthOf(sourceFor, 120) < 2.5));
  });

  it('shows its growth where that is quadratic', () =>
    assert.ok(growthOf(EXPLOSIVE_SOURCES['branches of one IF'], 120) > 3));

  describe('ends in a refusal for too many', () => {
    const sources = { ...LINEAR_SOURCES, ...EXPLOSIVE_SOURCES };
    for (const title of [
      'many parameters',
      'parameters of one macro',
      'a long text, passed on',
      'a long name in many errors',
      'an argument passed on for ever',
      'branches of one IF',
      'targets of one jump',
      'attached devices',
    ]) {
      it(title, () => assert.match(assembled(sources[title](20_000)).messages.join(), /takes too much work/));
    }
  });

  it('is limited for all the modules of a program together', () => {
    const blankLines = ` REPT 250\n${'\n'.repeat(1000)} ENDR`;
    assert.deepEqual(assembled(blankLines).messages, []);
    assert.deepEqual(assembled(blankLines, blankLines).messages, [
      'This program expands to more than 400000 lines.',
    ]);
  });

  it('is limited before the source is parsed', () => {
    assert.match(assembled(` DFC 1${',1'.repeat(300_001)}`).messages[0], /at most 300000 commas/);
    assert.match(assembled(` DFC ${'-'.repeat(1_000_001)}`).messages[0], /at most 1000000 operators/);
    assert.deepEqual(assembled(`*${'-,'.repeat(1_000_001)}\n NOP ;${'-,'.repeat(1_000_001)}`).messages, []);
    const comment = '*'.repeat(7 * 2 ** 20);
    assert.match(assembled(comment, comment).messages[0], /at most 12582912 characters in all/);
  });

  it('is not spent on further files after very many syntax errors', () =>
    assert.match(assembled(` DFC }${',}'.repeat(20_000)}`, ' NOP').messages.at(-1), /This file is not read/));

  it('leaves room to fill memory by a macro, in a module that is laid out four times', () => {
    const table =
      'M MACRO A,B=2,C=3\n.L DFC A+B*C\n ENDM\n COMMON C\n ENDC\n REPT N\n M $&7\n ENDR\nN EQU 65000';
    const { messages, program } = assembled(table);
    assert.deepEqual([messages, program.words[0x105]], [[], 11]);
  });

  it('is small for a test whose argument doubles at each call', () =>
    assert.deepEqual(assembled(EXPLOSIVE_SOURCES['a doubling argument in a test'](60)).messages, []));

  it('allows for a number of any length', () => {
    assert.match(assembled(EXPLOSIVE_SOURCES['a long number'](60_000)).messages[0], /is not a number/);
    // 1 + 2^-22 is halfway between 1 and the next float.
    const [tie, below] = [
      `1.0000002384185791015625${'0'.repeat(900)}`,
      `1.0000002384185791015624${'9'.repeat(900)}`,
    ];
    assert.equal(wordsOf(` DFF ${tie},${below}`), '4060 0001 4060 0000');
  });

  it('ends in errors when two modules offer thousands of the same names', () => {
    const names = Array.from({ length: 5100 }, (_, n) => ` INT A${n}\nA${n}\n`).join('');
    assert.match(assembled(names, names).messages.join(), /Assembly stops here/);
  });

  describe('of random lines', () => {
    const line = fc.noBias(
      fc.constantFrom(
        ...[
          ' NOP',
          ' DFC A,"TEXT"',
          ' RES 2,1',
          ' DFF 1.5',
          ' ORG 9',
          '.L DFC .L',
          'V SET V+1',
          'A# EQU A',
          'L# BRU L#',
        ],
        ...[
          ' M',
          ' M V,2',
          'N# MACRO P\n ENDM',
          ' IF V\n ELSEIF 1\n ELSE\n ENDIF',
          ' INT A',
          ' EXT E#',
          ' COMMON C#\n ENDC',
        ],
        ...[
          ' KEYS "AB"',
          ' SIGNAL 1ms,"power",,0',
          ' MACHINE "memory=8K"',
          ' EXPECT R2 == V\n NOP',
          ' ATTACH "tape"',
        ],
        ...[' DFC UNKNOWN', ' oops', ' INCLUDE "gone"', ' END', ' EXITM'],
      ),
    );
    const copies = (body, count) =>
      Array.from({ length: count }, (_, n) => body.replaceAll('#', n)).join('\n');
    const WAYS_TO_REPEAT = [
      copies,
      (body, count) => ` REPT ${count}\n${copies(body, 1)}\n ENDR`,
      (body, count) => `B MACRO\n${copies(body, 1)}\n ENDM\n${' B\n'.repeat(count)}`,
      (body, count) => `I SET ${count}\nTOP ANOP\n${copies(body, 1)}\nI SET I-1\n AIF I,TOP`,
    ];
    const sources = fc
      .tuple(fc.array(line, { minLength: 1, maxLength: 4 }), fc.constantFrom(...WAYS_TO_REPEAT))
      .map(([lines, repeat]) => ({ body: lines.join('\n'), repeat }));
    const sourceOf = ({ body, repeat }, count) =>
      `A EQU 1\nV SET 0\nM MACRO P=1,Q=P\n DFC P+Q\n ENDM\n${repeat(body, count)}`;

    fuzz(
      'grows in proportion to their repetitions',
      { runs: 150, outcomes: ['measured'] },
      fc.tuple(sources, evenly(80)),
      ([source, extra]) => {
        const growth = growthOf((count) => sourceOf(source, count), 20 + extra);
        assert.ok(growth < 2.5, `The work grows ${growth} times as fast.`);
        return 'measured';
      },
    );

    const counts = fc.noBias(fc.constantFrom(1, 300, 65_535));
    fuzz(
      'stays within the limit at any count',
      { runs: 10, outcomes: ['assembled', 'refused'] },
      fc.tuple(sources, counts, counts),
      ([{ body }, inner, outer]) => {
        const repeat = WAYS_TO_REPEAT[1];
        const { work, messages } = assembled(sourceOf({ body: repeat(body, inner), repeat }, outer));
        // The step that passes the limit is counted before it is refused.
        assert.ok(work < 1.01 * MAX_WORK);
        return messages.length > 0 ? 'refused' : 'assembled';
      },
    );
  });
});
