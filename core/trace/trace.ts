// The timeline of one processor: its interrupts and its DMP transfers.
import type { AddressNames } from '../assembler/address-names';
import type { Computer } from '../machine/computer';
import type { EventQueue } from '../machine/event-queue';
import { DmpTrace, type DmpTraceState } from './dmp-trace';
import { visitLatchSpans } from './latch-spans';
import { LatchTrace, type LatchTraceState } from './latch-trace';
import type { Span } from './spans';
import type { Extent } from './time-window';

/** Changes of the latches that are held. A plain interrupt makes two or three. */
export const TRACE_CAPACITY = 2 ** 18;
const RECENT_CHANGES = 48;

export interface TraceState {
  readonly latches: LatchTraceState;
  readonly dmp: DmpTraceState;
}

export class Trace {
  readonly latches: LatchTrace;
  private readonly dmp: DmpTrace;

  /** Starts recording. */
  constructor(
    computer: Computer,
    private readonly events: EventQueue,
    readonly names?: AddressNames,
    capacity = TRACE_CAPACITY,
  ) {
    this.latches = new LatchTrace(computer, events, capacity);
    this.dmp = new DmpTrace(computer.dmp, events, capacity / 4);
    computer.monitors.add(this.latches);
    computer.monitors.add(this.dmp);
  }

  /** Zero until the earliest events have had to make room. */
  get completeFrom(): number {
    return Math.max(this.latches.completeFrom, this.dmp.completeFrom);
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
  }

  save(): TraceState {
    return { latches: this.latches.save(), dmp: this.dmp.save() };
  }

  restore({ latches, dmp }: TraceState): void {
    this.latches.restore(latches);
    this.dmp.restore(dmp);
  }

  forgetFuture(): void {
    this.latches.forgetFuture();
    this.dmp.forgetFuture();
  }
}
