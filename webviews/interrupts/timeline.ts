// The timeline: a lane for each level and DMP channel that has been in use, and choosing an event in it.
import { durationText } from '../../core/isa/numbers';
import {
  type DescribedSpan,
  laneName,
  PROGRAM_LANE,
  SPAN_KINDS,
  taskLane,
} from '../../core/analysis/trace/spans';
import type { InterruptsPicture } from '../../debugger/views/protocol';
import { clamp, make, onKeys, setText } from '../shared/dom';
import { TimeChart } from '../shared/time-chart';
import { drawBars } from './bars';

const LANE_HEIGHT = 22;
/** In a view narrower than this, a lane's name is cut to so many characters. */
const NARROW = { pixels: 640, characters: 18 };
/** The time axis and the chart's padding. */
const FRAME_HEIGHT = 36;
/** The pointer may miss a bar by this many pixels. */
const REACH = 4;
const HINT =
  'Click an event to go to that moment. Scroll to zoom and drag to pan, or use the arrow keys and Enter.';

function spanText({ lane, kind, from, to, count, detail, task }: DescribedSpan): string {
  const what = `${laneName(lane, task)}: ${SPAN_KINDS[kind].replace(/^[A-Z](?![A-Z])/, (first) => first.toLowerCase())}`;
  if (count !== undefined)
    return `${what} ${count.toLocaleString('en')} times from ${durationText(from)}. Zoom in to tell them apart.`;
  return `${what} for ${durationText(to - from)} from ${durationText(from)}.${detail && ` ${detail}.`}`;
}

function fitted(name: string): string {
  const { pixels, characters } = NARROW;
  return innerWidth < pixels && name.length > characters
    ? `${name.slice(0, characters - 2).trimEnd()}…`
    : name;
}

export class Timeline {
  readonly chart: TimeChart;
  readonly caption = make('p', { class: 'hint caption', role: 'status' }, HINT);
  private lanes: readonly number[] = [];
  private names: readonly string[] = [];
  private spans: readonly DescribedSpan[] = [];
  private chosen?: DescribedSpan;

  constructor(
    refresh: () => void,
    private readonly goTo: (time: number) => void,
  ) {
    this.chart = new TimeChart({
      label: 'Timeline',
      firstWish: 'recent',
      refresh,
      anchor: () => this.chosen?.from,
      click: (at) => {
        this.choose(this.spanAt(at));
        this.open(this.chart.timeAt(at));
      },
    });
    const { element } = this.chart;
    onKeys(element, {
      ArrowLeft: () => {
        this.moveAlong(-1);
      },
      ArrowRight: () => {
        this.moveAlong(1);
      },
      ArrowUp: () => {
        this.moveAcross(-1);
      },
      ArrowDown: () => {
        this.moveAcross(1);
      },
      Enter: () => {
        this.open();
      },
      Escape: () => {
        this.choose(undefined);
      },
      z: () => {
        this.zoomToChosen();
      },
    });
    element.addEventListener('dblclick', () => {
      this.zoomToChosen();
    });
    element.addEventListener('pointermove', (at) => {
      const span = at.buttons === 0 ? this.spanAt(at) : undefined;
      element.classList.toggle('on-event', span !== undefined);
      this.tell(span ?? this.chosen);
    });
    element.addEventListener('pointerleave', () => {
      this.tell(this.chosen);
    });
  }

  reset(): void {
    this.chart.reset();
    this.choose(undefined);
  }

  show(picture: InterruptsPicture): void {
    const { lanes, spans } = picture;
    const { chosen } = this;
    this.spans = spans;
    const names = lanes.map((lane) => fitted(laneName(lane, picture.tasks[lane - taskLane(0)]?.name)));
    if (`${lanes.join()} ${names.join()}` !== `${this.lanes.join()} ${this.names.join()}`)
      this.build(lanes, names);
    // The same event comes anew with each picture, and may have been merged or parted.
    if (chosen) {
      const same = spans.find(
        ({ lane, kind, from }) => lane === chosen.lane && kind === chosen.kind && from === chosen.from,
      );
      this.chosen =
        same ?? (lanes.includes(chosen.lane) && chosen.from <= picture.extent.to ? chosen : undefined);
      if (same?.count !== chosen.count || !this.chosen) this.tell(this.chosen);
    }
    this.chart.show(picture, [
      [picture.window.from, picture.window.to],
      [null, null],
    ]);
  }

  private build(lanes: readonly number[], names: string[]): void {
    this.lanes = lanes;
    this.names = names;
    this.chart.element.style.height = `${lanes.length * LANE_HEIGHT + FRAME_HEIGHT}px`;
    this.chart.build({
      series: [{}, { paths: () => null, points: { show: false } }],
      scales: { y: { dir: -1, range: [-0.5, lanes.length - 0.5] } },
      yAxis: {
        size: 16 + 6 * Math.max(14, ...names.map(({ length }) => length)),
        splits: () => lanes.map((_, place) => place),
        values: () => names,
      },
      hooks: {
        draw: [
          (plot) => {
            drawBars(plot, lanes, this.spans, this.chosen);
          },
        ],
      },
    });
  }

  private spanAt(at: MouseEvent): DescribedSpan | undefined {
    const area = this.chart.plot?.over.getBoundingClientRect();
    if (!area || at.clientX < area.left || at.clientX > area.right) return undefined;
    const lane = this.lanes[Math.floor((at.clientY - area.top) / LANE_HEIGHT)];
    const time = this.chart.timeAt(at);
    const { from, to } = this.chart.window;
    const pixel = (to - from) / area.width;
    const distance = (span: DescribedSpan) => Math.max(span.from - time, time - span.to, 0) / pixel;
    const near = this.inLane(lane).filter((span) => distance(span) <= REACH);
    // A thin bar is hard to hit, so it wins over a wide neighbour; and of thin ones, the one drawn on top.
    const thin = near.filter((span) => span.to - span.from < REACH * pixel);
    return (
      thin.find(({ entry }) => entry) ??
      (thin.length > 0 ? thin : near).sort((a, b) => distance(a) - distance(b))[0]
    );
  }

  private inLane(lane: number | undefined): DescribedSpan[] {
    return this.spans.filter((span) => span.lane === lane).sort((a, b) => a.from - b.from);
  }

  private choose(span: DescribedSpan | undefined): void {
    this.chosen = span;
    this.tell(span);
    this.chart.plot?.redraw(false);
  }

  private tell(span: DescribedSpan | undefined): void {
    setText(this.caption, span ? spanText(span) : HINT);
  }

  /** Goes to the chosen event, or zooms in where it stands for several. */
  private open(around?: number): void {
    const { chosen, chart } = this;
    if (!chosen) return;
    if (chosen.count !== undefined) {
      chart.zoom(1 / 8, around);
      return;
    }
    // The picture stays put while the present moves.
    chart.pan(0);
    this.goTo(chosen.entry?.time ?? chosen.from);
  }

  private zoomToChosen(): void {
    if (!this.chosen) return;
    const { from, to } = this.chosen;
    this.chart.lookAt({ from: from - (to - from), to: to + (to - from) });
  }

  private moveAlong(step: 1 | -1): void {
    const { chosen } = this;
    const lane =
      chosen?.lane ?? this.lanes.find((each) => each !== PROGRAM_LANE && this.inLane(each).length > 0);
    const spans = this.inLane(lane ?? PROGRAM_LANE);
    const span =
      step > 0
        ? spans.find(({ from }) => from > (chosen?.from ?? -1))
        : spans.findLast(({ from }) => from < (chosen?.from ?? Infinity));
    if (span) this.choose(span);
    else this.chart.pan(step / 2);
  }

  private moveAcross(step: 1 | -1): void {
    const { chosen, lanes } = this;
    const { from, to } = this.chart.window;
    const time = clamp(chosen?.from ?? to, from, to);
    const distance = (span: DescribedSpan) => Math.max(span.from - time, time - span.to + 1, 0);
    const start = chosen ? lanes.indexOf(chosen.lane) + step : 0;
    for (let place = start; place >= 0 && place < lanes.length; place += step) {
      const [nearest] = this.inLane(lanes[place]).sort((a, b) => distance(a) - distance(b));
      if (!nearest) continue;
      this.choose(nearest);
      return;
    }
  }
}
