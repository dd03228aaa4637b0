// A made-up host runs 500,000 instructions in a millisecond, or 20,000 if it counts them. Each takes 1.5 µs.
import assert from 'node:assert/strict';
import { SamplingBudget } from '../../debugger/testing/sampling-budget';

const [UNHEARD, HEARD] = [500_000, 20_000];

class Host {
  budget = new SamplingBudget();
  interval = 1;
  changes = 0;

  /** Runs in slices of 8 ms, and gives the share of that time which went on listening. */
  run(milliseconds, mostPerMs = Infinity) {
    let listening = 0;
    for (let ms = 0; ms < milliseconds; ms += 8) {
      const instructions = 8 * Math.min(mostPerMs, 1 / (1 / UNHEARD + 1 / (HEARD * this.interval)));
      const work = instructions / this.interval;
      const interval = this.budget.review(this.interval, {
        work,
        simulatedMs: instructions * 0.0015,
        hostMs: 8,
      });
      this.changes += Number(interval !== this.interval);
      this.interval = interval;
      listening += work / HEARD;
    }
    return listening / milliseconds;
  }
}

describe('the budget of a sampled profile', () => {
  it('counts all of a short run', () => {
    const host = new Host();
    host.run(8);
    assert.equal(host.changes, 0);
  });

  it("counts all of a run at the real machine's pace, however long", () => {
    const host = new Host();
    host.run(60_000, 1 / 0.0015);
    assert.equal(host.changes, 0);
  });

  it('keeps a run that is flat out within a tenth, and seldom changes its mind', () => {
    const host = new Host();
    assert.ok(host.run(1000) < 0.1);
    const share = host.run(60_000);
    assert.ok(share > 0.0005 && share < 0.02, `${share}`);
    assert.ok(host.changes < 10, `${host.changes}`);
  });

  it('is not misled by a run that only listening makes slow', () => {
    // Under a thousand frames, an instruction is a thousand times the work.
    const work = 8 * HEARD;
    const budget = new SamplingBudget();
    const spending = { work, simulatedMs: (work / 1000) * 0.0015, hostMs: 8 };
    budget.review(1, spending);
    assert.ok(budget.review(1, spending) > 1);
  });

  it('counts more again when the machine slows down', () => {
    const host = new Host();
    host.run(10_000);
    const { interval } = host;
    host.run(1000, UNHEARD / 64);
    assert.ok(host.interval > 1 && host.interval <= interval / 16);
    host.run(8, 1 / 0.0015);
    assert.equal(host.interval, 1);
  });
});
