import assert from 'node:assert/strict';
import fs from 'node:fs';
import { CoverageMeter } from '../../core/analysis/coverage';
import { debugInfoOf } from '../../core/assembler/debug';
import { Machine } from '../../core';
import { readProgram } from '../../host/program-file';
import { PROFILE_EVENT } from '../../host/testing/messages';
import { modcomp } from '../support/command';
import { cards, useFortranDebugger } from '../support/fortran-debugging';

const ROOTS = cards(`DO 10 I=1,40
X=SQRT(FLOAT(I))
IF (I.EQ.7) Y=SQRT(X)
IF (I.GT.40) GO TO 20
   10 CALL KEEP(X)
STOP
   20 STOP 1
END
SUBROUTINE KEEP(X)
LAST=X
END`);

describe('the profile and coverage of FORTRAN', () => {
  let client;
  useFortranDebugger((made) => (client = made));

  for (const profile of [true, 'sampled'])
    it(`gives each line the library's time for its own calls, with "profile": ${profile}`, async () => {
      let report;
      client.on(PROFILE_EVENT, ({ body }) => (report = body));
      await client.load(ROOTS, { profile });
      await client.go('configurationDone');
      const own = report.lines.filter(({ file }) => file === client.program);
      const lineAt = (number) => own.find(({ line }) => line === number);
      assert.deepEqual(
        [2, 3, 5, 10].map((line) => lineAt(line).count),
        [40, 40, 40, 40],
      );
      const routine = (wanted) => report.routines.find(({ name }) => name === wanted);
      assert.deepEqual(
        ['KEEP', 'R$SQRT'].map((name) => routine(name).calls),
        [40, 41],
      );
      // Line 2 has 40 of the 41 roots.
      const roots = routine('R$SQRT').total;
      assert.ok(lineAt(2).nanoseconds > 0.9 * roots && lineAt(3).nanoseconds < 0.2 * roots);
      assert.equal(
        own.reduce((sum, { nanoseconds }) => sum + nanoseconds, 0),
        routine('MAIN').total,
      );
      const [main] = report.levels[0].children;
      assert.deepEqual(main.children.map(({ name }) => name).sort(), [
        'F$START',
        'F$STOP',
        'KEEP',
        'R$FLOAT',
        'R$SQRT',
      ]);
    });

  it('is written by the command', () => {
    client.write(ROOTS);
    const [tree, tables] = [client.scratch('run.cpuprofile'), client.scratch('run.txt')];
    assert.equal(modcomp(['run', client.program, '--profile', tree, '--profile-report', tables]).status, 0);
    assert.match(fs.readFileSync(tables, 'utf8'), /Count {2}Line\n.* 40 {2}.*main\.for:2\n/);
    const frames = JSON.parse(fs.readFileSync(tree, 'utf8')).nodes.map(({ callFrame }) => callFrame);
    assert.equal(frames.find(({ functionName }) => functionName === 'KEEP').lineNumber, 8);
  });

  it('counts each statement', () => {
    client.write(ROOTS);
    const { program } = readProgram(client.program, { fortran: { optimize: false } }).assembly;
    const [machine, meter] = [new Machine(), new CoverageMeter(debugInfoOf(program))];
    machine.load(program.words, program.start);
    meter.watch(machine.computers[0]);
    machine.run();
    assert.deepEqual(
      meter.lines.filter(({ file }) => file === client.program).map(({ line, count }) => `${line}:${count}`),
      ['1:1', '2:40', '3:40', '4:40', '5:40', '6:1', '7:0', '9:40', '10:40', '11:40'],
    );
  });
});
