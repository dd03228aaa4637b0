// Running a target, and stopping all its processors together.
import { MEMORY_WORDS } from '../core/isa/numbers';
import { type RunEnd, type RunHost, Runner } from '../host/runner';
import { UserError } from '../host/user-error';
import type { Breakpoints } from './breakpoints';
import type { Target } from './debuggee';
import { type Goal, Thread } from './thread';

export interface Outcome {
  /** The thread that it concerns. */
  readonly thread: Thread;
  readonly end: RunEnd;
  /** Present when the stop is the end of a step or the like. */
  readonly arrival?: 'step' | 'entry' | 'pause';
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
    const tableFor = (index: number) =>
      target.settings.noDebug ? new Uint8Array(MEMORY_WORDS) : breakpoints.tableFor(index);
    this.threads = target.threads.map((debuggee) => new Thread(debuggee, tableFor(debuggee.index)));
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
    for (const thread of this.threads) {
      const { processor } = thread.debuggee.computer;
      // Only an instruction on show is passed: after a HLT the one at PR has not been seen yet.
      const isOnShow = thread === this.last?.thread || (thread === chosen && goal !== 'continue');
      processor.passBreakpoint = this.last !== undefined && isOnShow && thread.address === processor.pr;
      if (this.last) thread.wake();
      thread.setGoal(thread === chosen ? goal : 'continue');
    }
    this.last = undefined;
    this.isRunning = true;
    const end = await this.runner
      .run({ untilAllHalt: settings.noDebug })
      .finally(() => (this.isRunning = false));
    const thread = this.thread(end.reason === 'input-ended' ? 1 : machine.stoppedProcessor + 1);
    if (end.reason === 'halt') thread.haltedAt = end.address;
    this.last = { thread, end, arrival: end.reason === 'breakpoint' ? thread.arrival : undefined };
    return this.last;
  }

  pause(): void {
    if (this.isRunning) for (const thread of this.threads) thread.setGoal('pause');
  }

  cancel(): void {
    this.runner.cancel();
  }
}
