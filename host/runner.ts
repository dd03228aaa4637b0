// Runs a machine inside a host's event loop: at the chosen speed while the program works, and at the real
// machine's pace while it only waits for the outside world, which costs the host next to nothing.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { Level } from '../core/isa/assignments';
import type { Machine, RunLimits } from '../core/system/machine';
import type { Stop } from '../core/machine/stop';
import { factorOf, Pace, type Speed } from './pace';

/** Simulated time between looks at the program. Less than a character time, so keys can be fed unnoticed. */
const SLICE_MS = 20;
/** The same while the run is not being paced, when a look costs as much as thousands of instructions. */
const LONG_SLICE_MS = 80;
/** Host time between turns of the event loop, which bounds how long a request waits. */
const BURST_MS = 8;
/** A loop that reads the keyboard's status this often, in instructions, is waiting for a key. */
const POLLING_LOOP = 48;
/** A program whose clock or counter runs may time out by itself, so it gets this long after input ends. */
const PATIENCE_MS = 60_000;

/** In milliseconds. `performance` is slow to load. */
const hostTime = (): number => 1000 * process.uptime();

export type RunEnd =
  | Stop
  | { readonly reason: 'cancelled' }
  /** `lack` says what a device other than the keyboard has run out of. */
  | { readonly reason: 'input-ended'; readonly lack?: string };

export interface RunHost {
  /** Passes on what the machine has printed. The machine waits for it. */
  flush(): Promise<void> | void;
  /** Called between slices while the program wants a key. Resolves to false once no more will come. */
  feedKeys?(): Promise<boolean>;
  /** Input other than keys may come at any moment, so all idle time passes at the real pace. */
  readonly isLive?: boolean;
  /** Unthrottled if absent. In a `replay` the input is on record, so it is neither waited for nor missed. */
  speed?(): Speed | 'replay';
  /** Output has piled up, and `flush` is due at once. */
  isFull?(): boolean;
  /** The user is waiting for the run to stop. */
  isImpatient?(): boolean;
  /** Why a program that only waits will wait for ever, if the host knows of a reason. */
  deadlock?(): string | undefined;
  /** Stands in for `Machine.run`. */
  run?(limits: RunLimits): Stop;
}

export interface RunOptions {
  readonly instructions?: number;
  /** When one processor halts, carry on with the other. */
  readonly untilAllHalt?: boolean;
}

interface Slice {
  readonly stop: Stop;
  readonly simulatedMs: number;
  readonly idles: boolean;
  readonly polls: boolean;
  readonly waitsForKey: boolean;
  /** A device or the stimulus is still at work. */
  readonly isActive: boolean;
}

const deviceStepsOf = ({ computers }: Machine): number =>
  computers.reduce((sum, { bus }) => sum + bus.deviceSteps, 0);

export class Runner {
  private cancelled = false;
  /** Simulated time spent waiting for input that has ended. */
  private waitedMs = 0;

  constructor(
    private readonly machine: Machine,
    private readonly host: RunHost,
  ) {}

  /** Ends the run at its next slice, and any later run at once. */
  cancel(): void {
    this.cancelled = true;
  }

  async run(options: RunOptions = {}): Promise<RunEnd> {
    this.waitedMs = 0;
    const end = await this.runSlices(options);
    await this.host.flush();
    return end;
  }

  private async runSlices({ instructions = Infinity, untilAllHalt = false }: RunOptions): Promise<RunEnd> {
    const { machine, host } = this;
    const last = machine.instructions + instructions;
    let lastTurn = hostTime();
    let pace = new Pace(lastTurn);
    let mayHurry = false;
    while (!this.cancelled) {
      const { speed } = this;
      const isReplay = speed === 'replay';
      const factor = isReplay ? Infinity : factorOf(speed, this.usesClock);
      const slice = this.slice(
        last,
        mayHurry && factor === Infinity ? LONG_SLICE_MS : SLICE_MS * Math.min(factor, 1),
      );
      const { stop } = slice;
      if (stop.reason === 'halt' && untilAllHalt && machine.isRunning) continue;
      if (stop.reason !== 'limit' || machine.instructions >= last) return stop;
      const keysEnded = !isReplay && machine.console.wantsKeys && (await host.feedKeys?.()) === false;
      const starved = host.isLive || isReplay ? undefined : this.starvation(slice, keysEnded);
      if (starved) return starved;
      const waits =
        (slice.idles && host.isLive === true) ||
        // With an instruction limit, even an endless loop has an end to hurry to.
        (slice.waitsForKey ? !keysEnded && machine.console.wantsKeys : machine.dormant && last === Infinity);
      mayHurry = !waits && !host.isLive && !machine.console.wantsKeys;
      const now = hostTime();
      const wait = pace.waitAfter(
        slice.simulatedMs,
        waits && !isReplay && factor === Infinity ? 1 : factor,
        now,
      );
      if (wait < 1 && now - lastTurn < BURST_MS && !host.isFull?.()) continue;
      await host.flush();
      await this.rest(now + wait, speed);
      lastTurn = hostTime();
      if (this.speed !== speed) pace = new Pace(lastTurn);
    }
    return { reason: 'cancelled' };
  }

  private get speed(): Speed | 'replay' {
    return this.host.speed?.() ?? 'unthrottled';
  }

  private get usesClock(): boolean {
    return this.machine.computers.some(({ interrupts }) => interrupts.is('enable', Level.clock));
  }

  /** At the slowest speeds one instruction takes seconds, so a pause or a new speed cuts the rest short. */
  private async rest(until: number, speed: Speed | 'replay'): Promise<void> {
    if (until - hostTime() < 1) await nextTurn();
    while (until - hostTime() >= 1 && !this.cancelled && this.speed === speed && !this.host.isImpatient?.())
      await sleep(Math.min(until - hostTime(), SLICE_MS));
  }

  private slice(last: number, milliseconds: number): Slice {
    const { machine } = this;
    const { time, idleTime, instructions } = machine;
    const { emptyPolls } = machine.console;
    const deviceSteps = deviceStepsOf(machine);
    const limits = { instructions: last - instructions, until: time + Math.ceil(milliseconds * 1e6) };
    const stop = this.host.run?.(limits) ?? machine.run(limits);
    const idles = 2 * (machine.idleTime - idleTime) >= machine.time - time;
    const polls =
      POLLING_LOOP * (machine.console.emptyPolls - emptyPolls) >= machine.instructions - instructions;
    // A loop that polls may switch the keyboard off between looks.
    const waitsForKey = polls
      ? machine.console.wantsKeys && !machine.console.lack
      : idles && machine.console.awaitsKey;
    return {
      stop,
      simulatedMs: (machine.time - time) / 1e6,
      idles,
      polls,
      waitsForKey,
      isActive: machine.hasEvents || deviceStepsOf(machine) !== deviceSteps,
    };
  }

  /** The end of a run that waits for input that will never come. */
  private starvation(
    { idles, polls, waitsForKey, isActive, simulatedMs }: Slice,
    keysEnded: boolean,
  ): RunEnd | undefined {
    const { machine } = this;
    const lack =
      !waitsForKey && (idles || polls || machine.dormant)
        ? (machine.connectedDevices.find((device) => device.lack)?.lack ?? this.host.deadlock?.())
        : undefined;
    const starves = waitsForKey ? keysEnded : lack !== undefined;
    this.waitedMs = starves && !isActive ? this.waitedMs + simulatedMs : 0;
    if (!starves || !(machine.dormant || this.waitedMs >= PATIENCE_MS)) return undefined;
    return lack === undefined ? { reason: 'input-ended' } : { reason: 'input-ended', lack };
  }
}
