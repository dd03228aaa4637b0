// A uPlot chart over simulated time, which zooms and pans by mouse, keys and buttons.
import UPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import './time-chart.css';
import {
  NARROWEST_WINDOW,
  type Period,
  windowFor,
  type WindowWish,
} from '../../core/analysis/trace/time-window';
import type { Charted, ChartWish } from '../../debugger/views/protocol';
import { clamp, make, onKeys, toolButton } from './dom';
import { onGestures } from './gestures';
import { canvasFont, colourOf, onThemeChange } from './theme';

export interface TimeChartOptions {
  readonly label: string;
  readonly firstWish: WindowWish;
  /** Asks the machine for what `wish` now says. */
  readonly refresh: () => void;
  /** The time that keys and buttons zoom around, if not the present. */
  readonly anchor?: () => number | undefined;
  readonly click?: (at: MouseEvent) => void;
}

export type ChartShape = Omit<UPlot.Options, 'width' | 'height' | 'axes'> & { readonly yAxis: UPlot.Axis };

const UNITS = [
  ['s', 1e9],
  ['ms', 1e6],
  ['µs', 1e3],
] as const;

/** All in one unit, with as many places as tell neighbours apart. */
function tickTexts(ticks: readonly number[], step: number): string[] {
  const [name, unit] = UNITS.find(([, size]) => (ticks.at(-1) ?? 0) >= size) ?? UNITS[2];
  const places = Math.max(0, Math.ceil(Math.log10(unit / step) - 1e-9));
  return ticks.map((tick) => `${(tick / unit).toFixed(places)} ${name}`);
}

const TICK_STEPS = Array.from({ length: 14 }, (_, power) =>
  [1, 2, 5].map((n) => n * 10 ** (power + 2)),
).flat();

function themedAxis(): UPlot.Axis {
  const rule = { stroke: () => colourOf('--rule'), width: 1 };
  return { stroke: () => colourOf('--quiet'), font: canvasFont(11), grid: rule, ticks: { ...rule, size: 4 } };
}

export class TimeChart {
  readonly element: HTMLElement;
  readonly tools: HTMLElement[];
  plot?: UPlot;
  private wanted: WindowWish;
  private shown: Charted = { window: { from: 0, to: 1 }, extent: { from: 0, to: 0, recent: 0, now: 0 } };

  constructor(private readonly options: TimeChartOptions) {
    this.wanted = options.firstWish;
    this.element = make('div', {
      class: 'chart',
      tabindex: 0,
      role: 'application',
      'aria-label': options.label,
    });
    const zoomIn = () => {
      this.zoom(1 / 3);
    };
    const zoomOut = () => {
      this.zoom(3);
    };
    const whole = () => {
      this.want('whole');
    };
    const recent = () => {
      this.want('recent');
    };
    this.tools = [
      toolButton('zoom-in', 'Zoom In (+)', zoomIn),
      toolButton('zoom-out', 'Zoom Out (-)', zoomOut),
      toolButton('screen-full', 'Whole Run (Home)', whole),
      toolButton('debug-stackframe', 'Latest Events (End)', recent),
    ];
    onKeys(this.element, {
      '+': zoomIn,
      '=': zoomIn,
      '-': zoomOut,
      Home: whole,
      End: recent,
      PageUp: () => {
        this.pan(-0.5);
      },
      PageDown: () => {
        this.pan(0.5);
      },
    });
    new ResizeObserver(() => {
      if (this.element.clientWidth === 0) return;
      this.plot?.setSize(this.size);
      options.refresh();
    }).observe(this.element);
    onThemeChange(() => this.plot?.redraw(false));
  }

  get wish(): ChartWish {
    return { window: this.wanted, pixels: Math.max(this.plot?.over.clientWidth ?? 0, 200) };
  }

  /** The window on show, or the one on its way, so that quick gestures add up. */
  get window(): Period {
    return windowFor(this.wanted, this.shown.extent);
  }

  reset(): void {
    this.wanted = this.options.firstWish;
  }

  /** Makes the chart anew, as uPlot's series and axes are fixed. */
  build({ yAxis, ...shape }: ChartShape): void {
    this.plot?.destroy();
    const timeAxis: UPlot.Axis = {
      ...themedAxis(),
      size: 28,
      space: 110,
      incrs: TICK_STEPS,
      values: (_plot, ticks, _axis, _space, step) => tickTexts(ticks, step),
    };
    const plot = new UPlot(
      {
        ...shape,
        ...this.size,
        padding: [8, 36, 0, 0],
        legend: { show: false },
        cursor: {
          y: false,
          drag: { x: false, y: false },
          points: { show: false },
          bind: { dblclick: () => null },
        },
        scales: {
          ...shape.scales,
          x: { time: false, range: () => [this.shown.window.from, this.shown.window.to] },
        },
        axes: [timeAxis, { ...themedAxis(), ...yAxis }],
        hooks: { ...shape.hooks, draw: [...(shape.hooks?.draw ?? []), this.drawPresent] },
      },
      undefined,
      this.element,
    );
    onGestures(plot.over, {
      zoom: (factor, at) => {
        this.zoom(factor, this.timeAt(at));
      },
      pan: (across) => {
        this.pan(-across / plot.over.clientWidth);
      },
      click: this.options.click,
    });
    this.plot = plot;
  }

  show(charted: Charted, data: UPlot.AlignedData): void {
    this.shown = charted;
    // A window that has slid stays where it has come to.
    if (typeof this.wanted !== 'string') this.wanted = { ...this.wanted, ...this.window };
    this.plot?.setData(data);
  }

  timeAt({ clientX }: MouseEvent): number {
    const { plot } = this;
    return plot?.posToVal(clientX - plot.over.getBoundingClientRect().left, 'x') ?? 0;
  }

  /** Shows a period, kept within reach of the recording. It follows the present if that is in it. */
  lookAt({ from, to }: Period): void {
    const { extent } = this.shown;
    const whole = windowFor('whole', extent);
    const width = clamp(to - from, NARROWEST_WINDOW, whole.to - whole.from);
    const start = clamp((from + to - width) / 2, whole.from, Math.max(whole.from, extent.to - width / 2));
    this.want({
      from: start,
      to: start + width,
      follows: extent.now >= start && extent.now <= start + width,
    });
  }

  zoom(factor: number, around?: number): void {
    const { from, to } = this.window;
    const inSight = [around, this.options.anchor?.(), this.shown.extent.now].find(
      (time) => time !== undefined && time >= from && time <= to,
    );
    const fixed = inSight ?? (from + to) / 2;
    const scale = Math.max(factor, NARROWEST_WINDOW / (to - from));
    this.lookAt({ from: fixed - (fixed - from) * scale, to: fixed + (to - fixed) * scale });
  }

  /** By a part of the window's width. */
  pan(part: number): void {
    const { from, to } = this.window;
    this.lookAt({ from: from + part * (to - from), to: to + part * (to - from) });
  }

  private want(wish: WindowWish): void {
    this.wanted = wish;
    this.options.refresh();
  }

  private get size(): { width: number; height: number } {
    return { width: this.element.clientWidth || 600, height: this.element.clientHeight || 200 };
  }

  /** Marks the machine's time, and veils what lies after it. */
  private readonly drawPresent = (plot: UPlot): void => {
    const { ctx, bbox } = plot;
    const ratio = UPlot.pxRatio;
    const right = bbox.left + bbox.width;
    const x = Math.round(plot.valToPos(this.shown.extent.now, 'x', true));
    if (x > right) return;
    const edge = Math.max(x, bbox.left);
    ctx.save();
    ctx.fillStyle = colourOf('--veil');
    ctx.fillRect(edge, bbox.top, right - edge, bbox.height);
    if (x === edge) {
      ctx.fillStyle = colourOf('--vscode-foreground');
      ctx.fillRect(x, bbox.top, ratio, bbox.height);
      ctx.beginPath();
      ctx.moveTo(x - 4 * ratio, bbox.top - 6 * ratio);
      ctx.lineTo(x + 5 * ratio, bbox.top - 6 * ratio);
      ctx.lineTo(x + ratio / 2, bbox.top);
      ctx.fill();
    }
    ctx.restore();
  };
}
