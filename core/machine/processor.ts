// The processor (chapter III). An instruction finds its operands by its mode, applies its operation,
// and then may branch on the result; all three come from the instruction table.
//
// Known inaccuracies: floating-point additions always take their longest time, and a device sees an
// I/O instruction at the instant it ends.
import { deviceAddressOf, Level, returnLocation } from '../isa/assignments';
import { Mode } from '../isa/instructions';
import { MEMORY_WORDS, signed } from '../isa/numbers';
import { Operation, optionOf } from '../isa/operation';
import { INDIRECT_BIT } from '../isa/slots';
import { fileLength, INTERRUPT_ENTRY_TIME } from '../isa/timing';
import { addPair, checked, divide } from './arithmetic';
import type { Configuration } from './configuration';
import { decode, type Decoded } from './decoder';
import type { EventQueue } from './event-queue';
import { floatInMemory, floatInRegisters, floatLengthOf, operateOnFloat } from './float-unit';
import { Guard } from './guard';
import { type InterruptSystem, NO_LEVEL } from './interrupts';
import type { IoBus } from './io-bus';
import type { MacroInstruction } from './macro-instruction';
import type { Memory } from './memory';
import { Registers } from './registers';
import { rearrange } from './shifter';
import { BREAKPOINT, type Fault, type Stop } from './stop';

/** Told of the transfers of control from which a debugger builds its call stack. */
export interface FlowObserver {
  /** BLM at `site` has made a link to `returnAddress`. */
  called(site: number, returnAddress: number, target: number): void;
  /** BRU or BRX at `site` has branched. */
  jumped(site: number, target: number): void;
  entered(level: number, returnAddress: number): void;
  /** CIR, CAR or RIA has ended a level. */
  left(level: number): void;
  /** Master clear or a power failure has ended everything. */
  cleared(): void;
}

export interface ProcessorState {
  readonly registers: Uint16Array;
  readonly overflow: boolean;
  readonly pr: number;
  readonly instructions: number;
  readonly running: boolean;
  readonly keyOn: boolean;
  readonly protectBoundary: number;
  readonly interruptsHeldUntil: number;
}

const PROTECT_UNIT = 2048;

export class Processor {
  readonly registers = new Registers();
  /** The program register. */
  pr = 0;
  instructions = 0;
  running = false;
  /** The panel's key, which turns system protect on. */
  keyOn = false;
  protectBoundary = 0;
  /** Nonzero for each address at which to stop before executing. */
  breakpoints: Uint8Array = new Uint8Array(MEMORY_WORDS);
  /** Lets the next instruction run even if it holds a breakpoint. */
  passBreakpoint = false;
  observer?: FlowObserver;
  /** What RMI does on a III/70. */
  signalPeer?: () => void;
  /** Set when the run must end; whoever ends it resets this. */
  stop?: Stop;
  /** Set by anything that may change more than registers and memory; the idle detector resets it. */
  hadEffect = false;
  /** The instruction count from which interrupts may enter again after a CAR. */
  private interruptsHeldUntil = 0;
  /** The instruction count at which the current run ends. */
  private runUntil = 0;
  private readonly guard: Guard;

  constructor(
    private readonly memory: Memory,
    private readonly interrupts: InterruptSystem,
    private readonly bus: IoBus,
    private readonly events: EventQueue,
    private readonly configuration: Configuration,
    private readonly macros: ReadonlyMap<number, MacroInstruction>,
  ) {
    this.guard = new Guard(this, memory, interrupts, events);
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
    this.runUntil = this.instructions + (held ? 1 : count);
    do {
      if (this.breakpoints[this.pr] !== 0 && !pass) {
        this.stop = BREAKPOINT;
        return;
      }
      pass = false;
      if (guarded) this.guard.execute(memory.read(this.pr));
      else this.execute(memory.read(this.pr));
    } while (this.instructions < this.runUntil && events.now < deadline);
  }

  /** Executes a word as the instruction at PR, under protect and parity but with no interrupt first. */
  executeGuarded(word: number): void {
    this.guard.execute(word);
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
    } else if (blockedBy <= level) {
      this.fail({ reason: 'blocked-trap', word, address: site, level, blockedBy });
    } else {
      this.pr = stored;
      interrupts.set('request', level, true);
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
    const { registers, pr, instructions, running, keyOn, protectBoundary, interruptsHeldUntil } = this;
    const { words, overflow } = registers;
    return {
      registers: words.slice(),
      overflow,
      pr,
      instructions,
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

    // BLM links before it indexes (page 3-58).
    if (decoded.operation === Operation.Call) registers.set(a, next);
    const first = decoded.bit || registers.get(a);
    const address = this.effectiveAddress(decoded.mode, site, b);
    let result = 0;

    switch (decoded.operation) {
      case Operation.Load:
        result = registers.set(a, this.second(decoded, b, address));
        break;
      case Operation.Store:
        memory.write(address, first);
        break;
      case Operation.Add:
        result = registers.set(
          a,
          checked(registers, signed(first) + signed(this.second(decoded, b, address))),
        );
        break;
      case Operation.Subtract:
        result = registers.set(
          a,
          checked(registers, signed(first) - signed(this.second(decoded, b, address))),
        );
        break;
      case Operation.Negate:
        result = registers.set(a, checked(registers, 0 - signed(registers.get(b))));
        break;
      case Operation.Extract:
        result = registers.set(a, first & ~this.second(decoded, b, address));
        break;
      case Operation.Or:
        result = registers.set(a, first | this.second(decoded, b, address));
        break;
      case Operation.ExclusiveOr:
        result = registers.set(a, first ^ this.second(decoded, b, address));
        break;
      case Operation.Test:
        result = first & this.second(decoded, b, address);
        break;
      case Operation.AddToMemory:
        result = checked(registers, signed(memory.read(address)) + signed(first));
        memory.write(address, result);
        break;
      case Operation.ExtractInMemory:
        result = memory.read(address) & ~first;
        memory.write(address, result);
        break;
      case Operation.OrToMemory:
        memory.write(address, memory.read(address) | first);
        break;
      case Operation.Mask:
        result = registers.set(a, -0x8000 >> b);
        if (b === 0) registers.overflow = true;
        break;
      case Operation.Compare: {
        const difference = signed(first) - signed(memory.read(address));
        if (difference === 0) this.pr = memory.read(next - 2);
        else if (difference < 0) this.branchToLastWord(decoded, next);
        break;
      }
      case Operation.Branch:
        this.pr = address;
        if (decoded.mode !== Mode.Hop) this.observer?.jumped(site, address);
        break;
      case Operation.Call:
        this.pr = address;
        this.observer?.called(site, next, address);
        break;
      default:
        this.executeUnconditional(decoded, word, site, address);
    }
    if (decoded.conditional && result !== 0) this.branchToLastWord(decoded, next);
  }

  private effectiveAddress(mode: Mode, site: number, b: number): number {
    const { memory, registers } = this;
    switch (mode) {
      case Mode.Memory: {
        const index = b & 7;
        const indexed = memory.read(site + 1) + (index === 0 ? 0 : registers.get(index));
        return b & INDIRECT_BIT ? memory.read(indexed) : indexed & 0xffff;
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
    return mode === Mode.Bit ? 0x8000 >> b : this.memory.read(address);
  }

  private branchToLastWord(decoded: Decoded, next: number): void {
    this.pr = this.memory.read(next - 1);
    this.events.now += decoded.extraTime;
  }

  /** The operations on registers and memory that have no branching form. */
  private executeUnconditional(decoded: Decoded, word: number, site: number, address: number): void {
    const { memory, registers } = this;
    const { operation } = decoded;
    const a = (word >> 4) & 15;
    const b = word & 15;
    const option = optionOf(operation);
    if (option && !this.configuration[option]) {
      this.trap(Level.unimplemented, word, site);
      return;
    }
    switch (operation) {
      case Operation.LoadByte:
      case Operation.StoreByte: {
        const offset = signed(registers.get(b | 1));
        const at = address + (offset >> 1);
        const shift = offset & 1 ? 0 : 8;
        const both = memory.read(at);
        if (operation === Operation.LoadByte) registers.set(a, (both >> shift) & 0xff);
        else memory.write(at, (both & ~(0xff << shift)) | ((registers.get(a) & 0xff) << shift));
        break;
      }
      case Operation.LoadFile:
        for (let n = 0; n < fileLength(a); n++) registers.set(a + n, memory.read(address + n));
        break;
      case Operation.StoreFile:
        for (let n = 0; n < fileLength(a); n++) memory.write(address + n, registers.get(a + n));
        break;
      case Operation.AddPair:
        addPair(registers, a, b);
        break;
      case Operation.Multiply:
        registers.setPair(
          a,
          Math.imul(signed(registers.get(a | 1)), signed(this.second(decoded, b, address))),
        );
        break;
      case Operation.Divide:
        divide(registers, a, signed(this.second(decoded, b, address)));
        break;
      case Operation.TakeOverflow:
        registers.set(a, registers.overflow ? 0x8000 : 0);
        registers.overflow = false;
        break;
      case Operation.FloatAdd:
      case Operation.FloatSubtract:
      case Operation.FloatMultiply:
      case Operation.FloatDivide:
      case Operation.DoubleAdd:
      case Operation.DoubleSubtract:
      case Operation.DoubleMultiply:
      case Operation.DoubleDivide: {
        const length = floatLengthOf(operation);
        const operand =
          decoded.mode === Mode.Register
            ? floatInRegisters(registers, length, b)
            : floatInMemory(memory, length, address);
        if (!operateOnFloat(registers, operation, a, operand)) this.trap(Level.floatingOverflow, word, site);
        break;
      }
      case Operation.Link:
        registers.set(a, site + 2);
        break;
      case Operation.InputStatus:
        registers.set(a, this.bus.device(deviceAddressOf(word))?.status() ?? 0);
        break;
      case Operation.OutputCommand:
        if (this.bus.command(deviceAddressOf(word), registers.get(a))) this.endRun();
        break;
      case Operation.Nothing:
        break;
      default:
        if (!rearrange(registers, operation, a, b)) this.executeControl(operation, word, site);
    }
  }

  /** The operations that reach the interrupt system or a device. */
  private executeControl(operation: Operation, word: number, site: number): void {
    const { interrupts, registers } = this;
    const a = (word >> 4) & 15;
    const level = word & 31;
    const device = this.bus.device(deviceAddressOf(word));
    this.endRun();
    switch (operation) {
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
      case Operation.ResetRequest:
        interrupts.set('request', level, operation === Operation.SetRequest);
        break;
      case Operation.SetActive:
        if (level !== Level.powerFail) interrupts.set('active', level, true);
        break;
      case Operation.ResetActive:
        interrupts.set('active', level, false);
        this.observer?.left(level);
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
    const { registers, memory } = this;
    const target = macro.execute({ word, a: (word >> 4) & 15, b: word & 15, address, registers, memory });
    this.pr = (target ?? address + (macro.words ?? 1)) & 0xffff;
    this.events.now += macro.nanoseconds - decode(word).time;
  }

  private enter(level: number): void {
    const { interrupts, memory } = this;
    const returnAddress = this.pr;
    interrupts.set('request', level, true);
    interrupts.set('active', level, true);
    if (level === Level.memoryParity) memory.parityLamp = false;
    memory.write(returnLocation(level), returnAddress);
    this.pr = memory.read(this.bus.acknowledge(level));
    this.events.now += INTERRUPT_ENTRY_TIME;
    this.hadEffect = true;
    this.observer?.entered(level, returnAddress);
  }

  private leave(keepRequest: boolean): void {
    const { interrupts } = this;
    const level = interrupts.highestActive;
    if (keepRequest) this.interruptsHeldUntil = this.instructions + 1;
    // With no level active the return address is word 0 (page 3-63).
    this.pr = this.memory.read(level === NO_LEVEL ? 0 : returnLocation(level));
    if (level === NO_LEVEL) return;
    interrupts.set('active', level, false);
    if (!keepRequest) interrupts.set('request', level, false);
    this.observer?.left(level);
  }

  /** Takes back an instruction that cannot complete. */
  private fail(fault: Fault): void {
    this.stop = fault;
    this.pr = fault.address;
    this.instructions--;
    this.events.now -= decode(fault.word).time;
  }

  private endRun(): void {
    this.runUntil = 0;
    this.hadEffect = true;
  }
}
