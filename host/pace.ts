// How fast simulated time passes on the host.
import { UserError } from './user-error';

/** A number is a multiple of the real machine's pace. `auto` is that pace while the clock is enabled. */
export type Speed = 'auto' | 'unthrottled' | 'real' | number;

const SLOWEST = 1e-6;
/** A host that falls further behind than this does not hurry to catch up. */
const MOST_LAG_MS = 100;

export function parseSpeed(value: unknown): Speed {
  if (value === 'auto' || value === 'unthrottled' || value === 'real') return value;
  const factor = typeof value === 'string' ? Number(value) : value;
  if (typeof factor === 'number' && factor >= SLOWEST && factor < Infinity) return factor;
  throw new UserError(
    `A speed is "auto", "unthrottled", "real" or a multiple of the real pace such as 0.1, not ${JSON.stringify(value)}.`,
  );
}

/** Simulated time for each unit of host time. */
export function factorOf(speed: Speed, usesClock: boolean): number {
  if (typeof speed === 'number') return speed;
  return speed === 'real' || (speed === 'auto' && usesClock) ? 1 : Infinity;
}

/** Keeps a running account, so that timers that fire late cause no drift. */
export class Pace {
  private due: number;

  constructor(now: number) {
    this.due = now;
  }

  /** The host milliseconds to wait after so many simulated ones have passed. */
  waitAfter(simulatedMs: number, factor: number, now: number): number {
    this.due = factor === Infinity ? now : Math.max(this.due, now - MOST_LAG_MS) + simulatedMs / factor;
    return this.due - now;
  }
}
