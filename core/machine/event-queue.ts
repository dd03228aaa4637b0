// Simulated time, and the one queue on which everything that takes time waits.

/** One thing that can be due. Each is made once, so scheduling allocates nothing. */
export interface Timer {
  readonly pending: boolean;
  /** Infinity unless it is pending. */
  readonly due: number;
  /** Replaces any earlier time. A time that has passed means at once. */
  at(time: number): void;
  cancel(): void;
}

export interface EventQueueState {
  readonly now: number;
  readonly due: readonly number[];
}

/** A class, because the host is slow to find the members of an object literal that has getters. */
class QueuedTimer implements Timer {
  constructor(
    private readonly times: readonly number[],
    private readonly index: number,
    readonly at: (time: number) => void,
  ) {}

  get pending(): boolean {
    return this.due !== Infinity;
  }

  get due(): number {
    return this.times[this.index] ?? Infinity;
  }

  cancel(): void {
    this.at(Infinity);
  }
}

export class EventQueue {
  /** Whole nanoseconds since the machine was made. */
  now = Infinity;
  nextDue = Infinity;
  /** When the timer that is firing was due, which may be part way through the last instruction. */
  private firingAt = Infinity;
  private readonly due: number[] = [];
  /** The timers that are pending, the next to fire last. There are seldom more than a few. */
  private readonly waiting: number[] = [];
  private readonly actions: (() => void)[] = [];

  constructor() {
    // A field that began as a small integer would have the host recompile the emulator after two simulated seconds.
    this.now = 0;
  }

  /** Timers due at the same instant fire in the order in which they were made. */
  timer(action: () => void): Timer {
    const { due } = this;
    const index = due.push(Infinity) - 1;
    this.actions.push(action);
    // Nothing happens before its cause.
    return new QueuedTimer(due, index, (time) => {
      this.schedule(index, Math.max(time, this.eventTime));
    });
  }

  get pendingCount(): number {
    return this.waiting.length;
  }

  /** When the timer after the next is due. */
  get secondDue(): number {
    const index = this.waiting.at(-2);
    return index === undefined ? Infinity : (this.due[index] ?? Infinity);
  }

  fireDue(): void {
    while (this.nextDue <= this.now) {
      const index = this.waiting.pop() ?? 0;
      this.firingAt = this.nextDue;
      this.due[index] = Infinity;
      this.findNext();
      this.actions[index]?.();
    }
    this.firingAt = Infinity;
  }

  /** For a monitor: what it observes is an event's doing, and not an instruction's. */
  get isFiring(): boolean {
    return this.firingAt !== Infinity;
  }

  /** For a monitor: when what it observes truly happened. */
  get eventTime(): number {
    return Math.min(this.now, this.firingAt);
  }

  save(): EventQueueState {
    return { now: this.now, due: [...this.due] };
  }

  restore({ now, due }: EventQueueState): void {
    this.now = now;
    due.forEach((time, index) => {
      this.schedule(index, time);
    });
  }

  private schedule(index: number, time: number): void {
    const { due, waiting } = this;
    if (due[index] !== Infinity) {
      for (let at = waiting.indexOf(index) + 1; at < waiting.length; at++) waiting[at - 1] = waiting[at] ?? 0;
      waiting.pop();
    }
    due[index] = time;
    if (time !== Infinity) {
      let at = waiting.push(index) - 1;
      for (; at > 0 && this.firesBefore(waiting[at - 1] ?? 0, index); at--)
        waiting[at] = waiting[at - 1] ?? 0;
      waiting[at] = index;
    }
    this.findNext();
  }

  private firesBefore(first: number, second: number): boolean {
    const gap = (this.due[second] ?? 0) - (this.due[first] ?? 0);
    return gap > 0 || (gap === 0 && first < second);
  }

  private findNext(): void {
    const { waiting } = this;
    this.nextDue = waiting.length === 0 ? Infinity : (this.due[waiting[waiting.length - 1] ?? 0] ?? Infinity);
  }
}
