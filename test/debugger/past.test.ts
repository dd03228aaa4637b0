import assert from 'node:assert/strict';
import { PAST_EVENT, PRESENT_REQUEST } from '../../debugger/custom-messages';
import { useDebugger } from '../support/debug-client';

describe('being in the past', () => {
  let client, distances;
  useDebugger((each) => {
    client = each;
    distances = [];
    client.on(PAST_EVENT, ({ body }) => distances.push(body.distance));
  });

  // LDI takes 1.6 µs and HLT 0.8.
  beforeEach(async () => {
    await client.load(' LDI,2 1\n LDI,2 2\n LDI,2 3\n HLT');
    await client.go('configurationDone');
    await client.go('stepBack');
    await client.go('stepBack');
  });

  it('says how far back each stop is, until a replay has caught up', async () => {
    await client.go('continue');
    assert.deepEqual(distances, ['1 step (0.8 µs)', '2 steps (2.4 µs)', undefined]);
  });

  it('ends with an edit', async () => {
    await client.value('R3 = 1', 'repl');
    assert.deepEqual(distances.slice(2), [undefined]);
    await assert.rejects(client.ask(PRESENT_REQUEST), /in the present already/);
  });

  it('ends with Return to Present, which passes breakpoints', async () => {
    await client.go('reverseContinue');
    await client.breakAt('LDI,2 2');
    assert.equal(await client.go(PRESENT_REQUEST), 'goto: HLT');
    assert.deepEqual([await client.number('R2'), distances.slice(2)], [3, ['4 steps (5.6 µs)', undefined]]);
  });

  it('has a command for that in the debug console', async () => {
    assert.equal(await client.go('evaluate', { expression: 'present', context: 'repl' }), 'goto: HLT');
  });
});
