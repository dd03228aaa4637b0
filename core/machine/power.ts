// Power fail safe and auto start (page 4-7).
import { Level } from '../isa/assignments';
import type { Computer } from './computer';
import type { EventQueue, Timer } from './event-queue';

/** 200 memory cycles: the least that the manual promises between the interrupt and the end. */
const WARNING_TIME = 160_000;

export class PowerSupply {
  private readonly dying: Timer;
  private readonly reviving: Timer;

  constructor(
    private readonly computers: readonly Computer[],
    private readonly events: EventQueue,
  ) {
    this.dying = events.timer(() => {
      this.die();
    });
    this.reviving = events.timer(() => {
      this.revive();
    });
  }

  get isSteady(): boolean {
    return !this.dying.pending && this.computers.every(({ panel }) => panel.state.powered);
  }

  set(on: boolean): void {
    if (this.dying.pending) {
      // However short the failure, the program gets all of its warning.
      this.reviving.at(on ? this.dying.due : Infinity);
      return;
    }
    if (on === this.isSteady) return;
    if (on) {
      this.revive();
      return;
    }
    this.dying.at(this.events.now + WARNING_TIME);
    for (const { interrupts } of this.computers) interrupts.set('request', Level.powerFail, true);
  }

  /** Core keeps its contents; flip-flops do not. */
  private die(): void {
    for (const computer of this.computers) {
      computer.masterClear();
      computer.processor.registers.words.fill(0, 1);
      computer.panel.state.powered = false;
    }
  }

  private revive(): void {
    for (const computer of this.computers) {
      const { panel, processor, interrupts } = computer;
      computer.masterClear();
      panel.state.powered = true;
      if (!panel.state.runSwitch && !processor.keyOn) continue;
      interrupts.set('request', Level.powerFail, true);
      panel.start();
    }
  }
}
