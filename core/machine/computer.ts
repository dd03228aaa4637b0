// One processor with its memory, interrupts, I/O bus and control panel. A III/70 has two.
import { Level } from '../isa/assignments';
import { Clock } from './clock';
import { type ProcessorOptions, levelsOf } from './processor-options';
import { ControlPanel, type PanelState } from './control-panel';
import { Dmp } from './dmp';
import type { EventQueue } from './event-queue';
import { IdleDetector } from './idle-detector';
import { type InterruptState, InterruptSystem } from './interrupts';
import { type BusState, IoBus } from './io-bus';
import type { MacroInstruction } from './macro-instruction';
import { Memory, type MemoryState } from './memory';
import { Monitors } from './monitor';
import { Processor, type ProcessorState } from './processor';

export interface ComputerState {
  readonly memory: MemoryState;
  readonly processor: ProcessorState;
  readonly interrupts: InterruptState;
  readonly bus: BusState;
  readonly dmp: Uint16Array;
  readonly panel: PanelState;
  readonly lead: number;
}

export class Computer<Options extends ProcessorOptions = ProcessorOptions> {
  readonly monitors = new Monitors();
  readonly memory: Memory;
  readonly interrupts: InterruptSystem;
  readonly bus: IoBus;
  readonly dmp: Dmp;
  readonly processor: Processor;
  readonly panel: ControlPanel;
  readonly idleDetector: IdleDetector;
  readonly clock: Clock;
  /** While two processors run: the time until this one's current instruction ends. */
  lead = 0;

  constructor(
    readonly configuration: Options,
    events: EventQueue,
    macros: ReadonlyMap<number, MacroInstruction>,
  ) {
    this.memory = new Memory(configuration, this.monitors);
    this.interrupts = new InterruptSystem(levelsOf(configuration), this.monitors);
    this.bus = new IoBus(this.interrupts, configuration.strictDevices);
    this.dmp = new Dmp(configuration, this.memory, events, this.monitors);
    this.processor = new Processor(this.memory, this.interrupts, this.bus, events, configuration, macros);
    this.panel = new ControlPanel(this);
    this.idleDetector = new IdleDetector(this.processor, this.memory, events, this.monitors);
    this.clock = new Clock(events, this.interrupts);
  }

  pairWith(other: Computer): void {
    this.memory.peer = other.memory;
    this.processor.signalPeer = () => {
      other.interrupts.signal(Level.multiprocessor);
    };
  }

  /** Memory and the general registers keep their contents. */
  masterClear(): void {
    this.bus.clear();
    this.interrupts.clear();
    this.processor.clear();
    this.dmp.file.fill(0);
    this.memory.parityLamp = false;
  }

  save(words?: Uint16Array): ComputerState {
    return {
      memory: this.memory.save(words),
      processor: this.processor.save(),
      interrupts: this.interrupts.save(),
      bus: this.bus.save(),
      dmp: this.dmp.file.slice(),
      panel: this.panel.save(),
      lead: this.lead,
    };
  }

  restore(state: ComputerState): void {
    this.memory.restore(state.memory);
    this.processor.restore(state.processor);
    this.interrupts.restore(state.interrupts);
    this.bus.restore(state.bus);
    this.dmp.file.set(state.dmp);
    this.panel.restore(state.panel);
    this.lead = state.lead;
  }
}
