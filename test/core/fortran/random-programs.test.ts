import assert from 'node:assert/strict';
import { linked, runProgram } from '../../support/fortran';
import { randomProgram, readValue } from '../../support/random-fortran/program';

const PROGRAMS = 12 * Number(process.env.MODCOMP_FUZZ ?? 1);
const FIRST_SEED = Number(process.env.MODCOMP_SEED ?? 1972);

describe('a random FORTRAN program agrees with an independent evaluation', () => {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS; seed++)
    it(`seed ${seed}`, () => {
      const { source, expected } = randomProgram(`${seed}`);
      for (const options of [{ optimize: false }, { optimize: true }, { optimize: true, checks: true }]) {
        const { printed, hasFailed } = runProgram(linked(source, options));
        assert.ok(!hasFailed, `${JSON.stringify(options)} ${printed}`);
        const lines = printed.split('\n');
        const found = expected.map((each, at) => ({ ...each, value: readValue(lines[at], each.type) }));
        assert.deepEqual({ options, values: found }, { options, values: expected });
      }
    });
});
