// Going to another moment of the run. It takes turns with the event loop, so that it can be paused.
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Breakpoints } from '../breakpoints/breakpoints';
import { isBefore, type Moment } from '../history/moment';
import type { Driver, Listener } from './driver';
import { tally } from './forward';

/** Simulated nanoseconds between checkpoints at the least, and host milliseconds between turns. */
const SLICE = 20e6;
const BURST_MS = 8;

export class Travel {
  /** The user has paused: a search or a count gives up, though a seek goes on to its end. */
  isPaused = false;
  /** The session has ended. */
  isCancelled = false;
  private lastTurn = performance.now();

  constructor(
    readonly driver: Driver,
    readonly breakpoints: Breakpoints,
  ) {}

  /** Goes forward to a moment, or to a time if that comes first. Returns false if a pause cut it short. */
  async replay(
    end: Moment,
    listener?: Listener,
    { time = Infinity, canPause = false } = {},
  ): Promise<boolean> {
    const { driver } = this;
    const { machine, history } = driver;
    while (history.isReplaying && !history.hasReached(end) && machine.time < time) {
      if (this.isCancelled || (canPause && this.isPaused)) return false;
      driver.run(Math.min(time, machine.time + SLICE), listener, end);
      if (performance.now() - this.lastTurn < BURST_MS) continue;
      await nextTurn();
      this.lastTurn = performance.now();
    }
    return true;
  }

  /** Goes to a moment that is not after the present one, and leaves hit counts as they are. */
  async seek(moment: Moment): Promise<void> {
    if (!isBefore(moment, this.driver.history.now)) return;
    this.driver.rewind(moment);
    await this.replay(moment);
  }

  /** A jump says whether it got there, and was not paused. */
  async jumpBack(moment: Moment): Promise<boolean> {
    const origin = this.driver.history.now;
    await this.seek(moment);
    return this.uncount(origin);
  }

  /** Goes forward to the latest moment, or to a time if that comes first. */
  jumpToPresent(time = Infinity): Promise<boolean> {
    const { driver, breakpoints } = this;
    const listener = breakpoints.counted.length > 0 ? tally(breakpoints) : undefined;
    return this.replay(driver.history.latest, listener, { time, canPause: true });
  }

  async jumpToTime(time: number): Promise<boolean> {
    const { driver } = this;
    const { history } = driver;
    const origin = history.now;
    if (time >= origin.time) return this.jumpToPresent(time);
    driver.rewind(history.checkpointBeforeTime(time));
    await this.replay(origin, undefined, { time });
    return this.uncount(origin);
  }

  /** Takes from the hit counts the passes between now and a later moment. A pause goes to that moment instead. */
  private async uncount(later: Moment): Promise<boolean> {
    const counts = this.breakpoints.counted.map((trigger) => [trigger, trigger.passes] as const);
    if (counts.length === 0) return true;
    const { now } = this.driver.history;
    const isDone = await this.replay(later, tally(this.breakpoints), { canPause: true });
    for (const [trigger, passes] of counts)
      trigger.passes = isDone ? passes - (trigger.passes - passes) : passes;
    await (isDone ? this.seek(now) : this.replay(later));
    return isDone;
  }
}
