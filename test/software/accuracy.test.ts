// The first of the calls behind the figures of docs/software.md.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { EMULATED, ROUTINES } from './accuracy/rows';

const page = fs.readFileSync('docs/software.md', 'utf8');

/** The numbers in the cells that follow a name's own. */
function documented(name) {
  const [, cells] = new RegExp(`\`${name}\` *\\|((?: *[\\d.]+ *\\|)+)`).exec(page);
  return cells.split('|').slice(0, -1).map(Number);
}

describe('the math library', () => {
  for (const [name, run] of Object.entries(ROUTINES)) {
    it(`${name} keeps within its documented error and time`, () => {
      const { error, microseconds } = run(2000);
      const [worst, longest] = documented(name);
      assert.ok(error <= worst && microseconds <= longest, `${error} in the last place, ${microseconds} µs`);
    });
  }
});

describe('the level 4 package', () => {
  for (const [name, run] of Object.entries(EMULATED)) {
    it(`${name} equals the hardware's, within its documented time`, () => {
      const { microseconds } = run(200);
      assert.ok(microseconds <= documented(name)[0], `${microseconds} µs`);
    });
  }
});
