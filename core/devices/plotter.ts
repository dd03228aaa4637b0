// The X-Y plotter, device #08. Each word is one step of a hundredth of an inch, or a move of the pen.
//
// Data  0020 pen down, 0010 pen up, 0008 drum down (-y), 0004 drum up (+y), 0002 right, 0001 left
import type { DevicePorts } from './controller';
import { OutputController } from './output-controller';
import { PlotterWord } from './device-words';

const STEP_TIME = Math.round(1e9 / 300);
const PEN_TIME = 100_000_000;

/** +1, -1, or 0 when neither or both of a pair of opposite bits are set. */
const direction = (word: number, plus: number, minus: number): number =>
  Number((word & plus) !== 0) - Number((word & minus) !== 0);

export class Plotter extends OutputController<{ x: number; y: number; penDown: boolean }> {
  constructor(ports: DevicePorts) {
    super(ports, { address: 0x08 }, { x: 0, y: 0, penDown: false });
  }

  protected put(word: number): number {
    const { state } = this;
    const { output } = this.ports;
    const pen = direction(word, PlotterWord.penDown, PlotterWord.penUp);
    if (pen > 0 && !state.penDown) output.plot?.(state.x, state.y, false);
    if (pen !== 0) state.penDown = pen > 0;
    const [across, up] = [
      direction(word, PlotterWord.right, PlotterWord.left),
      direction(word, PlotterWord.drumUp, PlotterWord.drumDown),
    ];
    state.x += across;
    state.y += up;
    if (state.penDown && (across !== 0 || up !== 0)) output.plot?.(state.x, state.y, true);
    return pen === 0 ? STEP_TIME : PEN_TIME;
  }
}
