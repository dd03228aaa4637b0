// Turns the log of the latches into spans. It goes through the log in order, keeps one span open in each level's
// lane, and starts another when that level's state changes, as from waiting to being in service.
import { INTERRUPT_ENTRY_TIME } from '../../isa/timing';
import { type LatchTrace, levelBit, type Stretch } from './latch-trace';
import { type Entry, PROGRAM_LANE, type Span, type SpanKind } from './spans';

function kindIn({ pending, disabled, active }: Stretch, lane: number): SpanKind | undefined {
  if (lane === PROGRAM_LANE) return active === 0 ? 'program' : undefined;
  const bit = levelBit(lane);
  if (pending & ~disabled & bit) return 'waiting';
  if (active & bit) return Math.clz32(active) === lane ? 'service' : 'preempted';
  return disabled & bit ? 'disabled' : undefined;
}

function entryIn({ from, latency, addresses, device }: Stretch): Entry {
  const time = from + INTERRUPT_ENTRY_TIME;
  return { time, latency, device, handler: addresses >>> 16, returnAddress: addresses & 0xffff };
}

/** Visits each lane's spans in order of time. Those still open are ended at `end`. */
export function visitLatchSpans(trace: LatchTrace, end: number, visit: (span: Span) => void): void {
  const open = new Array<(Span & { to: number }) | undefined>(PROGRAM_LANE + 1).fill(undefined);
  let [pending, disabled, active] = [0, 0, 0];
  const turn = (lane: number, stretch: Stretch) => {
    const { from } = stretch;
    const kind = kindIn(stretch, lane);
    const isEntry = stretch.latency > 0 && lane === Math.clz32(stretch.active);
    const span = open[lane];
    if (kind === span?.kind && !isEntry) return;
    if (span) {
      span.to = from;
      visit(span);
    }
    open[lane] = kind && {
      lane,
      kind,
      from,
      to: Math.max(from, end),
      entry: isEntry ? entryIn(stretch) : undefined,
    };
  };
  trace.forEach((stretch) => {
    // The highest active level, which is the program's lane when there is none, changes without its latches.
    turn(Math.clz32(active), stretch);
    const top = Math.clz32(stretch.active);
    if (top !== Math.clz32(active)) turn(top, stretch);
    let changed = (pending ^ stretch.pending) | (disabled ^ stretch.disabled) | (active ^ stretch.active);
    if (top !== PROGRAM_LANE) changed &= ~levelBit(top);
    for (; changed !== 0; changed &= ~levelBit(Math.clz32(changed))) turn(Math.clz32(changed), stretch);
    ({ pending, disabled, active } = stretch);
  });
  for (const span of open) if (span) visit(span);
}
