// Records one processor's latches, as a logic analyser would: a row for each stretch in which none changed.
import { LEVEL_COUNT } from '../../isa/assignments';
import { INTERRUPT_ENTRY_TIME } from '../../isa/timing';
import type { Computer } from '../../machine/computer';
import type { EventQueue } from '../../machine/event-queue';
import type { InterruptState } from '../../machine/interrupts';
import type { Monitor } from '../../machine/monitor';
import { type LevelStatistics, LevelTally } from './level-statistics';
import { RowLog } from './row-log';

/** The masks have level 0 in the top bit, like the machine's own. */
export interface Stretch {
  from: number;
  /** Requests that have not been answered by an entry. */
  pending: number;
  /** Those of them whose level is disabled. */
  disabled: number;
  active: number;
  /** Zero unless the stretch begins with the entry of its highest active level. */
  latency: number;
  /** That entry's handler in the upper half, and its return address in the lower. */
  addresses: number;
  device: number;
}

/** The stretch under way. A class, because in a spread copy the host makes an object of each time stored. */
class Present implements Stretch {
  from = Infinity;
  pending = 0;
  disabled = 0;
  active = 0;
  latency = Infinity;
  addresses = 0;
  device = 0;
  /** Active through an entry, and not through SIA. */
  answered = 0;
}

const copyOf = (present: Present): Present => Object.assign(new Present(), present);

export interface LatchTraceState {
  readonly rows: number;
  readonly present: Readonly<Present>;
  readonly tally: Float64Array;
}

const COLUMNS = 7;

export const levelBit = (level: number): number => 1 << (LEVEL_COUNT - 1 - level);

export class LatchTrace implements Monitor {
  private readonly log;
  private readonly tally;
  private readonly latches: InterruptState;
  /** It joins the log when a latch changes at a later time. */
  private readonly present = new Present();
  /** The stretch that was under way at the furthest moment reached, once the machine has gone back. */
  private furthest?: Stretch;

  constructor(
    private readonly computer: Computer,
    private readonly events: EventQueue,
    capacity: number,
  ) {
    this.log = new RowLog(COLUMNS, capacity);
    this.tally = new LevelTally(events);
    this.latches = computer.interrupts.state;
    Object.assign(this.present, { from: events.now, latency: 0, answered: this.latches.active });
    this.sample(0);
  }

  /** Stretches before this time are no longer held. */
  get completeFrom(): number {
    return this.log.first > 0 ? this.timeBack(Infinity) : 0;
  }

  /** When the recording, and so the statistics, began. */
  get start(): number {
    return this.tally.start;
  }

  latchesSettled(): void {
    this.sample(0);
  }

  deviceRequested(level: number, device: number, on: boolean): void {
    if (on) this.tally.requested(level, device);
  }

  requestLost(level: number): void {
    this.tally.lost(level);
  }

  entered(level: number, device: number, returnAddress: number): void {
    const { present } = this;
    present.answered |= levelBit(level);
    this.sample(INTERRUPT_ENTRY_TIME);
    present.latency = this.tally.entered(level, device);
    present.addresses = (this.computer.processor.pr << 16) | returnAddress;
    present.device = device;
  }

  statisticsOf(level: number): LevelStatistics {
    const { present, events } = this;
    const unfinished = Math.clz32(present.active) === level ? Math.max(0, events.now - present.from) : 0;
    return this.tally.of(level, unfinished);
  }

  /** How often SIA, and not an interrupt, has made the level active. */
  activationsOf(level: number): number {
    return this.tally.activationsOf(level);
  }

  /** When the stretch began that lies this many before the present one, or else the earliest held. */
  timeBack(stretches: number): number {
    const { log } = this;
    return log.length > log.first
      ? log.get(Math.max(log.first, log.length - stretches), 0)
      : this.present.from;
  }

  /** Visits every stretch held, those of a future included. The visitor must copy what it keeps. */
  forEach(visit: (stretch: Readonly<Stretch>) => void): void {
    const { log } = this;
    const stretch = copyOf(this.present);
    for (let row = log.first; row < log.end; row++) {
      stretch.from = log.get(row, 0);
      stretch.pending = log.get(row, 1) | 0;
      stretch.disabled = log.get(row, 2) | 0;
      stretch.active = log.get(row, 3) | 0;
      stretch.latency = log.get(row, 4);
      stretch.addresses = log.get(row, 5) | 0;
      stretch.device = log.get(row, 6) | 0;
      visit(stretch);
    }
    visit((log.length < log.end ? this.furthest : undefined) ?? this.present);
  }

  save(): LatchTraceState {
    return { rows: this.log.length, present: copyOf(this.present), tally: this.tally.cells.slice() };
  }

  restore({ rows, present, tally }: LatchTraceState): void {
    if (this.log.length === this.log.end) this.furthest = copyOf(this.present);
    this.log.windTo(rows);
    Object.assign(this.present, present);
    this.tally.cells.set(tally);
  }

  forgetFuture(): void {
    this.log.forgetFuture();
  }

  /** Takes in the latches, which became what they are this long ago. */
  private sample(ago: number): void {
    const { present, log, tally } = this;
    const { request, lines, enable, active } = this.latches;
    const pending = (request | lines) & ~(present.answered &= active);
    const disabled = pending & ~enable;
    // Critical sections switch an enable often, and to no effect while there is no request.
    if (pending === present.pending && disabled === present.disabled && active === present.active) return;
    const now = this.events.eventTime - ago;
    // A signal from a device or the other processor can bear an earlier time, and then joins this stretch.
    if (now > present.from) {
      const at = log.placeOf(log.append());
      const { cells } = log;
      cells[at] = present.from;
      cells[at + 1] = present.pending;
      cells[at + 2] = present.disabled;
      cells[at + 3] = present.active;
      cells[at + 4] = present.latency;
      cells[at + 5] = present.addresses;
      cells[at + 6] = present.device;
      tally.ran(Math.clz32(present.active), now - present.from);
      present.from = now;
      present.latency = 0;
    }
    // One level changes at a time. A request that outlasts its service, as after CAR, waits anew from here.
    if (pending & ~present.pending) tally.requested(Math.clz32(pending & ~present.pending), 0);
    const activated = active & ~present.active & ~present.answered;
    if (activated) tally.activated(Math.clz32(activated));
    present.pending = pending;
    present.disabled = disabled;
    present.active = active;
  }
}
