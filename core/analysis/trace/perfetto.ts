// A timeline in the JSON trace event format, which Perfetto and chrome://tracing open.
import { describeSpan } from './describe-span';
import { type DescribedSpan, laneName } from './spans';
import type { Trace } from './trace';

const microseconds = (nanoseconds: number): number => nanoseconds / 1000;

/** A processor is a process and a lane is a thread. Viewers reserve the number 0 in both. */
function eventsOf(spans: readonly DescribedSpan[], processor: number): object[] {
  const pid = processor + 1;
  const tidOf = (lane: number) => 100 * pid + lane;
  const lanes = [...new Map(spans.map(({ lane, task }) => [lane, task]))].flatMap(([lane, task]) => [
    { ph: 'M', name: 'thread_name', pid, tid: tidOf(lane), args: { name: laneName(lane, task) } },
    { ph: 'M', name: 'thread_sort_index', pid, tid: tidOf(lane), args: { sort_index: lane } },
  ]);
  // With a duration in place of an end, rounding makes neighbours overlap, and viewers drop or nest them.
  const slices = spans.flatMap(({ lane, kind, from, to, name, detail, entry, latency = entry?.latency }) => {
    const slice = { name, cat: kind, pid, tid: tidOf(lane) };
    const args = latency === undefined ? undefined : { detail, latency_us: microseconds(latency) };
    return [
      { ph: 'B', ts: microseconds(from), ...slice, args },
      { ph: 'E', ts: microseconds(to), ...slice },
    ];
  });
  return [{ ph: 'M', name: 'process_name', pid, args: { name: `Processor ${pid}` } }, ...lanes, ...slices];
}

/** Takes each processor's spans, with each lane's in order of time. */
export function perfettoText(processors: readonly (readonly DescribedSpan[])[]): string {
  const events = processors.flatMap(eventsOf).map((event) => JSON.stringify(event));
  return `{"displayTimeUnit":"ns","traceEvents":[\n${events.join(',\n')}\n]}\n`;
}

export function describedSpans(trace: Trace, end: number): DescribedSpan[] {
  const spans: DescribedSpan[] = [];
  trace.visitSpans(end, (span) => spans.push(describeSpan(span, trace.names)));
  return spans;
}
