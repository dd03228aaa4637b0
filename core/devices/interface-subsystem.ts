// The I/O interface subsystem. The manual names its kinds of module; their places and words are our choice.
//
// #20-#23  digital inputs    read at any time; once initiated, ready (and interrupt) on each change
// #24-#27  digital outputs   written at any time, and read back
// #28-#2B  analog outputs    written at any time: FFF0 twelve signed bits of 10 V
// #2C      interval timer    write the interval; initiate 8800 counts 10 µs units, 8801 milliseconds
// #2D      interrupt inputs  once initiated, ready on a pulse; a read gives and resets the 16 latches
import { signed } from '../isa/numbers';
import { Controller, type DevicePorts } from './controller';
import { Status } from '../machine/controller-words';
import { AnalogWord, InterfaceAddress, TimerWord } from './device-words';

export const INTERFACE_CHANNELS = 4;
export const PULSE_LINES = 16;

/** A module with no work of its own to time. */
abstract class Module<Own extends object = object> extends Controller<Own> {
  protected initiate(): void {
    this.state.input = true;
  }

  protected tick(): void {
    // Its timer is never set.
  }
}

class DigitalInput extends Module<{ level: number }> {
  constructor(ports: DevicePorts, channel: number) {
    super(
      ports,
      { address: InterfaceAddress.digitalInput + channel, name: `Digital input ${channel}` },
      { level: 0 },
    );
  }

  set(word: number): void {
    const { state } = this;
    if (state.busy && word !== state.level) this.setReady(true);
    state.level = word;
  }

  override read(): number {
    super.read();
    return this.state.level;
  }
}

class SignalOutput extends Module {
  constructor(
    ports: DevicePorts,
    private readonly signal: 'analog' | 'digital',
    private readonly number: number,
  ) {
    const [first, kind] =
      signal === 'digital'
        ? [InterfaceAddress.digitalOutput, 'Digital']
        : [InterfaceAddress.analogOutput, 'Analog'];
    super(ports, { address: first + number, name: `${kind} output ${number}` }, {});
  }

  override status(): number {
    return super.status() & ~Status.notReady;
  }

  override write(word: number): void {
    const value = this.signal === 'digital' ? word : (signed(word & AnalogWord.value) * 10) / 0x8000;
    this.state.buffer = word;
    this.ports.output.signal?.(this.now, this.signal, this.number, value);
  }
}

class IntervalTimer extends Controller<{ interval: number; unit: number; dueAt: number; expiries: number }> {
  constructor(ports: DevicePorts) {
    super(
      ports,
      { address: InterfaceAddress.timer, name: 'Interval timer' },
      { interval: 0, unit: 0, dueAt: 0, expiries: 0 },
    );
  }

  /** Writing while it runs starts the interval afresh, which makes it a watchdog. */
  override write(word: number): void {
    this.state.interval = word;
    if (this.state.busy) this.runFrom(this.now);
  }

  /** The number of intervals that have ended since the last read. */
  override read(): number {
    const { expiries } = this.state;
    super.read();
    this.state.expiries = 0;
    return expiries;
  }

  protected initiate(command: number): void {
    const { state } = this;
    state.input = true;
    state.unit = command & TimerWord.milliseconds ? 1_000_000 : 10_000;
    state.expiries = 0;
    this.runFrom(this.now);
  }

  protected tick(): void {
    const { state } = this;
    if (state.ready) this.noteOverrun();
    state.expiries = Math.min(state.expiries + 1, 0xffff);
    this.setReady(true);
    this.runFrom(state.dueAt);
  }

  private runFrom(time: number): void {
    const { state } = this;
    state.dueAt = time + (state.interval || 0x10000) * state.unit;
    this.timer.at(state.dueAt);
  }
}

class InterruptInputs extends Module {
  constructor(ports: DevicePorts) {
    super(ports, { address: InterfaceAddress.pulses, name: 'Interrupt inputs' }, {});
  }

  pulse(line: number): void {
    const { state } = this;
    if (!state.busy) return;
    if (state.buffer & (0x8000 >> line)) this.noteOverrun();
    state.buffer |= 0x8000 >> line;
    this.setReady(true);
  }

  protected override moved(): void {
    this.state.buffer = 0;
  }
}

export class InterfaceSubsystem {
  readonly digitalInputs: readonly DigitalInput[];
  readonly interruptInputs: InterruptInputs;
  readonly modules: readonly Controller[];

  constructor(ports: DevicePorts) {
    const channels = Array.from({ length: INTERFACE_CHANNELS }, (_, channel) => channel);
    this.digitalInputs = channels.map((channel) => new DigitalInput(ports, channel));
    this.interruptInputs = new InterruptInputs(ports);
    this.modules = [
      ...this.digitalInputs,
      ...channels.map((channel) => new SignalOutput(ports, 'digital', channel)),
      ...channels.map((channel) => new SignalOutput(ports, 'analog', channel)),
      new IntervalTimer(ports),
      this.interruptInputs,
    ];
  }
}
