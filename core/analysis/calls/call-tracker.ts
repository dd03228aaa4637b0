// The machine has no stack, so one is kept here for the debugger and the profile. A link or an interrupt pushes a
// frame. A computed branch to just after a call pops it, and so does the end of an interrupt's level. A handler that
// goes on somewhere else has switched tasks: the stack is then parked until control comes back to it.
import type { DebugInfo } from '../../debug-info/debug-info';
import { lastReturn } from '../../debug-info/returns';
import { Level, returnLocation, SCHEDULER_LEVELS } from '../../isa/assignments';
import { instructionNamed } from '../../isa/instructions';
import { MEMORY_WORDS } from '../../isa/numbers';
import { Operation } from '../../isa/operation';
import {
  blankFrame,
  type CallState,
  DROPPED,
  type Frame,
  isShown,
  type ParkedStack,
  type Stack,
  STARTED,
} from './call-frames';
import { decode } from '../../machine/decoder';
import { NO_LEVEL } from '../../machine/interrupts';
import type { Memory } from '../../machine/memory';
import type { FlowObserver } from '../../machine/processor';
import type { CallPairing } from '../../machine/translator/open-calls';

/** Links that are never returned through pile up; beyond this many frames the older half is dropped. */
const MOST_FRAMES = 1024;
/** A return may abandon this many inner calls. */
const DEEPEST_RETURN = 16;
/** A handler that returns further than this from where it came in has switched tasks. */
const LONGEST_DIVERSION = 32;
const MOST_PARKED_STACKS = 64;

const codeOf = (mnemonic: string): number => instructionNamed(mnemonic)?.code ?? 0;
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

export class CallTracker implements FlowObserver, CallPairing {
  readonly pairing: CallPairing = this;
  /** The first `count` are open, outermost first. They are made once, so that following a call allocates nothing. */
  readonly pool = Array.from({ length: 1 + MOST_FRAMES }, blankFrame);
  count = 1;
  /** Calls and interrupts open now, those that the pool has had no room for included. */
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
  /** For each return address that has been met, the last to which its call may return; else 0. */
  private readonly lastReturns = new Int32Array(MEMORY_WORDS + 1);
  /** Under an executive, a trap leaves its work to the scheduler's next entry. */
  private hasTrapped = false;
  /** The stacks that are not running, oldest first. */
  private parked: ParkedStack[] = [];

  constructor(
    private readonly info: DebugInfo,
    private readonly memory: Memory,
  ) {
    this.setStack([]);
  }

  /** Innermost first. */
  get frames(): readonly Readonly<Frame>[] {
    return this.pool.slice(0, this.count).filter(isShown).reverse();
  }

  /** A handler or a trap's routine is running. */
  get isInLevel(): boolean {
    return this.firstLevel < this.count;
  }

  /** The calls open in a task that is not running, innermost first. */
  framesOf(task: number): readonly Readonly<Frame>[] {
    return (
      this.parked
        .findLast(([key]) => key === task)?.[1]
        .filter(isShown)
        .reverse() ?? []
    );
  }

  called(site: number, returnAddress: number, target: number): void {
    const last = this.lastReturnOf(site, returnAddress, target);
    if (last === 0) return;
    const frame = this.push(NO_LEVEL, 0, site, target);
    frame.firstReturn = returnAddress;
    frame.lastReturn = last;
    this.onChange?.();
  }

  /** A call that fills the pool drops frames, which its return does not bring back. */
  get spareDepth(): number {
    return this.onChange ? 0 : MOST_FRAMES + 1 - this.count;
  }

  lastReturnOf(site: number, returnAddress: number, target: number): number {
    const last = (this.lastReturns[returnAddress] ?? 0) || this.learnReturns(site, returnAddress);
    return target > returnAddress && target <= last ? target - 1 : last;
  }

  /** BRX after BLI is a call. */
  mayReturn(site: number): boolean {
    const { words } = this.memory;
    return (words[site] ?? 0) >> 8 !== BRX || (words[(site - 1) & 0xffff] ?? 0) >> 8 !== BLI;
  }

  /** A plain BRU returns only if the routine has stored its link in it. */
  ignores(site: number, target: number): boolean {
    if (target === this.info.words[site + 1]) return true;
    if (this.info.origins[site]) return false;
    // With no source to compare with, a link is known by the call that stands before it.
    return decode(this.memory.words[(target - 2) & 0xffff] ?? 0).operation !== Operation.Call;
  }

  jumped(site: number, target: number): void {
    const word = this.memory.words[site] ?? 0;
    const isDirect = word >> 8 !== BRX && (word & 15) === 0;
    if (!this.mayReturn(site)) this.called(site, site + 1, target);
    else if (!isDirect || !this.ignores(site, target)) this.returnTo(target);
  }

  entered(level: number, returnAddress: number, device: number, handler?: number): void {
    const frame = this.push(level, device, returnAddress, handler);
    const isTrap = KINDS[level] === 'trap';
    const isScheduler = KINDS[level] === 'scheduler';
    frame.firstReturn = frame.lastReturn = 0;
    frame.isAsynchronous = !isTrap && !(isScheduler && this.hasTrapped);
    if (isTrap || isScheduler) this.hasTrapped = isTrap && this.chosenTask !== undefined;
    if (frame.isAsynchronous) this.interruptDepth++;
    this.onChange?.();
  }

  left(level: number, pr: number, goesOnAt?: number): void {
    const goesOn = goesOnAt !== undefined;
    let at = this.count - 1;
    while (at > 0 && this.pool[at]?.level !== level) at--;
    const frame = at > 0 ? this.pool[at] : undefined;
    this.lastServed = frame?.device ?? 0;
    if (frame) this.popTo(at);
    if (goesOn ? frame : frame?.site !== pr) this.divert(frame, pr, goesOnAt);
    if (this.chosenTask) {
      // A handler that has dropped its level may set the scheduler's with SIA, and end by returning from that.
      if (!frame && !goesOn && KINDS[level] === 'scheduler')
        this.popTo(this.firstWhere((each) => each === DROPPED));
      const chosen = this.chosenTask();
      if (chosen !== this.task && !this.isInLevel) this.switchTo(chosen, pr);
    }
    this.onChange?.();
  }

  /** A program may resume what a power failure has interrupted. */
  cleared(): void {
    const { firstLevel } = this;
    const outermost = firstLevel < this.count ? this.pool[firstLevel] : undefined;
    this.popTo(firstLevel);
    if (!this.chosenTask) {
      if (outermost) this.park(outermost.site, this.lastResumption(outermost));
      this.popTo(1);
      this.setStack([]);
    }
    this.onChange?.();
  }

  save(): CallState {
    const { depth, interruptDepth, task, hasTrapped } = this;
    return { stack: this.copyOfStack(), depth, interruptDepth, task, hasTrapped, parked: [...this.parked] };
  }

  restore({ stack, parked, ...counts }: CallState): void {
    this.setStack(stack);
    this.parked = [...parked];
    Object.assign(this, counts);
    this.onChange?.();
  }

  private get firstLevel(): number {
    return this.firstWhere((level) => level < NO_LEVEL);
  }

  /** The place of the outermost frame with such a level, or else `count`. */
  private firstWhere(fits: (level: number) => boolean): number {
    let at = 1;
    while (at < this.count && !fits(this.pool[at]?.level ?? NO_LEVEL)) at++;
    return at;
  }

  private returnTo(target: number): void {
    for (let at = this.count - 1; at >= Math.max(this.count - DEEPEST_RETURN, 0); at--) {
      const frame = this.pool[at];
      if (!frame || frame.level < NO_LEVEL) return;
      if (target >= frame.firstReturn && target <= frame.lastReturn) this.popTo(at);
      else if (frame.level !== DROPPED || !this.parksByAddress || !this.resume(target)) continue;
      this.onChange?.();
      return;
    }
  }

  private get parksByAddress(): boolean {
    return !this.chosenTask && !this.isInLevel;
  }

  /** A level has ended, and control is not where it came in. `from` is absent for a level that SIA has set. */
  private divert(from: Readonly<Frame> | undefined, pr: number, goesOnAt?: number): void {
    const kind = goesOnAt === undefined ? STARTED : DROPPED;
    const site = from?.site ?? pr;
    const last = from ? this.lastResumption(from) : pr;
    if (!this.parksByAddress) {
      if (kind === DROPPED)
        this.pushHidden(kind, pr, { runsOn: goesOnAt, firstReturn: site, lastReturn: last });
      else if (!from) this.returnTo(pr);
      return;
    }
    if (kind === STARTED && pr > site && pr <= last && !this.parked.some(([key]) => key === pr)) return;
    if (from) this.park(site, last);
    const isFar = Math.abs(pr - site) > LONGEST_DIVERSION;
    if (kind === DROPPED || !this.resume(pr)) {
      // The calls stay open after a short diversion, as when a handler ends a wait by adding to its return address.
      if (isFar) this.count = 0;
      else if ((this.pool[this.count - 1]?.level ?? 0) > NO_LEVEL) this.count--;
      this.pushHidden(kind, pr, { runsOn: goesOnAt });
    }
    if (isFar) this.depth = this.frames.length;
  }

  /** A trap stores its own address, and its handler returns past the instruction and any arguments. */
  private lastResumption({ site, isAsynchronous }: Readonly<Frame>): number {
    const isTrap =
      !isAsynchronous || decode(this.memory.words[site] ?? 0).operation === Operation.CallExecutive;
    return isTrap ? lastReturn(this.info, site + 1) : site;
  }

  private switchTo(task: number, pr: number): void {
    this.park(this.task, this.task);
    this.task = task;
    if (!this.resume(task)) {
      // The task's earlier lives would crowd out the others.
      this.parked = this.parked.filter(([, stack]) => stack.length > 1 || stack[0]?.entry !== pr);
      this.count = 0;
      this.pushHidden(STARTED, pr);
    }
    this.depth = this.frames.length;
  }

  private park(key: number, last: number): void {
    const { parked } = this;
    if (parked.push([key, this.copyOfStack(), last]) <= MOST_PARKED_STACKS) return;
    // A stack without calls is the least loss.
    parked.splice(
      Math.max(
        parked.findIndex(([, stack]) => !stack.some(isShown)),
        0,
      ),
      1,
    );
  }

  /** Takes up the latest stack that has this very key, or else one that may go on there. */
  private resume(wanted: number): boolean {
    const { parked } = this;
    let at = parked.findLastIndex(([key]) => key === wanted);
    if (at < 0) at = parked.findLastIndex(([key, , last = key]) => key < wanted && wanted <= last);
    const [found] = at < 0 ? [] : parked.splice(at, 1);
    if (found) this.setStack(found[1]);
    return found !== undefined;
  }

  private copyOfStack(): Stack {
    return this.pool.slice(0, this.count).map((frame) => ({ ...frame }));
  }

  /** A saved machine's stack has no hidden frames. */
  private setStack(stack: Stack): void {
    const whole = stack[0] && !isShown(stack[0]) ? stack : [{ ...blankFrame(), level: STARTED }, ...stack];
    this.count = whole.length;
    whole.forEach((frame, at) =>
      Object.assign(this.pool[at] ?? {}, frame, { entry: frame.entry, node: frame.node }),
    );
  }

  /** Zero for a call that is to have no frame. */
  private learnReturns(site: number, returnAddress: number): number {
    const { info } = this;
    // A bootstrap loader's last call never returns, and would lie under every stack.
    if (site < returnLocation(0) && !info.origins[site]) return 0;
    return (this.lastReturns[returnAddress] = lastReturn(info, returnAddress));
  }

  private push(level: number, device: number, site: number, entry: number | undefined): Frame {
    if (this.count > MOST_FRAMES) this.dropOlderHalf();
    const frame = this.pool[this.count++] ?? blankFrame();
    frame.level = level;
    frame.device = device;
    frame.site = site;
    frame.entry = entry;
    frame.node = undefined;
    frame.isAsynchronous = false;
    this.depth++;
    return frame;
  }

  private pushHidden(kind: number, entry: number, details?: Partial<Frame>): void {
    Object.assign(this.push(kind, 0, -1, entry), blankFrame(), { level: kind, entry }, details);
    this.depth--;
  }

  private popTo(count: number): void {
    while (this.count > count) {
      const frame = this.pool[--this.count];
      if (frame && isShown(frame)) this.depth--;
      if (frame?.isAsynchronous) this.interruptDepth--;
    }
  }

  private dropOlderHalf(): void {
    this.count -= MOST_FRAMES / 2;
    this.pool.push(...this.pool.splice(1, MOST_FRAMES / 2));
  }
}
