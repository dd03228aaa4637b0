// Counts a processor's instructions and their times: by address, within each chain of calls. The chain is read from
// the call stack, so counting may begin and end at any moment. Left alone it counts everything, and the figures are
// exact. A `Sampler` instead turns it on for some windows of the run.
import type { DebugInfo } from '../../debug-info/debug-info';
import { INTERRUPT_ENTRY_TIME } from '../../isa/timing';
import type { Computer } from '../../machine/computer';
import { NO_LEVEL } from '../../machine/interrupts';
import type { Monitor } from '../../machine/monitor';
import { type CallState, STARTED } from '../calls/call-frames';
import { CallTracker } from '../calls/call-tracker';
import { type CallNode, CallTree } from '../calls/call-tree';
import { TaskTable } from '../task-table';
import { Cells, ENTRY, type Sample } from './cells';
import { InstructionCounter, type Totals } from './instruction-counter';
import { callSiteOf, siteKey } from './library-calls';
import { PathTally } from './path-tally';

export interface ProfilerState extends Totals {
  readonly node: CallNode | undefined;
  readonly counted: number;
  readonly calls?: CallState;
}

export class Profiler {
  /** The instructions and interrupts that it has counted one at a time. */
  counted = 0;
  /** The debugger's call stack, or else one of its own. */
  private readonly calls: CallTracker;
  private readonly ownsCalls: boolean;
  private readonly tree = new CallTree();
  private readonly cells = new Cells();
  private readonly counter = new InstructionCounter((site) => this.cellOf(site));
  private readonly tally?: PathTally;
  private readonly monitor: Monitor;
  /** Where the next instruction runs. */
  private node?: CallNode = undefined;

  /** Translated code does not count for a profile that `isSampled`: it would be compiled afresh for each window. */
  constructor(
    readonly info: DebugInfo,
    readonly computer: Computer,
    isSampled = false,
  ) {
    const { counter, cells } = this;
    const { processor, memory, monitors } = computer;
    const { observer } = processor;
    this.calls = processor.observer =
      observer instanceof CallTracker ? observer : new CallTracker(info, memory);
    this.ownsCalls = this.calls !== observer;
    if (this.ownsCalls) this.calls.chosenTask = TaskTable.of(info, memory)?.runningKey;
    const executed = counter.executed.bind(counter);
    const tally = (this.tally = isSampled
      ? undefined
      : new PathTally((node, site, count, nanoseconds) => {
          counter.add(cells.at(node, site, undefined), count, nanoseconds);
        }));
    this.monitor = {
      executed,
      repeated: counter.repeated.bind(counter),
      counter: tally && {
        counts: tally.counts,
        placeOf: (paths) => tally.placeOf(paths, this.node ?? this.locate()),
        ignores: this.calls.ignores.bind(this.calls),
        executed,
      },
    };
    monitors.add(this.monitor);
    monitors.add({
      entered: () => {
        if (counter.weight > 0) this.countEntry();
      },
    });
  }

  get samples(): Sample[] {
    this.tally?.settle();
    return this.cells.samplesOf(this.counter);
  }

  /** From now on each instruction counts this many times. At 0 they run uncounted, at full speed. */
  weigh(weight: number): void {
    const { counter, computer } = this;
    if (weight > 0 && counter.weight === 0) computer.monitors.add(this.monitor);
    if (weight === 0 && counter.weight > 0) computer.monitors.remove(this.monitor);
    counter.weight = weight;
  }

  /** Call before a run if the processor may have moved uncounted. */
  catchUp(): void {
    this.node = this.counter.weight > 0 && this.computer.processor.running ? this.locate() : undefined;
  }

  save(): ProfilerState {
    this.tally?.settle();
    const { node, counted } = this;
    const calls = this.ownsCalls ? this.calls.save() : undefined;
    return { ...this.counter.save(this.cells.length), node, counted, calls };
  }

  restore(state: ProfilerState): void {
    this.tally?.settle();
    this.counter.restore(state);
    if (state.calls) this.calls.restore(state.calls);
    this.node = state.node;
    this.counted = state.counted;
  }

  private countEntry(): void {
    const node = this.locate();
    this.counted++;
    this.counter.add(this.cells.at(node, ENTRY, node), 1, INTERRUPT_ENTRY_TIME);
  }

  /** The call stack has taken the instruction in already. */
  private cellOf(site: number): number {
    const { pool, count } = this.calls;
    const frame = pool[count - 1];
    const isCall = frame?.site === site && frame.level === NO_LEVEL && !frame.node;
    const node = isCall ? (pool[count - 2]?.node ?? this.nodeOf(count - 2, site)) : this.node;
    const next = (this.node = frame?.node ?? this.nodeOf(count - 1, site));
    this.counted++;
    return this.cells.at(node ?? next, site, isCall ? next : undefined);
  }

  private locate(): CallNode {
    return (this.node = this.nodeOf(this.calls.count - 1, this.computer.processor.pr));
  }

  private calleeOf(caller: CallNode, site: number, entry: number): CallNode {
    const { tree, info } = this;
    if (!info.origins[entry]?.isLibrary) return tree.call(caller, entry);
    if (callSiteOf(caller) !== undefined) return caller;
    return tree.call(info.origins[site]?.routine ? tree.call(caller, siteKey(site)) : caller, entry);
  }

  /** A program or handler whose first address is not known is taken to begin at `site`. */
  private nodeOf(at: number, site: number): CallNode {
    const frame = this.calls.pool[at];
    if (frame?.node) return frame.node;
    const { level = STARTED, runsOn = NO_LEVEL, entry } = frame ?? {};
    const caller =
      level === NO_LEVEL ? (this.calls.pool[at - 1]?.node ?? this.nodeOf(at - 1, site)) : undefined;
    let node = caller ?? this.tree.start(level < NO_LEVEL ? level : runsOn, entry ?? site);
    if (caller && entry !== undefined) node = this.calleeOf(caller, frame?.site ?? site, entry);
    if (frame) frame.node = node;
    return node;
  }
}
