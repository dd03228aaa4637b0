// The console Teletype, device #0A. It does one thing at a time.
//
// Initiate  8000 print, 8C00 keyboard, 8800 tape reader; add 2000 and 1000 to connect the interrupts
// Status    8080 idle; 0100 busy; 0080 clears when a character can move
//
// Known inaccuracies: terminate frees the controller at once, even while a character is printing, and
// keys wait for the program where a real keyboard would overrun it.
import { CONSOLE_ADDRESS } from '../isa/assignments';
import { hex } from '../isa/numbers';
import type { EventQueue, Timer } from '../machine/event-queue';
import type { IoBus } from '../machine/io-bus';
import type { MachineOutput } from '../machine/machine';
import { Command, Controller } from './controller';

/** Ten characters a second. */
export const CHARACTER_TIME = 100_000_000;
const KEYBOARD_BIT = 0x0400;

interface TeletypeState {
  mode: 'idle' | 'printer' | 'keyboard' | 'reader';
  keys: Uint8Array;
  keysTaken: number;
  /** The earliest time for the next key; unset until the program first listens for it. */
  keyDueAt: number | undefined;
  printerFreeAt: number;
  /** The last character read, which a second read gets again. */
  buffer: number;
}

export class Teletype extends Controller<TeletypeState> {
  /** Status reads that found no key. This is a statistic, not machine state. */
  emptyPolls = 0;
  private readonly timer: Timer;

  constructor(
    bus: IoBus,
    private readonly events: EventQueue,
    private readonly output: MachineOutput,
  ) {
    super(CONSOLE_ADDRESS, bus, {
      mode: 'idle',
      keys: new Uint8Array(),
      keysTaken: 0,
      keyDueAt: undefined,
      printerFreeAt: 0,
      buffer: 0,
    });
    this.timer = events.timer(() => {
      this.setReady(true);
    });
  }

  /** The program has asked for a key that nobody has typed yet. */
  get wantsKeys(): boolean {
    return this.state.keyDueAt !== undefined && !this.hasKey;
  }

  /** It is also listening for that key now. */
  get awaitsKey(): boolean {
    return this.state.mode === 'keyboard' && !this.hasKey;
  }

  type(codes: Uint8Array): void {
    const { state } = this;
    const wasWaiting = this.awaitsKey;
    const left = state.keys.subarray(state.keysTaken);
    state.keys = new Uint8Array(left.length + codes.length);
    state.keys.set(left);
    state.keys.set(codes, left.length);
    state.keysTaken = 0;
    if (wasWaiting) this.listen();
  }

  override status(): number {
    if (this.awaitsKey) this.emptyPolls++;
    return super.status();
  }

  read(): number {
    const { state } = this;
    if (state.mode === 'keyboard' && state.ready) {
      state.buffer = state.keys[state.keysTaken++] ?? 0;
      state.keyDueAt = undefined;
      this.setReady(false);
      this.listen();
    }
    return state.buffer;
  }

  write(word: number): void {
    const { state } = this;
    if (state.mode !== 'printer' || !state.ready) {
      const advice =
        state.mode === 'printer'
          ? 'the printer was not ready. Wait until status bit 8 is zero.'
          : 'printing was not started. Send the command #8000 first, after #4400 if the controller is busy.';
      this.output.warn?.(`The console lost the character ${hex(word & 0xff, 2)}: ${advice}`);
      return;
    }
    this.output.print?.(word & 0xff);
    this.setReady(false);
    state.printerFreeAt = this.events.now + CHARACTER_TIME;
    this.timer.at(state.printerFreeAt);
  }

  protected initiate(command: number): void {
    const { state } = this;
    if (!(command & Command.input)) {
      state.mode = 'printer';
      this.timer.at(state.printerFreeAt);
    } else if (command & KEYBOARD_BIT) {
      state.mode = 'keyboard';
      this.listen();
    } else {
      state.mode = 'reader';
    }
  }

  protected abandon(): void {
    this.state.mode = 'idle';
    this.timer.cancel();
  }

  private get hasKey(): boolean {
    return this.state.keysTaken < this.state.keys.length;
  }

  /** A key never arrives at the instant it is typed, so typing at a breakpoint cannot move the stop. */
  private listen(): void {
    const { state, events } = this;
    state.keyDueAt ??= events.now + CHARACTER_TIME;
    if (this.hasKey) this.timer.at(Math.max(state.keyDueAt, events.now + 1));
  }
}
