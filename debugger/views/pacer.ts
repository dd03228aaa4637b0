// Tells the views when to ask again: soon after a change, but seldom enough to leave the machine its speed.

const RUNNING_MS = 125;
/** While the machine runs, answering gets one part in this many of the adapter's time. */
const PATIENCE = 50;

export class Pacer {
  /** When a view first asked since the last announcement. With no view open, nothing is announced. */
  private askedAt?: number;
  private spentMs = 0;
  private isAnswering = false;

  constructor(
    private readonly announce: () => void,
    private readonly clock = () => performance.now(),
  ) {}

  answer<Answer>(make: () => Answer): Answer {
    const start = this.clock();
    this.askedAt ??= start;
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
    if (this.clock() - askedAt >= Math.max(RUNNING_MS, PATIENCE * spentMs)) this.changed();
  }

  changed(): void {
    if (this.askedAt === undefined) return;
    this.askedAt = undefined;
    this.spentMs = 0;
    this.announce();
  }
}
