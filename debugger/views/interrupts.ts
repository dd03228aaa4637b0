// The interrupt view's picture of one processor.
import { LEVEL_COUNT } from '../../core/isa/assignments';
import { describeSpan } from '../../core/analysis/trace/describe-span';
import type { Span } from '../../core/analysis/trace/spans';
import type { Trace } from '../../core/analysis/trace/trace';
import type { Debuggee } from '../debuggee';
import { timelineOf } from './charts';
import type { ChartWish, InterruptsPicture, LevelPicture } from './protocol';

/** Changes of the latches that are kept of a run that has ended. */
const LAST_CHANGES = 8192;

function levelsOf({ computer: { interrupts } }: Debuggee, trace: Trace): LevelPicture[] {
  return Array.from({ length: LEVEL_COUNT }, (_, level) => ({
    level,
    isFitted: interrupts.has(level),
    request: interrupts.is('request', level),
    enable: interrupts.is('enable', level),
    active: interrupts.is('active', level),
    activations: trace.latches.activationsOf(level),
    ...trace.latches.statisticsOf(level),
  }));
}

function statisticsOf(debuggee: Debuggee, trace: Trace) {
  return {
    levels: levelsOf(debuggee, trace),
    tasks: trace.tasks?.statistics ?? [],
    counted: { from: trace.latches.start, to: debuggee.machine.time },
  };
}

/** `end` is the furthest time that the machine has reached. */
export function interruptsPicture(
  debuggee: Debuggee,
  trace: Trace,
  end: number,
  wish: ChartWish,
): InterruptsPicture {
  const extent = trace.extentTo(end);
  const timeline = timelineOf<Span>(wish, extent, (visit) => {
    trace.visitSpans(end, visit);
  });
  return {
    ...timeline,
    extent,
    spans: timeline.spans.map((span) => describeSpan(span, trace.names)),
    ...statisticsOf(debuggee, trace),
    isCut: trace.completeFrom > 0,
  };
}

/** The latest spans, unthinned. */
export function lastInterrupts(debuggee: Debuggee, trace: Trace): InterruptsPicture {
  const { time } = debuggee.machine;
  const held = trace.extentTo(time);
  const extent = { ...held, from: trace.latches.timeBack(LAST_CHANGES) };
  const spans: Span[] = [];
  trace.visitSpans(time, (span) => {
    if (span.to >= extent.from && span.from <= time) spans.push({ ...span, to: Math.min(span.to, time) });
  });
  return {
    extent,
    window: extent,
    lanes: [],
    spans: spans.map((span) => describeSpan(span, trace.names)),
    ...statisticsOf(debuggee, trace),
    isCut: trace.completeFrom > 0 || extent.from > held.from,
  };
}
