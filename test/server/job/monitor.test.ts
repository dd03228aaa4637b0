// The editor's rules against the monitor itself: a job has an error in the editor just if it fails on the machine.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { COMMANDS, DEVICES } from '../../../server/job/commands';
import { diagnosticsOf } from '../../../server/job/diagnostics';
import { InlineAssembler } from '../../../server/job/inline-assembly';
import { program, useBatch } from '../../support/batch';

const MODULE = ['$ASSEMBLE', 'START REX,0', ' END START'];

/** Each is the cards of one job, on a disc that has the program QUIT. */
const GOOD = [
  ['$JOB'],
  ['$job a,1,30000'],
  ['$JOB ,,5'],
  ['$JOB,A*B?,+5,#10 a comment, with, commas, galore'],
  ['$JOB\tTWELVELETTER,  7'],
  ['$JOB'.padEnd(72) + 'A,B,C,D1'],
  ['$JOB', '', '$* any, thing, at, all, here', ''],
  ['$JOB', '$ASSIGN 12,A.$-9,direct', '$ASSIGN #C,PRINTER,', '$EXECUTE QUIT', 'data'],
  ['$JOB', '$EDIT NEW', 'INSERT', 'A LINE', '$EDIT NEW,NONE', '$DELETE NEW'],
  ['$JOB', ...MODULE, ' INT A', 'A DFC 1', ' END', '* the last', '', '$SAVE KEPT'],
  ['$JOB', '$ASSEMBLE CARDS', ' IF 0', ' INCLUDE "X"', ' ENDIF', ' EXT ELSEWHERE', ' DFC ELSEWHERE'],
];

const BAD = [
  ['$JOB THIRTEENLETTE'],
  ['$JOB A,0'],
  ['$JOB A,30001'],
  ['$JOB A,1,-1'],
  ['$JOB A,1X'],
  ['$JOB A,1,1,'],
  ...['$ EXECUTE QUIT', '$EXECUTES', '$', 'data', ' $EXECUTE QUIT', '$FORTRAN', '$ASSEMBLE'].map((card) => [
    '$JOB',
    card,
  ]),
  ...['1', '0,A', '13,A', ',A', '1,', '1 A', '1,A,TXT'].map((operands) => ['$JOB', `$ASSIGN ${operands}`]),
  ...['', 'A,', 'A,B,C', 'A_B', 'NONE', 'A,PRINTER'].map((operands) => ['$JOB', `$EDIT ${operands}`]),
  ...['$INCLUDE', '$INCLUDE CARDS', '$EXECUTE NONE', '$EXECUTE', '$SAVE A', '$DELETE'].map((card) => [
    '$JOB',
    card,
  ]),
  ['$JOB', '$ASSIGN 1,A_B', '$EXECUTE QUIT'],
  ['$JOB', '$EXECUTE QUIT', '$* a comment', 'data'],
  ['$JOB', ...MODULE, '$SAVE KEPT', 'data'],
  ['$JOB', ...MODULE, '$SAVE CONSOLE'],
  ...[
    [' LDI,R16 1'],
    [' BRU NOWHERE'],
    [' REPT 2', ' NOP', ' ENDR'],
    ['M MACRO', ' ENDM'],
    [' INCLUDE "library.mcasm"'],
  ].map((lines) => ['$JOB', '$ASSEMBLE', ...lines, ' END']),
];

const hasErrors = (cards) =>
  diagnosticsOf({ path: 'deck', text: cards.join('\n') }, new InlineAssembler()).some(
    ({ severity }) => severity === 'error',
  );

describe("a deck's diagnostics and the monitor", function () {
  this.timeout(300_000);
  const { boot } = useBatch();

  /** The log of each job. */
  function logsOf(jobs) {
    const { printer } = boot(jobs.flat(), { files: [program('QUIT', 'START EXIT')] }).run(10_000);
    const logs = printer.split('END OF JOB').slice(0, -1);
    assert.equal(logs.length, jobs.length);
    return logs;
  }

  it('both accept good jobs', () => {
    assert.deepEqual(GOOD.filter(hasErrors), []);
    assert.deepEqual(
      logsOf(GOOD).filter((log) => log.includes('JOB FAILED')),
      [],
    );
  });

  it('both refuse bad jobs', () => {
    assert.deepEqual(
      BAD.filter((cards) => !hasErrors(cards)),
      [],
    );
    assert.deepEqual(
      logsOf(BAD).filter((log) => !log.includes('JOB FAILED')),
      [],
    );
  });

  it('know the same commands and devices', () => {
    const entries = (file, pattern) =>
      Array.from(
        fs.readFileSync(`software/batch/${file}.mcasm`, 'utf8').matchAll(pattern),
        (match) => match[1],
      ).sort();
    assert.deepEqual(COMMANDS.map(({ verb }) => verb).sort(), entries('cards', /M\$ENTRY M\$DO\w+,"(\w+)"/g));
    assert.deepEqual([...DEVICES.keys()].sort(), entries('devices', /M\$ENTRY \S+,"(\w+)"/g));
  });
});
