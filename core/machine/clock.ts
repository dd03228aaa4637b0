// The real-time clock: level 6, 120 times a second (page 2-12).
import { Level } from '../isa/assignments';
import type { EventQueue, Timer } from './event-queue';
import type { InterruptSystem } from './interrupts';

/** Three ticks take a whole number of nanoseconds; counting in threes keeps the clock from drifting. */
const THREE_TICKS = 25_000_000;

/** Keeps time finite in a run that has no limit and nothing to wait for. */
const LONGEST_SILENCE = 1e9;

function nextTick(now: number): number {
  const phase = now % THREE_TICKS;
  const tick = Math.floor((3 * phase) / THREE_TICKS) + 1;
  return now - phase + Math.ceil((tick * THREE_TICKS) / 3);
}

export class Clock {
  private readonly timer: Timer;

  constructor(
    private readonly events: EventQueue,
    private readonly interrupts: InterruptSystem,
  ) {
    this.timer = events.timer(() => {
      interrupts.signal(Level.clock);
      this.timer.at(nextTick(events.now));
    });
    this.timer.at(nextTick(events.now));
  }

  /** When the next event is due that makes a difference. A tick makes none while the last one stands unanswered. */
  get nextTellingEvent(): number {
    const { events, interrupts, timer } = this;
    const isUnobserved = interrupts.is('request', Level.clock) && !interrupts.monitors.tell.requestLost;
    const { nextDue, secondDue } = events;
    return isUnobserved && timer.due < secondDue ? Math.min(secondDue, nextDue + LONGEST_SILENCE) : nextDue;
  }
}
