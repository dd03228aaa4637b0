// Counts every instruction, and those of idle loops that the machine has skipped.
import type { Monitor } from '../../machine/monitor';

/** A power of two, and longer than any idle loop. */
const RECENT = 64;

export interface Totals {
  readonly counts: Float64Array;
  readonly nanoseconds: Float64Array;
}

/** Counts and times in numbered cells. What a cell stands for is up to `cellFor`. */
export class InstructionCounter implements Monitor {
  counts = new Float64Array(0);
  nanoseconds = new Float64Array(0);
  /** How many times over all that happens now counts. */
  weight = 1;
  private readonly recentCells = new Int32Array(RECENT);
  private readonly recentTimes = new Float64Array(RECENT);
  private next = 0;

  constructor(private readonly cellFor: (site: number, word: number) => number) {}

  executed(site: number, word: number, nanoseconds: number): void {
    const cell = this.cellFor(site, word);
    this.recentCells[this.next] = cell;
    this.recentTimes[this.next] = nanoseconds;
    this.next = (this.next + 1) & (RECENT - 1);
    this.add(cell, 1, nanoseconds);
  }

  repeated(length: number, passes: number): void {
    for (let back = 1; back <= length; back++) {
      const at = (this.next - back) & (RECENT - 1);
      this.add(this.recentCells[at] ?? 0, passes, passes * (this.recentTimes[at] ?? 0));
    }
  }

  add(cell: number, count: number, nanoseconds: number): void {
    if (cell >= this.counts.length) this.grow(2 * (cell + 1));
    this.counts[cell] = (this.counts[cell] ?? 0) + this.weight * count;
    this.nanoseconds[cell] = (this.nanoseconds[cell] ?? 0) + this.weight * nanoseconds;
  }

  /** Of the first `length` cells. */
  save(length: number): Totals {
    return { counts: this.counts.slice(0, length), nanoseconds: this.nanoseconds.slice(0, length) };
  }

  /** Later cells are left with nothing in them. */
  restore({ counts, nanoseconds }: Totals): void {
    this.counts = counts.slice();
    this.nanoseconds = nanoseconds.slice();
  }

  private grow(length: number): void {
    for (const name of ['counts', 'nanoseconds'] as const) {
      const longer = new Float64Array(length);
      longer.set(this[name]);
      this[name] = longer;
    }
  }
}
