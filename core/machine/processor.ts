// The processor (chapter III). An instruction finds its operands by its mode, applies its operation,
// and then may branch on the result; all three come from the instruction table.
//
// Known inaccuracies: floating-point additions always take their longest time, and a device sees an
// I/O instruction at the instant it ends.
import { deviceAddressOf, handlerLocation, Level, returnLocation } from '../isa/assignments';
import { Mode } from '../isa/instructions';
import { MEMORY_WORDS, signed } from '../isa/numbers';
import { Operation } from '../isa/operation';
import { INDIRECT_BIT } from '../isa/slots';
import { INTERRUPT_ENTRY_TIME } from '../isa/timing';
import { type ProcessorOptions, PROTECT_UNIT } from './processor-options';
import { decode, type Decoded } from './decoder';
import type { EventQueue } from './event-queue';
import { Guard } from './guard';
import { type InterruptSystem, NO_LEVEL } from './interrupts';
import type { IoBus } from './io-bus';
import type { MacroInstruction } from './macro-instruction';
import type { Memory } from './memory';
import type { Monitors } from './monitor';
import { Form } from './operations';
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
  /** The instruction count from which interrupts may enter again after a CAR. */
  private interruptsHeldUntil = 0;
  /** The instruction count at which the current run ends. */
  runUntil = 0;
  readonly translator: Translator;
  private readonly guard: Guard;
  readonly monitors: Monitors;

  constructor(
    private readonly memory: Memory,
    private readonly interrupts: InterruptSystem,
    private readonly bus: IoBus,
    private readonly events: EventQueue,
    private readonly configuration: ProcessorOptions,
    private readonly macros: ReadonlyMap<number, MacroInstruction>,
  ) {
    this.registers = new Registers(memory.linear.registers);
    this.monitors = interrupts.monitors;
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

  /** Executes a word as the instruction at PR, with no checks. */
  execute(word: number): void {
    const { memory, registers } = this;
    const site = this.pr;
    const decoded = decode(word);
    const a = (word >> 4) & 15;
    const b = word & 15;
    const next = (site + decoded.length) & 0xffff;
    this.pr = next;
    this.instructions++;
    this.events.now += decoded.time;
    this.previousSite = this.site;
    this.site = site;

    // BLM links before it indexes (page 3-58).
    if (decoded.form === Form.Call) registers.set(a, next);
    const first = decoded.bit || registers.get(a);
    const address = this.effectiveAddress(decoded.mode, site, b);
    if (decoded.option !== undefined && !this.configuration[decoded.option]) {
      this.trap(Level.unimplemented, word, site);
      return;
    }
    let result = 0;

    switch (decoded.form) {
      case Form.ToRegister:
        result = registers.set(a, decoded.compute(first, this.second(decoded, b, address), registers));
        break;
      case Form.ToMemory:
        result = decoded.compute(first, memory.load(address), registers) & 0xffff;
        memory.write(address, result);
        break;
      case Form.Test:
        result = decoded.compute(first, this.second(decoded, b, address), registers);
        break;
      case Form.Store:
        memory.write(address, first);
        break;
      case Form.OnRegisters:
        decoded.perform(registers, a, b, this.second(decoded, b, address));
        break;
      case Form.OnMemory:
        if (!decoded.transfer(registers, memory, a, b, address))
          this.trap(Level.floatingOverflow, word, site);
        break;
      case Form.Compare: {
        const difference = signed(first) - signed(memory.load(address));
        if (difference === 0) this.pr = memory.read(next - 2);
        else if (difference < 0) this.branchToLastWord(decoded, next);
        break;
      }
      case Form.Branch:
        this.pr = address;
        if (decoded.mode !== Mode.Hop) this.observer?.jumped(site, address);
        break;
      case Form.Call:
        this.pr = address;
        this.observer?.called(site, next, address);
        break;
      case Form.Link:
        registers.set(a, site + 2);
        break;
      case Form.Nothing:
        break;
      case Form.Control:
        this.executeControl(decoded.operation, word, site);
    }
    if (decoded.conditional && result !== 0) this.branchToLastWord(decoded, next);
  }

  private effectiveAddress(mode: Mode, site: number, b: number): number {
    const { memory, registers } = this;
    switch (mode) {
      case Mode.Memory: {
        const index = b & 7;
        const indexed = memory.read(site + 1) + (index === 0 ? 0 : registers.get(index));
        return b & INDIRECT_BIT ? memory.load(indexed) : indexed & 0xffff;
      }
      case Mode.Immediate:
        return (site + 1) & 0xffff;
      case Mode.ShortDisplaced:
        return (registers.get(1) + b) & 0xffff;
      case Mode.ShortIndexed:
        return registers.get(b);
      case Mode.Hop:
        return (site + b) & 0xffff;
      default:
        return 0;
    }
  }

  private second({ mode }: Decoded, b: number, address: number): number {
    if (mode === Mode.Register) return this.registers.get(b);
    if (mode === Mode.None) return b;
    return mode === Mode.Bit ? 0x8000 >> b : this.memory.load(address);
  }

  private branchToLastWord(decoded: Decoded, next: number): void {
    this.pr = this.memory.read(next - 1);
    this.events.now += decoded.extraTime;
  }

  /** The operations that reach the interrupt system or a device. */
  private executeControl(operation: Operation, word: number, site: number): void {
    const { interrupts, registers } = this;
    const a = (word >> 4) & 15;
    const level = word & 31;
    const device = this.bus.device(deviceAddressOf(word));
    // Polling changes nothing, so it need not end the run.
    if (operation !== Operation.InputStatus && operation !== Operation.OutputCommand) this.endRun();
    switch (operation) {
      case Operation.InputStatus:
        registers.set(a, device?.status() ?? 0);
        break;
      case Operation.OutputCommand:
        if (this.bus.command(deviceAddressOf(word), registers.get(a))) this.endRun();
        break;
      case Operation.InputData:
        registers.set(a, device?.read() ?? 0);
        break;
      case Operation.OutputData:
        device?.write(registers.get(a));
        break;
      case Operation.SetEnable:
      case Operation.ResetEnable:
        interrupts.set('enable', level, operation === Operation.SetEnable);
        break;
      case Operation.SetRequest:
        interrupts.signal(level);
        break;
      case Operation.ResetRequest:
        interrupts.set('request', level, false);
        break;
      case Operation.SetActive:
        if (level !== Level.powerFail) interrupts.set('active', level, true);
        break;
      case Operation.ResetActive:
        if (interrupts.is('active', level)) this.deactivate(level, true);
        break;
      case Operation.ReturnClearing:
      case Operation.ReturnKeeping:
        this.leave(operation === Operation.ReturnKeeping);
        break;
      case Operation.CallExecutive:
      case Operation.Unimplemented:
        this.executeMacro(word, site);
        break;
      case Operation.SetProtect:
        this.protectBoundary = level;
        break;
      case Operation.SignalProcessor:
        this.signalPeer?.();
        break;
      case Operation.Halt:
        this.running = false;
        this.stop = { reason: 'halt', address: site };
        break;
      default:
        this.fail({ reason: 'undefined-instruction', word, address: site });
    }
  }

  private executeMacro(word: number, address: number): void {
    const macro = this.macros.get(word >> 8);
    if (!macro) {
      this.trap(Level.unimplemented, word, address);
      return;
    }
    const { registers } = this;
    const memory = { read: this.memory.load.bind(this.memory), write: this.memory.write.bind(this.memory) };
    const target = macro.execute({ word, a: (word >> 4) & 15, b: word & 15, address, registers, memory });
    this.pr = (target ?? address + (macro.words ?? 1)) & 0xffff;
    this.events.now += macro.nanoseconds - decode(word).time;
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

  private leave(keepRequest: boolean): void {
    const { interrupts } = this;
    const level = interrupts.highestActive;
    if (keepRequest) this.interruptsHeldUntil = this.instructions + 1;
    // With no level active the return address is word 0 (page 3-63).
    this.pr = this.memory.load(level === NO_LEVEL ? 0 : returnLocation(level));
    if (level === NO_LEVEL) return;
    if (!keepRequest) interrupts.change('request', level, false);
    this.deactivate(level, false);
  }

  private deactivate(level: number, goesOn: boolean): void {
    this.interrupts.set('active', level, false);
    this.observer?.left(level, this.pr, goesOn ? this.interrupts.highestActive : undefined);
    this.monitors.tell.left?.(level);
  }

  /** Takes back an instruction that cannot complete. */
  private fail(fault: Fault): void {
    this.stop = fault;
    this.pr = fault.address;
    this.instructions--;
    this.events.now -= decode(fault.word).time;
  }
}
