// Drawing the timeline's bars. The kinds differ in height and fill, so colour is never the only sign.
import UPlot from 'uplot';
import { type DescribedSpan, SPAN_KINDS, type SpanKind } from '../../core/analysis/trace/spans';
import { canvasFont, colourOf } from '../shared/theme';

/** Heights in CSS pixels. The legend's swatches match these. */
const LOOKS: Readonly<Record<SpanKind, { height: number; isHollow?: boolean }>> = {
  program: { height: 12 },
  disabled: { height: 2 },
  waiting: { height: 8 },
  preempted: { height: 18, isHollow: true },
  service: { height: 18 },
  running: { height: 18 },
  transfer: { height: 18 },
};

const NARROWEST_BAR = 2;

interface Box {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** In the canvas's pixels. */
function boxOf(plot: UPlot, span: DescribedSpan, place: number): Box {
  const { bbox } = plot;
  const ratio = UPlot.pxRatio;
  // Deep in a zoom, a long bar's ends lie further out than a canvas can count.
  const x = (time: number) =>
    Math.round(Math.max(bbox.left - 9, Math.min(bbox.left + bbox.width + 9, plot.valToPos(time, 'x', true))));
  const left = x(span.from);
  const height = LOOKS[span.kind].height * ratio;
  const top = Math.round(plot.valToPos(place, 'y', true) - height / 2);
  return { left, top, height, width: Math.max(x(span.to) - left, NARROWEST_BAR * ratio) };
}

function drawBar({ ctx, bbox }: UPlot, span: DescribedSpan, { left, top, width, height }: Box): void {
  const ratio = UPlot.pxRatio;
  ctx.fillStyle = ctx.strokeStyle = colourOf(`--${span.kind}`);
  if (LOOKS[span.kind].isHollow)
    ctx.strokeRect(left + ratio / 2, top + ratio / 2, width - ratio, height - ratio);
  else ctx.fillRect(left, top, width, height);
  if (span.count !== undefined || !(span.entry ?? span.transfer)) return;
  const start = Math.max(left, bbox.left) + 5 * ratio;
  if (start + ctx.measureText(span.name).width > left + width - 2 * ratio) return;
  ctx.fillStyle = colourOf('--vscode-editor-background');
  ctx.fillText(span.name, start, top + height / 2 + ratio / 2);
}

export function drawBars(
  plot: UPlot,
  lanes: readonly number[],
  spans: readonly DescribedSpan[],
  chosen: DescribedSpan | undefined,
): void {
  const { ctx, bbox } = plot;
  const ratio = UPlot.pxRatio;
  ctx.save();
  ctx.beginPath();
  ctx.rect(bbox.left, bbox.top, bbox.width, bbox.height);
  ctx.clip();
  ctx.font = `600 ${canvasFont(11 * ratio)}`;
  ctx.textAlign = 'left';
  ctx.textBaseline = 'middle';
  ctx.lineWidth = ratio;
  for (const kind of Object.keys(SPAN_KINDS))
    for (const span of spans)
      if (span.kind === kind) drawBar(plot, span, boxOf(plot, span, lanes.indexOf(span.lane)));
  if (chosen) {
    const { left, top, width, height } = boxOf(plot, chosen, lanes.indexOf(chosen.lane));
    ctx.strokeStyle = colourOf('--vscode-foreground');
    ctx.strokeRect(left - 2.5 * ratio, top - 2.5 * ratio, width + 5 * ratio, height + 5 * ratio);
  }
  ctx.restore();
}
