import assert from 'node:assert/strict';
import fs from 'node:fs';
import { modcomp, useScratch } from '../support/command';
import { NESTED } from '../support/interrupt-programs';

describe('modcomp run --trace', () => {
  const scratch = useScratch();
  const slicesIn = (file) =>
    JSON.parse(fs.readFileSync(file, 'utf8')).traceEvents.filter(({ ph }) => ph === 'B');

  it('writes each service with its handler', () => {
    const { status } = modcomp(['run', scratch('a.mcasm', NESTED), '--trace', scratch('trace.json')]);
    const entries = slicesIn(scratch('trace.json')).filter(({ args }) => args);
    assert.equal(status, 0);
    assert.deepEqual(entries.map(({ name, ts }) => `${name} ${ts}`).sort(), [
      'HIGH 9.6',
      'LOW 15.6',
      'MID 4.8',
    ]);
  });

  it('says so when the start of a long run is missing', () => {
    const program = scratch('a.mcasm', 'LOOP SIR,7\n RIR,7\n BRU LOOP');
    const { stderr } = modcomp([
      'run',
      program,
      '--max-instructions',
      '450000',
      '--trace',
      scratch('trace.json'),
    ]);
    // A pass takes 4 µs. Of 300,000 changes 262,144 are held, which leaves out 18,928 passes.
    assert.match(stderr, /trace\.json is complete only from 75\.7\d* ms/);
  });

  it('refuses to write over the program', () => {
    const program = scratch('a.mcasm', NESTED);
    assert.equal(modcomp(['run', program, '--trace', program]).status, 1);
    assert.equal(fs.readFileSync(program, 'utf8'), NESTED);
  });
});
