import assert from 'node:assert/strict';
import { Pacer } from '../../../debugger/views/pacer';

describe('the pace of the views', () => {
  let pacer, now, idleShare, announced;
  beforeEach(() => {
    [now, idleShare, announced] = [0, 0, []];
    pacer = new Pacer(
      () => announced.push(now),
      () => now,
      () => now * idleShare,
    );
  });

  async function runWithAnswerOf(costMs) {
    pacer.answer(() => (now += costMs));
    await Promise.resolve();
    for (; now < 2000; now++) pacer.advanced();
  }

  it('announces nothing while no view asks', () => {
    now = 5000;
    pacer.advanced();
    pacer.changed();
    assert.deepEqual(announced, []);
  });

  it('announces a stop at once, and once', () => {
    pacer.answer(() => ({}));
    pacer.changed();
    pacer.changed();
    assert.deepEqual(announced, [0]);
  });

  it('announces progress eight times a second at most', async () => {
    await runWithAnswerOf(1);
    assert.deepEqual(announced, [125]);
  });

  it('counts the time of requests that come together once', async () => {
    pacer.answer(() => (now += 10));
    await runWithAnswerOf(10);
    assert.deepEqual(announced, [600]);
  });

  it('waits less when the machine leaves time to spare', async () => {
    idleShare = 0.5;
    await runWithAnswerOf(20);
    assert.deepEqual(announced, [200]);
  });

  it('waits longer after a costly answer', async () => {
    await runWithAnswerOf(20);
    assert.deepEqual(announced, [600]);
  });
});
