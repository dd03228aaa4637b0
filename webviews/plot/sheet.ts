// A plot on squared paper, which zooms and pans. Its units are the plotter's steps, with y downward.
import { clamp, make, onKeys, setAttributes, toolButton } from '../shared/dom';
import { onGestures } from '../shared/gestures';

const STEPS_PER_INCH = 100;
const KEY_PIXELS = 60;
const MARGIN_PIXELS = 28;
/** Pixels for a step. */
const [LEAST_SCALE, GREATEST_SCALE, GREATEST_FIT] = [1e-4, 64, 4];

interface Viewpoint {
  /** The place in the middle. */
  readonly x: number;
  readonly y: number;
  readonly scale: number;
}

function shape<Tag extends keyof SVGElementTagNameMap>(tag: Tag, name: string): SVGElementTagNameMap[Tag] {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  element.setAttribute('class', name);
  return element;
}

export class Sheet {
  readonly element = make('main', { tabindex: 0, role: 'img' });
  readonly tools: HTMLElement[];
  private readonly svg = shape('svg', 'sheet');
  private readonly squares = shape('path', 'squares');
  private readonly ink = shape('path', 'ink');
  private readonly pen = shape('path', 'pen');
  private bounds = { left: 0, right: 0, top: 0, bottom: 0 };
  /** Absent while the whole plot is kept in sight. */
  private chosen?: Viewpoint;

  constructor() {
    const { element } = this;
    const zoomIn = () => {
      this.zoom(1 / 2);
    };
    const zoomOut = () => {
      this.zoom(2);
    };
    const step = (across: number, down: number) => () => {
      this.pan(across * KEY_PIXELS, down * KEY_PIXELS);
    };
    this.svg.append(this.squares, this.ink, this.pen);
    element.append(this.svg);
    this.tools = [
      toolButton('zoom-in', 'Zoom In (+)', zoomIn),
      toolButton('zoom-out', 'Zoom Out (-)', zoomOut),
      toolButton('screen-full', 'Whole Plot (Home)', this.fit),
    ];
    onKeys(element, {
      '+': zoomIn,
      '=': zoomIn,
      '-': zoomOut,
      Home: this.fit,
      ArrowLeft: step(1, 0),
      ArrowRight: step(-1, 0),
      ArrowUp: step(0, 1),
      ArrowDown: step(0, -1),
    });
    onGestures(element, { zoom: this.zoom, pan: this.pan });
    new ResizeObserver(() => {
      this.frame();
    }).observe(element);
  }

  get description(): string {
    const { left, right, top, bottom } = this.bounds;
    return `${(right - left) / STEPS_PER_INCH} by ${(bottom - top) / STEPS_PER_INCH} inches`;
  }

  /** Takes only the numbers from the SVG that an attached file would get. */
  show(svg: string): void {
    const strokes = [...new DOMParser().parseFromString(svg, 'image/svg+xml').querySelectorAll('polyline')];
    const bounds = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
    let last = '';
    const pathOf = ({ points }: SVGPolylineElement) =>
      Array.from(points, ({ x, y }, place) => {
        bounds.left = Math.min(bounds.left, x);
        bounds.right = Math.max(bounds.right, x);
        bounds.top = Math.min(bounds.top, -y);
        bounds.bottom = Math.max(bounds.bottom, -y);
        last = `${x} ${-y}`;
        return `${place === 0 ? 'M' : 'L'}${last}`;
      }).join('');
    this.ink.setAttribute('d', strokes.map(pathOf).join(''));
    this.pen.setAttribute('d', `M${last}h0`);
    this.bounds = bounds;
    setAttributes(this.element, { 'aria-label': `Plot, ${this.description}` });
    this.frame();
  }

  readonly fit = (): void => {
    this.chosen = undefined;
    this.frame();
  };

  private get viewpoint(): Viewpoint {
    const { left, right, top, bottom } = this.bounds;
    const room = (pixels: number, steps: number) => (pixels - 2 * MARGIN_PIXELS) / Math.max(steps, 1);
    const fitting = Math.min(
      room(this.element.clientWidth, right - left),
      room(this.element.clientHeight, bottom - top),
    );
    return (
      this.chosen ?? {
        x: (left + right) / 2,
        y: (top + bottom) / 2,
        scale: clamp(fitting, LEAST_SCALE, GREATEST_FIT),
      }
    );
  }

  private readonly pan = (across: number, down: number): void => {
    const { x, y, scale } = this.viewpoint;
    this.chosen = { x: x - across / scale, y: y - down / scale, scale };
    this.frame();
  };

  private readonly zoom = (factor: number, at?: MouseEvent): void => {
    const { x, y, scale: before } = this.viewpoint;
    const box = this.element.getBoundingClientRect();
    const scale = clamp(before / factor, LEAST_SCALE, GREATEST_SCALE);
    const shift = 1 / before - 1 / scale;
    const across = at ? at.clientX - box.left - box.width / 2 : 0;
    const down = at ? at.clientY - box.top - box.height / 2 : 0;
    this.chosen = { x: x + across * shift, y: y + down * shift, scale };
    this.frame();
  };

  private frame(): void {
    const { x, y, scale } = this.viewpoint;
    const [width, height] = [this.element.clientWidth / scale, this.element.clientHeight / scale];
    const [left, top] = [x - width / 2, y - height / 2];
    // Squares of an inch, or of ten or a hundred where those would crowd.
    const side = STEPS_PER_INCH * 10 ** Math.max(0, Math.ceil(Math.log10(16 / (STEPS_PER_INCH * scale))));
    const rules = (from: number, length: number, rule: (at: number) => string) =>
      Array.from({ length: Math.ceil(length / side) }, (_, n) =>
        rule((Math.ceil(from / side) + n) * side),
      ).join('');
    this.svg.setAttribute('viewBox', `${left} ${top} ${width} ${height}`);
    this.squares.setAttribute(
      'd',
      rules(left, width, (at) => `M${at} ${top}v${height}`) +
        rules(top, height, (at) => `M${left} ${at}h${width}`),
    );
  }
}
