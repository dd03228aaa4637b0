// Executes one instruction (chapter III). An instruction finds its operands by its mode, applies its operation,
// and then may branch on the result; all three come from the instruction table.
//
// Known inaccuracies: floating-point additions always take their longest time, and a device sees an
// I/O instruction at the instant it ends.
import { deviceAddressOf, Level, returnLocation } from '../isa/assignments';
import { Mode } from '../isa/instructions';
import { signed } from '../isa/numbers';
import { Operation } from '../isa/operation';
import { INDIRECT_BIT } from '../isa/slots';
import { decode, type Decoded } from './decoder';
import type { EventQueue } from './event-queue';
import { type InterruptSystem, NO_LEVEL } from './interrupts';
import type { IoBus } from './io-bus';
import type { MacroInstruction } from './macro-instruction';
import type { Memory } from './memory';
import { Form } from './operations';
import type { Processor } from './processor';
import type { ProcessorOptions } from './processor-options';
import type { Registers } from './registers';

export class Interpreter {
  private readonly registers: Registers;

  constructor(
    private readonly processor: Processor,
    private readonly memory: Memory,
    private readonly interrupts: InterruptSystem,
    private readonly bus: IoBus,
    private readonly events: EventQueue,
    private readonly configuration: ProcessorOptions,
    private readonly macros: ReadonlyMap<number, MacroInstruction>,
  ) {
    this.registers = processor.registers;
  }

  /** Executes a word as the instruction at PR, with no checks. */
  execute(word: number): void {
    const { processor, memory, registers } = this;
    const site = processor.pr;
    const decoded = decode(word);
    const a = (word >> 4) & 15;
    const b = word & 15;
    const next = (site + decoded.length) & 0xffff;
    processor.pr = next;
    processor.instructions++;
    this.events.now += decoded.time;
    processor.previousSite = processor.site;
    processor.site = site;

    // BLM links before it indexes (page 3-58).
    if (decoded.form === Form.Call) registers.set(a, next);
    const first = decoded.bit || registers.get(a);
    const address = this.effectiveAddress(decoded.mode, site, b);
    if (decoded.option !== undefined && !this.configuration[decoded.option]) {
      processor.trap(Level.unimplemented, word, site);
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
          processor.trap(Level.floatingOverflow, word, site);
        break;
      case Form.Compare: {
        const difference = signed(first) - signed(memory.load(address));
        if (difference === 0) processor.pr = memory.read(next - 2);
        else if (difference < 0) this.branchToLastWord(decoded, next);
        break;
      }
      case Form.Branch:
        processor.pr = address;
        if (decoded.mode !== Mode.Hop) processor.observer?.jumped(site, address);
        break;
      case Form.Call:
        processor.pr = address;
        processor.observer?.called(site, next, address);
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
    this.processor.pr = this.memory.read(next - 1);
    this.events.now += decoded.extraTime;
  }

  /** The operations that reach the interrupt system or a device. */
  private executeControl(operation: Operation, word: number, site: number): void {
    const { processor, interrupts, registers } = this;
    const a = (word >> 4) & 15;
    const level = word & 31;
    const device = this.bus.device(deviceAddressOf(word));
    // Polling changes nothing, so it need not end the run.
    if (operation !== Operation.InputStatus && operation !== Operation.OutputCommand) processor.endRun();
    switch (operation) {
      case Operation.InputStatus:
        registers.set(a, device?.status() ?? 0);
        break;
      case Operation.OutputCommand:
        if (this.bus.command(deviceAddressOf(word), registers.get(a))) processor.endRun();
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
        processor.protectBoundary = level;
        break;
      case Operation.SignalProcessor:
        processor.signalPeer?.();
        break;
      case Operation.Halt:
        processor.running = false;
        processor.stop = { reason: 'halt', address: site };
        break;
      default:
        processor.fail({ reason: 'undefined-instruction', word, address: site });
    }
  }

  private executeMacro(word: number, address: number): void {
    const { processor, registers } = this;
    const macro = this.macros.get(word >> 8);
    if (!macro) {
      processor.trap(Level.unimplemented, word, address);
      return;
    }
    const memory = { read: this.memory.load.bind(this.memory), write: this.memory.write.bind(this.memory) };
    const target = macro.execute({ word, a: (word >> 4) & 15, b: word & 15, address, registers, memory });
    processor.pr = (target ?? address + (macro.words ?? 1)) & 0xffff;
    this.events.now += macro.nanoseconds - decode(word).time;
  }

  private leave(keepRequest: boolean): void {
    const { processor, interrupts } = this;
    const level = interrupts.highestActive;
    if (keepRequest) processor.interruptsHeldUntil = processor.instructions + 1;
    // With no level active the return address is word 0 (page 3-63).
    processor.pr = this.memory.load(level === NO_LEVEL ? 0 : returnLocation(level));
    if (level === NO_LEVEL) return;
    if (!keepRequest) interrupts.change('request', level, false);
    this.deactivate(level, false);
  }

  private deactivate(level: number, goesOn: boolean): void {
    const { processor } = this;
    this.interrupts.set('active', level, false);
    processor.observer?.left(level, processor.pr, goesOn ? this.interrupts.highestActive : undefined);
    processor.monitors.tell.left?.(level);
  }
}
