// The charts' answers. They are made here for the live machine and, in the extension, for its last run.
import { type Channel, type Signal, thinned, voltsAt } from '../../core/analysis/trace/signals';
import { type Span, SpanThinner } from '../../core/analysis/trace/spans';
import { type Extent, type Period, windowFor } from '../../core/analysis/trace/time-window';
import type { ArgumentsOf, ChartWish } from './protocol';

const MOST_PIXELS = 8000;
/** Channels on show until the user chooses: a stimulus may drive hundreds. */
const FIRST_CHANNELS = 6;

export function timelineOf<Each extends Span>(
  wish: ChartWish,
  extent: Extent,
  visitSpans: (visit: (span: Each) => void) => void,
): { window: Period; lanes: number[]; spans: Each[] } {
  const window = windowFor(wish.window, extent);
  const thinner = new SpanThinner<Each>(window, Math.min(wish.pixels, MOST_PIXELS));
  const isUsed: boolean[] = [];
  visitSpans((span) => {
    isUsed[span.lane] = true;
    thinner.add(span);
  });
  return { window, lanes: Object.keys(isUsed).map(Number), spans: thinner.spans };
}

export function signalsOf(
  wish: ArgumentsOf<'analog'>,
  extent: Extent,
  channels: readonly Channel[],
): { window: Period; signals: Signal[] } {
  const window = windowFor(wish.window, extent);
  const past = { from: window.from, to: Math.min(window.to, extent.now) };
  const signals = channels.map((channel, place) => {
    const { name, isOutput } = channel;
    const isShown = wish.choices[name] ?? (isOutput || place < FIRST_CHANNELS);
    const trace = isShown ? thinned(channel, past, Math.min(wish.pixels, MOST_PIXELS)) : undefined;
    return { name, isOutput, present: voltsAt(channel, extent.now), trace };
  });
  return { window, signals };
}
