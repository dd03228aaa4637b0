// What breakpoints do on the way forward. A breakpoint on an instruction is counted, and logs, when the
// instruction is passed; so standing on it, having come from either side, is one and the same state.
import type { StopDecision } from '../add-on';
import type { Breakpoints } from '../breakpoints/breakpoints';
import { type Hit, stops } from '../breakpoints/trigger';
import type { Thread } from '../thread';
import type { Listener } from './driver';
import type { Finding, Log } from './outcome';

export class ForwardListener implements Listener {
  /** Why it has stopped the machine. */
  finding?: Finding;

  constructor(
    private readonly breakpoints: Breakpoints,
    private readonly log: Log,
  ) {}

  get isFull(): boolean {
    return this.log.isFull;
  }

  arrived(thread: Thread, decision: StopDecision | undefined): boolean {
    const processor = thread.debuggee.index;
    const all = this.breakpoints.hitsAt(thread);
    if (decision) {
      this.finding = { processor, decision };
    } else if (!thread.isLeaving) {
      const hits = all.filter((hit) => stops(hit, hit.trigger.passes + 1));
      const { arrival } = thread;
      if (arrival || hits.length > 0) this.finding = { processor, arrival, hits };
    }
    if (!this.finding) for (const hit of all) this.pass(hit);
    return this.finding !== undefined;
  }

  decided({ debuggee }: Thread, decision: StopDecision): boolean {
    this.finding = { processor: debuggee.index, decision };
    return true;
  }

  triggered(all: readonly Hit[]): boolean {
    for (const hit of all) this.pass(hit);
    const hits = all.filter((hit) => stops(hit, hit.trigger.passes));
    if (hits[0]) this.finding = { processor: hits[0].processor, hits };
    return hits.length > 0;
  }

  private pass({ trigger, log }: Hit): void {
    trigger.passes++;
    if (log !== undefined && trigger.wants(trigger.passes)) this.log.log(log);
  }
}

/** Only counts, for a jump in time. */
export function tally(breakpoints: Breakpoints): Listener {
  const count = (hits: readonly Hit[]) => {
    for (const { trigger } of hits) trigger.passes++;
    return false;
  };
  return { arrived: (thread) => count(breakpoints.hitsAt(thread)), triggered: count };
}
