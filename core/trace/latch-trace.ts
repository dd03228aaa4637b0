// Records one processor's latches, as a logic analyser would: a row for each stretch in which none changed.
import { LEVEL_COUNT } from '../isa/assignments';
import type { Computer } from '../machine/computer';
import type { EventQueue } from '../machine/event-queue';
import type { Latch } from '../machine/interrupts';
import type { Monitor } from '../machine/monitor';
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

interface Present extends Stretch {
  request: number;
  enable: number;
  /** Active through an entry, and not through SIA. */
  answered: number;
}

export interface LatchTraceState {
  readonly rows: number;
  readonly present: Readonly<Present>;
  readonly tally: Float64Array;
}

const COLUMNS = 7;

export const levelBit = (level: number): number => 1 << (LEVEL_COUNT - 1 - level);

const withBit = (mask: number, bit: number, on: boolean): number => (on ? mask | bit : mask & ~bit);

export class LatchTrace implements Monitor {
  private readonly log;
  private readonly tally;
  /** The stretch under way. It joins the log when a latch changes at a later time. */
  private readonly present: Present;
  /** The stretch that was under way at the furthest moment reached, once the machine has gone back. */
  private furthest?: Stretch;

  constructor(
    private readonly computer: Computer,
    private readonly events: EventQueue,
    capacity: number,
  ) {
    const { request, lines, enable, active } = computer.interrupts.save();
    const blank = { pending: 0, disabled: 0, latency: 0, addresses: 0, device: 0 };
    this.log = new RowLog(COLUMNS, capacity);
    this.tally = new LevelTally(events.now);
    this.present = { ...blank, from: events.now, request: request | lines, enable, active, answered: active };
    this.derive();
  }

  /** Stretches before this time are no longer held. */
  get completeFrom(): number {
    return this.log.first > 0 ? this.timeBack(Infinity) : 0;
  }

  latchChanged(level: number, latch: Latch, on: boolean): void {
    const { present, tally } = this;
    const bit = levelBit(level);
    // Critical sections switch an enable often, and to no effect while there is no request.
    if (latch !== 'enable' || present.pending & bit) this.advance();
    if (latch === 'enable') {
      present.enable = withBit(present.enable, bit, on);
    } else if (latch === 'request') {
      present.request = withBit(present.request, bit, on);
      if (on) tally.requested(level, 0, this.events.eventTime);
    } else {
      present.active = withBit(present.active, bit, on);
      // A request that outlasts its service, as after CAR, waits anew from here.
      if (present.answered & bit) tally.requested(level, 0, present.from);
      present.answered &= ~bit;
    }
    this.derive();
  }

  deviceRequested(level: number, device: number, on: boolean): void {
    if (on) this.tally.requested(level, device, this.events.eventTime);
  }

  requestLost(level: number): void {
    this.tally.lost(level);
  }

  entered(level: number, device: number, returnAddress: number): void {
    const { present } = this;
    present.answered |= levelBit(level);
    present.latency = this.tally.entered(level, device, this.events.now);
    present.addresses = (this.computer.processor.pr << 16) | returnAddress;
    present.device = device;
    this.derive();
  }

  statisticsOf(level: number): LevelStatistics {
    const { present, events } = this;
    const unfinished = Math.clz32(present.active) === level ? Math.max(0, events.now - present.from) : 0;
    return this.tally.of(level, events.now, unfinished);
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
    const stretch: Stretch = { ...this.present };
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
    return { rows: this.log.length, present: { ...this.present }, tally: this.tally.cells.slice() };
  }

  restore({ rows, present, tally }: LatchTraceState): void {
    if (this.log.length === this.log.end) this.furthest = { ...this.present };
    this.log.windTo(rows);
    Object.assign(this.present, present);
    this.tally.cells.set(tally);
  }

  forgetFuture(): void {
    this.log.forgetFuture();
  }

  private derive(): void {
    const { present } = this;
    present.pending = present.request & ~present.answered;
    present.disabled = present.pending & ~present.enable;
  }

  /** A signal from a device or the other processor can bear an earlier time, and then joins this stretch. */
  private advance(): void {
    const { present, log } = this;
    const now = this.events.eventTime;
    if (now <= present.from) return;
    const at = log.placeOf(log.append());
    const { cells } = log;
    cells[at] = present.from;
    cells[at + 1] = present.pending;
    cells[at + 2] = present.disabled;
    cells[at + 3] = present.active;
    cells[at + 4] = present.latency;
    cells[at + 5] = present.addresses;
    cells[at + 6] = present.device;
    this.tally.ran(Math.clz32(present.active), now - present.from);
    present.from = now;
    present.latency = 0;
  }
}
