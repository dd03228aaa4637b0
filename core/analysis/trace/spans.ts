// The bars of a timeline, and thinning them to what a screen can show.
import { levelName, LEVEL_COUNT } from '../../isa/assignments';
import { shortNumber } from '../../isa/numbers';
import type { Period } from './time-window';

/** Lanes 0 to 31 are the levels. Then come the program beneath them, the 16 DMP channels and an executive's tasks. */
export const PROGRAM_LANE = LEVEL_COUNT;
export const dmpLane = (channel: number): number => PROGRAM_LANE + 1 + channel;
export const taskLane = (task: number): number => dmpLane(16) + task;

/** Only the program knows the name of a lane's `task`. */
export function laneName(lane: number, task?: string): string {
  if (task !== undefined) return `Task ${task}`;
  if (lane < PROGRAM_LANE) return `${shortNumber(lane)} ${levelName(lane)}`;
  return lane === PROGRAM_LANE ? 'Program' : `DMP channel ${lane - dmpLane(0)}`;
}

/** In the order in which they are drawn, so that a later one shows where two share a pixel. */
export const SPAN_KINDS = {
  program: 'No level active',
  disabled: 'Requested, but disabled',
  waiting: 'Waiting',
  preempted: 'Interrupted by a higher level',
  service: 'In service',
  running: 'Running',
  transfer: 'DMP transfer',
} as const;

export type SpanKind = keyof typeof SPAN_KINDS;

export interface Entry {
  /** When the handler's first instruction began. */
  readonly time: number;
  readonly handler: number;
  readonly returnAddress: number;
  /** On a party line, the device that was answered; otherwise 0. */
  readonly device: number;
  /** From the request to the handler's first instruction. */
  readonly latency: number;
}

export interface Transfer {
  readonly address: number;
  readonly words: number;
  readonly toMemory: boolean;
}

export interface Span extends Period {
  readonly lane: number;
  readonly kind: SpanKind;
  /** Present if the span begins with the level's entry. */
  readonly entry?: Entry;
  readonly transfer?: Transfer;
  /** The name of the task whose lane this is. */
  readonly task?: string;
  /** Present if the task starts after a wait: the time from the request that ended the wait. */
  readonly latency?: number;
  /** Present if it stands for several spans that are too close to tell apart. */
  readonly count?: number;
}

export interface DescribedSpan extends Span {
  /** Short enough to write on the bar. */
  readonly name: string;
  readonly detail: string;
}

/** Takes each lane's spans in order of time, and merges those of a kind that would share a pixel. */
export class SpanThinner<Each extends Span> {
  private readonly runs: { first: Each; to: number; count: number }[] = [];
  private readonly open = new Map<SpanKind, (typeof this.runs)[number][]>();
  private readonly pixel: number;

  constructor(
    private readonly window: Period,
    pixels: number,
  ) {
    this.pixel = (window.to - window.from) / pixels;
  }

  readonly add = (span: Each): void => {
    const { window, pixel, open } = this;
    if (span.to < window.from || span.from > window.to) return;
    const lanes = open.get(span.kind) ?? [];
    if (lanes.length === 0) open.set(span.kind, lanes);
    const run = lanes[span.lane];
    const isNarrow = ({ from, to }: Span) => to - from < 2 * pixel;
    if (run && span.from - run.to < pixel && isNarrow(span) && isNarrow(run.first)) {
      run.to = span.to;
      run.count++;
    } else {
      this.runs.push((lanes[span.lane] = { first: span, to: span.to, count: 1 }));
    }
  };

  get spans(): Each[] {
    return this.runs.map(({ first, to, count }) => (count === 1 ? first : { ...first, to, count }));
  }
}
