// A whole MODCOMP III. It is deterministic: it reads no host clock, and all that comes from outside
// goes through `apply`.
import { Teletype } from '../devices/teletype';
import { Level } from '../isa/assignments';
import { startClock } from './clock';
import { EventQueue, type EventQueueState } from './event-queue';
import { IdleDetector } from './idle-detector';
import { InterruptSystem, type InterruptState, NO_LEVEL } from './interrupts';
import { type BusState, IoBus } from './io-bus';
import { Memory } from './memory';
import { Processor, type ProcessorState } from './processor';
import { LIMIT, type Stop } from './stop';

export type Input =
  /** Writes words from `address` up. */
  | { readonly kind: 'memory'; readonly address: number; readonly words: ArrayLike<number> }
  /** Register 0 is the switches. */
  | { readonly kind: 'register'; readonly register: number; readonly word: number }
  | { readonly kind: 'pr'; readonly address: number }
  | { readonly kind: 'overflow'; readonly on: boolean }
  /** Codes for the console keyboard, after those already typed. */
  | { readonly kind: 'keys'; readonly codes: Uint8Array };

/** Running to each `time` and applying each `input` repeats a run exactly. */
export interface StampedInput {
  readonly time: number;
  readonly input: Input;
}

export interface Snapshot {
  readonly memory: Uint16Array;
  readonly processor: ProcessorState;
  readonly interrupts: InterruptState;
  readonly events: EventQueueState;
  readonly bus: BusState;
}

/** What a machine tells the world. */
export interface MachineOutput {
  /** One code sent to the console printer, all eight bits. */
  print?(code: number): void;
  /** The program did something that is legal but loses data. */
  warn?(message: string): void;
}

export interface RunLimits {
  /** At most this many more instructions. */
  readonly instructions?: number;
  /** Stop at the first instruction boundary at or after this simulated time. */
  readonly until?: number;
  /** Execute the instruction at PR even if it holds a breakpoint. */
  readonly passBreakpoint?: boolean;
}

/** Instructions between looks for an idle loop: few after an event, more while none is found. */
const FIRST_STRETCH = 32;
const LONGEST_STRETCH = 8192;

export class Machine {
  readonly events = new EventQueue();
  readonly memory = new Memory();
  readonly interrupts = new InterruptSystem();
  readonly bus = new IoBus(this.interrupts);
  readonly processor = new Processor(this.memory, this.interrupts, this.bus, this.events);
  readonly console: Teletype;
  private readonly idleDetector = new IdleDetector(this.processor, this.memory, this.events);
  /** An idle loop was found, and nothing that could end it has happened since. */
  private idle = false;

  constructor(output: MachineOutput = {}) {
    startClock(this.events, this.interrupts);
    this.console = new Teletype(this.bus, this.events, output);
    this.bus.connect(this.console);
  }

  /** Simulated nanoseconds. */
  get time(): number {
    return this.events.now;
  }

  /** How much of that time went by in loops that only wait. */
  get idleTime(): number {
    return this.idleDetector.skippedTime;
  }

  /** The program is in a loop that only input from outside can end. */
  get dormant(): boolean {
    const onlyClockPending = this.events.pendingCount === 1;
    return this.idle && onlyClockPending && !this.interrupts.accepts(Level.clock);
  }

  /** Puts an image in memory from address 0 and sets PR. */
  load(words: ArrayLike<number>, start: number): void {
    this.apply({ kind: 'memory', address: 0, words });
    this.apply({ kind: 'pr', address: start });
  }

  apply(input: Input): StampedInput {
    const { processor } = this;
    this.idle = false;
    switch (input.kind) {
      case 'memory':
        for (let n = 0; n < input.words.length; n++)
          this.memory.write(input.address + n, input.words[n] ?? 0);
        break;
      case 'register':
        processor.registers.words[input.register] = input.word;
        break;
      case 'pr':
        processor.pr = input.address & 0xffff;
        break;
      case 'overflow':
        processor.registers.overflow = input.on;
        break;
      case 'keys':
        this.console.type(input.codes);
        break;
    }
    return { time: this.time, input };
  }

  /** Runs until a limit, a breakpoint, a halt or a fault. */
  run({ instructions = Infinity, until = Infinity, passBreakpoint = false }: RunLimits = {}): Stop {
    const { processor, events } = this;
    const last = processor.instructions + instructions;
    let pass = passBreakpoint;
    let stretch = FIRST_STRETCH;
    let probeAt = processor.instructions + stretch;
    while (!processor.stop && processor.instructions < last && events.now < until) {
      const deadline = Math.min(until, events.nextDue);
      // An interrupt can be due, yet wait one instruction after a CAR: that pass is not like the next.
      if (processor.instructions < probeAt || this.interrupts.due !== NO_LEVEL) {
        processor.run(Math.min(last, probeAt) - processor.instructions, deadline, pass);
        pass = false;
      } else {
        if (this.idleDetector.probe(last, deadline)) this.idle = true;
        stretch = Math.min(2 * stretch, LONGEST_STRETCH);
        probeAt = processor.instructions + stretch;
      }
      if (events.nextDue <= events.now) {
        this.fireEvents();
        stretch = FIRST_STRETCH;
        probeAt = processor.instructions + stretch;
      }
    }
    const stop = processor.stop ?? LIMIT;
    processor.stop = undefined;
    return stop;
  }

  snapshot(): Snapshot {
    return {
      memory: this.memory.words.slice(),
      processor: this.processor.save(),
      interrupts: this.interrupts.save(),
      events: this.events.save(),
      bus: this.bus.save(),
    };
  }

  restore(snapshot: Snapshot): void {
    this.memory.words.set(snapshot.memory);
    this.processor.restore(snapshot.processor);
    this.interrupts.restore(snapshot.interrupts);
    this.events.restore(snapshot.events);
    this.bus.restore(snapshot.bus);
    this.idle = false;
  }

  /** A device's event may end a wait; a clock tick does so only by interrupting. */
  private fireEvents(): void {
    if (this.events.pendingCount > 1) this.idle = false;
    this.events.fireDue();
    if (this.interrupts.due !== NO_LEVEL) this.idle = false;
  }
}
