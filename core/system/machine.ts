// A whole MODCOMP III. It is deterministic: it reads no host clock, and all that comes from outside
// goes through `apply`.
import type { DevicePorts } from '../devices/controller';
import { Peripherals } from './peripherals';
import type { Teletype } from '../devices/teletype';
import { Computer, type ComputerState } from '../machine/computer';
import { type Configuration, configure } from './configuration';
import { EventQueue, type EventQueueState, type Timer } from '../machine/event-queue';
import type { ComputerInput } from '../machine/computer-input';
import type { MachineOutput } from '../devices/machine-output';
import type { Input, StampedInput } from './inputs';
import type { InterruptSystem } from '../machine/interrupts';
import type { Device, IoBus } from '../machine/io-bus';
import { outputTo } from '../devices/machine-output';
import { type MacroInstruction, macrosByCode } from '../machine/macro-instruction';
import type { Memory } from '../machine/memory';
import { PowerSupply } from '../machine/power';
import { NO_SITE, type Processor } from '../machine/processor';
import { type Alarm, Scheduler } from '../machine/scheduler';
import type { Stop } from '../machine/stop';

export interface MachineOptions {
  readonly configuration?: Partial<Configuration>;
  readonly output?: MachineOutput;
  readonly macros?: readonly MacroInstruction[];
  /** Makers of custom devices, for the first processor's bus. */
  readonly devices?: readonly ((ports: DevicePorts) => Device)[];
  /** How often an instruction is interpreted before it is compiled; `Infinity` for never. */
  readonly translateAfter?: number;
}

/** It fits only a machine that was made with the same options. */
export interface Snapshot {
  readonly computers: readonly ComputerState[];
  readonly events: EventQueueState;
  readonly stimulus: { readonly inputs: readonly StampedInput[]; readonly next: number };
}

export interface RunLimits {
  /** At most this many more instructions, of both processors together. */
  readonly instructions?: number;
  /** Stop at the first instruction boundary at or after this simulated time. */
  readonly until?: number;
  /** At most this many more steps. */
  readonly steps?: number;
}

/** A chain of DMP blocks may be a ring. */
const LONGEST_RUN_OUT = 600e9;

export class Machine {
  readonly configuration: Configuration;
  readonly events = new EventQueue();
  readonly computers: readonly [Computer<Configuration>, ...Computer<Configuration>[]];
  readonly peripherals: Peripherals;
  /** Shown each input from the host before it takes effect. One that it does not admit has none. */
  admits?: (input: Input) => boolean;
  private readonly listeners: MachineOutput[];
  private readonly power: PowerSupply;
  private readonly scheduler: Scheduler;
  private readonly stimulusTimer: Timer;
  private stimulus = { inputs: [] as readonly StampedInput[], next: 0 };

  /** Throws a ConfigurationError for a machine that was never sold. */
  constructor({
    configuration,
    output: host = {},
    macros = [],
    devices = [],
    translateAfter,
  }: MachineOptions = {}) {
    const { events } = this;
    this.listeners = [host];
    const output = outputTo(this.listeners);
    this.configuration = configure(configuration);
    const make = () => new Computer(this.configuration, events, macrosByCode(macros));
    const first = make();
    const second = this.configuration.model === 'III/70' ? make() : undefined;
    if (second) {
      first.pairWith(second);
      second.pairWith(first);
    }
    this.computers = second ? [first, second] : [first];
    if (translateAfter !== undefined)
      for (const { processor } of this.computers) processor.translator.threshold = translateAfter;
    // Made before the devices' timers, so that an input counts from the very instant of its stamp.
    this.stimulusTimer = events.timer(() => {
      this.applyStimulus();
    });
    const { strictDevices: strict } = this.configuration;
    const portsOf = ({ bus, dmp }: Computer): DevicePorts => ({ bus, dmp, events, output, strict });
    const ports = portsOf(first);
    this.peripherals = new Peripherals(ports, this.configuration, second && portsOf(second));
    for (const makeDevice of devices) first.bus.connect(makeDevice(ports));
    this.power = new PowerSupply(this.computers, events);
    this.scheduler = new Scheduler(this.computers, events, this.power);
  }

  // The first processor's parts, which on most machines are the only ones.
  get processor(): Processor {
    return this.computers[0].processor;
  }

  get memory(): Memory {
    return this.computers[0].memory;
  }

  get interrupts(): InterruptSystem {
    return this.computers[0].interrupts;
  }

  get bus(): IoBus {
    return this.computers[0].bus;
  }

  get console(): Teletype {
    return this.peripherals.console;
  }

  /** Simulated nanoseconds. */
  get time(): number {
    return this.events.now;
  }

  /** How much of that time went by in loops that only wait. */
  get idleTime(): number {
    return this.scheduler.idleTime;
  }

  /** Executed by both processors together. */
  get instructions(): number {
    return this.scheduler.instructions;
  }

  /** Instructions and interrupt entries. With the time, this names a moment of the run. */
  get steps(): number {
    return this.scheduler.steps;
  }

  /** The program is in a loop that only input from outside can end. */
  get dormant(): boolean {
    return this.scheduler.dormant;
  }

  /** A device, the stimulus or the power supply has something due. */
  get hasEvents(): boolean {
    return this.scheduler.hasEvents;
  }

  /** The index of the processor that the last stop concerns. */
  get stoppedProcessor(): number {
    return this.scheduler.current;
  }

  get isRunning(): boolean {
    return this.computers.some(({ processor }) => processor.running);
  }

  /** Puts an image in memory from address 0, and starts the first processor in it. */
  load(words: ArrayLike<number>, start: number): void {
    this.apply({ kind: 'memory', address: 0, words });
    this.apply({ kind: 'pr', address: start });
    this.apply({ kind: 'start' });
  }

  apply(input: Input): StampedInput {
    const { time } = this;
    if (this.admits?.(input) !== false) this.take(input);
    return { time, input };
  }

  /** Adds a listener to the machine's output, beside the one that it was made with. */
  listen(output: MachineOutput): void {
    this.listeners.push(output);
  }

  /** Runs until a limit, a breakpoint, a halt of either processor, or a fault. */
  run({ instructions = Infinity, steps = Infinity, until = Infinity }: RunLimits = {}): Stop {
    return this.scheduler.run(instructions, steps, until);
  }

  /** For a monitor: ends the run under way, as if by its limit, when the present step is complete. */
  requestStop(): void {
    this.scheduler.requestStop();
  }

  /** Lets one tool act at times of its own. Unlike a timer, this is no part of the machine and never changes a run. */
  /** Those of both processors. */
  get connectedDevices(): Device[] {
    return this.computers.flatMap(({ bus }) => bus.connected);
  }

  setAlarm(alarm: Alarm | undefined): void {
    this.scheduler.alarm = alarm;
  }

  /** Ends a halted machine's run: output under way goes on to its end, as HLT does not stop the devices. */
  finishOutput(): void {
    const { events } = this;
    if (this.isRunning) return;
    this.apply({ kind: 'stimulus', inputs: [] });
    const deadline = events.now + LONGEST_RUN_OUT;
    while (events.nextDue < deadline && this.connectedDevices.some(({ isWriting }) => isWriting)) {
      events.now = Math.max(events.now, events.nextDue);
      events.fireDue();
    }
  }

  /** A caller that keeps memory in its own way can give `words` to stand in for each copy of it. */
  snapshot(words?: Uint16Array): Snapshot {
    const computers = this.computers.map((computer) => computer.save(words));
    return { computers, events: this.events.save(), stimulus: { ...this.stimulus } };
  }

  restore({ computers, events, stimulus }: Snapshot): void {
    computers.forEach((state, index) => this.computers[index]?.restore(state));
    this.events.restore(events);
    this.stimulus = { ...stimulus };
    this.scheduler.idle = false;
  }

  private take(input: Input): void {
    this.scheduler.idle = false;
    switch (input.kind) {
      case 'power':
        this.power.set(input.on);
        break;
      case 'stimulus':
        this.stimulus = { inputs: input.inputs, next: 0 };
        this.applyStimulus();
        break;
      case 'keys':
      case 'mount':
      case 'analog':
      case 'digital':
      case 'pulse':
      case 'line':
      case 'device':
        this.peripherals.apply(input);
        break;
      default:
        this.applyToComputer(input);
    }
    this.computers[0].monitors.tell.applied?.(input);
  }

  private applyStimulus(): void {
    const { stimulus } = this;
    for (
      let next = stimulus.inputs[stimulus.next];
      next && next.time <= this.time;
      next = stimulus.inputs[stimulus.next]
    ) {
      stimulus.next++;
      this.take(next.input);
    }
    this.stimulusTimer.at(stimulus.inputs[stimulus.next]?.time ?? Infinity);
  }

  private applyToComputer(input: ComputerInput): void {
    const computer = this.computers[input.processor ?? 0];
    if (!computer)
      throw new RangeError(`This machine has no processor with the index ${input.processor ?? 0}.`);
    const { processor, memory, interrupts, panel } = computer;
    switch (input.kind) {
      case 'memory':
        for (let n = 0; n < input.words.length; n++) memory.write(input.address + n, input.words[n] ?? 0);
        break;
      case 'register':
        processor.registers.words[input.register] = input.word;
        break;
      case 'pr':
        processor.pr = input.address & 0xffff;
        processor.site = NO_SITE;
        break;
      case 'overflow':
        processor.registers.overflow = input.on;
        break;
      case 'start':
        panel.start();
        break;
      case 'panel':
        panel.operate(input.action);
        // A single cycle takes time.
        this.events.fireDue();
        break;
      case 'interrupt':
        interrupts.signal(input.level);
        break;
      case 'latch':
        interrupts.set(input.latch, input.level, input.on);
        break;
      case 'parity':
        memory.spoilParity(input.address & 0xffff);
        break;
    }
  }
}
