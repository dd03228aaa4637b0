// One processor under the debugger. A step is a run with a breakpoint on every address, swapped for the
// user's own breakpoints whenever the processor is inside a call or handler that the step passes over.
import { type AssembledLine, callsAround, expansionOf, firstInstructionOf } from '../core/assembler/program';
import { MEMORY_WORDS } from '../core/isa/numbers';
import { CallTracker } from '../core/machine/call-tracker';
import type { Breakpoints } from './breakpoints';
import type { Debuggee } from './debuggee';

/** In a step's table: an address at which it ends, and one inside a macro that holds a user's breakpoint. */
const [STEP_END, BREAKPOINT_ONLY] = [1, 2];
const EVERYWHERE = new Uint8Array(MEMORY_WORDS).fill(STEP_END);

/** `entry` and `pause` stop before the very next instruction, wherever it is. */
export type Goal = 'continue' | 'in' | 'over' | 'out' | 'entry' | 'pause';
export type Arrival = 'step' | 'entry' | 'pause';

export class Thread {
  readonly calls: CallTracker;
  /** The address of the HLT on which it stands. */
  haltedAt?: number;
  /** The macro calls that the user has gone into. Standing at the start of any other, the call is shown. */
  private entered: readonly AssembledLine[] = [];
  private goal: Goal = 'continue';
  /** The step ends as soon as the depth is no more than this, at an address in `ends`. */
  private floor = 0;
  private ends: Uint8Array = EVERYWHERE;
  private readonly table: Uint8Array;

  constructor(
    readonly debuggee: Debuggee,
    private readonly breakpoints: Breakpoints,
  ) {
    const { program, computer, index } = debuggee;
    this.table = breakpoints.tableFor(index);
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

  /** The lines to show, outermost macro call first. The last is where the user stands. */
  get lines(): AssembledLine[] {
    const origin = this.debuggee.program.originOf(this.address);
    const calls = callsAround(origin);
    const unentered = calls.findIndex((call) => !this.entered.includes(call) && this.startsHere(call));
    return unentered < 0 ? [...calls, ...(origin ? [origin] : [])] : calls.slice(0, unentered + 1);
  }

  /** Why it has stopped, if that is the end of its goal and not a user's breakpoint. */
  get arrival(): Arrival | undefined {
    if (this.goal === 'entry' || this.goal === 'pause') return this.goal;
    return this.isAtFloor && this.ends[this.address] === STEP_END ? 'step' : undefined;
  }

  /** Goes one macro call deeper without executing anything, if it stands on one. */
  enterMacro(): boolean {
    const { lines } = this;
    if (lines.at(-1) === this.debuggee.program.originOf(this.address)) return false;
    this.entered = lines;
    return true;
  }

  /** Shows a stop that is not a step's at its breakpoint's line, or else at the very instruction. */
  settle(atBreakpoint: boolean): void {
    const calls = callsAround(this.debuggee.program.originOf(this.address));
    const depths = atBreakpoint
      ? this.breakpoints.at(this.debuggee.index, this.address).map(({ depth }) => depth)
      : [];
    this.entered = depths.length > 0 ? calls.slice(0, Math.max(...depths)) : calls;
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
    const { lines } = this;
    // Over a macro call, or out of a macro's body, the step ends at the first address outside that call.
    const passed = goal === 'over' ? lines.at(-1) : goal === 'out' ? lines.at(-2) : undefined;
    const inside = passed ? expansionOf(passed) : [];
    this.entered = lines.slice(0, -1);
    this.ends = inside.length > 0 ? EVERYWHERE.slice() : EVERYWHERE;
    for (const { address, instruction } of inside)
      if (instruction) this.ends[address] = this.table[address] ? BREAKPOINT_ONLY : 0;
    this.goal = goal;
    this.floor = this.depth - (goal === 'out' && !passed ? 1 : 0);
    this.aim();
  }

  private startsHere(call: AssembledLine): boolean {
    return firstInstructionOf(call)?.address === this.address;
  }

  private get depth(): number {
    return this.goal === 'in' ? this.calls.interruptDepth : this.calls.depth;
  }

  private get isAtFloor(): boolean {
    return (
      this.goal === 'entry' || this.goal === 'pause' || (this.goal !== 'continue' && this.depth <= this.floor)
    );
  }

  private aim(): void {
    // A handler that enters right after a return is deeper than where that return led.
    this.floor = Math.min(this.floor, this.depth);
    this.debuggee.computer.processor.breakpoints = this.isAtFloor ? this.ends : this.table;
  }
}
