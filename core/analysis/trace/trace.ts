// The timeline of one processor. Three recorders log its interrupt latches, its DMP transfers and an executive's
// tasks as the machine runs. Their logs are turned into spans only when a view or an export asks.
import type { AddressNames } from '../../debug-info/address-names';
import type { DebugInfo } from '../../debug-info/debug-info';
import { TaskTable } from '../task-table';
import type { Computer } from '../../machine/computer';
import type { EventQueue } from '../../machine/event-queue';
import { DmpTrace, type DmpTraceState } from './dmp-trace';
import { visitLatchSpans } from './latch-spans';
import { LatchTrace, type LatchTraceState } from './latch-trace';
import type { Span } from './spans';
import { TaskTrace, type TaskTraceState } from './task-trace';
import type { Extent } from './time-window';

/** Changes of the latches that are held. A plain interrupt makes two or three. */
export const TRACE_CAPACITY = 2 ** 18;
const RECENT_CHANGES = 48;

export interface TraceState {
  readonly latches: LatchTraceState;
  readonly dmp: DmpTraceState;
  readonly tasks?: TaskTraceState;
}

export class Trace {
  readonly latches: LatchTrace;
  tasks?: TaskTrace;
  private readonly dmp: DmpTrace;

  /** Starts recording. */
  constructor(
    private readonly computer: Computer,
    private readonly events: EventQueue,
    readonly names?: AddressNames,
    private readonly capacity = TRACE_CAPACITY,
  ) {
    this.latches = new LatchTrace(computer, events, capacity);
    this.dmp = new DmpTrace(computer.dmp, capacity / 4);
    computer.monitors.add(this.latches);
    computer.monitors.add(this.dmp);
  }

  /** Also records the tasks of a program that runs under the executive. */
  withTasksOf(info: DebugInfo | undefined): this {
    const { computer } = this;
    const table = info && TaskTable.of(info, computer.memory, this.names);
    this.tasks = table && new TaskTrace(table, computer.interrupts, this.events, this.capacity / 2);
    if (this.tasks) computer.monitors.add(this.tasks);
    return this;
  }

  /** Zero until the earliest events have had to make room. */
  get completeFrom(): number {
    return Math.max(this.latches.completeFrom, this.dmp.completeFrom, this.tasks?.completeFrom ?? 0);
  }

  /** `end` is the furthest time that the machine has reached. */
  extentTo(end: number): Extent {
    const { latches, events } = this;
    return {
      from: latches.timeBack(Infinity),
      to: end,
      recent: latches.timeBack(RECENT_CHANGES),
      now: events.now,
    };
  }

  /** Visits each lane's spans in order of time. */
  visitSpans(end: number, visit: (span: Span) => void): void {
    visitLatchSpans(this.latches, end, visit);
    this.dmp.visitSpans(visit);
    this.tasks?.visitSpans(end, visit);
  }

  save(): TraceState {
    return { latches: this.latches.save(), dmp: this.dmp.save(), tasks: this.tasks?.save() };
  }

  restore({ latches, dmp, tasks }: TraceState): void {
    this.latches.restore(latches);
    this.dmp.restore(dmp);
    if (tasks) this.tasks?.restore(tasks);
  }

  forgetFuture(): void {
    this.latches.forgetFuture();
    this.dmp.forgetFuture();
    this.tasks?.forgetFuture();
  }
}
