// One processor under the debugger. A step is a run with a breakpoint on every address, swapped for the
// user's own breakpoints whenever the processor is inside a call or handler that the step passes over.
import type { Statement } from '../core/debug-info/debug-info';
import { ancestorOf, codeOf } from '../core/debug-info/statements';
import { MEMORY_WORDS } from '../core/isa/numbers';
import type { CallState } from '../core/analysis/calls/call-frames';
import { CallTracker } from '../core/analysis/calls/call-tracker';
import type { Debuggee } from './debuggee';
import type { Checkpointed } from './history/checkpoints';
import { Arrivals, type ArrivalState } from './line-entries';
import type { Arrival } from './motion/outcome';
import { libraryFrames } from './library-code';
import { linesAt } from './shown-lines';

/** In a step's table: an address at which it ends, and one that it passes over but that holds a user's breakpoint. */
const [STEP_END, BREAKPOINT_ONLY] = [1, 2];
const EVERYWHERE = new Uint8Array(MEMORY_WORDS).fill(STEP_END);

const FRAME_BYTES = 80;

/**
 * `pause` stops before the very next instruction, and so does `entry` unless that is compiled code. `back` marks where a
 * step back may end.
 */
export type Goal = 'continue' | 'in' | 'over' | 'out' | 'back' | 'entry' | 'pause';

export interface StepOptions {
  /** Macros and statements are no more than their instructions. */
  readonly byInstruction?: boolean;
  /** A task that is not running. The step ends when it next does. */
  readonly task?: number;
  /** Whether a task has begun its life. A step back from its first instruction ends where it had not. */
  readonly exists?: (task: number) => boolean;
}

/** The instruction that was on show when the machine set off. */
interface Departure {
  readonly address: number;
  readonly instructions: number;
  readonly steps: number;
  readonly interruptDepth: number;
  readonly task: number;
  /** An interrupt has come before it. */
  isDelayed?: boolean;
}

interface ThreadState {
  readonly calls: CallState;
  readonly haltedAt?: number;
  /** A saved machine does not keep this. */
  readonly arrivals?: ArrivalState;
}

export class Thread implements Checkpointed<ThreadState> {
  readonly calls: CallTracker;
  private readonly arrivals: Arrivals;
  /** The address of the HLT on which it stands. */
  haltedAt?: number;
  /** The macro calls that the user has gone into. On entering any other, the call is shown. */
  private entered: readonly Statement[] = [];
  private goal: Goal = 'continue';
  /** The step ends as soon as the depth is no more than this, at an address in `ends`, and in `task` if set. */
  private floor = 0;
  private ends: Uint8Array = EVERYWHERE;
  private task?: number;
  /** The addresses that the step passes over. */
  private inside: readonly number[] = [];
  /** The code of other languages' statements, but for where each begins. */
  private readonly withinStatements: readonly number[];
  private readonly libraryAddresses: readonly number[];
  /** The user has asked to see the library: by a breakpoint there, or by stepping into it by instruction. */
  private isInLibraryByChoice = false;
  private exists?: StepOptions['exists'];
  /** Absent until it has been looked up for this moment. */
  private isTaskAlive?: boolean;
  private departure?: Departure;
  private origin = { steps: -1, address: -1 };
  private isListening = true;
  private readonly probes = new Uint8Array(MEMORY_WORDS);

  /** `table` marks the user's breakpoints and the probes. */
  constructor(
    readonly debuggee: Debuggee,
    private readonly table: Uint8Array,
  ) {
    const { info, computer, machine, index } = debuggee;
    this.withinStatements = info.statements.flatMap((statement) => {
      const { entries } = statement;
      return entries ? [...codeOf(statement).addresses].filter((address) => !entries.includes(address)) : [];
    });
    this.libraryAddresses = [...(debuggee.library?.keys() ?? [])].filter(
      (address) => debuggee.library?.[address],
    );
    this.calls = new CallTracker(info, computer.memory);
    this.arrivals = new Arrivals(debuggee);
    computer.processor.observer = this.calls;
    machine.computers[0].monitors.add({
      applied: (input) => {
        if (input.kind === 'pr' && (input.processor ?? 0) === index) this.haltedAt = undefined;
      },
    });
  }

  /** The protocol's id for it. */
  get id(): number {
    return this.debuggee.index + 1;
  }

  /** Its own instructions and interrupt entries. */
  get steps(): number {
    const { instructions, entries } = this.debuggee.computer.processor;
    return instructions + entries;
  }

  /** The instruction to show: the one at PR, or the HLT just executed unless PR has been edited since. */
  get address(): number {
    const { pr, running } = this.debuggee.computer.processor;
    return !running && this.haltedAt !== undefined && pr === ((this.haltedAt + 1) & 0xffff)
      ? this.haltedAt
      : pr;
  }

  /** How many of the innermost calls lead into the library, and are left out of the stack. */
  get hiddenFrames(): number {
    return this.isInLibraryByChoice ? 0 : libraryFrames(this.address, this.calls.frames, this.debuggee);
  }

  /** Where the innermost frame that is shown stands. */
  get site(): number {
    const { hiddenFrames, address } = this;
    return hiddenFrames > 0 ? (this.calls.frames[hiddenFrames - 1]?.site ?? address) : address;
  }

  /** The lines to show, outermost macro call first. The last is where the user stands. */
  get lines(): Statement[] {
    const all = this.allLines;
    const unentered = all.findIndex((line) => !this.entered.includes(line) && this.enters(line));
    return unentered < 0 ? all : all.slice(0, unentered + 1);
  }

  /** What it means to stop here, if this is the end of its goal. */
  get arrival(): Arrival | undefined {
    if (this.goal === 'entry' || this.goal === 'pause')
      return this.ends[this.address] === STEP_END ? this.goal : undefined;
    // An instruction that faults has been arrived at before, with no step taken since.
    if (this.goal === 'back' && this.steps === this.origin.steps && this.address === this.origin.address)
      return undefined;
    return this.isAtFloor && this.ends[this.address] === STEP_END ? 'step' : undefined;
  }

  /** It has yet to execute the instruction that was shown, so what stands on that has been seen. */
  get isLeaving(): boolean {
    return this.steps === this.departure?.steps;
  }

  /** Whether it has just come into a line from outside, as opposed to going round within it. */
  enters(line: Statement): boolean {
    return this.arrivals.enters(line, this.address);
  }

  leave(wasShown: boolean): void {
    const { address, steps } = this;
    const { pr, instructions } = this.debuggee.computer.processor;
    const { interruptDepth, task } = this.calls;
    this.departure =
      wasShown && address === pr ? { address, instructions, steps, interruptDepth, task } : undefined;
    this.watchCalls();
  }

  /** Goes one macro call deeper without executing anything, if it stands on one. */
  enterMacro(): boolean {
    const { lines } = this;
    if (lines.length === this.allLines.length) return false;
    this.entered = lines;
    return true;
  }

  /** Goes back to what `lines` gave at this address. */
  show(lines: readonly Statement[]): void {
    this.entered = lines.slice(0, -1);
  }

  /** Shows a stop that is not a step's at the deepest of its breakpoints, or else at the very instruction. */
  settle(depths: readonly number[]): void {
    this.isInLibraryByChoice = depths.length > 0;
    const calls = this.allLines.slice(0, -1);
    this.entered = depths.length > 0 ? calls.slice(0, Math.max(...depths)) : calls;
  }

  /** Restarts after a halt, as the operator would. Unless it `insists`, not if a HLT has no code behind it. */
  wake(insists: boolean): void {
    const { computer, info, edit } = this.debuggee;
    const { pr, running, instructions } = computer.processor;
    if (running || !computer.panel.state.powered) return;
    // With no source to go by, the program ends where zeros begin.
    const hasCode = info.origins[this.address] ? info.origins[pr]?.instruction : computer.memory.words[pr];
    const isAtEnd = this.address !== pr && !hasCode;
    const wasNeverStarted = instructions === 0 && info.start === undefined;
    if (insists ? this.debuggee.index > 0 && wasNeverStarted : isAtEnd || wasNeverStarted) return;
    edit({ kind: 'start' });
  }

  setGoal(goal: Goal, { byInstruction = false, task, exists }: StepOptions = {}): void {
    const { calls, address } = this;
    const { info, library } = this.debuggee;
    if (goal !== 'continue')
      this.isInLibraryByChoice =
        byInstruction || (this.isInLibraryByChoice && goal !== 'pause' && Boolean(library?.[address]));
    const { lines } = this;
    const isByLine = !byInstruction && task === undefined;
    // Over a macro call, or out of a macro's body, the step ends at the first address outside that call.
    const passed = isByLine ? { over: lines.at(-1), out: lines.at(-2) }[goal as string] : undefined;
    const isCall = passed?.kind === 'macro call';
    // A compiled program starts its library before its first statement.
    const isStartingUp = goal === 'entry' && ancestorOf(info.origins[address], 'compiled') !== undefined;
    const isByStatement =
      !byInstruction && (goal === 'in' || goal === 'over' || goal === 'back' || isStartingUp);
    const passesLibrary = !this.isInLibraryByChoice && (isByStatement || goal === 'out');
    this.inside = [
      ...(isCall ? codeOf(passed).addresses : []),
      ...(isByStatement ? this.withinStatements : []),
      ...(passesLibrary ? this.libraryAddresses : []),
    ];
    this.show(lines);
    this.ends = this.inside.length > 0 ? EVERYWHERE.slice() : EVERYWHERE;
    this.markBreakpoints();
    this.goal = goal;
    this.watchCalls();
    this.exists = exists;
    this.origin = { steps: this.steps, address: this.address };
    this.task = task ?? (calls.isInLevel ? undefined : calls.task);
    const hidden = goal === 'over' || goal === 'out' ? this.hiddenFrames : 0;
    this.floor = task === undefined ? this.depth - hidden - (goal === 'out' && !passed ? 1 : 0) : Infinity;
    this.aim();
  }

  /** Call when the table has changed, since a step over a macro or statement has a table of its own. */
  markBreakpoints(): void {
    for (const address of this.inside) this.ends[address] = this.table[address] ? BREAKPOINT_ONLY : 0;
  }

  setProbes(addresses: readonly number[]): void {
    for (const address of addresses) this.probes[address] = 1;
  }

  /** While it is not listening, only the probes stop the processor. */
  listen(on: boolean): void {
    if (on === this.isListening) return;
    this.isListening = on;
    this.aim();
  }

  save(): ThreadState {
    return { calls: this.calls.save(), haltedAt: this.haltedAt, arrivals: this.arrivals.save() };
  }

  /** Links that are never returned through pile up, and each checkpoint has its own copy of them. */
  bytesOf({ calls }: ThreadState): number {
    return (calls.stack.length + calls.parked.length) * FRAME_BYTES;
  }

  restore({ calls, haltedAt, arrivals }: ThreadState): void {
    if (arrivals) this.arrivals.restore(arrivals);
    this.haltedAt = haltedAt;
    this.departure = this.isTaskAlive = undefined;
    this.calls.restore(calls);
  }

  /** Interrupts that come before the shown instruction, and return to it, leave it still to be executed. */
  private follow(departure: Departure): void {
    const { instructions, pr } = this.debuggee.computer.processor;
    const { interruptDepth, task } = this.calls;
    const isDeeper = interruptDepth > departure.interruptDepth;
    if (instructions === departure.instructions) departure.isDelayed = isDeeper;
    else if (!departure.isDelayed) this.leave(false);
    else if (!isDeeper && task === departure.task) this.leave(pr === departure.address);
  }

  private get allLines(): Statement[] {
    return linesAt(this.site, this.debuggee);
  }

  private get depth(): number {
    return this.goal === 'in' || this.goal === 'back' ? this.calls.interruptDepth : this.calls.depth;
  }

  private get isInTask(): boolean {
    const { task, calls } = this;
    if (this.goal === 'back' && this.isTaskAlive === false) return !calls.isInLevel;
    return task === undefined || (task === calls.task && (this.floor < Infinity || !calls.isInLevel));
  }

  private get isAtFloor(): boolean {
    const { goal } = this;
    if (goal === 'continue') return false;
    return goal === 'entry' || goal === 'pause' || (this.isInTask && this.depth <= this.floor);
  }

  private readonly callsChanged = (): void => {
    if (this.departure) this.follow(this.departure);
    this.aim();
  };

  /** A free run has no need to be told of each call. */
  private watchCalls(): void {
    this.calls.onChange = this.departure || this.goal !== 'continue' ? this.callsChanged : undefined;
  }

  private aim(): void {
    const { processor } = this.debuggee.computer;
    if (!this.isListening || this.goal === 'continue') {
      processor.breakpoints = this.isListening ? this.table : this.probes;
      return;
    }
    if (this.goal === 'back' && this.task !== undefined && !this.isTaskAlive)
      this.isTaskAlive = this.exists?.(this.task);
    // A handler that enters right after a return is deeper than where that return led.
    if (this.goal !== 'back' && this.isInTask) this.floor = Math.min(this.floor, this.depth);
    processor.breakpoints = this.isAtFloor ? this.ends : this.table;
  }
}
