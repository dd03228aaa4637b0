// Accounts for each nanosecond that a processor works: by address, within each chain of calls. It counts
// and does not sample, so the figures are exact.
import type { DebugInfo } from '../../debug-info/debug-info';
import { INTERRUPT_ENTRY_TIME } from '../../isa/timing';
import type { Computer } from '../../machine/computer';
import { Cells, ENTRY, type Sample } from './cells';
import { Flow, type FlowState } from './flow';
import { InstructionCounter, type Totals } from './instruction-counter';
import { PathTally } from './path-tally';

export interface ProfilerState extends Totals {
  readonly flow: FlowState;
}

export class Profiler {
  private readonly flow: Flow;
  private readonly cells = new Cells();
  private readonly counter = new InstructionCounter((site, word) => {
    const node = this.flow.nodeAt(site);
    return this.cells.at(node, site, this.flow.follow(site, word));
  });
  private readonly tally = new PathTally((node, site, count, nanoseconds) => {
    this.counter.add(this.cells.at(node, site, undefined), count, nanoseconds);
  });

  constructor(
    readonly info: DebugInfo,
    readonly computer: Computer,
  ) {
    this.flow = new Flow(info, computer);
    let trapSite: number | undefined;
    const { counter, flow, tally } = this;
    const executed = counter.executed.bind(counter);
    computer.monitors.add({
      executed,
      repeated: counter.repeated.bind(counter),
      counter: {
        counts: tally.counts,
        placeOf: (paths) => tally.placeOf(paths, flow.nodeAt(computer.processor.pr)),
        ignores: flow.ignores.bind(flow),
        executed,
      },
      trapped: (_, site) => (trapSite = site),
      entered: (_, __, returnAddress) => {
        const node = this.flow.enter(returnAddress, returnAddress === trapSite);
        this.counter.add(this.cells.at(node, ENTRY, node), 1, INTERRUPT_ENTRY_TIME);
      },
    });
  }

  get samples(): Sample[] {
    this.tally.settle();
    return this.cells.samplesOf(this.counter);
  }

  save(): ProfilerState {
    this.tally.settle();
    return { flow: this.flow.save(), ...this.counter.save(this.cells.length) };
  }

  restore(state: ProfilerState): void {
    this.tally.settle();
    this.flow.restore(state.flow);
    this.counter.restore(state);
  }
}
