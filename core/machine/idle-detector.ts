// Finds loops that only wait. If a pass round a loop leaves registers, memory, latches and devices as
// they were, every pass until the next event is the same, and adding up their counts and times gives
// exactly the state that running them would.
import type { EventQueue } from './event-queue';
import type { Memory } from './memory';
import type { Monitors } from './monitor';
import type { Processor } from './processor';

/** In instructions. */
const LONGEST_LOOP = 48;
/** Instructions between probes: none after an idle loop was found, more and more while none is. */
const FIRST_STRETCH = 8;
const LONGEST_STRETCH = 65_536;

export class IdleDetector {
  /** Simulated time skipped so far. This is a statistic, not machine state. */
  skippedTime = 0;
  /** Instructions until the next probe, and between probes. */
  untilProbe = FIRST_STRETCH;
  private stretch = FIRST_STRETCH;
  private wasIdle = false;
  /** Of the loop last found. */
  private length = LONGEST_LOOP;
  private readonly registers = new Uint16Array(16);

  constructor(
    private readonly processor: Processor,
    private readonly memory: Memory,
    private readonly events: EventQueue,
    private readonly monitors: Monitors,
  ) {}

  /** Runs one pass before the deadline, and if it changed nothing skips the rest up to the count or the horizon. */
  probe(lastInstruction: number, deadline: number, horizon: number): boolean {
    const isIdle = this.skip(lastInstruction, deadline, horizon);
    // After a skip, the part of a pass that is left before the deadline shows nothing.
    this.stretch = isIdle || this.wasIdle ? 0 : Math.min(2 * this.stretch || FIRST_STRETCH, LONGEST_STRETCH);
    this.untilProbe = this.stretch;
    this.wasIdle = isIdle;
    return isIdle;
  }

  private skip(lastInstruction: number, deadline: number, horizon: number): boolean {
    const { processor, memory, events, monitors } = this;
    if (!monitors.allowsSkipping) return false;
    const { pr, instructions, registers } = processor;
    const { overflow } = registers;
    const { now } = events;
    // Just after an idle loop the program is either still in it, or on its way to work.
    const last = Math.min(
      lastInstruction,
      instructions + (this.stretch === 0 ? this.length + 1 : LONGEST_LOOP),
    );
    this.registers.set(registers.words);
    processor.hadEffect = false;
    memory.changed = 0;
    do {
      processor.run(1, deadline);
      if (this.disturbed || processor.instructions >= last || events.now >= deadline) return false;
    } while (processor.pr !== pr || registers.overflow !== overflow || !this.sameRegisters());

    // A breakpoint that was being passed must stop the next pass.
    if (processor.breakpoints[pr] !== 0) return false;
    const length = (this.length = processor.instructions - instructions);
    const duration = events.now - now;
    const passes = Math.floor(
      Math.min((lastInstruction - processor.instructions) / length, (horizon - events.now) / duration),
    );
    processor.instructions += passes * length;
    events.now += passes * duration;
    this.skippedTime += (passes + 1) * duration;
    monitors.tell.repeated?.(length, passes);
    return true;
  }

  private get disturbed(): boolean {
    return this.processor.stop !== undefined || this.processor.hadEffect || this.memory.changed !== 0;
  }

  private sameRegisters(): boolean {
    const { registers } = this;
    const { words } = this.processor.registers;
    for (let n = 0; n < 16; n++) if (registers[n] !== words[n]) return false;
    return true;
  }
}
