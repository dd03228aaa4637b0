// Passes on what translated code has done: its calls and computed branches to the processor's observer, and the
// counts of its paths to a counter.
import type { Processor } from '../processor';
import { Cell, type LinearMemory } from './linear-memory';
import type { Path, PathCounter } from './paths';
import type { Callbacks } from './runtime';

export class Reporter implements Callbacks {
  /** The table that the regions were checked against. If the observer puts another in its place, the code must stop. */
  breakpoints?: Uint8Array = undefined;
  // While a region counts: for whom, its paths, and where they are counted.
  private counter?: PathCounter = undefined;
  private paths: readonly Path[] = [];
  private place = 0;

  constructor(
    private readonly processor: Processor,
    private readonly linear: LinearMemory,
  ) {}

  readonly called = (site: number, returnAddress: number, target: number): number => {
    const { processor } = this;
    processor.observer?.called(site, returnAddress, target);
    return processor.breakpoints === this.breakpoints ? 0 : 1;
  };

  readonly jumped = (site: number, target: number): number => {
    const { processor } = this;
    processor.observer?.jumped(site, target);
    return processor.breakpoints === this.breakpoints ? 0 : 1;
  };

  /** The branch may have led into another routine, whose paths are counted in another place. */
  readonly executed = (site: number, nanoseconds: number, target: number): number => {
    const { counter } = this;
    this.handOverCounts();
    this.processor.pr = target;
    counter?.executed(site, this.linear.words[site] ?? 0, nanoseconds);
    if (counter) this.beginCounting(counter, this.paths);
    return 0;
  };

  beginCounting(counter: PathCounter, paths: readonly Path[]): void {
    this.counter = counter;
    this.paths = paths;
    this.place = counter.placeOf(paths);
  }

  handOverCounts(): void {
    const { counter, place } = this;
    if (!counter) return;
    const { cells, pathCounts, countedPaths } = this.linear;
    for (let n = (cells[Cell.CountedPaths] ?? 0) - 1; n >= 0; n--) {
      const path = countedPaths[n] ?? 0;
      counter.counts[place + path] = (counter.counts[place + path] ?? 0) + (pathCounts[path] ?? 0);
      pathCounts[path] = 0;
    }
    cells[Cell.CountedPaths] = 0;
  }
}
