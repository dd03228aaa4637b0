// Moving a target forward and backward, and stopping all its processors together.
import type { Input } from '../../core/system/inputs';
import { NO_TASK } from '../../core/analysis/calls/call-tracker';
import { BREAKPOINT, type Stop } from '../../core/machine/stop';
import type { Speed } from '../../host/pace';
import { type RunEnd, type RunHost, Runner } from '../../host/runner';
import { UserError } from '../../host/user-error';
import type { AddOn } from '../add-on';
import type { Breakpoints } from '../breakpoints/breakpoints';
import { Watches } from '../breakpoints/watches';
import type { Target } from '../debuggee';
import { History } from '../history/history';
import { isBefore, type Moment } from '../history/moment';
import type { Goal, StepOptions, Thread } from '../thread';
import { Driver, Probes } from './driver';
import { ForwardListener, tally } from './forward';
import type { Finding, Log, Outcome } from './outcome';
import { Reverse } from './reverse';
import { Travel } from './travel';

const MOST_STEPS_KEPT = 10_000;
/** Nanoseconds from one instruction to the next at the least, with two processors running. */
const LEAST_TIME = 400;

export interface ExecutionParts {
  readonly threads: readonly Thread[];
  readonly breakpoints: Breakpoints;
  readonly addOns: readonly AddOn[];
  readonly host: Pick<RunHost, 'flush' | 'feedKeys' | 'isLive'>;
  readonly log: Log;
  readonly onDiscard: () => void;
}

/** Where a step began, and how it was shown there. */
interface LoggedStep {
  readonly moment: Moment;
  readonly thread: Thread;
  readonly byInstruction: boolean;
  readonly lines: Thread['lines'];
}

export class Execution {
  readonly threads: readonly Thread[];
  readonly history: History;
  /** Why the machine stands still; absent while it moves and before it starts. */
  last?: Outcome;
  speed: Speed;
  private readonly driver: Driver;
  private readonly runner: Runner;
  private forward?: ForwardListener;
  private travel?: Travel;
  private isPausing = false;
  /** The steps that have led here, which Step Back undoes one by one. */
  private stepLog: LoggedStep[] = [];

  constructor(
    private readonly target: Target,
    private readonly parts: ExecutionParts,
  ) {
    const { machine, media, settings } = target;
    const { threads, breakpoints, addOns, host, log, onDiscard } = parts;
    const probes = new Probes(addOns);
    const savers = addOns.filter((addOn) => 'save' in addOn);
    this.threads = threads;
    this.speed = settings.speed;
    breakpoints.bindTo(target.threads, probes.addresses);
    threads[0]?.setProbes(probes.addresses);
    this.history = new History(machine, {
      mostBytes: settings.noDebug ? 0 : settings.historyMegabytes * 2 ** 20,
      checkpointed: [
        ...threads,
        ...threads.flatMap(({ debuggee }) => debuggee.unset ?? []),
        probes,
        media.paper,
        ...savers.map((addOn) => ({
          save: () => addOn.save?.(),
          restore: (state: unknown) => addOn.restore?.(state),
        })),
      ],
      defers: (input) => this.defers(input),
      onDiscard,
    });
    const watches = new Watches(threads, breakpoints, () => this.history.applying, addOns);
    breakpoints.onChange = () => {
      watches.renew();
      for (const thread of threads) thread.markBreakpoints();
    };
    this.driver = new Driver(machine, this.history, threads, watches, probes, addOns);
    this.runner = new Runner(machine, {
      ...host,
      run: ({ until = Infinity }) => this.runSlice(until),
      // The operator's task always waits for a key, which must not hold a deck to the real pace.
      speed: () =>
        this.history.isReplaying || (settings.deck && this.speed === 'unthrottled') ? 'replay' : this.speed,
      isFull: () => log.isFull,
      isImpatient: () => this.isPausing,
    });
  }

  get isRunning(): boolean {
    return this.forward !== undefined || this.isTravelling;
  }

  get isTravelling(): boolean {
    return this.travel !== undefined;
  }

  needHistory(): void {
    if (this.target.settings.noDebug) throw new UserError('A run without debugging keeps no history.');
  }

  needArrival(): void {
    if (this.isTravelling)
      throw new UserError('The machine is on its way to another moment. Pause it first.');
  }

  /** The goal is one thread's; the other runs on meanwhile. */
  async resume(
    goal: Goal,
    chosen: Thread,
    options: StepOptions & { readonly wakes?: boolean } = {},
  ): Promise<Outcome> {
    const { history, last } = this;
    const { byInstruction = false, wakes = true } = options;
    if (goal === 'continue' || goal === 'entry') this.stepLog = [];
    else this.stepLog.push({ moment: history.now, thread: chosen, byInstruction, lines: chosen.lines });
    if (this.stepLog.length > MOST_STEPS_KEPT) this.stepLog.shift();
    if (goal === 'in' && !byInstruction && options.task === undefined && chosen.enterMacro())
      return this.stopped({ processor: chosen.debuggee.index, arrival: 'step' });
    for (const thread of this.threads) {
      // Only an instruction on show is passed: after a HLT the one at PR has not been seen yet.
      const isOnShow =
        thread.debuggee.index === last?.processor || (thread === chosen && goal !== 'continue');
      thread.leave(last !== undefined && isOnShow);
      thread.setGoal(thread === chosen ? goal : 'continue', options);
    }
    const isOver = last !== undefined && wakes && !this.wake(last);
    const forward = (this.forward = new ForwardListener(this.parts.breakpoints, this.parts.log));
    this.last = undefined;
    this.isPausing = false;
    try {
      const end = await this.runner.run({ untilAllHalt: this.target.settings.noDebug });
      const processor = end.reason === 'input-ended' ? 0 : this.target.machine.stoppedProcessor;
      if (end.reason === 'breakpoint' && forward.finding) return this.stopped(forward.finding, end);
      const isHeld = end.reason === 'cancelled';
      const decision = isHeld
        ? undefined
        : this.parts.addOns.map((addOn) => addOn.decideOn?.(end)).find(Boolean);
      return this.stopped({ processor, decision, hits: forward.finding?.hits, isOver }, end);
    } finally {
      this.forward = undefined;
    }
  }

  /** Undoes the last step if one led here, and otherwise goes to the thread's last instruction. */
  stepBack(chosen: Thread, { byInstruction = false, task }: StepOptions): Promise<Outcome> {
    const { history } = this;
    const processor = chosen.debuggee.index;
    const step = this.stepLog.pop();
    if (
      step?.thread === chosen &&
      step.byInstruction === byInstruction &&
      !isBefore(step.moment, history.earliest)
    ) {
      return this.timeTravel(async (travel) => {
        if (!(await travel.jumpBack(step.moment))) {
          this.stepLog.push(step);
          return { processor, arrival: 'pause' };
        }
        chosen.show(step.lines);
        return { processor, arrival: 'step' };
      });
    }
    this.stepLog = [];
    return this.timeTravel((travel) => {
      const exists = (wanted: number) =>
        wanted === NO_TASK ||
        this.parts.addOns.some((addOn) => addOn.tasks?.().some(({ key }) => key === wanted));
      chosen.setGoal('back', { byInstruction, task, exists });
      return new Reverse(travel, this.parts.log).run(processor, history.lastStepByInput);
    });
  }

  reverseContinue(chosen: Thread): Promise<Outcome> {
    const processor = chosen.debuggee.index;
    this.stepLog = [];
    return this.timeTravel(async (travel) => {
      if (this.parts.breakpoints.all.some(({ bound }) => bound))
        return new Reverse(travel, this.parts.log).run(processor);
      await travel.seek(this.history.earliest);
      return { processor, arrival: 'start' };
    });
  }

  goToTime(time: number): Promise<Outcome> {
    const processor = this.last?.processor ?? 0;
    this.stepLog = [];
    return this.timeTravel(async (travel) => {
      if (!(await travel.jumpToTime(time))) return { processor, arrival: 'pause' };
      return { processor, arrival: time < this.history.earliest.time ? 'start' : 'goto' };
    });
  }

  returnToPresent(): Promise<Outcome> {
    const processor = this.last?.processor ?? 0;
    this.stepLog = [];
    return this.timeTravel(async (travel) => ({
      processor,
      arrival: (await travel.jumpToPresent()) ? 'goto' : 'pause',
    }));
  }

  /** Reports a stop without a run, after an edit that moves the machine. */
  standAt(processor: number): Outcome {
    this.stepLog = [];
    return this.stopped({ processor, arrival: 'goto' });
  }

  pause(): void {
    if (this.travel) this.travel.isPaused = true;
    if (!this.forward) return;
    this.isPausing = true;
    for (const thread of this.threads) thread.setGoal('pause');
  }

  cancel(): void {
    this.runner.cancel();
    if (this.travel) this.travel.isCancelled = true;
  }

  /** Restarts what has halted or lost power, as the operator would. Says whether anything is left to run. */
  private wake(last: Outcome): boolean {
    const { history, threads } = this;
    const { machine, settings } = this.target;
    const isHalted = threads.some(({ debuggee }) => !debuggee.computer.processor.running);
    // All that is left on record may be edits made at this very halt.
    if (isHalted && history.isReplaying && history.latest.time === machine.time)
      this.driver.run(Infinity, tally(this.parts.breakpoints), history.latest);
    // In the past, the start that followed a halt is on record.
    if (history.isReplaying) return true;
    for (const thread of threads) thread.wake(settings.empty);
    if (last.end.reason === 'power-off') machine.apply({ kind: 'power', on: true });
    return machine.isRunning;
  }

  private runSlice(until: number): Stop {
    const { forward } = this;
    const { machine } = this.target;
    const { addOns } = this.parts;
    const deadline = addOns.find((addOn) => addOn.deadline && addOn.deadline.time > machine.time)?.deadline;
    const limit = addOns.find(
      (addOn) => addOn.limit && addOn.limit.instructions > machine.instructions,
    )?.limit;
    const limitTime = limit
      ? machine.time + (limit.instructions - machine.instructions) * LEAST_TIME
      : Infinity;
    const stop = this.driver.run(Math.min(until, deadline?.time ?? Infinity, limitTime), forward);
    if (stop.reason !== 'limit' || !forward) return stop;
    if (deadline && machine.time >= deadline.time)
      forward.finding = { processor: 0, decision: deadline.reached() };
    else if (limit && machine.instructions >= limit.instructions)
      forward.finding = { processor: 0, decision: limit.reached() };
    // With the power off there is no next instruction to pause at.
    else if (this.isPausing && !machine.isRunning) forward.finding = { processor: 0, arrival: 'pause' };
    return forward.finding ? BREAKPOINT : stop;
  }

  private async timeTravel(go: (travel: Travel) => Promise<Finding>): Promise<Outcome> {
    this.travel = new Travel(this.driver, this.parts.breakpoints);
    this.last = undefined;
    for (const thread of this.threads) thread.setGoal('continue');
    // What a command has just set off is behind the machine, and the way back takes it off the counts.
    this.driver.reportsHits(tally(this.parts.breakpoints));
    try {
      const finding = await go(this.travel);
      await this.parts.log.flush();
      return this.stopped(finding);
    } finally {
      this.travel = undefined;
      this.driver.listen(true);
    }
  }

  private stopped(finding: Finding, end: RunEnd = BREAKPOINT): Outcome {
    const { processor, arrival, hits = [] } = finding;
    if (!arrival) this.threads[processor]?.settle(hits.flatMap(({ depth }) => depth ?? []));
    return (this.last = { ...finding, end });
  }

  /** What a caller sends, or is typed during a replay, is meant for the present. */
  private defers({ kind }: Input): boolean {
    const isAway = this.isTravelling || this.history.isReplaying;
    if (isAway && (kind === 'line' || (kind === 'keys' && this.isRunning))) return true;
    this.needArrival();
    return false;
  }
}
