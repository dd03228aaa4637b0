// Running backward. The machine only runs forward, so this replays ever longer windows of the past, notes
// what the breakpoints find in each, and goes through that from the end.
import type { Breakpoints } from '../breakpoints/breakpoints';
import { type Hit, stops } from '../breakpoints/trigger';
import type { History } from '../history/history';
import { isBefore, type Moment } from '../history/moment';
import type { Thread } from '../thread';
import type { Listener } from './driver';
import type { Finding, Log } from './outcome';
import type { Travel } from './travel';

/** In steps. */
const FIRST_WINDOW = 64;
const GROWTH = 16;
/** Beyond this many finds, a window is shortened. */
const MOST_FOUND = 20_000;

interface Found {
  /** Where a reverse run stops for it. */
  readonly at: Moment;
  /** It lies behind `at`, and not ahead of it. */
  readonly isBehind?: boolean;
  readonly processor: number;
  /** Absent where a step back may end. */
  readonly hit?: Hit;
}

class Finder implements Listener {
  found: Found[] = [];

  constructor(
    private readonly history: History,
    private readonly breakpoints: Breakpoints,
    /** The start of what `found` covers. */
    public start: Moment,
  ) {}

  arrived(thread: Thread): boolean {
    const { debuggee, arrival } = thread;
    const hits = this.breakpoints.hitsAt(thread);
    for (const hit of arrival ? [...hits, undefined] : hits)
      this.add({ at: this.history.now, processor: debuggee.index, hit });
    return false;
  }

  triggered(hits: readonly Hit[]): boolean {
    const { now } = this.history;
    for (const hit of hits)
      if (hit.showsCause)
        this.add({ at: this.history.momentAt(now.steps - (hit.steps ?? 1)), processor: hit.processor, hit });
    for (const hit of hits)
      if (!hit.showsCause) this.add({ at: now, isBehind: true, processor: hit.processor, hit });
    return false;
  }

  private add(found: Found): void {
    if (this.found.push(found) < MOST_FOUND) return;
    const { steps } = (this.found[MOST_FOUND / 2] ?? found).at;
    this.start = this.history.momentAt(steps);
    this.found = this.found.filter(({ at, isBehind }) => at.steps >= steps + (isBehind ? 1 : 0));
  }
}

/** The hits from a place on that share its moment, in the order in which they happened. */
function simultaneousHits(latestFirst: readonly Found[], first: number): Hit[] {
  let end = first + 1;
  while (latestFirst[end]?.at === latestFirst[first]?.at) end++;
  return latestFirst
    .slice(first, end)
    .flatMap(({ hit }) => hit ?? [])
    .reverse();
}

/** Goes back to the last breakpoint, or for a thread that is stepping to its last instruction. */
export class Reverse {
  private readonly origin: Moment;

  constructor(
    private readonly travel: Travel,
    private readonly log: Log,
  ) {
    this.origin = travel.driver.history.now;
  }

  /** `bound` is a moment at which a step back ends if it has found no later one. */
  async run(processor: number, bound?: Moment): Promise<Finding> {
    const { travel } = this;
    const { history } = travel.driver;
    let end = this.origin;
    for (let window = FIRST_WINDOW; isBefore(history.earliest, end); window *= GROWTH) {
      if (bound && !isBefore(bound, end)) break;
      const starts = [
        history.checkpointBefore(end),
        history.momentAt(end.steps - window),
        bound ?? history.earliest,
      ];
      const start = starts.reduce((latest, each) => (isBefore(latest, each) ? each : latest));
      await travel.seek(start);
      const finder = new Finder(history, travel.breakpoints, history.now);
      if (travel.isPaused || !(await travel.replay(end, finder, { canPause: true }))) {
        await travel.replay(end);
        return { processor, arrival: 'pause' };
      }
      const stop = await this.goThrough(finder.found, processor);
      if (stop) {
        await travel.seek(stop.at);
        return { ...stop.finding, isReverse: true };
      }
      end = finder.start;
    }
    await travel.seek(end);
    return { processor, arrival: bound && !isBefore(bound, end) ? 'step' : 'start' };
  }

  private async goThrough(
    found: readonly Found[],
    chosen: number,
  ): Promise<{ at: Moment; finding: Finding } | undefined> {
    const { log } = this;
    let stop: Found | undefined;
    const hits: Hit[] = [];
    let isStep = false;
    /** The step whose finds were the last to be taken off the counts. */
    let passed = -Infinity;
    const latestFirst = found.toReversed();
    for (const [place, each] of latestFirst.entries()) {
      const { at, isBehind, hit } = each;
      // All that lies ahead of the stop has to be taken off the counts.
      if (stop && (isBehind || at.steps < stop.at.steps)) break;
      const step = at.steps - (isBehind ? 1 : 0);
      if (!stop && (this.travel.isPaused || this.travel.isCancelled) && step < passed)
        return {
          at: this.travel.driver.history.momentAt(step + 1),
          finding: { processor: chosen, arrival: 'pause' },
        };
      if (isBehind && at !== latestFirst[place - 1]?.at && isBefore(at, this.origin)) {
        // No hit of one moment may come off the counts if any of them stops the machine.
        const wanted = simultaneousHits(latestFirst, place).filter((other) =>
          stops(other, other.trigger.passes),
        );
        if (wanted[0]) return { at, finding: { processor: wanted[0].processor, hits: wanted } };
      }
      if (!isBehind && (!hit || stops(hit, hit.trigger.passes))) {
        stop ??= each;
        if (hit) hits.push(hit);
        else isStep = true;
      }
      passed = step;
      if (!hit) continue;
      if (hit.log !== undefined && hit.trigger.wants(hit.trigger.passes)) log.log(hit.log);
      hit.trigger.passes--;
      if (log.isFull) await log.flush();
    }
    return (
      stop && {
        at: stop.at,
        finding: { processor: stop.processor, hits, arrival: isStep ? 'step' : undefined },
      }
    );
  }
}
