// The console Teletype and paper tape reader, device #0A. It does one thing at a time.
//
// Initiate  8000 print, 8C00 keyboard, 8800 tape reader; add 2000 and 1000 to connect the interrupts,
//           and 0100 to drop a character that was ready and not taken
// Control   4400 terminate, 4500 abort
// Status    8080 idle; 0100 busy; 0080 clears when a character can move
//
// Without `strictDevices` a terminate frees the controller at once, even while a character is printing,
// and keys wait for the program where a real keyboard would overrun it.
import { CONSOLE_ADDRESS } from '../isa/assignments';
import { hex } from '../isa/numbers';
import type { DeviceReport } from '../machine/io-bus';
import { ByteQueue } from '../media/byte-queue';
import { Controller, type DevicePorts } from './controller';
import { ConsoleWord } from './device-words';

/** Ten characters a second. */
const CHARACTER_TIME = 100_000_000;

const ACTIVITIES = { printer: 'printing', keyboard: 'waiting for a key', reader: 'reading paper tape' };

interface TeletypeState {
  /** What the last initiate chose. */
  mode: 'printer' | 'keyboard' | 'reader';
  keys: ByteQueue;
  /** The earliest time for the next key; unset until the program first listens for it. */
  keyDueAt: number | undefined;
  tape: ByteQueue | undefined;
  printerFreeAt: number;
  /** The first key or frame of this source has been in the buffer, and was not taken. */
  untaken: 'keyboard' | 'reader' | undefined;
}

export class Teletype extends Controller<TeletypeState> {
  /** Status reads that found no key or tape. This is a statistic, not machine state. */
  emptyPolls = 0;

  private readonly frameTime: number;

  constructor(ports: DevicePorts, framesPerSecond = 625) {
    const own: TeletypeState = {
      mode: 'printer',
      keys: ByteQueue.EMPTY,
      keyDueAt: undefined,
      tape: undefined,
      printerFreeAt: 0,
      untaken: undefined,
    };
    super(ports, { address: CONSOLE_ADDRESS }, own);
    this.frameTime = 1e9 / framesPerSecond;
  }

  /** The program has asked for a key that nobody has typed yet. */
  get wantsKeys(): boolean {
    return this.state.keyDueAt !== undefined && this.state.keys.length === 0;
  }

  /** It is also listening for that key now. */
  get awaitsKey(): boolean {
    return this.is('keyboard') && this.state.keys.length === 0;
  }

  get lack(): string | undefined {
    const { tape } = this.state;
    if (!this.is('reader') || tape?.length) return undefined;
    return tape ? 'the paper tape has run out' : 'the paper tape reader is empty';
  }

  type(codes: Uint8Array): void {
    const wasWaiting = this.awaitsKey;
    this.state.keys = this.state.keys.with(codes);
    // A key never arrives at the instant it is typed, so typing at a breakpoint cannot move the stop.
    if (wasWaiting) this.listen(this.now + 1);
    else if (!this.timer.pending) this.expectOverrun();
  }

  loadTape(frames: Uint8Array | undefined): void {
    this.state.tape = frames && ByteQueue.EMPTY.with(frames);
    if (this.state.untaken === 'reader') this.state.untaken = undefined;
    if (!this.is('reader')) return;
    this.setReady(false);
    this.advanceTape();
  }

  override status(): number {
    if (this.awaitsKey || this.lack) this.emptyPolls++;
    return super.status();
  }

  /** Its one busy bit stands for three activities. It has no status bits of its own to name. */
  override report(): DeviceReport {
    const report = super.report();
    const { busy, ready, mode } = this.state;
    return busy && !ready ? { ...report, statusText: this.lack ?? ACTIVITIES[mode] } : report;
  }

  protected initiate(command: number): void {
    const { state } = this;
    if (command & ConsoleWord.clearBuffer && state.untaken) this.consume(state.untaken);
    if (state.input) state.mode = command & ConsoleWord.keyboard ? 'keyboard' : 'reader';
    else state.mode = 'printer';
    if (state.mode === 'printer') this.timer.at(state.printerFreeAt);
    else if (state.mode === 'keyboard') this.listen();
    else this.advanceTape();
  }

  protected tick(): void {
    const { state } = this;
    if (state.mode === 'printer') {
      if (state.stopping) this.finish();
      else this.solicit();
      return;
    }
    if (state.ready) {
      // The next key takes the place of one that the program was too slow for.
      this.consume(state.mode);
      this.noteOverrun();
      this.setReady(false);
    }
    state.untaken = state.mode;
    this.deliver((state.mode === 'keyboard' ? state.keys : state.tape)?.first ?? 0);
    this.expectOverrun();
  }

  /** Input advances when the program takes a character, so a terminate loses none. */
  protected override moved(): void {
    const { state } = this;
    if (state.mode === 'printer') {
      this.ports.output.print?.((this.collect() ?? 0) & 0xff);
      state.printerFreeAt = this.now + CHARACTER_TIME;
      this.timer.at(state.printerFreeAt);
      return;
    }
    this.timer.cancel();
    this.consume(state.mode);
    if (state.mode === 'keyboard') this.listen();
    else this.advanceTape();
  }

  /** Only the abort form of a terminate cuts a character short (page 5-12). */
  protected override windDown(): void {
    const { mode, printerFreeAt, lastCommand = 0 } = this.state;
    const isPrinting = mode === 'printer' && this.now < printerFreeAt;
    if (!this.ports.strict || !isPrinting || lastCommand & ConsoleWord.abort) this.finish();
  }

  protected override refuse(word: number): void {
    const advice = this.is('printer')
      ? 'the printer was not ready. Wait until status bit 8 is zero.'
      : 'printing was not started. Send the command #8000 first, after #4400 if the controller is busy.';
    this.ports.output.warn?.(`The console lost the character ${hex(word & 0xff, 2)}: ${advice}`);
  }

  protected override endOfBlock(): void {
    // This controller alone ignores it (page 5-11).
  }

  private is(mode: TeletypeState['mode']): boolean {
    return this.state.busy && this.state.mode === mode;
  }

  private consume(source: 'keyboard' | 'reader'): void {
    const { state } = this;
    state.untaken = undefined;
    if (source === 'reader') {
      state.tape = state.tape?.rest;
    } else {
      state.keys = state.keys.rest;
      state.keyDueAt = undefined;
    }
  }

  /** A key that has been typed behind the one in the buffer does not wait. */
  private expectOverrun(): void {
    const { ready, keys } = this.state;
    if (this.ports.strict && this.is('keyboard') && ready && keys.length > 1)
      this.timer.at(this.now + CHARACTER_TIME);
  }

  private advanceTape(): void {
    this.timer.at(this.state.tape?.length ? this.now + this.frameTime : Infinity);
  }

  private listen(notBefore = this.now): void {
    const { state, now } = this;
    state.keyDueAt ??= now + CHARACTER_TIME;
    if (state.keys.length > 0) this.timer.at(Math.max(state.keyDueAt, notBefore));
  }
}
