// Tells the views when to ask again: soon after a change, but seldom enough to leave the machine its speed.

const RUNNING_MS = 125;
/** While the machine runs, answering gets one part in this many of the adapter's time. */
const PATIENCE = 30;
/** A machine that keeps to real time leaves the adapter idle. Answering may take one part in this many of that. */
const IDLE_PATIENCE = 5;

export class Pacer {
  /** The least time between announcements while the machine runs. */
  runningMs = RUNNING_MS;
  /** When a view first asked since the last announcement. With no view open, nothing is announced. */
  private askedAt?: number;
  private idleAtAsking = 0;
  private spentMs = 0;
  private isAnswering = false;

  constructor(
    private readonly announce: () => void,
    private readonly clock = () => performance.now(),
    private readonly idleClock = () => performance.eventLoopUtilization().idle,
  ) {}

  /** Has the next change announced. Each answer does so too. */
  subscribe(): void {
    if (this.askedAt === undefined) [this.askedAt, this.idleAtAsking] = [this.clock(), this.idleClock()];
  }

  answer<Answer>(make: () => Answer): Answer {
    const start = this.clock();
    this.subscribe();
    if (this.isAnswering) return make();
    this.isAnswering = true;
    // By then all the requests that came together have their responses.
    queueMicrotask(() => {
      this.spentMs += this.clock() - start;
      this.isAnswering = false;
    });
    return make();
  }

  /** The machine has run on, and goes on running. */
  advanced(): void {
    const { askedAt = Infinity, spentMs } = this;
    const waited = this.clock() - askedAt;
    if (waited < this.runningMs) return;
    if (waited >= PATIENCE * spentMs || this.idleClock() - this.idleAtAsking >= IDLE_PATIENCE * spentMs)
      this.changed();
  }

  changed(): void {
    if (this.askedAt === undefined) return;
    this.askedAt = undefined;
    this.spentMs = 0;
    this.announce();
  }
}
