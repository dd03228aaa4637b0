// Decides how much of a run a sampled profile may hear, so that listening takes a small part of the host's time.

/** In instructions heard: what may be spent at once, and what is allowed for each millisecond of host time. */
const RESERVE = 250_000;
const PER_MS = 50;
/** A short run needs as many samples as a long one, so it is allowed this much more, halved after `EARLY_MS`. */
const EARLY_PER_MS = 1000;
const EARLY_MS = 100;
/** Up to this multiple of the real machine's pace, the host has time to hear everything. */
const EASY_PACE = 1.25;
/** With more work than this, as under a very deep call stack, it is listening that holds the machine to that pace. */
const MOST_EASY_PER_MS = 3000;
/** Each change is kept for replays, so fewer windows are heard than might be until the gain is this large. */
const LEAST_GAIN = 4;

/** The work of listening, and the simulated and the host time, since the last review. */
export interface Spending {
  readonly work: number;
  readonly simulatedMs: number;
  readonly hostMs: number;
}

export class Ration {
  private reserve = RESERVE;
  private sampledMs = 0;

  /** Gives the rarity of windows for the time to come. */
  review(rarity: number, { work, simulatedMs, hostMs }: Spending): number {
    if (rarity > 1) this.sampledMs += hostMs;
    const allowed = (PER_MS + EARLY_PER_MS / (1 + this.sampledMs / EARLY_MS)) * hostMs;
    const isEasy = simulatedMs <= EASY_PACE * hostMs && work * rarity <= MOST_EASY_PER_MS * hostMs;
    this.reserve = Math.max(0, Math.min(RESERVE, this.reserve + allowed - (isEasy ? 0 : work)));
    if (isEasy || (rarity === 1 && this.reserve > 0)) return 1;
    if (work > allowed) return rarity * 2 ** Math.ceil(Math.log2(work / allowed));
    return work * LEAST_GAIN <= allowed ? Math.max(1, rarity / 2) : rarity;
  }
}
