// The machine has no stack, so a debugger or profiler keeps one by watching links, returns and interrupts.
import type { DebugInfo } from '../../debug-info/debug-info';
import { lastReturn } from '../../debug-info/returns';
import { Level, returnLocation, SCHEDULER_LEVELS } from '../../isa/assignments';
import { instructionNamed, Mode } from '../../isa/instructions';
import { MEMORY_WORDS } from '../../isa/numbers';
import { Operation } from '../../isa/operation';
import { blankFrame, type CallState, type Frame, type Stack } from './call-frames';
import { decode } from '../../machine/decoder';
import { NO_LEVEL } from '../../machine/interrupts';
import type { Memory } from '../../machine/memory';
import type { FlowObserver } from '../../machine/processor';

/** Links that are never returned through pile up; beyond this many frames the older half is dropped. */
const MOST_FRAMES = 1024;
/** A return may abandon this many inner calls. */
const DEEPEST_RETURN = 16;
/** A handler that returns further than this from where it came in has switched to other work. */
const LONGEST_DIVERSION = 32;
const MOST_PARKED_STACKS = 64;

const codeOf = (mnemonic: string): number => instructionNamed(mnemonic)?.code ?? 0;
/** BRU to the address in its second word. */
const PLAIN_BRANCH = codeOf('BRU');
/** The upper bytes of BRX, and of the BLI that makes a call of it. */
const BRX = codeOf('BRX') >> 8;
const BLI = codeOf('BLI') >> 8;

export const NO_TASK = -1;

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

/** For a profile. Unlike a monitor, it is told nothing of an ordinary return, which costs a busy handler less. */
export interface LevelListener {
  /** The frame of an interrupt has been added. */
  entered(): void;
  /** The outermost level has ended, and not by going back to this frame's site. */
  abandoned(frame: Readonly<Frame>): void;
  /** The last level has ended, and work goes on at an address that was not interrupted last. */
  diverted(pr: number): void;
}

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
  /** Told of each change of the frames. */
  onChange?: () => void = undefined;
  listener?: LevelListener = undefined;
  /** For each return address that has been met, the last to which its call may return; else 0. */
  private readonly lastReturns = new Int32Array(MEMORY_WORDS + 1);
  /** Made once, so that following a call allocates nothing. */
  private readonly pool = Array.from({ length: MOST_FRAMES }, blankFrame);
  private count = 0;
  /** Under an executive, a trap leaves its work to the scheduler's next entry. */
  private hasTrapped = false;
  /** An executive's restart works in no level that was entered, so its calls are dropped when its scheduler returns. */
  private framesAtRestart?: number = undefined;
  /** The stacks of work that is not running: by task, or with no executive by where it will go on. */
  private parked = new Map<number, Stack>();

  constructor(
    private readonly info: DebugInfo,
    private readonly memory: Memory,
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
    const last = (this.lastReturns[returnAddress] ?? 0) || this.learnReturns(site, returnAddress);
    if (last === 0) return;
    const frame = this.push(NO_LEVEL, 0, site, target);
    frame.firstReturn = returnAddress;
    frame.lastReturn = target > returnAddress && target <= last ? target - 1 : last;
    this.onChange?.();
  }

  /** A plain BRU returns only if the routine has stored its link in it. */
  ignores(site: number, target: number): boolean {
    const given = this.info.words[site + 1];
    if (given !== undefined && this.info.origins[site]) return target === given;
    // With no source to compare with, a link is known by the call that stands before it.
    return decode(this.memory.words[(target - 2) & 0xffff] ?? 0).operation !== Operation.Call;
  }

  jumped(site: number, target: number): void {
    // The usual return and the usual branch. The rest is apart, so that the host can build these into its caller.
    const { words } = this.memory;
    if ((words[site] ?? 0) >> 8 === BRX) {
      const frame = this.count > 0 ? this.pool[this.count - 1] : undefined;
      if (
        target === frame?.firstReturn &&
        frame.level === NO_LEVEL &&
        (words[(site - 1) & 0xffff] ?? 0) >> 8 !== BLI
      ) {
        this.count--;
        this.depth--;
        this.onChange?.();
        return;
      }
    } else if (this.info.words[site + 1] === target && words[site] === PLAIN_BRANCH) {
      return;
    }
    this.follow(site, target);
  }

  entered(level: number, returnAddress: number, device: number, handler?: number): void {
    const frame = this.push(level, device, returnAddress, handler);
    const isTrap = KINDS[level] === 'trap';
    const isScheduler = KINDS[level] === 'scheduler';
    frame.firstReturn = frame.lastReturn = 0;
    frame.isAsynchronous = !isTrap && !(isScheduler && this.hasTrapped);
    if (isTrap || isScheduler) this.hasTrapped = isTrap && this.chosenTask !== undefined;
    if (frame.isAsynchronous) this.interruptDepth++;
    this.listener?.entered();
    this.onChange?.();
  }

  left(level: number, pr: number): void {
    let at = this.count - 1;
    while (at >= 0 && this.pool[at]?.level !== level) at--;
    const site = this.pool[at]?.site;
    this.lastServed = this.pool[at]?.device ?? 0;
    if (site !== undefined) this.popTo(at);
    if (site !== pr && this.listener) this.tellDiversion(this.listener, this.pool[at], pr);
    if (this.chosenTask) {
      if (KINDS[level] === 'scheduler') {
        if (site === undefined) this.popTo(this.framesAtRestart ?? this.count);
        this.framesAtRestart = undefined;
      }
      const chosen = this.chosenTask();
      if (chosen !== this.task && !this.isInLevel) this.switchStacks(this.task, (this.task = chosen));
    } else if (site !== undefined && site !== pr && !this.isInLevel) {
      if (this.parked.has(pr) || Math.abs(pr - site) > LONGEST_DIVERSION) this.switchStacks(site, pr);
    }
    this.onChange?.();
  }

  /** An executive may resume its tasks after a power failure. */
  cleared(): void {
    const firstLevel = this.pool.findIndex(({ level }, at) => at >= this.count || level !== NO_LEVEL);
    const outermost = firstLevel < this.count ? this.pool[firstLevel] : undefined;
    if (outermost) this.listener?.abandoned(outermost);
    this.popTo(this.chosenTask ? Math.max(firstLevel, 0) : 0);
    this.framesAtRestart ??= this.count;
    this.onChange?.();
  }

  save(): CallState {
    const { depth, interruptDepth, task, hasTrapped, framesAtRestart } = this;
    const stack = this.copyOfStack();
    return { stack, depth, interruptDepth, task, hasTrapped, framesAtRestart, parked: [...this.parked] };
  }

  restore({ stack, parked, ...counts }: CallState): void {
    this.setStack(stack);
    this.parked = new Map(parked);
    Object.assign(this, counts);
    this.onChange?.();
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
        this.onChange?.();
        return;
      }
    }
  }

  private tellDiversion(listener: LevelListener, frame: Frame | undefined, pr: number): void {
    if (this.isInLevel) return;
    if (frame) listener.abandoned(frame);
    listener.diverted(pr);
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
    stack.forEach((frame, at) => Object.assign(this.pool[at] ?? {}, frame, { entry: frame.entry }));
  }

  /** Zero for a call that is to have no frame. */
  private learnReturns(site: number, returnAddress: number): number {
    const { info } = this;
    // A bootstrap loader's last call never returns, and would lie under every stack.
    if (site < returnLocation(0) && !info.origins[site]) return 0;
    return (this.lastReturns[returnAddress] = lastReturn(info, returnAddress));
  }

  private push(level: number, device: number, site: number, entry: number | undefined): Frame {
    if (this.count === MOST_FRAMES) this.dropOlderHalf();
    const frame = this.pool[this.count++] ?? blankFrame();
    frame.level = level;
    frame.device = device;
    frame.site = site;
    frame.entry = entry;
    frame.isAsynchronous = false;
    this.depth++;
    return frame;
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
