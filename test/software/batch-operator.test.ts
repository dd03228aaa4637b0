// The batch system's console: jobs that are typed, and the operator's commands.
import assert from 'node:assert/strict';
import { assembleSystem } from '../../host/batch/system';
import { readProgram } from '../../host/program-file';
import { compiled, program, useBatch } from '../support/batch';
import { cards } from '../support/fortran';

const HELLO = program('HELLO', ' MESSAGE 6,"HELLO"\n EXIT');
const SPIN = program('SPIN', 'A BRU A');
/** It has 4,096 words. */
const waiting = (name) => program(name, 'A DELAY 1000\n BRU A\n RES 4096-($-A)');
const untimed = (lines) => lines.map((line) => line.replace(/^\d\d:\d\d:\d\d /, ''));

describe("the batch system's console", () => {
  const { boot, scratch } = useBatch();
  const attend = (deck, files, options = {}) => {
    const batch = boot(deck, { files: [HELLO, SPIN, ...files], attended: true, ...options });
    return { ...batch, greeting: batch.run(10).console };
  };

  it('takes jobs once the cards have run out, until $$', () => {
    const { greeting, type } = attend([], []);
    assert.deepEqual(greeting, ['READY']);
    const { status, printed, console } = type(['$EXECUTE HELLO', '$frob', '$EXECUTE HELLO', '$$'], 60);
    assert.deepEqual([status, printed], ['failed', ['HELLO']]);
    assert.deepEqual(untimed(console), [
      'HELLO HAS ENDED',
      'JOB FAILED: BAD CARD: NO SUCH COMMAND',
      'PASSED OVER: $EXECUTE HELLO',
      'END OF JOB',
    ]);
  });

  it('gives a program typed data, in which two strokes stand for one', () => {
    const copy = program('COPY', ' READ 5,B,4\n WRITE 6,B,4\n EXIT\nB DFC 0,0');
    assert.deepEqual(attend([], [copy]).type(['$EXECUTE COPY', '//AB']).printed, ['/AB']);
  });

  it('types the listing if the printer is not there', () => {
    const { machine, type } = attend([], []);
    machine.apply({ kind: 'device', drive: 'printer', condition: 'offline' });
    assert.deepEqual(untimed(type(['$EXECUTE HELLO']).console), [
      '$EXECUTE HELLO',
      'HELLO',
      'HELLO HAS ENDED',
    ]);
  });

  it('aborts the job, and the next runs', () => {
    const { type } = attend(['$EXECUTE SPIN', '$EXECUTE SPIN', '$JOB', '$EXECUTE HELLO'], []);
    assert.deepEqual(type(['WHAT']).console, ['NOTHING IS READING THE CONSOLE. COMMANDS BEGIN WITH /']);
    const { failures, printed } = type(['/abort job']);
    assert.deepEqual([failures, printed], [['SPIN: ABORTED BY THE OPERATOR'], ['HELLO']]);
    assert.deepEqual(type(['/ABORT JOB']).console, ['IT IS NOT RUNNING']);
  });

  it('obeys no more cards of a job that is aborted between its steps', () => {
    const { failures, console } = attend([], []).type(['$JOB', '/ABORT JOB', '$DELETE HELLO']);
    assert.deepEqual(failures, ['ABORTED BY THE OPERATOR']);
    assert.equal(untimed(console).at(-1), 'PASSED OVER: $DELETE HELLO');
  });

  it('loads tasks from the top of memory beside a job, and uses their room again', () => {
    const large = program('LARGE', 'A EXIT\n RES #C000-2-4096-($-A)');
    const { type } = attend(['$JOB A,999', '$EXECUTE SPIN'], [...['A', 'B', 'C', 'D'].map(waiting), large]);
    assert.deepEqual(
      type(['/LOAD A', '/LOAD A', '/LOAD B,7', '/LOAD LARGE', '/LOAD C', '/LOAD D'], 40).console,
      [
        'LOADED AT #EFFE',
        'A TASK HAS THAT NAME ALREADY',
        'LOADED AT #DFFE',
        'LARGE: TOO LARGE FOR THE FREE MEMORY',
        'LOADED AT #CFFE',
        'THREE LOADED TASKS ARE RUNNING ALREADY',
      ],
    );
    assert.deepEqual(type(['/ABORT C', '/TASKS', '/LOAD D'], 40).console, [
      'ABORTED',
      'C            230  ABORTED: KILLED AT #D001',
      'B            7    DELAYED',
      'A            230  DELAYED',
      'JOB          250  READY',
      'OPERATOR     200  READY',
      'MONITOR      220  WAITING',
      'FILES        210  WAITING',
      'LOADED AT #CFFE',
    ]);
    assert.match(type(['/ABORT JOB', '$JOB', '$EXECUTE LARGE'], 40).failures[1], /^LARGE: TOO LARGE/);
    const { status, failures } = type(['/ABORT B', '/ABORT D', '$JOB', '$EXECUTE LARGE', '$$'], 40);
    assert.deepEqual([status, failures], ['limit', []], 'task A keeps the machine from halting');
  });

  it('loads FORTRAN, whose units 5 and 6 are then the console', () => {
    const source = 'READ (5,*) I\nI = 2 * I\nWRITE (6,10) I\n10 FORMAT (I4)\nEND';
    const { run, type } = attend(['$INCLUDE P', '$SAVE TWICE', '$EXECUTE SPIN'], [compiled('P', source)]);
    run(100);
    assert.equal(type(['/LOAD TWICE', '21'], 30).console.at(-1), ' 42');
  });

  it("starts and aborts a system's own tasks, by name or by address", () => {
    const source = ` INCLUDE "batch/batch.mcasm"
TTY FILE DV$CONSOLE
BELL TASK 5,EX$DORMANT
 MESSAGE TTY,"RING"
 DELAY 9999
 EXIT
 NAMETASK BELL,"BELL"
 ENDBATCH`;
    const system = assembleSystem(scratch('system.mcasm', source));
    const address = `#${system.assembly.program.symbols.get('BELL').value.toString(16)}`;
    const { console } = attend([], [], { system }).type(['/START BELL', '/START BELL', `/ABORT ${address}`]);
    assert.deepEqual(console, ['RING', 'STARTED', 'IT IS RUNNING ALREADY', 'ABORTED']);
  });

  it('lets a foreground task in FORTRAN use named files', () => {
    const body = `
      SUBROUTINE BODY
      DEFINE FILE 8(200,1,U,NEXT)
      WRITE (7,10) 11, 22
      WRITE (8'200) 33
      BACKSPACE 7
      READ (7,10) I
      READ (8'200) J
      WRITE (6,20) I, J
   10 FORMAT (I2)
   20 FORMAT (2I3)
      END`;
    const source = ` INCLUDE "executive/executive.mcasm"
 INCLUDE "files/files.mcasm"
 INCLUDE "fortran/tasks.mcasm"
TTY FILE DV$CONSOLE
DISC FILE DV$DISC
VOLUME FILESYSTEM DISC,20
LINES FILE VOLUME
TABLE FILE VOLUME
 UNITS TTY
 UNIT 7,LINES
 UNIT 8,TABLE
 ENDUNITS
OPENER TASK 1
 OPEN LINES,NAMES,2,IO$NEW+IO$TEXT
 OPEN TABLE,NAMES+1,2,IO$NEW+IO$DIRECT
 ACTIVATE WORKER
 EXIT
NAMES DFC "AABB"
WORKER FORTRAN BODY,2,EX$DORMANT
 ENDSYSTEM`;
    const others = [scratch('body.mcfor', cards(body))];
    const system = readProgram(scratch('system.mcasm', source), { others });
    assert.deepEqual(attend([], [], { system }).greeting, ['22 33']);
  });

  it('refuses what it cannot do', () => {
    const REFUSALS = {
      '/': 'THE COMMANDS ARE /TASKS, /START, /ABORT AND /LOAD',
      '/START': 'AN OPERAND IS MISSING',
      '/ABORT A,B': 'TOO MANY OPERANDS',
      '/ABORT NOBODY': 'NO SUCH TASK',
      '/ABORT 5': 'NO SUCH TASK',
      '/ABORT MONITOR': 'THAT TASK IS PART OF THE SYSTEM',
      '/START JOB': 'ONLY /LOAD OR A JOB STARTS A PROGRAM',
      '/LOAD SPIN,256': 'A PRIORITY IS A NUMBER FROM 0 TO 255',
      '/LOAD ABSENT': 'ABSENT: NO SUCH FILE',
      '/LOAD JOB': 'A TASK HAS THAT NAME ALREADY',
    };
    assert.deepEqual(attend([], []).type(Object.keys(REFUSALS), 80).console, Object.values(REFUSALS));
  });
});
