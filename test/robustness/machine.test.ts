import assert from 'node:assert/strict';
import { Machine } from '../../core';
import { parseSnapshot, snapshotBytes } from '../../host/snapshot-file';
import { fuzz } from './fuzz';
import { exercise, machineFrom, recipes } from './random-machines';

const STEPS = 20_000;

describe('random memory on a random machine', () => {
  fuzz(
    'runs alike whole and in slices, translated and interpreted',
    { runs: 40, outcomes: ['had output', 'had none'] },
    recipes,
    (recipe) => {
      const [first, ...others] = [
        [Infinity, STEPS],
        [Infinity, STEPS],
        [2, 1 + (recipe.seed % 700)],
      ].map(([translateAfter, slice]) => {
        const { machine, heard } = machineFrom(recipe, { translateAfter });
        return { stops: exercise(machine, STEPS, slice), heard, state: machine.snapshot() };
      });
      for (const other of others) assert.deepEqual(other, first);
      return first.heard.length > 0 ? 'had output' : 'had none';
    },
  );

  fuzz('goes on alike from a saved file', { runs: 20, outcomes: ['alike'] }, recipes, (recipe) => {
    const { machine } = machineFrom(recipe);
    exercise(machine, recipe.seed % STEPS);
    const { configuration, state } = parseSnapshot('saved', snapshotBytes(machine));
    const copy = new Machine({ configuration });
    copy.restore(state);
    assert.deepEqual(exercise(copy, STEPS), exercise(machine, STEPS));
    assert.ok(snapshotBytes(copy).equals(snapshotBytes(machine)));
    return 'alike';
  });
});
