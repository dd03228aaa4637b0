// The machine has no stack, so the debugger keeps one by watching links, returns and interrupts.
import type { Program } from '../core/assembler/program';
import { Level, returnLocation } from '../core/isa/assignments';
import { instructionOf, Mode } from '../core/isa/instructions';
import { Operation } from '../core/isa/operation';
import { NO_LEVEL } from '../core/machine/interrupts';
import type { Memory } from '../core/machine/memory';
import type { FlowObserver } from '../core/machine/processor';

/** Links that are never returned through pile up; beyond this many frames the older half is dropped. */
const MOST_FRAMES = 1024;
/** A return may abandon this many inner calls. */
const DEEPEST_RETURN = 16;
/** A routine may return this many words past its call's arguments, to skip error exits. */
const LONGEST_SKIP = 4;

export interface Frame {
  /** NO_LEVEL for a call. */
  level: number;
  /** The call, or the instruction that was interrupted. */
  site: number;
  /** A computed branch to this range returns from the call. */
  firstReturn: number;
  lastReturn: number;
}

const TRAPS: readonly number[] = [
  Level.memoryParity,
  Level.systemProtect,
  Level.unimplemented,
  Level.floatingOverflow,
];

/** A trap is the doing of an instruction, so stepping in follows it like a call. */
function isAsynchronous({ level }: Frame): boolean {
  return level !== NO_LEVEL && !TRAPS.includes(level);
}

export class CallTracker implements FlowObserver {
  /** Frames open now, dropped ones included. */
  depth = 0;
  /** How many of them are interrupts that the program did not cause by a trap. */
  interruptDepth = 0;
  /** Made once, so that following a call allocates nothing. */
  private readonly pool: Frame[] = Array.from({ length: MOST_FRAMES }, () => ({
    level: NO_LEVEL,
    site: 0,
    firstReturn: 0,
    lastReturn: 0,
  }));
  private count = 0;

  constructor(
    private readonly program: Program,
    private readonly memory: Memory,
    private readonly onChange: () => void,
  ) {}

  /** Innermost first. */
  get frames(): readonly Readonly<Frame>[] {
    return this.pool.slice(0, this.count).reverse();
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
    this.push(NO_LEVEL, site, returnAddress, target > returnAddress ? Math.min(last, target - 1) : last);
  }

  jumped(site: number, target: number): void {
    const word = this.memory.read(site);
    if (instructionOf(word)?.mode === Mode.ShortIndexed) {
      if (instructionOf(this.memory.read(site - 1))?.operation === Operation.Link) {
        this.called(site, site + 1, target);
        return;
      }
    } else if ((word & 15) === 0 && target === this.program.words[site + 1]) {
      // A plain BRU returns only if the routine has stored its link in it.
      return;
    }
    for (let at = this.count - 1; at >= Math.max(this.count - DEEPEST_RETURN, 0); at--) {
      const frame = this.pool[at];
      if (frame?.level !== NO_LEVEL) return;
      if (target >= frame.firstReturn && target <= frame.lastReturn) {
        this.popTo(at);
        return;
      }
    }
  }

  entered(level: number, returnAddress: number): void {
    this.push(level, returnAddress, 0, 0);
  }

  left(level: number): void {
    let at = this.count - 1;
    while (at >= 0 && this.pool[at]?.level !== level) at--;
    if (at >= 0) this.popTo(at);
  }

  cleared(): void {
    this.popTo(0);
  }

  private push(level: number, site: number, firstReturn: number, lastReturn: number): void {
    if (this.count === MOST_FRAMES) this.dropOlderHalf();
    const frame = this.pool[this.count++];
    if (!frame) return;
    frame.level = level;
    frame.site = site;
    frame.firstReturn = firstReturn;
    frame.lastReturn = lastReturn;
    this.depth++;
    if (isAsynchronous(frame)) this.interruptDepth++;
    this.onChange();
  }

  private popTo(count: number): void {
    while (this.count > count) {
      const frame = this.pool[--this.count];
      this.depth--;
      if (frame && isAsynchronous(frame)) this.interruptDepth--;
    }
    this.onChange();
  }

  private dropOlderHalf(): void {
    this.count = MOST_FRAMES / 2;
    this.pool.push(...this.pool.splice(0, this.count));
  }
}
