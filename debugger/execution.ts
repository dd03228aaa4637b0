// Running a target, and stopping all its processors together.
import { BREAKPOINT } from '../core/machine/stop';
import { type RunEnd, type RunHost, Runner } from '../host/runner';
import { UserError } from '../host/user-error';
import { Breakpoints } from './breakpoints';
import type { Target } from './debuggee';
import { type Arrival, type Goal, Thread } from './thread';

export interface Outcome {
  /** The thread that it concerns. */
  readonly thread: Thread;
  readonly end: RunEnd;
  /** Present when the stop is the end of a step or the like. */
  readonly arrival?: Arrival;
}

export class Execution {
  readonly threads: readonly Thread[];
  /** Why the machine stands still; absent while it runs and before it starts. */
  last?: Outcome;
  isRunning = false;
  private readonly runner: Runner;

  constructor(
    readonly target: Target,
    breakpoints: Breakpoints,
    host: RunHost,
  ) {
    const obeyed = target.settings.noDebug ? new Breakpoints() : breakpoints;
    this.threads = target.threads.map((debuggee) => new Thread(debuggee, obeyed));
    this.runner = new Runner(target.machine, host);
  }

  thread(id = 1): Thread {
    const thread = this.threads[id - 1];
    if (!thread) throw new UserError(`There is no thread ${id}.`);
    return thread;
  }

  /** The goal is one thread's; the other runs on meanwhile. */
  async resume(goal: Goal, chosen: Thread): Promise<Outcome> {
    const { machine, settings } = this.target;
    if (goal === 'in' && chosen.enterMacro())
      return (this.last = { thread: chosen, end: BREAKPOINT, arrival: 'step' });
    for (const thread of this.threads) {
      const { processor } = thread.debuggee.computer;
      // Only an instruction on show is passed: after a HLT the one at PR has not been seen yet.
      const isOnShow = thread === this.last?.thread || (thread === chosen && goal !== 'continue');
      processor.passBreakpoint = this.last !== undefined && isOnShow && thread.address === processor.pr;
      thread.setGoal(thread === chosen ? goal : 'continue');
      if (this.last) thread.wake();
    }
    this.last = undefined;
    this.isRunning = true;
    const end = await this.runner
      .run({ untilAllHalt: settings.noDebug })
      .finally(() => (this.isRunning = false));
    const thread = this.thread(end.reason === 'input-ended' ? 1 : machine.stoppedProcessor + 1);
    if (end.reason === 'halt') thread.haltedAt = end.address;
    const arrival = end.reason === 'breakpoint' ? thread.arrival : undefined;
    if (!arrival) thread.settle(end.reason === 'breakpoint');
    this.last = { thread, end, arrival };
    return this.last;
  }

  pause(): void {
    if (this.isRunning) for (const thread of this.threads) thread.setGoal('pause');
  }

  cancel(): void {
    this.runner.cancel();
  }
}
