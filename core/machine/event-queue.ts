// Simulated time, and the one queue on which everything that takes time waits.

/** One thing that can be due. Each is made once, so scheduling allocates nothing. */
export interface Timer {
  readonly pending: boolean;
  /** Infinity unless it is pending. */
  readonly due: number;
  /** Replaces any earlier time. */
  at(time: number): void;
  cancel(): void;
}

export interface EventQueueState {
  readonly now: number;
  readonly due: readonly number[];
}

export class EventQueue {
  /** Whole nanoseconds since the machine was made. */
  now = 0;
  nextDue = Infinity;
  /** When the timer that is firing was due, which may be part way through the last instruction. */
  private firingAt = Infinity;
  private readonly due: number[] = [];
  private readonly actions: (() => void)[] = [];

  /** Timers due at the same instant fire in the order in which they were made. */
  timer(action: () => void): Timer {
    const { due } = this;
    const index = due.push(Infinity) - 1;
    this.actions.push(action);
    const at = (time: number) => {
      this.schedule(index, time);
    };
    return {
      get pending() {
        return due[index] !== Infinity;
      },
      get due() {
        return due[index] ?? Infinity;
      },
      at,
      cancel: () => {
        at(Infinity);
      },
    };
  }

  get pendingCount(): number {
    let count = 0;
    for (const time of this.due) if (time !== Infinity) count++;
    return count;
  }

  fireDue(): void {
    while (this.nextDue <= this.now) {
      const index = this.due.indexOf(this.nextDue);
      this.firingAt = this.nextDue;
      this.schedule(index, Infinity);
      this.actions[index]?.();
    }
    this.firingAt = Infinity;
  }

  /** For a monitor: what it hears of is an event's doing, and not an instruction's. */
  get isFiring(): boolean {
    return this.firingAt !== Infinity;
  }

  /** For a monitor: when what it hears of truly happened. */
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
    this.due[index] = time;
    let earliest = Infinity;
    for (const each of this.due) earliest = Math.min(earliest, each);
    this.nextDue = earliest;
  }
}
