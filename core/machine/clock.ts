// The real-time clock: level 6, 120 times a second (page 2-12).
import { Level } from '../isa/assignments';
import type { EventQueue } from './event-queue';
import type { InterruptSystem } from './interrupts';

/** Three ticks take a whole number of nanoseconds; counting in threes keeps the clock from drifting. */
const THREE_TICKS = 25_000_000;

function nextTick(now: number): number {
  const phase = now % THREE_TICKS;
  const tick = Math.floor((3 * phase) / THREE_TICKS) + 1;
  return now - phase + Math.ceil((tick * THREE_TICKS) / 3);
}

export function startClock(events: EventQueue, interrupts: InterruptSystem): void {
  const timer = events.timer(() => {
    interrupts.signal(Level.clock);
    timer.at(nextTick(events.now));
  });
  timer.at(nextTick(events.now));
}
