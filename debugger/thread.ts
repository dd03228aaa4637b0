// One processor under the debugger. A step is a run with a breakpoint on every address, swapped for the
// user's own breakpoints whenever the processor is inside a call or handler that the step passes over.
import { MEMORY_WORDS } from '../core/isa/numbers';
import { CallTracker } from './call-tracker';
import type { Debuggee } from './debuggee';

const EVERYWHERE = new Uint8Array(MEMORY_WORDS).fill(1);

/** `entry` and `pause` stop before the very next instruction, wherever it is. */
export type Goal = 'continue' | 'in' | 'over' | 'out' | 'entry' | 'pause';

export class Thread {
  readonly calls: CallTracker;
  /** The address of the HLT on which it stands. */
  haltedAt?: number;
  private goal: Goal = 'continue';
  /** The step ends as soon as the depth is no more than this. */
  private floor = 0;

  constructor(
    readonly debuggee: Debuggee,
    private readonly breakpoints: Uint8Array,
  ) {
    const { program, computer } = debuggee;
    this.calls = new CallTracker(program, computer.memory, () => {
      this.aim();
    });
    computer.processor.observer = this.calls;
  }

  /** The protocol's id for it. */
  get id(): number {
    return this.debuggee.index + 1;
  }

  /** The instruction to show: the one at PR, or the HLT just executed unless PR has been edited since. */
  get address(): number {
    const { pr, running } = this.debuggee.computer.processor;
    return !running && this.haltedAt !== undefined && pr === ((this.haltedAt + 1) & 0xffff)
      ? this.haltedAt
      : pr;
  }

  /** Why it has stopped, if that is the end of its goal and not a user's breakpoint. */
  get arrival(): 'step' | 'entry' | 'pause' | undefined {
    if (this.goal === 'entry' || this.goal === 'pause') return this.goal;
    return this.goal !== 'continue' && this.depth <= this.floor ? 'step' : undefined;
  }

  /** Restarts after a halt, as the operator would, unless a HLT has no code behind it. */
  wake(): void {
    const { computer, program, edit } = this.debuggee;
    const { pr, running, instructions } = computer.processor;
    const isAtEnd = this.address !== pr && !program.originOf(pr)?.instruction;
    const wasNeverStarted = instructions === 0 && program.start === undefined;
    if (running || isAtEnd || wasNeverStarted || !computer.panel.state.powered) return;
    this.haltedAt = undefined;
    edit({ kind: 'start' });
  }

  setGoal(goal: Goal): void {
    this.goal = goal;
    this.floor = this.depth - (goal === 'out' ? 1 : 0);
    this.aim();
  }

  private get depth(): number {
    return this.goal === 'in' ? this.calls.interruptDepth : this.calls.depth;
  }

  private aim(): void {
    // A handler that enters right after a return is deeper than where that return led.
    this.floor = Math.min(this.floor, this.depth);
    this.debuggee.computer.processor.breakpoints = this.arrival ? EVERYWHERE : this.breakpoints;
  }
}
