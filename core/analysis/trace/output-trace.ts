// Records what the printers, the plotter and the analog outputs produce, whether or not a file is attached.
import { INTERFACE_CHANNELS } from '../../devices/interface-subsystem';
import type { MachineOutput } from '../../devices/machine-output';
import { Plot } from '../../media/plot';
import { RowLog } from './row-log';
import type { Channel } from './signals';

const MOST_CHARACTERS = 2 ** 20;
const MOST_STEPS = 2 ** 19;
const MOST_SAMPLES = 2 ** 17;

export class OutputTrace implements MachineOutput {
  readonly printer = new RowLog(1, MOST_CHARACTERS);
  readonly slowprinter = new RowLog(1, MOST_CHARACTERS);
  readonly plotter = new RowLog(3, MOST_STEPS);
  private readonly analog = Array.from({ length: INTERFACE_CHANNELS }, () => new RowLog(2, MOST_SAMPLES));
  private readonly logs = [this.printer, this.slowprinter, this.plotter, ...this.analog];
  private futuresForgotten = 0;

  readonly write = (drive: string, byte: number): void => {
    if (drive === 'printer' || drive === 'slowprinter') this[drive].set(this[drive].append(), 0, byte);
  };

  readonly plot = (x: number, y: number, drawn: boolean): void => {
    const { plotter } = this;
    const row = plotter.append();
    plotter.set(row, 0, x);
    plotter.set(row, 1, y);
    plotter.set(row, 2, Number(drawn));
  };

  readonly signal = (time: number, kind: 'analog' | 'digital', channel: number, volts: number): void => {
    const log = kind === 'analog' ? this.analog[channel] : undefined;
    if (!log) return;
    const row = log.append();
    log.set(row, 0, time);
    log.set(row, 1, volts);
  };

  /** Differs whenever a log's contents do. */
  revisionOf({ first, length }: RowLog): string {
    return `${this.futuresForgotten} ${first} ${length}`;
  }

  printed(drive: 'printer' | 'slowprinter'): string {
    const log = this[drive];
    let text = '';
    for (let row = log.first; row < log.length; row++) text += String.fromCharCode(log.get(row, 0));
    return text;
  }

  /** Empty while the paper is blank. */
  plotted(): string {
    const { plotter } = this;
    const plot = new Plot();
    for (let row = plotter.first; row < plotter.length; row++)
      plot.add(plotter.get(row, 0), plotter.get(row, 1), plotter.get(row, 2) === 1);
    return plot.size === 0 ? '' : plot.svg();
  }

  /** The analog outputs that have been set. */
  get channels(): Channel[] {
    return this.analog
      .map((log, number): Channel => ({
        name: `Output ${number}`,
        isOutput: true,
        first: log.first,
        end: log.length,
        timeOf: (row) => log.get(row, 0),
        voltsOf: (row) => log.get(row, 1),
      }))
      .filter(({ first, end }) => end > first);
  }

  save(): number[] {
    return this.logs.map(({ length }) => length);
  }

  restore(lengths: readonly number[]): void {
    this.logs.forEach((log, place) => {
      log.windTo(lengths[place] ?? 0);
    });
  }

  forgetFuture(): void {
    this.futuresForgotten++;
    for (const log of this.logs) log.forgetFuture();
  }
}
