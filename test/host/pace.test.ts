import assert from 'node:assert/strict';
import { factorOf, Pace, parseSpeed } from '../../host/pace';

describe('the pace of a run', () => {
  it('is the real one by default only while the clock is enabled', () => {
    const factors = (speed) => [false, true].map((usesClock) => factorOf(parseSpeed(speed), usesClock));
    assert.deepEqual(['auto', 'real', 'unthrottled', '0.5'].map(factors), [
      [Infinity, 1],
      [1, 1],
      [Infinity, Infinity],
      [0.5, 0.5],
    ]);
    for (const bad of ['fast', 0, -1, '', null, 'Infinity'])
      assert.throws(() => parseSpeed(bad), /A speed is/);
  });

  it('makes up for a late timer, but not for a long stall', () => {
    const pace = new Pace(0);
    assert.equal(pace.waitAfter(20, 1, 1), 19);
    assert.equal(pace.waitAfter(20, 1, 27), 13);
    assert.equal(pace.waitAfter(20, 0.5, 40), 40);
    assert.equal(pace.waitAfter(20, 1, 5000), -80);
  });

  it('owes nothing for time spent flat out', () => {
    const pace = new Pace(0);
    assert.equal(pace.waitAfter(60_000, Infinity, 50), 0);
    assert.equal(pace.waitAfter(20, 1, 50), 20);
  });
});
