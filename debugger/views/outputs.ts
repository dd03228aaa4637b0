// The pictures of what the devices have produced or been given: paper, and voltages.
import type { PeripheralName } from '../../core/devices/settings';
import type { Input } from '../../core/system/inputs';
import { OutputTrace } from '../../core/analysis/trace/output-trace';
import { printoutText } from '../../core/analysis/trace/printout';
import { type Channel, channelOf } from '../../core/analysis/trace/signals';
import type { Target } from '../debuggee';
import { signalsOf } from './charts';
import {
  ANALOG_DEVICES,
  type AnalogPicture,
  type ArgumentsOf,
  type Paper,
  type PrinterName,
} from './protocol';

const INPUT_NAMES = { analog: 'Input', widerange: 'Wide-range input', relay: 'Relay input' };
/** The part of the run that the chart's latest events stand for. */
const RECENT_PART = 0.1;

/** The channels that a stimulus drives, with all that it will ever give them. */
function inputChannels(inputs: readonly Input[]): Channel[] {
  const samples = new Map<string, { times: number[]; volts: number[] }>();
  for (const { time, input } of inputs.flatMap((each) => (each.kind === 'stimulus' ? each.inputs : []))) {
    if (input.kind !== 'analog') continue;
    const name = `${INPUT_NAMES[input.subsystem]} ${input.channel}`;
    const channel = samples.get(name) ?? { times: [], volts: [] };
    samples.set(name, channel);
    channel.times.push(time);
    channel.volts.push(input.volts);
  }
  const { compare } = new Intl.Collator('en', { numeric: true });
  return [...samples].sort(([a], [b]) => compare(a, b)).map(([name, each]) => channelOf(name, false, each));
}

export class OutputViews {
  readonly trace = new OutputTrace();
  private inputs?: readonly Channel[];

  constructor(private readonly target: Target) {
    target.machine.listen(this.trace);
  }

  printer(drive: PrinterName, known?: string): Paper {
    return this.paper(drive, known, () => printoutText(this.trace.printed(drive)));
  }

  plot(known?: string): Paper {
    return this.paper('plotter', known, () => this.trace.plotted());
  }

  /** `end` is the furthest time that the machine has reached. */
  analog(wish: ArgumentsOf<'analog'>, end: number): AnalogPicture {
    const { time } = this.target.machine;
    const extent = { from: 0, to: end, now: time, recent: time * (1 - RECENT_PART) };
    const isFitted = ANALOG_DEVICES.some((name) => this.has(name));
    return { extent, isFitted, ...signalsOf(wish, extent, this.channels) };
  }

  get channels(): Channel[] {
    this.inputs ??= inputChannels(this.target.media.inputs);
    return [...this.inputs, ...this.trace.channels];
  }

  private has(name: PeripheralName): boolean {
    return this.target.machine.configuration.devices.includes(name);
  }

  private paper(device: PrinterName | 'plotter', known: string | undefined, content: () => string): Paper {
    const log = this.trace[device];
    const revision = this.trace.revisionOf(log);
    return {
      isFitted: this.has(device),
      revision,
      isCut: log.first > 0,
      content: revision === known ? undefined : content(),
    };
  }
}
