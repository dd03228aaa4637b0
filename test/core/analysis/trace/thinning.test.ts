import assert from 'node:assert/strict';
import { printoutText } from '../../../../core/analysis/trace/printout';
import { RowLog } from '../../../../core/analysis/trace/row-log';
import { channelOf, thinned, voltsAt } from '../../../../core/analysis/trace/signals';
import { SpanThinner } from '../../../../core/analysis/trace/spans';
import { windowFor } from '../../../../core/analysis/trace/time-window';

describe('thinning spans', () => {
  function thin(periods) {
    const thinner = new SpanThinner({ from: 1000, to: 2000 }, 100);
    for (const [from, to] of periods) thinner.add({ lane: 6, kind: 'service', from, to });
    return thinner.spans.map(({ from, to, count }) => [from, to, count ?? 1]);
  }

  it('merges those that share a pixel, and counts them', () => {
    assert.deepEqual(
      thin([
        [1100, 1101],
        [1103, 1104],
        [1106, 1107],
        [1500, 1501],
      ]),
      [
        [1100, 1107, 3],
        [1500, 1501, 1],
      ],
    );
  });

  it('keeps wide ones apart, and leaves out what is not in the window', () => {
    assert.deepEqual(
      thin([
        [0, 900],
        [900, 1200],
        [1200, 1400],
        [2100, 2200],
      ]),
      [
        [900, 1200, 1],
        [1200, 1400, 1],
      ],
    );
  });
});

describe('thinning a signal', () => {
  const times = Array.from({ length: 10_000 }, (_, n) => 100 + n);
  const channel = channelOf('Input', false, {
    times,
    volts: times.map((time) => ({ 5003: 9, 7007: -4 })[time] ?? 1),
  });

  it('keeps every spike', () => {
    const { times, volts } = thinned(channel, { from: 0, to: 20_000 }, 50);
    assert.ok(times.length <= 3 * 50);
    assert.deepEqual([times[volts.indexOf(9)], times[volts.indexOf(-4)]], [5003, 7007]);
  });

  it('starts at zero, and holds each voltage until the next', () => {
    assert.deepEqual(
      [99, 100, 5003, 5004, 1e9].map((time) => voltsAt(channel, time)),
      [0, 1, 9, 1, 1],
    );
  });
});

describe('a window in time', () => {
  const extent = { from: 0, to: 100_000, recent: 0, now: 100_000 };

  it('slides to keep the present in sight only if it follows', () => {
    assert.deepEqual(windowFor({ from: 0, to: 10_000, follows: false }, extent), { from: 0, to: 10_000 });
    const { from, to } = windowFor({ from: 0, to: 10_000, follows: true }, extent);
    assert.ok(to - from === 10_000 && from < 100_000 && to > 100_000);
  });
});

describe('a log of rows', () => {
  it('fills to its capacity, and then drops the oldest', () => {
    const log = new RowLog(1, 1024);
    for (let n = 0; n < 3000; n++) log.set(log.append(), 0, n);
    assert.deepEqual([log.first, log.length], [3000 - 1024, 3000]);
    for (let row = log.first; row < log.length; row++) assert.equal(log.get(row, 0), row);
  });

  it('starts afresh when wound back beyond what it holds', () => {
    const log = new RowLog(1, 4);
    for (let n = 0; n < 10; n++) log.set(log.append(), 0, n);
    log.windTo(2);
    log.set(log.append(), 0, 22);
    assert.deepEqual([log.first, log.end, log.get(2, 0)], [2, 3, 22]);
  });
});

describe('a printout', () => {
  it('joins passes over a line, and puts those that collide beneath', () => {
    assert.equal(printoutText('A C\r B\nTITLE\r_____\n'), 'ABC\nTITLE\n_____\n');
  });

  it('marks each new page on a line of its own', () => {
    assert.match(printoutText('ONE\fTWO\n'), /^ONE\n─+ new page ─+\nTWO\n$/);
  });
});
