// The plotter's paper, as SVG.

const MARGIN = 20;
const STEPS_PER_INCH = 100;

/** How far a plot had got. Only the end of its last stroke ever moves. */
export interface PlotMark {
  readonly strokes: number;
  readonly length: number;
  readonly end: readonly number[];
  readonly bounds: object;
  readonly size: number;
}

export class Plot {
  /** Each stroke is a list of x, y pairs, with y upward. */
  private readonly strokes: number[][] = [];
  private readonly bounds = { left: Infinity, right: -Infinity, bottom: Infinity, top: -Infinity };
  /** How many points it keeps. */
  size = 0;

  /** Takes the plotter's output: the pen comes down at a place, or draws to it. */
  add(x: number, y: number, drawn: boolean): void {
    const { bounds } = this;
    Object.assign(bounds, {
      left: Math.min(bounds.left, x),
      right: Math.max(bounds.right, x),
      bottom: Math.min(bounds.bottom, y),
      top: Math.max(bounds.top, y),
    });
    const stroke = this.strokes.at(-1);
    if (drawn && stroke && continuesStraight(stroke, x, y)) {
      stroke.splice(-2, 2, x, y);
      return;
    }
    this.size++;
    if (drawn && stroke) stroke.push(x, y);
    else this.strokes.push([x, y]);
  }

  mark(): PlotMark {
    const { strokes, bounds, size } = this;
    const last = strokes.at(-1) ?? [];
    return { strokes: strokes.length, length: last.length, end: last.slice(-2), bounds: { ...bounds }, size };
  }

  /** Rubs out what was drawn after a mark. */
  backTo({ strokes, length, end, bounds, size }: PlotMark): void {
    this.strokes.length = strokes;
    this.strokes.at(-1)?.splice(length - 2, Infinity, ...end);
    Object.assign(this.bounds, bounds);
    this.size = size;
  }

  svg(): string {
    const { left, right, bottom, top } =
      this.size > 0 ? this.bounds : { left: 0, right: 0, bottom: 0, top: 0 };
    const [x, y, width, height] = [
      left - MARGIN,
      -top - MARGIN,
      right - left + 2 * MARGIN,
      top - bottom + 2 * MARGIN,
    ];
    const size = `width="${width / STEPS_PER_INCH}in" height="${height / STEPS_PER_INCH}in"`;
    return [
      `<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="${x} ${y} ${width} ${height}">`,
      `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="white"/>`,
      '<g transform="scale(1 -1)" fill="none" stroke="black" stroke-width="1.5" stroke-linecap="round" stroke-linejoin="round">',
      // A stroke of one point is doubled, which draws its dot.
      ...this.strokes.map(
        (stroke) => `<polyline points="${(stroke.length > 2 ? stroke : [...stroke, ...stroke]).join(' ')}"/>`,
      ),
      '</g>',
      '</svg>',
      '',
    ].join('\n');
  }
}

function continuesStraight(stroke: readonly number[], x: number, y: number): boolean {
  if (stroke.length < 4) return false;
  const [fromX = 0, fromY = 0, lastX = 0, lastY = 0] = stroke.slice(-4);
  return Math.sign(lastX - fromX) === x - lastX && Math.sign(lastY - fromY) === y - lastY;
}
