// What each level has cost, from the start of the recording up to the machine's present time. These are running
// totals, so they stay whole when the log drops its oldest rows.
import { DEVICE_COUNT, Level, LEVEL_COUNT } from '../../isa/assignments';
import type { EventQueue } from '../../machine/event-queue';

export interface LevelStatistics {
  readonly count: number;
  /** Requests that came while the last one was still pending. */
  readonly lost: number;
  readonly worstLatency: number;
  /** When the entry with the worst latency reached its handler. */
  readonly worstAt: number;
  readonly meanLatency: number;
  /** The part of all time in which this was the highest active level. */
  readonly share: number;
}

// Tables within one array, which makes a snapshot cheap. Each has a place for "no level" too.
const TABLE = LEVEL_COUNT + 1;
const COUNT = 0;
const LATENCY_SUM = TABLE;
const WORST = 2 * TABLE;
const WORST_AT = 3 * TABLE;
const BUSY = 4 * TABLE;
const LOST = 5 * TABLE;
const ACTIVATED = 6 * TABLE;
const REQUESTED_AT = 7 * TABLE;
const DEVICE_REQUESTED_AT = 8 * TABLE;

/** On a party line each device has a request of its own. */
const requestOf = (level: number, device: number): number =>
  device === 0 ? REQUESTED_AT + level : DEVICE_REQUESTED_AT + (level - Level.data) * DEVICE_COUNT + device;

export class LevelTally {
  readonly cells = new Float64Array(DEVICE_REQUESTED_AT + 2 * DEVICE_COUNT);

  readonly start;

  /** A request that is already pending counts from now. */
  constructor(private readonly events: EventQueue) {
    this.start = events.now;
    this.cells.fill(this.start, REQUESTED_AT);
  }

  requested(level: number, device: number): void {
    this.cells[requestOf(level, device)] = this.events.eventTime;
  }

  /** Returns the latency. */
  entered(level: number, device: number): number {
    const time = this.events.now;
    const latency = time - this.get(requestOf(level, device));
    this.add(COUNT + level, 1);
    this.add(LATENCY_SUM + level, latency);
    if (latency > this.get(WORST + level)) {
      this.cells[WORST + level] = latency;
      this.cells[WORST_AT + level] = time;
    }
    return latency;
  }

  lost(level: number): void {
    this.add(LOST + level, 1);
  }

  activated(level: number): void {
    this.add(ACTIVATED + level, 1);
  }

  activationsOf(level: number): number {
    return this.get(ACTIVATED + level);
  }

  ran(level: number, duration: number): void {
    this.add(BUSY + level, duration);
  }

  /** `unfinished` is the time for which the level has run since it was last tallied. */
  of(level: number, unfinished: number): LevelStatistics {
    const { now } = this.events;
    const count = this.get(COUNT + level);
    return {
      count,
      lost: this.get(LOST + level),
      worstLatency: this.get(WORST + level),
      worstAt: this.get(WORST_AT + level),
      meanLatency: count && this.get(LATENCY_SUM + level) / count,
      share: now > this.start ? (this.get(BUSY + level) + unfinished) / (now - this.start) : 0,
    };
  }

  private get(at: number): number {
    return this.cells[at] ?? 0;
  }

  private add(at: number, amount: number): void {
    this.cells[at] = this.get(at) + amount;
  }
}
