// Starting, stopping, errors and traps, on the bare machine and under the executive; and the library as modules.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { findOnDisk } from '../../host/build-plan';
import { namesOfferedBy, shippedSources } from '../../host/software';
import { modcomp, useScratch } from '../support/command';
import {
  array,
  assembled,
  double,
  error,
  hollerith,
  int,
  mainProgram,
  real,
  Routine,
  run,
  runSource,
  runTasks,
  text,
} from './fortran-io/program';

const zeroEnded = (value) => ({ ...text(value), data: ` DFC "${value}",0` });

const SMALL = { floatingPoint: false, multiplyDivide: false };

const SYSTEMS = {
  'the bare machine': (routine, keys?) => run(routine, { keys }),
  'a machine without arithmetic options': (routine, keys?) => run(routine, { keys, machine: SMALL }),
  'a task without arithmetic options': (routine, keys?) =>
    runTasks([routine], { keys, machine: SMALL, before: 'EX$SOFTMATH EQU 1' }),
  'a protected task': (routine, keys?) => runTasks([routine], { keys }),
  'an unprotected task': (routine, keys?) => runTasks([routine], { keys, isProtected: false }),
};

for (const [system, runOn] of Object.entries(SYSTEMS)) {
  describe(`FORTRAN on ${system}`, () => {
    it('reads, pauses and stops', () => {
      const [routine, value] = [new Routine(), real(0)];
      routine.write("(' X? ',$)").read('(F9.0)', [value]).write('(1X,F5.2)', [value]).call('F$PAUSE', 0);
      routine
        .call('F$PAUSE', routine.labelOf(zeroEnded('77')))
        .call('F$STOP', routine.labelOf(zeroEnded('END')));
      assert.equal(runOn(routine, '1.5\n\n\x04\n'), 'X?  1.50\nPAUSE\nPAUSE 77\nSTOP END\n');
    });

    it('makes an underflow zero, and keeps the other registers', () => {
      const [routine, results] = [new Routine(), double(1, 1, 1, 1)];
      const [tiny, huge, at] = [double(1e-60), double(-1e60), results].map((one) => routine.labelOf(one));
      const least = routine.labelOf(double(6e-78, 7e-78));
      const store = (first, n) => [0, 1, 2].map((word) => ` STM,R${first + word} ${at}+${3 * n + word}`);
      routine
        .statement(` LFM,R4 ${tiny}`, ` LFM,R8 ${huge}`, ' FMRD,R4,R4', ...store(4, 0), ...store(8, 1))
        .statement(` LFM,R12 ${tiny}`, ' LDI,R2 1', ` FDMD,R12 ${huge}-1,R2`, ...store(12, 2))
        .statement(` LFM,R8 ${least}`, ` FSMD,R8 ${least}+3`, ...store(8, 3))
        .write('(1X,4E9.1)', [results]);
      assert.equal(runOn(routine), '  0.0E+00 -0.1E+61  0.0E+00  0.0E+00\n');
    });

    for (const [operation, first, second, cause] of [
      ['FAM', -5e76, -5e76, 'floating overflow'],
      ['FMM', 1e30, -1e60, 'floating overflow'],
      ['FDM', 4, 1e-77, 'floating overflow'],
      ['FDM', -1e-30, 0, 'floating division by zero'],
      ['FDM', 0, 0, 'floating division by zero'],
    ]) {
      it(`reports ${operation} of ${first} and ${second}`, () => {
        const routine = new Routine().write('(2H A)');
        const operands = routine.labelOf(real(first, second));
        routine.statement(` LFM,R4 ${operands}`, ` ${operation},R4 ${operands}+2`).write('(2H B)');
        assert.equal(runOn(routine), `A\n${error(cause, 2)}`);
      });
    }
  });
}

describe('FORTRAN on the smallest machine', () => {
  it('needs no option, and runs in 8K', () => {
    const machine = { ...SMALL, executive: false, systemProtect: false, dmp: false, memory: '8K' };
    assert.equal(run(new Routine().write('(1X,F5.2)', [real(1.5)]), { machine }), ' 1.50\n');
  });
});

describe("FORTRAN's run-time errors", () => {
  it('name the cause and the line', () => {
    const failing = (name, ...registers) => run(new Routine('SOLVE').statement().call(name, ...registers));
    assert.equal(failing('F$DIVIDE'), error('integer division by zero', 2, 'SOLVE'));
    assert.match(failing('F$GOTO'), /^Error: .*assigned GO TO.*, in SOLVE at line 2\n$/);
    const routine = new Routine();
    routine.call('F$BOUNDS', routine.labelOf(zeroEnded('TAB')), 0, -2, 0, 40000);
    assert.equal(run(routine), error('subscript -131072 of TAB is outside 1 to 40000'));
  });

  const withAssembly = (routine, code) =>
    runSource(mainProgram(routine).replace('ROWS DFC', `${code}\nROWS DFC`), {});

  it('blame a trap in an assembly routine on the line that called it', () => {
    const code =
      ' INCLUDE "calling.mcasm"\nOUTER ENTER\n CALL INNER\n LEAVE\nINNER ZRR,R4\n ZRR,R5\n FDR,R4,R4\n BRX,R15';
    for (const name of ['INNER', 'OUTER'])
      assert.equal(
        withAssembly(new Routine().statement().call(name), code).printed,
        error('floating division by zero', 2),
      );
  });

  it('give an address that is in no routine', () => {
    const { printed, at } = withAssembly(new Routine().call('OTHER'), 'OTHER BLM,R15 F$DIVIDE');
    const address = (at('OTHER') + 1).toString(16).toUpperCase().padStart(4, '0');
    assert.equal(printed, `Error: integer division by zero, at address #${address}\n`);
  });
});

describe('FORTRAN tasks', () => {
  const scratch = useScratch();

  it('write whole lines at once, and an error ends only its own task', () => {
    const tasks = ['A', 'B', 'C'].map((name) =>
      new Routine(name).write(`(2H ${name},F4.1)`, [real(1, 2, 3)]),
    );
    tasks[1].call('F$DIVIDE');
    for (const task of tasks) task.write(`(5H ${task.name}END)`);
    const lines = runTasks(tasks).split(/(?<=\n)/);
    const expected = ['A', 'B', 'C'].flatMap((name) => [1, 2, 3].map((n) => `${name} ${n}.0\n`));
    assert.deepEqual(lines.slice(0, 3).sort(), ['A 1.0\n', 'B 1.0\n', 'C 1.0\n']);
    assert.deepEqual(
      lines.sort(),
      [...expected, 'AEND\n', 'CEND\n', error('integer division by zero', 2, 'B')].sort(),
    );
  });

  it('share the sectors of a direct-access file', () => {
    const tasks = ['A', 'B'].map((name, first) => {
      const [task, values] = [new Routine(name), array(8)];
      task.call('F$DEFINE', 7, 0, 8, 2, 1, task.labelOf(int(0)), 1);
      for (let record = first + 1; record <= 8; record += 2)
        task.write('(I2)', [int(record)], { unit: 7, record });
      return task
        .statement(' DELAY 240')
        .read('(I2)', [values], { unit: 7, record: 1 })
        .write('(1X,8I1)', [values]);
    });
    assert.equal(
      runTasks(tasks, { files: { 7: 'DV$DISC' }, attach: { disc: scratch('disc') } }),
      '12345678\n'.repeat(2),
    );
  });

  it('follow an ASSIGN to another kind of device', () => {
    const routine = new Routine().statement(' ASSIGN FILE7,TTY').write('(2H A)', [], { unit: 7 });
    assert.equal(runTasks([routine], { files: { 7: 'DV$TAPE' } }), 'A\n');
  });

  it('are found by their bodies', () => {
    const [routine, found] = [new Routine(), int(1, 1)];
    const at = routine.labelOf(found);
    routine
      .call('F$WHICH', 'MAIN')
      .statement(' SUI,R2 MAINTASK', ` STM,R2 ${at}`)
      .call('F$WHICH', 'MAIN+1')
      .statement(` STM,R2 ${at}+1`);
    assert.equal(runTasks([routine.write('(1X,2I2)', [found])]), ' 0 0\n');
  });
});

describe("FORTRAN's library as modules", () => {
  const scratch = useScratch();
  const shipped = shippedSources(findOnDisk);
  const isFortran = (file) => file.includes(`${path.sep}fortran${path.sep}`);

  it('assembles to objects', () => {
    const files = shipped.filter((file) => isFortran(file.path) && namesOfferedBy(file).length > 0);
    const output = scratch('library.obj');
    const { status, stderr } = modcomp([
      'asm',
      ...files.map((file) => file.path),
      '--format',
      'module',
      '-o',
      output,
    ]);
    assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    assert.ok(fs.statSync(output).size > 0);
  });

  it('offers names that differ from every other in six characters', () => {
    const names = shipped.flatMap(namesOfferedBy);
    const own = shipped.filter((file) => isFortran(file.path)).flatMap(namesOfferedBy);
    const isUnique = (name) => names.filter((other) => other.slice(0, 6) === name.slice(0, 6)).length === 1;
    assert.deepEqual(
      own.filter((name) => !/^[A-Z]\$[A-Z\d]+$/.test(name) || !isUnique(name)),
      [],
    );
  });

  it('links no floats, input, tapes or discs to print an integer', () => {
    const { modules } = assembled(mainProgram(new Routine().write('(I5,A)', [int(1), hollerith('AB')])))
      .assembly.program;
    const names = modules.map(({ name }) => name);
    assert.ok(names.includes('FWRITE'));
    assert.deepEqual(
      names.filter((name) => /REAL|FLOAT|READ|GET|TAPE|DISC/.test(name)),
      [],
    );
  });
});
