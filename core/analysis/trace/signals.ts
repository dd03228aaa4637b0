// Analog channels over time, and thinning them to what a screen can show.
import { partitionPoint } from '../../isa/search';
import type { Period } from './time-window';

/** A voltage holds from its time until the next. */
export interface Samples {
  readonly times: readonly number[];
  readonly volts: readonly number[];
}

export interface Signal {
  readonly name: string;
  readonly isOutput: boolean;
  /** The voltage at the machine's time. */
  readonly present: number;
  /** Absent for a channel that is hidden. */
  readonly trace?: Samples;
}

/** Samples numbered from `first` up to `end`, in order of time. */
export interface Channel {
  readonly name: string;
  readonly isOutput: boolean;
  readonly first: number;
  readonly end: number;
  timeOf(sample: number): number;
  voltsOf(sample: number): number;
}

export function channelOf(name: string, isOutput: boolean, { times, volts }: Samples): Channel {
  return {
    name,
    isOutput,
    first: 0,
    end: times.length,
    timeOf: (n) => times[n] ?? 0,
    voltsOf: (n) => volts[n] ?? 0,
  };
}

/** The number of the first sample after a time. */
export function sampleAfter(channel: Channel, time: number): number {
  return partitionPoint(channel.first, channel.end, (at) => channel.timeOf(at) <= time);
}

/** Every channel rests at zero until it is first set. */
export function voltsAt(channel: Channel, time: number): number {
  const sample = sampleAfter(channel, time) - 1;
  return sample < channel.first ? 0 : channel.voltsOf(sample);
}

/** Of the samples that share a pixel, keeps the lowest, the highest and the last, so that no spike is lost. */
export function thinned(channel: Channel, { from, to }: Period, pixels: number): Samples {
  const [times, volts]: [number[], number[]] = [[], []];
  const keep = (time: number, value: number) => {
    const at = times.at(-1) === time ? times.length - 1 : times.length;
    [times[at], volts[at]] = [time, value];
  };
  if (to < from) return { times, volts };
  keep(from, voltsAt(channel, from));
  const end = sampleAfter(channel, to);
  for (let sample = sampleAfter(channel, from); sample < end;) {
    const edge = channel.timeOf(sample) + (to - from) / pixels;
    let [lowest, highest] = [sample, sample];
    for (sample++; sample < end && channel.timeOf(sample) < edge; sample++) {
      if (channel.voltsOf(sample) < channel.voltsOf(lowest)) lowest = sample;
      if (channel.voltsOf(sample) > channel.voltsOf(highest)) highest = sample;
    }
    for (const each of [Math.min(lowest, highest), Math.max(lowest, highest), sample - 1])
      keep(channel.timeOf(each), channel.voltsOf(each));
  }
  keep(to, voltsAt(channel, to));
  return { times, volts };
}
