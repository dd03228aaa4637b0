// The three analog input subsystems. The manual gives their addresses, ranges and rates; the words
// are our choice. Two of them have one device that takes channel words and one that gives readings.
//
// Channel word  01FF channel; F000 range: full scale is 10.24 V over 2^range (0 to 11), or 15 for auto
// Reading       FFF0 twelve signed bits of full scale; 000F the range used
import { Controller, type DevicePorts } from './controller';
import { Status } from '../machine/controller-words';
import { OutputController } from './output-controller';
import { AnalogWord, DmpChannelOf } from './device-words';

export const ANALOG_SUBSYSTEMS = {
  analog: { channels: 128, ranges: 1, time: 20_000, autoTime: 20_000 },
  widerange: { channels: 128, ranges: 12, time: 50_000, autoTime: 250_000 },
  relay: { channels: 512, ranges: 12, time: 5_000_000, autoTime: 5_000_000 },
} as const;

export type AnalogName = keyof typeof ANALOG_SUBSYSTEMS;

const WIRING = {
  analog: {
    select: { address: 0x10, channel: DmpChannelOf.analogSelect },
    data: { address: 0x11, channel: DmpChannelOf.analog },
  },
  widerange: {
    select: { address: 0x12, channel: DmpChannelOf.widerangeSelect },
    data: { address: 0x13, channel: DmpChannelOf.widerange },
  },
  relay: { select: undefined, data: { address: 0x14 } },
} as const;

const FULL_SCALE_VOLTS = 10.24;
const AUTO_RANGE = AnalogWord.autoRange >> 12;
const HALF_SPAN = 2048;

function counts(volts: number, range: number): number {
  return Math.round((volts / FULL_SCALE_VOLTS) * HALF_SPAN * 2 ** range);
}

/** The device that holds the inputs and gives the readings. The relay subsystem takes channel words here too. */
export class AnalogInput extends Controller<{ volts: readonly number[]; reading: number }> {
  readonly selector?: Controller;
  private readonly kind;

  constructor(ports: DevicePorts, name: AnalogName) {
    const { select, data } = WIRING[name];
    super(ports, data, { volts: new Array<number>(ANALOG_SUBSYSTEMS[name].channels).fill(0), reading: 0 });
    this.kind = ANALOG_SUBSYSTEMS[name];
    this.selector = select && new ChannelSelector(ports, select, this);
  }

  setVolts(channel: number, volts: number): void {
    this.state.volts = this.state.volts.with(channel, volts);
  }

  override write(word: number): void {
    if (this.selector || !this.state.busy || this.timer.pending) this.refuse(word);
    else this.convert(word);
  }

  /** Samples a channel now, and returns the time until its reading comes. */
  convert(word: number): number {
    const { kind, state } = this;
    const volts = state.volts[word & AnalogWord.channel] ?? 0;
    const isAuto = word >> 12 === AUTO_RANGE;
    let range = Math.min(word >> 12, kind.ranges - 1);
    while (isAuto && range > 0 && Math.abs(counts(volts, range)) >= HALF_SPAN) range--;
    const clipped = Math.max(-HALF_SPAN, Math.min(HALF_SPAN - 1, counts(volts, range)));
    const duration = isAuto ? kind.autoTime : kind.time;
    state.reading = ((clipped << 4) | range) & 0xffff;
    this.timer.at(this.now + duration);
    return duration;
  }

  protected initiate(): void {
    if (!this.state.input) this.finish(Status.inoperable);
  }

  protected tick(): void {
    const { state } = this;
    if (!state.busy) return;
    this.deliver(state.reading);
    if (state.stopping) this.finish();
  }
}

class ChannelSelector extends OutputController {
  constructor(
    ports: DevicePorts,
    description: { address: number; channel: number },
    private readonly converter: AnalogInput,
  ) {
    super(ports, description, {});
  }

  protected put(word: number): number {
    return this.converter.convert(word);
  }
}
