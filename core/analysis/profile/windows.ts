// When a sampled profile counts. Time is cut into windows, and one of each `interval` in a row is sampled. It is
// chosen by a hash of the row's number, so that the samples keep step with no loop or clock, yet a replay takes the same.
import { partitionPoint } from '../../isa/search';

/** Nanoseconds. Counting a shorter window would cost less than opening and closing it. */
const WINDOW = 100_000;

/** Until a time, all that happens counts `weight` times over. With a weight of 0 nothing is counted. */
export interface Period {
  readonly weight: number;
  readonly until: number;
}

/** From 0 up to 1, and unrelated for neighbouring numbers. */
function hash(number: number): number {
  let bits = number + 1;
  for (let round = 0; round < 3; round++) bits = Math.imul(bits ^ (bits >>> 15), 0x9e3779b1);
  return (bits >>> 0) / 2 ** 32;
}

export class Windows {
  /** In order of time. Before the first, every window is sampled. */
  private readonly changes: { readonly from: number; readonly interval: number }[] = [];

  /** The sampling interval from now on. */
  get interval(): number {
    return this.changes.at(-1)?.interval ?? 1;
  }

  /** Until then nothing has been left out. */
  get wholeUntil(): number {
    return this.changes[0]?.from ?? Infinity;
  }

  /** What was laid down for this time or later is replaced. */
  change(from: number, interval: number): void {
    this.forgetFrom(from);
    if (interval !== this.interval) this.changes.push({ from, interval });
  }

  forgetFrom(time: number): void {
    this.changes.length = this.countUpTo(time - 1);
  }

  periodAt(time: number): Period {
    const count = this.countUpTo(time);
    const interval = this.changes[count - 1]?.interval ?? 1;
    const end = this.changes[count]?.from ?? Infinity;
    if (interval === 1) return { weight: 1, until: end };
    const startIn = (row: number) => (row * interval + Math.floor(hash(row) * interval)) * WINDOW;
    const row = Math.floor(time / (interval * WINDOW));
    const start = time < startIn(row) + WINDOW ? startIn(row) : startIn(row + 1);
    return time < start
      ? { weight: 0, until: Math.min(start, end) }
      : { weight: interval, until: Math.min(start + WINDOW, end) };
  }

  /** How many changes have taken effect by a time. */
  private countUpTo(time: number): number {
    return partitionPoint(0, this.changes.length, (at) => (this.changes[at]?.from ?? 0) <= time);
  }
}
