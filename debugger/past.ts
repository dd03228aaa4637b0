// Keeps the editor told of how far in the past the machine is.
import { Event } from '@vscode/debugadapter';
import { durationText } from '../core/isa/numbers';
import { PAST_EVENT, type PastBody } from './custom-messages';
import type { History } from './history/history';

/** Host milliseconds between reports during a replay. */
const REPORT_INTERVAL_MS = 200;

/** "3 steps (4.8 µs)". A step is an instruction or the entry to an interrupt. */
export function distanceFromPresent({ isReplaying, now, latest }: History): string | undefined {
  if (!isReplaying) return undefined;
  const steps = latest.steps - now.steps;
  // Only edits may lie ahead.
  if (steps === 0 && latest.time === now.time) return 'less than a step';
  return `${steps.toLocaleString('en')} ${steps === 1 ? 'step' : 'steps'} (${durationText(latest.time - now.time)})`;
}

export class PastReporter {
  private reported?: string;
  private lastReport = 0;

  constructor(private readonly send: (event: Event) => void) {}

  /** While the machine runs, only its arrival in the present is told at once. */
  report(history: History, isRunning = false): void {
    const distance = distanceFromPresent(history);
    const isTooSoon =
      isRunning && distance !== undefined && performance.now() - this.lastReport < REPORT_INTERVAL_MS;
    if (distance === this.reported || isTooSoon) return;
    this.reported = distance;
    this.lastReport = performance.now();
    const body: PastBody = { distance };
    this.send(new Event(PAST_EVENT, body));
  }
}
