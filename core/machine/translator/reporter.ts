// Passes on what translated code has done: its calls and computed branches to the processor's observer, and the
// counts of its paths to a counter.
import { decode } from '../decoder';
import { Form } from '../operations';
import type { FlowObserver, Processor } from '../processor';
import { Cell, type LinearMemory } from './linear-memory';
import { allowOpenCalls, tellOpenCalls } from './open-calls';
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
    this.catchUp()?.called(site, returnAddress, target);
    return this.goOn();
  };

  readonly jumped = (site: number, target: number): number => {
    this.catchUp()?.jumped(site, target);
    return this.goOn();
  };

  /** Code that counts calls only this, for each branch that no path can stand for. */
  readonly executed = (site: number, nanoseconds: number, target: number): number => {
    const { counter, processor } = this;
    const word = this.linear.words[site] ?? 0;
    const { form, length } = decode(word);
    this.handOverCounts();
    processor.pr = target;
    // The observer comes first, as in the interpreter.
    if (form === Form.Call) processor.observer?.called(site, site + length, target);
    else if (form === Form.Branch) processor.observer?.jumped(site, target);
    counter?.executed(site, word, nanoseconds);
    // The branch may have led into another routine, whose paths are counted in another place.
    this.place = counter?.placeOf(this.paths) ?? 0;
    return processor.breakpoints === this.breakpoints ? 0 : 1;
  };

  /** Call before translated code runs, with the paths of the region that it begins in. */
  begin(counter: PathCounter | undefined, paths: readonly Path[]): void {
    this.counter = counter;
    if (counter) {
      this.paths = paths;
      this.place = counter.placeOf(paths);
    }
    if (this.processor.observer) this.goOn();
  }

  end(): void {
    this.catchUp();
    this.handOverCounts();
  }

  private catchUp(): FlowObserver | undefined {
    const { observer } = this.processor;
    if (observer) tellOpenCalls(this.linear, observer);
    return observer;
  }

  /** Gives 1 if the code must stop. */
  private goOn(): number {
    const { observer, breakpoints } = this.processor;
    allowOpenCalls(this.linear, observer?.pairing?.spareDepth ?? 0);
    return breakpoints === this.breakpoints ? 0 : 1;
  }

  private handOverCounts(): void {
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
