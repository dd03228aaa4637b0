// Counts one processor's instructions while a window is open. It may open at any moment, so the chain of calls
// is read from the debugger's call stack.
import type { DebugInfo } from '../../debug-info/debug-info';
import { INTERRUPT_ENTRY_TIME } from '../../isa/timing';
import type { Frame } from '../calls/call-frames';
import type { CallTracker, LevelListener } from '../calls/call-tracker';
import type { Computer } from '../../machine/computer';
import { decode } from '../../machine/decoder';
import { NO_LEVEL } from '../../machine/interrupts';
import type { Monitor } from '../../machine/monitor';
import { Form } from '../../machine/operations';
import { type CallNode, CallTree } from './call-tree';
import { Cells, ENTRY, type Sample } from './cells';
import { InstructionCounter, type Totals } from './instruction-counter';
import { Origins, type OriginsState } from './origins';

export interface WindowCounterState extends Totals {
  readonly origins: OriginsState;
  readonly work: number;
}

export class WindowCounter implements LevelListener {
  /** Instructions counted and frames read, each of which costs the host about the same. */
  work = 0;
  private readonly tree = new CallTree();
  private readonly cells = new Cells();
  private readonly origins: Origins;
  private readonly counter = new InstructionCounter((site, word) => this.cellOf(site, word));
  private readonly monitor: Monitor = {
    executed: this.counter.executed.bind(this.counter),
    repeated: this.counter.repeated.bind(this.counter),
  };
  /** The node of the next instruction, and the depth of the call stack that it was read from. */
  private node?: CallNode = undefined;
  private depth = 0;

  constructor(
    readonly info: DebugInfo,
    readonly computer: Computer,
    private readonly calls: CallTracker,
  ) {
    this.origins = new Origins(info, computer);
    this.counter.weight = 0;
    calls.listener = this;
  }

  get samples(): Sample[] {
    return this.cells.samplesOf(this.counter);
  }

  /** From now on each instruction counts this many times. At 0 they run uncounted, at full speed. */
  weigh(weight: number): void {
    const { counter, computer } = this;
    if (weight > 0 && counter.weight === 0) computer.monitors.add(this.monitor);
    if (weight === 0 && counter.weight > 0) computer.monitors.remove(this.monitor);
    counter.weight = weight;
    this.node = undefined;
  }

  /** Call between runs, since an input may have moved the processor. */
  catchUp(): void {
    const isCurrent = this.node !== undefined && this.depth === this.calls.depth;
    if (!isCurrent && this.counter.weight > 0 && this.computer.processor.running) this.locate();
  }

  entered(): void {
    if (this.counter.weight > 0) this.countEntry();
  }

  abandoned(frame: Readonly<Frame>): void {
    this.origins.abandoned(frame);
  }

  diverted(pr: number): void {
    this.origins.diverted(pr);
  }

  save(): WindowCounterState {
    return { ...this.counter.save(this.cells.length), origins: this.origins.save(), work: this.work };
  }

  restore(state: WindowCounterState): void {
    this.counter.restore(state);
    this.origins.restore(state.origins);
    this.work = state.work;
    this.node = undefined;
  }

  private countEntry(): void {
    const node = this.locate();
    this.counter.add(this.cells.at(node, ENTRY, node), 1, INTERRUPT_ENTRY_TIME);
  }

  /** The call stack has taken the instruction in already. */
  private cellOf(site: number, word: number): number {
    const node = this.node ?? this.locate(site);
    const { depth } = this;
    this.work++;
    if (depth === this.calls.depth && decode(word).form !== Form.Control)
      return this.cells.at(node, site, undefined);
    const next = this.locate();
    const isCall = this.depth > depth && decode(word).form !== Form.Control;
    return this.cells.at(node, site, isCall ? next : undefined);
  }

  private locate(site = this.computer.processor.pr): CallNode {
    const { tree } = this;
    const { frames, depth } = this.calls;
    const levelAt = frames.findIndex(({ level }) => level !== NO_LEVEL);
    const handler = frames[levelAt];
    let node = tree.start(handler?.level ?? NO_LEVEL, handler?.entry ?? this.origins.at(site));
    for (let at = (handler ? levelAt : frames.length) - 1; at >= 0; at--) {
      const entry = frames[at]?.entry;
      if (entry !== undefined) node = tree.call(node, entry);
    }
    this.work += 1 + frames.length;
    this.depth = depth;
    return (this.node = node);
  }
}
