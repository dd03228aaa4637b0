// The machine has no stack, so a debugger or profiler keeps one by watching links, returns and interrupts.
import type { Program } from '../assembler/program';
import { Level, returnLocation, SCHEDULER_LEVELS } from '../isa/assignments';
import { Mode } from '../isa/instructions';
import { Operation } from '../isa/operation';
import { decode } from './decoder';
import { NO_LEVEL } from './interrupts';
import type { Memory } from './memory';
import type { FlowObserver } from './processor';

/** Links that are never returned through pile up; beyond this many frames the older half is dropped. */
const MOST_FRAMES = 1024;
/** A return may abandon this many inner calls. */
const DEEPEST_RETURN = 16;
/** A routine may return this many words past its call's arguments, to skip error exits. */
const LONGEST_SKIP = 4;
/** A handler that returns further than this from where it came in has switched to other work. */
const LONGEST_DIVERSION = 32;
const MOST_PARKED_STACKS = 64;

/** BRU to the address in its second word. */
const PLAIN_BRANCH = 0xe700;

export const NO_TASK = -1;

export interface Frame {
  /** NO_LEVEL for a call. */
  level: number;
  /** The device that a party line serves, or 0. */
  device: number;
  /** The call, or the instruction that was interrupted. */
  site: number;
  /** A computed branch to this range returns from the call. */
  firstReturn: number;
  lastReturn: number;
  /** An interrupt that the program did not cause. */
  isAsynchronous: boolean;
}

/** Outermost first. */
type Stack = readonly Readonly<Frame>[];

export interface CallState {
  readonly stack: Stack;
  readonly depth: number;
  readonly interruptDepth: number;
  readonly task: number;
  readonly hasTrapped: boolean;
  readonly parked: readonly (readonly [number, Stack])[];
}

/** A trap is the doing of an instruction, so stepping in follows it like a call. */
export const TRAPS: readonly number[] = [
  Level.memoryParity,
  Level.systemProtect,
  Level.unimplemented,
  Level.floatingOverflow,
];

const KINDS = Array.from({ length: NO_LEVEL + 1 }, (_, level) =>
  TRAPS.includes(level) ? 'trap' : SCHEDULER_LEVELS.includes(level) ? 'scheduler' : 'other',
);

export class CallTracker implements FlowObserver {
  /** Frames open now, dropped ones included. */
  depth = 0;
  /** How many of them are interrupts that the program did not cause by a trap. */
  interruptDepth = 0;
  /** The task that the frames below all interrupts belong to. */
  task = NO_TASK;
  /** The device that the level last ended was serving, or 0. */
  lastServed = 0;
  /** Under an executive: a number for the task that it has chosen, new each time that the task starts afresh. */
  chosenTask?: () => number;
  /** Made once, so that following a call allocates nothing. */
  private readonly pool: Frame[] = Array.from({ length: MOST_FRAMES }, () => ({
    level: NO_LEVEL,
    device: 0,
    site: 0,
    firstReturn: 0,
    lastReturn: 0,
    isAsynchronous: false,
  }));
  private count = 0;
  /** Under an executive, a trap leaves its work to the scheduler's next entry. */
  private hasTrapped = false;
  /** The stacks of work that is not running: by task, or with no executive by where it will go on. */
  private parked = new Map<number, Stack>();

  constructor(
    private readonly program: Program,
    private readonly memory: Memory,
    private readonly onChange: () => void,
  ) {}

  /** Innermost first. */
  get frames(): readonly Readonly<Frame>[] {
    return this.pool.slice(0, this.count).reverse();
  }

  /** A handler or a trap's routine is running. */
  get isInLevel(): boolean {
    for (let at = 0; at < this.count; at++) if (this.pool[at]?.level !== NO_LEVEL) return true;
    return false;
  }

  /** The calls open in a task that is not running, innermost first. */
  framesOf(task: number): readonly Readonly<Frame>[] {
    return this.parked.get(task)?.toReversed() ?? [];
  }

  called(site: number, returnAddress: number, target: number): void {
    // A bootstrap loader's last call never returns, and would lie under every stack.
    if (site < returnLocation(0) && !this.program.originOf(site)) return;
    // Data after a call holds its arguments.
    const data = this.program.originOf(returnAddress);
    let last = returnAddress;
    for (let line = data; line && !line.instruction; line = this.program.originOf(last)) {
      last = line.address + line.length;
    }
    last += LONGEST_SKIP;
    this.push(NO_LEVEL, 0, site, returnAddress, target > returnAddress ? Math.min(last, target - 1) : last);
  }

  /** A plain BRU returns only if the routine has stored its link in it. */
  ignores(site: number, target: number): boolean {
    const given = this.program.words[site + 1];
    if (given !== undefined && this.program.originOf(site)) return target === given;
    // With no source to compare with, a link is known by the call that stands before it.
    return decode(this.memory.words[(target - 2) & 0xffff] ?? 0).operation !== Operation.Call;
  }

  jumped(site: number, target: number): void {
    // Most branches are plain. The rest is apart, so that the host need not build it into the interpreter.
    const { words } = this.program;
    if (words[site + 1] !== target || words[site] !== PLAIN_BRANCH) this.follow(site, target);
  }

  entered(level: number, returnAddress: number, device: number): void {
    this.push(level, device, returnAddress, 0, 0);
  }

  left(level: number, pr: number): void {
    let at = this.count - 1;
    while (at >= 0 && this.pool[at]?.level !== level) at--;
    const site = this.pool[at]?.site;
    this.lastServed = this.pool[at]?.device ?? 0;
    if (site !== undefined) this.popTo(at);
    if (this.chosenTask) {
      const chosen = this.chosenTask();
      if (chosen !== this.task && !this.isInLevel) this.switchStacks(this.task, (this.task = chosen));
    } else if (site !== undefined && site !== pr && !this.isInLevel) {
      if (this.parked.has(pr) || Math.abs(pr - site) > LONGEST_DIVERSION) this.switchStacks(site, pr);
    }
    this.onChange();
  }

  /** An executive may resume its tasks after a power failure. */
  cleared(): void {
    const firstLevel = this.pool.findIndex(({ level }, at) => at >= this.count || level !== NO_LEVEL);
    this.popTo(this.chosenTask ? Math.max(firstLevel, 0) : 0);
    this.onChange();
  }

  save(): CallState {
    const { depth, interruptDepth, task, hasTrapped } = this;
    return { stack: this.copyOfStack(), depth, interruptDepth, task, hasTrapped, parked: [...this.parked] };
  }

  restore({ stack, parked, ...counts }: CallState): void {
    this.setStack(stack);
    this.parked = new Map(parked);
    Object.assign(this, counts);
    this.onChange();
  }

  private follow(site: number, target: number): void {
    const { words } = this.memory;
    const word = words[site] ?? 0;
    if (decode(word).mode === Mode.ShortIndexed) {
      if (decode(words[(site - 1) & 0xffff] ?? 0).operation === Operation.Link) {
        this.called(site, site + 1, target);
        return;
      }
    } else if ((word & 15) === 0 && this.ignores(site, target)) {
      return;
    }
    for (let at = this.count - 1; at >= Math.max(this.count - DEEPEST_RETURN, 0); at--) {
      const frame = this.pool[at];
      if (frame?.level !== NO_LEVEL) return;
      if (target >= frame.firstReturn && target <= frame.lastReturn) {
        this.popTo(at);
        this.onChange();
        return;
      }
    }
  }

  private switchStacks(from: number, to: number): void {
    const { parked } = this;
    parked.delete(from);
    if (this.count > 0) parked.set(from, this.copyOfStack());
    this.setStack(parked.get(to) ?? []);
    this.depth = this.count;
    parked.delete(to);
    if (parked.size > MOST_PARKED_STACKS) parked.delete(parked.keys().next().value ?? 0);
  }

  private copyOfStack(): Stack {
    return this.pool.slice(0, this.count).map((frame) => ({ ...frame }));
  }

  private setStack(stack: Stack): void {
    this.count = stack.length;
    stack.forEach((frame, at) => Object.assign(this.pool[at] ?? {}, frame));
  }

  private push(level: number, device: number, site: number, firstReturn: number, lastReturn: number): void {
    if (this.count === MOST_FRAMES) this.dropOlderHalf();
    const frame = this.pool[this.count++];
    if (!frame) return;
    frame.level = level;
    frame.device = device;
    frame.site = site;
    frame.firstReturn = firstReturn;
    frame.lastReturn = lastReturn;
    this.depth++;
    const isTrap = KINDS[level] === 'trap';
    const isScheduler = KINDS[level] === 'scheduler';
    frame.isAsynchronous = level !== NO_LEVEL && !isTrap && !(isScheduler && this.hasTrapped);
    if (isTrap || isScheduler) this.hasTrapped = isTrap && this.chosenTask !== undefined;
    if (frame.isAsynchronous) this.interruptDepth++;
    this.onChange();
  }

  private popTo(count: number): void {
    while (this.count > count) {
      const frame = this.pool[--this.count];
      this.depth--;
      if (frame?.isAsynchronous) this.interruptDepth--;
    }
  }

  private dropOlderHalf(): void {
    this.count = MOST_FRAMES / 2;
    this.pool.push(...this.pool.splice(0, this.count));
  }
}
