import assert from 'node:assert/strict';
import fs from 'node:fs';
import { sourceOf } from '../support/assembly-tests';
import { modcomp, useScratch } from '../support/command';

describe('modcomp run', () => {
  const scratch = useScratch();
  const run = (...words) => modcomp(['run', ...words.map(String)]);
  const read = (name) => fs.readFileSync(scratch(name), 'utf8');

  it('goes on from a saved machine as if it had never stopped', () => {
    const saved = scratch('saved');
    const whole = run('examples/clock.mcasm', '--max-instructions', 900_000, '--state', scratch('whole'));
    const first = run('examples/clock.mcasm', '--max-instructions', 400_000, '--save', saved);
    const second = run(
      '--snapshot',
      saved,
      '--max-instructions',
      500_000,
      '--state',
      scratch('parts'),
      '--save',
      saved,
    );
    assert.deepEqual([first.stdout, second.stdout, whole.stdout], ['1', '2', '12']);
    assert.match(second.stderr, /limit of 500000 instructions/);
    assert.equal(read('parts'), read('whole'));
  });

  it('starts a saved machine that had halted, and profiles only from there', () => {
    const source = scratch('a.mcasm', sourceOf('LDI,R2 1 | HLT | NOP | HLT'));
    run(source, '--save', scratch('saved'));
    run(
      source,
      '--snapshot',
      scratch('saved'),
      '--profile-report',
      scratch('report'),
      '--profile',
      scratch('json'),
    );
    assert.match(read('report'), /^1.6 µs of simulated time.*0.8 µs +50.0% +1 +\S*a.mcasm:3/s);
    assert.equal(JSON.parse(read('json')).endTime, 2);
  });

  it('keeps a saved machine from being overwritten by a report', () => {
    run('examples/hello.mcasm', '--save', scratch('saved'));
    assert.match(
      run('--snapshot', scratch('saved'), '--state', scratch('saved')).stderr,
      /Will not overwrite/,
    );
  });

  it('boots a shipped program that asm has found by its name', () => {
    assert.equal(
      modcomp(['asm', 'utilities/debug.mcasm', '--format', 'fill', '-o', scratch('tape')]).status,
      0,
    );
    assert.equal(
      run('--fill', 10, '--attach', `reader=${scratch('tape')}`).stdout,
      run('utilities/debug.mcasm').stdout,
    );
  });

  it('takes a speed, which changes nothing that the program does', () => {
    assert.equal(run('examples/hello.mcasm', '--speed', 20).stdout, 'HELLO, WORLD\r\n');
    assert.match(run('examples/hello.mcasm', '--speed', 'warp').stderr, /--speed.*A speed is/);
  });
});
