// The one way in which the machine moves forward under the debugger, whether it is making history or
// replaying it. What the breakpoints mean on the way is a listener's business.
import type { Machine } from '../../core/system/machine';
import { BREAKPOINT, LIMIT, type Stop } from '../../core/machine/stop';
import type { AddOn, StopDecision } from '../add-on';
import type { Hit } from '../breakpoints/trigger';
import type { Watches } from '../breakpoints/watches';
import type { Checkpointed } from '../history/checkpoints';
import type { History } from '../history/history';
import type { Moment } from '../history/moment';
import type { Thread } from '../thread';

/** Each method stops the machine by returning true. */
export interface Listener {
  /** A thread is about to execute an instruction that its table marks. */
  arrived(thread: Thread, decision: StopDecision | undefined): boolean;
  /** Data or event breakpoints have been hit in the last step or input. */
  triggered(hits: readonly Hit[]): boolean;
  /** An add-on has found a reason to stop in the last stretch. */
  decided?(thread: Thread, decision: StopDecision): boolean;
  /** Output has piled up, and should be passed on before the machine makes more. */
  readonly isFull?: boolean;
}

/** However dense the breakpoints, a run returns after this many, so that requests are answered. */
const MOST_STRETCHES = 4096;

/** Calls the add-ons' probes once for each arrival, however often the machine stops there. */
export class Probes implements Checkpointed<number> {
  readonly addresses: readonly number[];
  private readonly probes: {
    addresses: ReadonlySet<number>;
    arrive(address: number): StopDecision | undefined;
  }[];
  private lastSteps = -1;

  constructor(addOns: readonly AddOn[]) {
    this.probes = addOns.flatMap(({ probe }) =>
      probe ? { addresses: new Set(probe.addresses), arrive: probe.arrive.bind(probe) } : [],
    );
    this.addresses = this.probes.flatMap(({ addresses }) => [...addresses]);
  }

  visit({ debuggee, steps }: Thread): StopDecision | undefined {
    if (this.probes.length === 0 || debuggee.index !== 0 || steps === this.lastSteps) return undefined;
    this.lastSteps = steps;
    const { pr } = debuggee.computer.processor;
    return this.probes.map((probe) => (probe.addresses.has(pr) ? probe.arrive(pr) : undefined)).find(Boolean);
  }

  save(): number {
    return this.lastSteps;
  }

  restore(steps: number): void {
    this.lastSteps = steps;
  }
}

export class Driver {
  constructor(
    readonly machine: Machine,
    readonly history: History,
    readonly threads: readonly Thread[],
    private readonly watches: Watches,
    private readonly probes: Probes,
    private readonly addOns: readonly AddOn[],
  ) {}

  /** With no listener, only probes hold the machine up. It may return short of both limits. */
  run(until: number, listener?: Listener, end?: Moment): Stop {
    const began = performance.now();
    this.listen(listener !== undefined);
    const stop = this.runStretches(until, listener, end);
    this.history.charge(performance.now() - began, end !== undefined);
    return stop;
  }

  rewind(moment: Moment): void {
    this.listen(false);
    this.history.rewind(moment);
  }

  listen(on: boolean): void {
    this.watches.turn(on);
    for (const thread of this.threads) thread.listen(on);
  }

  /** Passes on the hits of data and event breakpoints, and says whether they stop the machine. */
  reportsHits(listener: Listener | undefined): boolean {
    const hits = this.watches.take();
    return hits.length > 0 && listener?.triggered(hits) === true;
  }

  private checkAddOns(listener: Listener | undefined): boolean {
    for (const addOn of this.addOns) {
      for (const thread of this.threads) {
        const decision = addOn.check?.(thread.debuggee.index);
        if (decision && listener?.decided?.(thread, decision)) return true;
      }
    }
    return false;
  }

  private runStretches(until: number, listener: Listener | undefined, end: Moment | undefined): Stop {
    const { machine, history } = this;
    if (this.reportsHits(listener)) return BREAKPOINT;
    for (let stretches = 1; ; stretches++) {
      const stop = history.stretch(until, end);
      const thread = this.threads[machine.stoppedProcessor];
      if (thread && stop.reason === 'halt') thread.haltedAt = stop.address;
      const isHit = this.reportsHits(listener);
      // A halt or a fault in the same step is told first, and the add-ons keep what they have found.
      if (stop.reason === 'limit' && (isHit || this.checkAddOns(listener))) return BREAKPOINT;
      if (thread && stop.reason === 'breakpoint') {
        // Unreported, the breakpoint is found again by the next run.
        if (stretches > MOST_STRETCHES || listener?.isFull) return LIMIT;
        const decision = this.probes.visit(thread);
        if (listener?.arrived(thread, decision)) return stop;
        thread.debuggee.computer.processor.passBreakpoint = true;
      } else if (stop.reason !== 'limit' || machine.time >= until || stretches > MOST_STRETCHES) {
        return stop;
      } else if (end && (history.hasReached(end) || !history.isReplaying)) {
        return stop;
      }
    }
  }
}
