// The processor's state, and what it does between instructions: it enters an interrupt, stops at a breakpoint, or has
// the next instructions run. They run as translated code if they can, and otherwise in the interpreter, under the
// guard while protection or parity can abort one.
import { handlerLocation, Level, returnLocation } from '../isa/assignments';
import { MEMORY_WORDS } from '../isa/numbers';
import { INTERRUPT_ENTRY_TIME } from '../isa/timing';
import { type ProcessorOptions, PROTECT_UNIT } from './processor-options';
import { decode } from './decoder';
import type { EventQueue } from './event-queue';
import { Guard } from './guard';
import { Interpreter } from './interpreter';
import { type InterruptSystem, NO_LEVEL } from './interrupts';
import type { IoBus } from './io-bus';
import type { MacroInstruction } from './macro-instruction';
import type { Memory } from './memory';
import type { Monitors } from './monitor';
import { Registers } from './registers';
import { BREAKPOINT, type Fault, type Stop } from './stop';
import type { CallPairing } from './translator/open-calls';
import { Translator } from './translator/translator';

/** Told of the transfers of control from which a debugger builds its call stack. */
export interface FlowObserver {
  /** BLM at `site` has made a link to `returnAddress`. */
  called(site: number, returnAddress: number, target: number): void;
  /** BRU or BRX at `site` has branched. */
  jumped(site: number, target: number): void;
  /** A direct branch from `site` to `target` will never matter, so translated code need not tell of it. */
  ignores?(site: number, target: number): boolean;
  /** Present if it need not be told of a call that has returned already. */
  readonly pairing?: CallPairing;
  entered(level: number, returnAddress: number, device: number, handler?: number): void;
  /** CIR or CAR has ended a level, or RIA has and the code goes on at the highest one that is still active. */
  left(level: number, pr: number, goesOnAt?: number): void;
  /** Master clear or a power failure has ended everything. */
  cleared(): void;
}

export interface ProcessorState {
  readonly registers: Uint16Array;
  readonly overflow: boolean;
  readonly pr: number;
  readonly instructions: number;
  readonly entries: number;
  readonly running: boolean;
  readonly keyOn: boolean;
  readonly protectBoundary: number;
  readonly interruptsHeldUntil: number;
}

export const NO_SITE = -1;

export class Processor {
  readonly registers: Registers;
  /** The program register. */
  pr = 0;
  instructions = 0;
  /** Interrupts entered. */
  entries = 0;
  /** The address of the instruction under way or just done. NO_SITE if an interrupt or an input has set PR since. */
  site = 0;
  /** What `site` was before an interpreted instruction or an interrupt's entry. */
  previousSite = NO_SITE;
  /** The level of that interrupt. */
  entering = 0;
  running = false;
  /** The panel's key, which turns system protect on. */
  keyOn = false;
  protectBoundary = 0;
  /** Nonzero for each address at which to stop before executing. */
  breakpoints: Uint8Array = new Uint8Array(MEMORY_WORDS);
  /** Lets the next instruction run even if it holds a breakpoint. */
  passBreakpoint = false;
  observer?: FlowObserver = undefined;
  /** What RMI does on a III/70. */
  signalPeer?: () => void;
  /** Set when the run must end; whoever ends it resets this. */
  stop?: Stop = undefined;
  /** Set by anything that may change more than registers and memory; the idle detector resets it. */
  hadEffect = false;
  /** @internal The instruction count from which interrupts may enter again after a CAR. */
  interruptsHeldUntil = 0;
  /** The instruction count at which the current run ends. */
  runUntil = 0;
  readonly translator: Translator;
  private readonly interpreter: Interpreter;
  private readonly guard: Guard;
  readonly monitors: Monitors;

  constructor(
    private readonly memory: Memory,
    private readonly interrupts: InterruptSystem,
    private readonly bus: IoBus,
    private readonly events: EventQueue,
    private readonly configuration: ProcessorOptions,
    macros: ReadonlyMap<number, MacroInstruction>,
  ) {
    this.registers = new Registers(memory.linear.registers);
    this.monitors = interrupts.monitors;
    this.interpreter = new Interpreter(this, memory, interrupts, bus, events, configuration, macros);
    this.guard = new Guard(this, memory, interrupts, events);
    this.translator = new Translator(this, memory, events, configuration);
  }

  /** Code from this address up is unprotected; 0 when nothing is restricted. */
  get protectedBelow(): number {
    return this.keyOn && this.configuration.systemProtect ? this.protectBoundary * PROTECT_UNIT : 0;
  }

  /**
   * Enters a due interrupt, or else executes up to `count` instructions, while time is before
   * `deadline`. Returns early when an interrupt or an event may have become due.
   */
  run(count: number, deadline: number): void {
    const { events, memory } = this;
    const level = this.interrupts.due;
    // Power fail overrides everything but a halt (page 2-11).
    const held = this.instructions < this.interruptsHeldUntil && level !== Level.powerFail;
    const guarded = this.guard.isNeeded;
    let pass = this.passBreakpoint;
    this.passBreakpoint = false;
    if (level !== NO_LEVEL && !held) {
      this.enter(level);
      return;
    }
    const { executed, overflowed } = this.monitors.tell;
    const isObserved = executed !== undefined || overflowed !== undefined;
    const translates =
      count > 1 &&
      (!isObserved || this.monitors.counter !== undefined) &&
      (!guarded || this.guard.allowsTranslation);
    this.runUntil = this.instructions + (held ? 1 : count);
    do {
      if (this.breakpoints[this.pr] !== 0 && !pass) {
        this.stop = BREAKPOINT;
        return;
      }
      pass = false;
      if (translates && this.translator.run(deadline)) {
        if (guarded) this.guard.checkBranch(memory.read(this.site), this.site);
      } else if (isObserved) this.executeGuarded(memory.read(this.pr));
      else if (guarded) this.guard.execute(memory.read(this.pr));
      else this.execute(memory.read(this.pr));
    } while (this.instructions < this.runUntil && events.now < deadline);
  }

  /** Executes a word as the instruction at PR, with no checks. */
  execute(word: number): void {
    this.interpreter.execute(word);
  }

  /** Executes a word as the instruction at PR, under protect and parity but with no interrupt first. */
  executeGuarded(word: number): void {
    const { registers, events, pr: site, instructions } = this;
    const { now } = events;
    const { overflows } = registers;
    if (this.guard.isNeeded) this.guard.execute(word);
    else this.execute(word);
    if (this.instructions === instructions) return;
    if (registers.overflows !== overflows) {
      this.hadEffect ||= this.monitors.tell.overflowed !== undefined;
      this.monitors.tell.overflowed?.(site);
    }
    this.monitors.tell.executed?.(site, word, events.now - now);
  }

  /** Returns from `run` after the instruction under way. */
  endRun(): void {
    this.runUntil = 0;
    this.hadEffect = true;
  }

  /** Requests a trap's level, leaving PR at the address that the trap is to store. */
  trap(level: number, word: number, site: number, stored = site): void {
    const { interrupts } = this;
    const blockedBy = interrupts.highestActive;
    this.endRun();
    if (!interrupts.has(level)) {
      // Without level 5 a floating result is only dropped; without level 1 the machine stands still.
      if (level !== Level.memoryParity) return;
      this.fail({ reason: 'parity-error', word, address: site, location: this.memory.parityAddress });
    } else if (level === Level.memoryParity && blockedBy < level) {
      // The instruction is lost, and the request waits until level 0 is cleared (page 4-6).
      this.pr = (site + decode(word).length) & 0xffff;
      interrupts.set('request', level, true);
    } else if (blockedBy <= level) {
      this.fail({ reason: 'blocked-trap', word, address: site, level, blockedBy });
    } else {
      this.pr = stored;
      interrupts.set('request', level, true);
      this.monitors.tell.trapped?.(level, site);
    }
  }

  clear(): void {
    this.running = false;
    this.pr = 0;
    this.protectBoundary = 0;
    this.interruptsHeldUntil = 0;
    this.registers.overflow = false;
    this.observer?.cleared();
  }

  save(): ProcessorState {
    const { registers, pr, instructions, entries, running, keyOn, protectBoundary, interruptsHeldUntil } =
      this;
    const { words, overflow } = registers;
    return {
      registers: words.slice(),
      overflow,
      pr,
      instructions,
      entries,
      running,
      keyOn,
      protectBoundary,
      interruptsHeldUntil,
    };
  }

  restore({ registers, overflow, ...rest }: ProcessorState): void {
    this.registers.words.set(registers);
    this.registers.overflow = overflow;
    Object.assign(this, rest);
    this.stop = undefined;
    this.passBreakpoint = false;
  }

  private enter(level: number): void {
    const { interrupts, memory } = this;
    const returnAddress = this.pr;
    this.previousSite = this.site;
    this.site = NO_SITE;
    this.entering = level;
    interrupts.change('request', level, true);
    interrupts.change('active', level, true);
    if (level === Level.memoryParity) memory.parityLamp = false;
    this.entries++;
    memory.write(returnLocation(level), returnAddress);
    const device = this.bus.acknowledge(level);
    const location = handlerLocation(level, device);
    this.pr = memory.load(location);
    this.events.now += INTERRUPT_ENTRY_TIME;
    this.hadEffect = true;
    this.observer?.entered(level, returnAddress, device, this.pr);
    this.monitors.tell.entered?.(level, device, returnAddress);
    if (!memory.failsParity(location)) return;
    if (interrupts.has(Level.memoryParity)) interrupts.set('request', Level.memoryParity, true);
    else
      this.stop = { reason: 'parity-error', word: memory.read(this.pr), address: this.pr, location, level };
  }

  /** @internal Takes back an instruction that cannot complete. */
  fail(fault: Fault): void {
    this.stop = fault;
    this.pr = fault.address;
    this.instructions--;
    this.events.now -= decode(fault.word).time;
  }
}
