// A timeline in the JSON trace event format, which Perfetto and chrome://tracing open.
import { describeSpan } from './describe-span';
import { type DescribedSpan, laneName, SPAN_KINDS } from './spans';
import type { Trace } from './trace';

const microseconds = (nanoseconds: number): number => nanoseconds / 1000;

/** A processor is a process and a lane is a thread. Viewers reserve the number 0 in both. */
function eventsOf(spans: readonly DescribedSpan[], processor: number): object[] {
  const pid = processor + 1;
  const tidOf = (lane: number) => 100 * pid + lane;
  const lanes = [...new Set(spans.map(({ lane }) => lane))].flatMap((lane) => [
    { ph: 'M', name: 'thread_name', pid, tid: tidOf(lane), args: { name: laneName(lane) } },
    { ph: 'M', name: 'thread_sort_index', pid, tid: tidOf(lane), args: { sort_index: lane } },
  ]);
  const slices = spans
    .toSorted((a, b) => a.from - b.from)
    .map(({ lane, kind, from, to, name, detail, entry }) => ({
      ph: 'X',
      name,
      cat: SPAN_KINDS[kind].replace(',', ''),
      pid,
      tid: tidOf(lane),
      ts: microseconds(from),
      dur: microseconds(to - from),
      args: entry && { detail, latency_us: microseconds(entry.latency) },
    }));
  return [{ ph: 'M', name: 'process_name', pid, args: { name: `Processor ${pid}` } }, ...lanes, ...slices];
}

/** Takes each processor's spans. */
export function perfettoText(processors: readonly (readonly DescribedSpan[])[]): string {
  const events = processors.flatMap(eventsOf).map((event) => JSON.stringify(event));
  return `{"displayTimeUnit":"ns","traceEvents":[\n${events.join(',\n')}\n]}\n`;
}

export function describedSpans(trace: Trace, end: number): DescribedSpan[] {
  const spans: DescribedSpan[] = [];
  trace.visitSpans(end, (span) => spans.push(describeSpan(span, trace.names)));
  return spans;
}
