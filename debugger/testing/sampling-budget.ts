// Chooses a sampled profile's sampling interval, so that counting takes a small part of the host's time.
// It is a token bucket: the reserve fills as host time passes, and each instruction that is counted drains it.

/** In instructions counted: what may be spent at once, and what is allowed for each millisecond of host time. */
const RESERVE = 250_000;
const PER_MS = 50;
/** A short run needs as many samples as a long one, so it is allowed this much more, halved after `EARLY_MS`. */
const EARLY_PER_MS = 1000;
const EARLY_MS = 100;
/** Up to this multiple of the real machine's pace, the host has time to count everything. */
const EASY_PACE = 1.25;
/** With more work than this, as under a very deep call stack, it is counting that holds the machine to that pace. */
const MOST_EASY_PER_MS = 3000;
/** Each change is kept for replays, so the interval is shortened only when there is this many times the room. */
const LEAST_GAIN = 4;

/** The work of counting, and the simulated and the host time, since the last review. */
export interface Spending {
  readonly work: number;
  readonly simulatedMs: number;
  readonly hostMs: number;
}

export class SamplingBudget {
  private reserve = RESERVE;
  private sampledMs = 0;

  /** Gives the sampling interval, in windows, for the time to come. */
  review(interval: number, { work, simulatedMs, hostMs }: Spending): number {
    if (interval > 1) this.sampledMs += hostMs;
    const allowed = (PER_MS + EARLY_PER_MS / (1 + this.sampledMs / EARLY_MS)) * hostMs;
    const isEasy = simulatedMs <= EASY_PACE * hostMs && work * interval <= MOST_EASY_PER_MS * hostMs;
    this.reserve = Math.max(0, Math.min(RESERVE, this.reserve + allowed - (isEasy ? 0 : work)));
    if (isEasy || (interval === 1 && this.reserve > 0)) return 1;
    if (work > allowed) return interval * 2 ** Math.ceil(Math.log2(work / allowed));
    return work * LEAST_GAIN <= allowed ? Math.max(1, interval / 2) : interval;
  }
}
