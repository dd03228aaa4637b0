// The operator's panel (chapter VI).
import { Level } from '../isa/assignments';
import type { Computer } from './computer';
import { fill } from './fill';
import { enterRegister, readRegister } from './panel-registers';

export type PanelButton =
  'masterClear' | 'fill' | 'singleCycle' | 'enter' | 'stepP' | 'display' | 'enterR' | 'consoleInterrupt';

export type PanelAction =
  | { readonly press: PanelButton }
  | { readonly set: 'run' | 'lock'; readonly on: boolean }
  | { readonly set: 'data' | 'select'; readonly value: number };

export interface PanelState {
  powered: boolean;
  runSwitch: boolean;
  select: number;
  /**
   * The instruction register, where it may differ from the word at PR: master clear has emptied it,
   * or PR has been entered without Display.
   */
  staleInstruction: number | 'cleared' | undefined;
  /** Registers that only the panel can see, by their number in Table 6-1. */
  held: Readonly<Record<number, number>>;
}

export interface Lamps {
  readonly data: number;
  readonly run: boolean;
  readonly parity: boolean;
  readonly power: boolean;
}

export class ControlPanel {
  readonly state: PanelState = {
    powered: true,
    runSwitch: false,
    select: 0,
    staleInstruction: undefined,
    held: {},
  };

  constructor(private readonly computer: Computer) {}

  get lamps(): Lamps {
    const { processor, memory } = this.computer;
    const { powered, select } = this.state;
    if (!powered) return { data: 0, run: false, parity: false, power: false };
    // While running the lamps show bus traffic, for which the next instruction stands.
    const data = processor.running ? this.wordAtPr : readRegister(this.computer, select);
    return { data, run: processor.running, parity: memory.parityLamp, power: true };
  }

  operate(action: PanelAction): void {
    const { processor } = this.computer;
    if ('press' in action) {
      if (this.state.powered && (!processor.keyOn || action.press === 'consoleInterrupt'))
        this.press(action.press);
    } else if (action.set === 'data') {
      processor.registers.words[0] = action.value;
    } else if (action.set === 'lock') {
      processor.keyOn = action.on;
    } else if (!processor.keyOn) {
      if ('value' in action) this.state.select = action.value & 0x3f;
      else this.setRunSwitch(action.on);
    }
  }

  /** Sets the processor going at PR, even under a locked panel. */
  start(): void {
    this.state.staleInstruction = undefined;
    this.setRunSwitch(true);
  }

  save(): PanelState {
    return { ...this.state };
  }

  restore(state: PanelState): void {
    Object.assign(this.state, state);
  }

  private get wordAtPr(): number {
    return this.computer.memory.read(this.computer.processor.pr);
  }

  private setRunSwitch(on: boolean): void {
    const { processor } = this.computer;
    this.state.runSwitch = on;
    processor.running = on && this.state.powered;
    if (processor.running && this.state.staleInstruction !== undefined) this.cycle();
  }

  private press(button: PanelButton): void {
    const { computer, state } = this;
    const { processor } = computer;
    if (button === 'consoleInterrupt') {
      computer.interrupts.signal(Level.console);
    } else if (button === 'masterClear') {
      computer.masterClear();
      state.staleInstruction = 'cleared';
      state.held = {};
    } else if (!processor.running) {
      this.pressWhileHalted(button);
    }
  }

  private pressWhileHalted(button: PanelButton): void {
    const { computer, state } = this;
    const { processor, memory } = computer;
    const switches = processor.registers.get(0);
    switch (button) {
      case 'enterR':
        enterRegister(computer, state.select, switches);
        return;
      case 'enter':
        memory.write(processor.pr, switches);
        break;
      case 'stepP':
        processor.pr = (processor.pr + 1) & 0xffff;
        break;
      case 'fill':
        fill(computer);
        break;
      case 'singleCycle':
        this.cycle();
        // The processor was halted already, so the next run has no halt to report.
        if (processor.stop?.reason === 'halt') processor.stop = undefined;
        break;
      default:
    }
    // Each of these, like Display, leaves the word at PR in the instruction register.
    state.staleInstruction = undefined;
  }

  /** Executes the instruction register, ignoring interrupts. A cleared one only advances PR (page 6-2). */
  private cycle(): void {
    const { processor } = this.computer;
    const word = this.state.staleInstruction ?? this.wordAtPr;
    this.state.staleInstruction = undefined;
    if (word === 'cleared') processor.pr = (processor.pr + 1) & 0xffff;
    else processor.executeGuarded(word);
  }
}
