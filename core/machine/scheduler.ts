// Decides what happens next: an event, or instructions of one processor or the other.
import { Level } from '../isa/assignments';
import type { Computer } from './computer';
import type { EventQueue } from './event-queue';
import { NO_LEVEL } from './interrupts';
import type { PowerSupply } from './power';
import { LIMIT, type Stop } from './stop';

/** Asked before each stretch of a run, it gives the time at which to ask again. That must lie ahead. */
export type Alarm = () => number;

export class Scheduler {
  alarm?: Alarm = undefined;
  /** An idle loop was found, and nothing that could end it has happened since. */
  idle = false;
  /** The processor that the last stop concerns. */
  current = 0;
  /** The counts at which this run ends. */
  private lastInstruction = 0;
  private lastStep = 0;
  /** Time that two running processors both spent branching to themselves. A statistic, not state. */
  private spinTime = 0;

  constructor(
    private readonly computers: readonly Computer[],
    private readonly events: EventQueue,
    private readonly power: PowerSupply,
  ) {}

  get instructions(): number {
    let sum = 0;
    for (const { processor } of this.computers) sum += processor.instructions;
    return sum;
  }

  get steps(): number {
    let sum = 0;
    for (const { processor } of this.computers) sum += processor.instructions + processor.entries;
    return sum;
  }

  get idleTime(): number {
    return this.computers.reduce((sum, { idleDetector }) => sum + idleDetector.skippedTime, this.spinTime);
  }

  get dormant(): boolean {
    const ticks = this.computers.some(
      ({ interrupts, processor }) => processor.running && interrupts.accepts(Level.clock),
    );
    return this.idle && !this.hasEvents && !ticks;
  }

  run(instructions: number, steps: number, end: number): Stop {
    const { computers, events } = this;
    this.lastInstruction = this.instructions + instructions;
    this.lastStep = this.steps + steps;
    for (const { processor } of computers) processor.translator.distrust();
    for (;;) {
      const stop = this.takeStop();
      if (stop) return stop;
      if (this.allowance <= 0 || events.now >= end) return LIMIT;
      const until = this.alarm ? Math.min(end, this.alarm()) : end;
      const first = this.ifRunning(0);
      const second = this.ifRunning(1);
      const either = first ?? second;
      if (first && second) {
        this.runTogether(first, second, until);
      } else if (either) {
        this.runAlone(either, until);
      } else if (this.power.isSteady) {
        return { reason: 'not-running' };
      } else if (this.hasEvents) {
        events.now = Math.max(events.now, Math.min(until, events.nextDue));
        this.fireEvents();
      } else {
        return { reason: 'power-off' };
      }
    }
  }

  /** Ends the run under way after the present instruction, and the events due by then. */
  requestStop(): void {
    this.lastStep = 0;
    for (const { processor } of this.computers) processor.endRun();
  }

  /** Something besides the clocks is on the queue. */
  get hasEvents(): boolean {
    return this.events.pendingCount > this.computers.length;
  }

  /** How many more instructions may run. */
  private get allowance(): number {
    return Math.min(this.lastInstruction - this.instructions, this.lastStep - this.steps);
  }

  private ifRunning(index: number): Computer | undefined {
    const computer = this.computers.at(index);
    return computer?.processor.running ? computer : undefined;
  }

  private takeStop(): Stop | undefined {
    for (const computer of this.computers) {
      const { processor } = computer;
      const { stop } = processor;
      processor.stop = undefined;
      // A power-fail routine ends in HLT, and the run goes on to see the power return.
      if (!stop || (stop.reason === 'halt' && !this.power.isSteady)) continue;
      this.current = this.computers.indexOf(computer);
      return stop;
    }
    return undefined;
  }

  private runAlone(computer: Computer, until: number): void {
    const { events } = this;
    const { processor, interrupts, idleDetector } = computer;
    this.current = this.computers.indexOf(computer);
    events.now += computer.lead;
    computer.lead = 0;
    // The other processor stands still, so its counts are fixed.
    const lastInstruction = this.lastInstruction - this.instructions + processor.instructions;
    const othersSteps = this.steps - processor.instructions - processor.entries;
    for (;;) {
      if (events.nextDue <= events.now) {
        this.fireEvents();
        // An event may have started or halted either processor.
        if (!processor.running || this.computers.length > 1) return;
      }
      const { instructions } = processor;
      const allowance =
        Math.min(lastInstruction, this.lastStep - othersSteps - processor.entries) - instructions;
      if (processor.stop || allowance <= 0 || events.now >= until) return;
      const deadline = Math.min(until, events.nextDue);
      // An interrupt can be due, yet wait one instruction after a CAR: that pass is not like the next.
      if (idleDetector.untilProbe > 0 || interrupts.due !== NO_LEVEL) {
        processor.run(Math.min(allowance, idleDetector.untilProbe), deadline);
        idleDetector.untilProbe -= processor.instructions - instructions;
      } else if (
        idleDetector.probe(
          instructions + allowance,
          deadline,
          Math.min(until, computer.clock.nextTellingEvent),
        )
      ) {
        this.idle = true;
      }
    }
  }

  /** Whichever is free first executes one whole instruction; on a tie, the first processor. */
  private runTogether(first: Computer, second: Computer, until: number): void {
    const { events } = this;
    this.idle = false;
    while (first.processor.running && second.processor.running && this.allowance > 0 && events.now < until) {
      const computer = first.lead <= second.lead ? first : second;
      const { processor } = computer;
      const { now } = events;
      const { pr } = processor;
      processor.run(1, Infinity);
      computer.lead = events.now - now;
      if (processor.pr === pr) this.spinTime += computer.lead / 2;
      this.advanceFrom(now, first, second);
      while (events.nextDue <= events.now) {
        const due = events.now;
        const { stolenTime } = second.dmp;
        events.fireDue();
        // Each DMP steals its cycles from its own processor.
        const fromSecond = second.dmp.stolenTime - stolenTime;
        first.lead += events.now - due - fromSecond;
        second.lead += fromSecond;
        this.advanceFrom(due, first, second);
      }
      if (processor.stop) return;
    }
  }

  private advanceFrom(now: number, first: Computer, second: Computer): void {
    const wait = Math.min(first.lead, second.lead);
    this.events.now = now + wait;
    first.lead -= wait;
    second.lead -= wait;
  }

  /** A device's event may end a wait; a clock tick does so only by interrupting. */
  private fireEvents(): void {
    if (this.hasEvents) this.idle = false;
    this.events.fireDue();
    if (this.computers[this.current]?.interrupts.due !== NO_LEVEL) this.idle = false;
  }
}
