// Running and stepping. A step is a run with a breakpoint on every address, swapped for the user's
// own breakpoints whenever the machine is inside a call or handler that the step passes over.
import { MEMORY_WORDS } from '../core/isa/numbers';
import { type RunEnd, type RunHost, Runner } from '../host/runner';
import { CallTracker } from './call-tracker';
import type { Debuggee } from './debuggee';

const EVERYWHERE = new Uint8Array(MEMORY_WORDS).fill(1);

/** `entry` and `pause` stop before the very next instruction, wherever it is. */
export type Goal = 'continue' | 'in' | 'over' | 'out' | 'entry' | 'pause';

export type Outcome =
  | RunEnd
  | { readonly reason: 'step' | 'entry' | 'pause' }
  /** Resumed after a HLT that has no code behind it. */
  | { readonly reason: 'finished' };

export class Execution {
  readonly calls: CallTracker;
  /** Why the machine stands still; absent while it runs and before it starts. */
  last?: Outcome;
  private readonly runner: Runner;
  private goal: Goal = 'continue';
  /** The step ends as soon as the depth is no more than this. */
  private floor = 0;
  private running = false;

  constructor(
    private readonly debuggee: Debuggee,
    private readonly breakpoints: Uint8Array,
    host: RunHost,
  ) {
    const { machine, program, settings } = debuggee;
    this.runner = new Runner(machine, host);
    this.calls = new CallTracker(program, machine.memory, () => {
      this.aim();
    });
    if (!settings.noDebug) machine.processor.observer = this.calls;
  }

  get isRunning(): boolean {
    return this.running;
  }

  /** The instruction to show: the one at PR, or the HLT just executed unless PR has been edited since. */
  get address(): number {
    const { pr } = this.debuggee.machine.processor;
    return this.last?.reason === 'halt' && pr === ((this.last.address + 1) & 0xffff) ? this.last.address : pr;
  }

  async resume(goal: Goal): Promise<Outcome> {
    const { machine, program } = this.debuggee;
    const { pr } = machine.processor;
    const isHalted = this.address !== pr;
    if (isHalted && !program.originOf(pr)?.instruction) return { reason: 'finished' };
    // Only the instruction on show is passed: after a HLT the one at PR has not been seen yet.
    const passBreakpoint = this.last !== undefined && !isHalted;
    this.last = undefined;
    this.goal = goal;
    this.floor = this.depth - (goal === 'out' ? 1 : 0);
    this.aim();
    this.running = true;
    const end = await this.runner.run({ passBreakpoint }).finally(() => (this.running = false));
    this.last = end.reason === 'breakpoint' && this.hasArrived ? this.arrival() : end;
    return this.last;
  }

  pause(): void {
    this.goal = 'pause';
    this.aim();
  }

  cancel(): void {
    this.runner.cancel();
  }

  private get depth(): number {
    return this.goal === 'in' ? this.calls.interruptDepth : this.calls.depth;
  }

  private get hasArrived(): boolean {
    if (this.goal === 'continue') return false;
    return this.goal === 'entry' || this.goal === 'pause' || this.depth <= this.floor;
  }

  private arrival(): Outcome {
    return { reason: this.goal === 'entry' || this.goal === 'pause' ? this.goal : 'step' };
  }

  private aim(): void {
    // A handler that enters right after a return is deeper than where that return led.
    this.floor = Math.min(this.floor, this.depth);
    this.debuggee.machine.processor.breakpoints = this.hasArrived ? EVERYWHERE : this.breakpoints;
  }
}
