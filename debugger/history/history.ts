// The run so far. The machine is deterministic, so any moment of it is a checkpoint plus a replay of the
// inputs that came after.
import type { Input } from '../../core/system/inputs';
import type { Machine } from '../../core/system/machine';
import { isFault, LIMIT, type Stop } from '../../core/machine/stop';
import { Checkpoints, type Checkpointed } from './checkpoints';
import { Ledger } from './ledger';
import { isBefore, type Moment } from './moment';

/** With no input it is a fault: the instruction took no step, but may have lit the parity lamp. */
interface Entry extends Moment {
  readonly input?: Input;
  /** It executed an instruction, as the panel's single cycle does. */
  takesStep?: boolean;
}

export interface HistoryOptions {
  readonly mostBytes: number;
  readonly checkpointed?: readonly Checkpointed[];
  /** This input is to wait until the machine is back at its latest moment. */
  readonly defers?: (input: Input) => boolean;
  /** An input in the past has discarded the future. */
  readonly onDiscard?: () => void;
}

export class History {
  /** The machine is at a moment that it has passed before. */
  isReplaying = false;
  /** The input that is taking effect at this instant. */
  applying?: Input;
  private readonly ledger = new Ledger();
  private readonly checkpoints: Checkpoints;
  private readonly log: Entry[] = [];
  /** Entries that went with the oldest checkpoints. */
  private dropped = 0;
  private inputs = 0;
  private frontier: Moment;
  private readonly deferred: Input[] = [];
  private readonly start: Moment;

  constructor(
    private readonly machine: Machine,
    private readonly options: HistoryOptions,
  ) {
    machine.events.fireDue();
    this.start = this.frontier = this.now;
    const { checkpointed = [], mostBytes } = options;
    this.checkpoints = new Checkpoints(machine, checkpointed, this.ledger, mostBytes, this.start);
    machine.admits = (input) => {
      if (input === this.applying) return true;
      if (options.defers?.(input)) this.deferred.push(input);
      // Keys that have waited were typed first.
      else for (const each of [...this.deferred.splice(0), input]) this.record(each);
      return false;
    };
  }

  get now(): Moment {
    return { steps: this.machine.steps, inputs: this.inputs, time: this.machine.time };
  }

  get earliest(): Moment {
    return this.checkpoints.earliest;
  }

  get latest(): Moment {
    return this.isReplaying ? this.frontier : this.now;
  }

  /** Nothing has been dropped for want of memory. */
  get isWhole(): boolean {
    return this.earliest === this.start;
  }

  get bytes(): number {
    return this.checkpoints.bytes;
  }

  hasReached({ steps, inputs, time }: Moment): boolean {
    return this.machine.steps >= steps && this.inputs >= inputs && this.machine.time >= time;
  }

  /** The moment just before the machine takes a further step than these. */
  momentAt(steps: number): Moment {
    const last = this.log.findLastIndex((entry) => entry.steps + Number(entry.takesStep ?? false) <= steps);
    return { steps, inputs: this.dropped + last + 1, time: 0 };
  }

  /** The last moment before now at which an input executed an instruction. */
  get lastStepByInput(): Moment | undefined {
    return this.log.findLast((entry) => entry.takesStep && entry.inputs < this.inputs);
  }

  checkpointBefore(moment: Moment): Moment {
    return this.checkpoints.lastThat((each) => isBefore(each, moment));
  }

  checkpointBeforeTime(time: number): Moment {
    return this.checkpoints.lastThat((each) => each.time < time);
  }

  /** Goes back to a moment, or to the nearest one before it that needs no replay. */
  rewind(moment: Moment): void {
    this.frontier = this.latest;
    this.inputs = this.checkpoints.restore(moment).inputs;
    this.isReplaying = !this.hasReached(this.frontier);
  }

  /**
   * Goes some way forward: by one run of the machine, or by one input on record. Without `end` it
   * replays as far as the latest moment, and from there it makes new history.
   */
  stretch(until: number, end?: Moment): Stop {
    if (!this.isReplaying) return end ? LIMIT : this.extend(until);
    const stop = this.replay(until, end ?? this.frontier);
    if (this.hasReached(this.frontier)) this.isReplaying = false;
    // Only time that passed outside a run, as when a test's output runs out, leaves a future out of reach.
    else if (stop.reason === 'not-running' || stop.reason === 'power-off') return this.stall(stop, end);
    return stop;
  }

  /** Call between stretches, with the host time that they took. Only new history pushes out the oldest. */
  charge(milliseconds: number, wasReplay = false): void {
    this.checkpoints.advance(this.now, milliseconds, wasReplay || this.isReplaying);
    const count = this.earliest.inputs - this.dropped;
    for (const entry of this.log.splice(0, count)) this.ledger.release(entry);
    this.dropped += count;
  }

  private nextEntry(end: Moment): Entry | undefined {
    return this.inputs < end.inputs ? this.log[this.inputs - this.dropped] : undefined;
  }

  private extend(until: number): Stop {
    if (this.deferred.length > 0) {
      for (const input of this.deferred.splice(0)) this.record(input);
      return LIMIT;
    }
    const stop = this.machine.run({ until });
    if (!isFault(stop)) return stop;
    // Trying the same instruction again changes nothing.
    const last = this.log.at(-1);
    if (!last || last.input || last.steps < this.machine.steps) this.append(this.now);
    return stop;
  }

  private replay(until: number, end: Moment): Stop {
    const { machine } = this;
    const entry = this.nextEntry(end);
    const { steps, time } = entry ?? end;
    if (machine.steps < steps) return machine.run({ steps: steps - machine.steps, until });
    // Time passes without steps while the power is off.
    if (machine.time < time) return machine.run({ steps: 1, until: Math.min(until, time) });
    if (!entry) return LIMIT;
    if (entry.input) this.apply(entry.input);
    const stop = entry.input ? LIMIT : machine.run({ steps: 1 });
    if (stop.reason !== 'breakpoint') this.inputs++;
    return stop;
  }

  /** A machine that stands still goes on only if the next input is due this very moment. */
  private stall(stop: Stop, end = this.frontier): Stop {
    const { steps, time } = this.nextEntry(end) ?? end;
    if (this.machine.steps < steps || this.machine.time < time) this.discardFuture();
    return stop;
  }

  private record(input: Input): void {
    if (this.isReplaying) {
      this.discardFuture();
      this.options.onDiscard?.();
    }
    const entry: Entry = { ...this.now, input, takesStep: false };
    this.apply(input);
    entry.takesStep = this.machine.steps > entry.steps;
    this.append(entry);
  }

  private append(entry: Entry): void {
    this.log.push(entry);
    this.ledger.hold(entry);
    this.inputs++;
  }

  private apply(input: Input): void {
    this.applying = input;
    try {
      this.machine.apply(input);
    } finally {
      this.applying = undefined;
    }
    // Whether the machine ran between two inputs at one instant must make no difference.
    this.machine.events.fireDue();
  }

  private discardFuture(): void {
    this.checkpoints.forgetAfter(this.now);
    for (const entry of this.log.splice(this.inputs - this.dropped)) this.ledger.release(entry);
    this.isReplaying = false;
  }
}
