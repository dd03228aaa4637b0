// The states from which a replay can start. They are spaced by the host time that it takes to get from one
// to the next, since that is what a step back waits for. Where they lie has no bearing on the run.
import { partitionPoint } from '../../core/isa/search';
import type { Machine } from '../../core/system/machine';
import { Ledger } from './ledger';
import { isBefore, type Moment } from './moment';
import { type PagedSnapshot, restorePaged, takePaged } from './paged-snapshot';

/** A first run leaves wide gaps, which cost it little. A replay closes those where the user is looking. */
const FIRST_SPACING_MS = 12;
const SPACING_MS = 4;
/** When memory is short the gaps widen as far as this, and after that the oldest history goes. */
const WIDEST_GAP_MS = 1024;
/** This many on either side of the present are never thinned. */
const KEPT_NEAR = 8;
/** Thinning goes down to this share of the limit, so that it is seldom needed. */
const THINNED_SHARE = 0.8;
const CHECKPOINTED_BYTES = 1024;

/** Something outside the machine that goes back in time with it. */
export interface Checkpointed<State = unknown> {
  save(): State;
  restore(state: State): void;
  /** For a state that may be larger than a kilobyte or so. */
  bytesOf?(state: State): number;
}

interface Checkpoint {
  readonly moment: Moment;
  readonly snapshot: PagedSnapshot;
  readonly kept: readonly unknown[];
  readonly keptBytes: number;
  /** Host milliseconds from the one before. */
  gap: number;
}

export class Checkpoints {
  private all: Checkpoint[] = [];
  /** The last one that the machine has reached. */
  private current: Checkpoint;
  private index = 0;
  private workSince = 0;
  private widestGap = FIRST_SPACING_MS;
  /** One state is the machine's own size, media included, and not history's. */
  private ownBytes: number;
  private keptBytes = 0;

  constructor(
    private readonly machine: Machine,
    private readonly checkpointed: readonly Checkpointed[],
    private readonly ledger: Ledger,
    private readonly mostBytes: number,
    start: Moment,
  ) {
    this.current = this.take(start, 0);
    this.all.push(this.current);
    this.ownBytes = ledger.bytes;
  }

  get earliest(): Moment {
    return (this.all[0] ?? this.current).moment;
  }

  get bytes(): number {
    return Math.max(this.ledger.bytes - this.ownBytes, 0) + this.keptBytes;
  }

  /** Notes that the machine has come to `now` with so much more work. A replay may need all the past again. */
  advance(now: Moment, milliseconds: number, isReplay = false): void {
    const { all } = this;
    this.workSince += milliseconds;
    let next = all[this.index + 1];
    for (; next && !isBefore(now, next.moment); next = all[this.index + 1]) this.standAt(this.index + 1);
    if (this.workSince < (isReplay ? SPACING_MS : FIRST_SPACING_MS) || !isBefore(this.current.moment, now))
      return;
    // A replay is never quite as fast as the first run, which is no reason to split every gap.
    if (next && next.gap < 2 * SPACING_MS) return;
    if (next) next.gap = Math.max(next.gap - this.workSince, 0);
    all.splice(this.index + 1, 0, this.take(now, this.workSince, this.current));
    this.standAt(this.index + 1);
    if (this.bytes <= this.mostBytes) return;
    this.thin();
    if (!isReplay && !this.isThin) this.dropOldest();
    else if (this.bytes > this.mostBytes) this.dropCurrent();
  }

  /** The moment of the last checkpoint that passes a test which earlier ones all pass, or else of the first. */
  lastThat(passes: (moment: Moment) => boolean): Moment {
    return (this.all[this.indexOfLast(passes)] ?? this.current).moment;
  }

  /** Goes to the last checkpoint that is not after a moment, and says where that is. */
  restore(moment: Moment): Moment {
    this.standAt(this.indexOfLast((each) => !isBefore(moment, each)));
    const { snapshot, kept } = this.current;
    restorePaged(this.machine, snapshot);
    this.checkpointed.forEach((part, index) => {
      part.restore(kept[index]);
    });
    return this.current.moment;
  }

  forgetAfter(now: Moment): void {
    this.advance(now, 0);
    for (const checkpoint of this.all.splice(this.index + 1)) this.release(checkpoint);
  }

  private indexOfLast(passes: (moment: Moment) => boolean): number {
    return partitionPoint(1, this.all.length, (at) => passes((this.all[at] ?? this.current).moment)) - 1;
  }

  private standAt(index: number): void {
    this.current = this.all[index] ?? this.current;
    this.index = index;
    this.workSince = 0;
  }

  private take(moment: Moment, gap: number, earlier?: Checkpoint): Checkpoint {
    const snapshot = takePaged(this.machine, earlier?.snapshot);
    this.ledger.hold(snapshot);
    const kept = this.checkpointed.map((part) => part.save());
    const keptBytes = this.checkpointed.reduce(
      (sum, part, index) => sum + CHECKPOINTED_BYTES + (part.bytesOf?.(kept[index]) ?? 0),
      0,
    );
    this.keptBytes += keptBytes;
    return { moment, gap, snapshot, kept, keptBytes };
  }

  private release(checkpoint: Checkpoint | undefined): void {
    this.ledger.release(checkpoint?.snapshot);
    this.keptBytes -= checkpoint?.keptBytes ?? 0;
  }

  private get isThin(): boolean {
    return this.bytes <= THINNED_SHARE * this.mostBytes;
  }

  private thin(): void {
    this.widenGaps();
    while (!this.isThin && this.widestGap < WIDEST_GAP_MS) {
      this.widestGap *= 2;
      this.widenGaps();
    }
  }

  private dropOldest(): void {
    // What has grown may be a tape, which no dropping would shrink. This walks every record, so it is done late.
    const own = new Ledger();
    own.hold(this.current.snapshot);
    this.ownBytes = own.bytes;
    // A step back needs what lies just before the present.
    for (; !this.isThin && this.index > 1; this.index--) this.release(this.all.shift());
  }

  private dropCurrent(): void {
    const { all, current, index } = this;
    const next = all[index + 1];
    if (next) next.gap += current.gap;
    all.splice(index, 1);
    this.release(current);
    this.standAt(index - 1);
  }

  private widenGaps(): void {
    const near = Math.min(KEPT_NEAR, this.all.length / 4);
    this.all = this.all.filter((checkpoint, index, all) => {
      const next = all[index + 1];
      const isNeeded = index === 0 || Math.abs(index - this.index) <= near;
      if (isNeeded || !next || checkpoint.gap + next.gap > this.widestGap) return true;
      next.gap += checkpoint.gap;
      this.release(checkpoint);
      return false;
    });
    this.index = this.all.indexOf(this.current);
  }
}
