// What the views ask of the adapter. Each is the custom request `modcomp/view/NAME`.
import type { Lamps, PanelButton } from '../../core/machine/control-panel';
import type { LevelStatistics } from '../../core/analysis/trace/level-statistics';
import type { Signal } from '../../core/analysis/trace/signals';
import type { DescribedSpan } from '../../core/analysis/trace/spans';
import type { TaskStatistics } from '../../core/analysis/trace/task-trace';
import type { Extent, Period, WindowWish } from '../../core/analysis/trace/time-window';

export const VIEW_REQUEST = 'modcomp/view/';
/** Event: what was last asked for may be out of date. It comes once, until something is asked again. */
export const CHANGED_EVENT = 'modcomp/view/changed';
/** Event: the run is over. Its body is a LastRun. */
export const LAST_RUN_EVENT = 'modcomp/view/lastRun';

/** The answer to all but `goTo` while the machine is on its way to another moment. A change is announced on arrival. */
export const TRAVELLING = { isTravelling: true };

export interface Status {
  readonly state: 'running' | 'paused' | 'halted' | 'ended';
  readonly time: number;
  readonly processors: number;
}

export interface OfProcessor {
  readonly processor: number;
}

export interface ChartWish {
  readonly window: WindowWish;
  readonly pixels: number;
}

export interface Charted {
  readonly extent: Extent;
  readonly window: Period;
}

export type PanelGesture =
  | { readonly press: PanelButton }
  | { readonly flip: 'run' | 'lock' }
  | { readonly flip: 'data' | 'select'; readonly mask: number }
  | { readonly set: 'data' | 'select'; readonly value: number };

export interface PanelPicture {
  readonly lamps: Lamps;
  readonly data: number;
  readonly select: number;
  readonly runSwitch: boolean;
  readonly locked: boolean;
  /** PR, with its label and instruction. */
  readonly next: string;
}

export interface LevelPicture extends LevelStatistics {
  readonly level: number;
  readonly isFitted: boolean;
  readonly request: boolean;
  readonly enable: boolean;
  readonly active: boolean;
  /** How often SIA has made it active. */
  readonly activations: number;
}

export interface InterruptsPicture extends Charted {
  readonly levels: readonly LevelPicture[];
  /** In the order of their lanes. */
  readonly tasks: readonly TaskStatistics[];
  /** The period that the statistics of levels and tasks cover. */
  readonly counted: Period;
  /** Every lane that has had a span, in the window or not. */
  readonly lanes: readonly number[];
  readonly spans: readonly DescribedSpan[];
  /** The earliest events are no longer held. */
  readonly isCut: boolean;
}

export const READINGS = ['hex', 'unsigned', 'signed', 'text', 'float', 'double'] as const;
export type Reading = (typeof READINGS)[number];

export interface WordPicture extends Readonly<Record<Reading, string>> {
  readonly address: number;
  readonly label?: string;
  /** What Table 2-1 dedicates it to, or the instruction that begins here. */
  readonly meaning?: string;
  /** Present if it has changed: what it was. */
  readonly before?: string;
  /** The words from here make a normalised float, and are not known to be code. */
  readonly looksFloat: boolean;
  readonly hasBadParity: boolean;
}

export interface MemoryPicture {
  readonly pr: number;
  /** One more than the last address that has memory. */
  readonly size: number;
  /** Absent memory is left out. */
  readonly words: readonly WordPicture[];
}

export const PRINTERS = ['printer', 'slowprinter'] as const;
export type PrinterName = (typeof PRINTERS)[number];

/** Output is absent where its device is not fitted, and is sent again only if its revision is new. */
export interface Paper {
  readonly isFitted: boolean;
  readonly revision: string;
  readonly content?: string;
  /** The earliest output is no longer held. */
  readonly isCut: boolean;
}

export const ANALOG_DEVICES = ['analog', 'widerange', 'relay', 'interface'] as const;

export interface AnalogPicture extends Charted {
  readonly isFitted: boolean;
  readonly signals: readonly Signal[];
}

export interface DrivePicture {
  readonly drive: string;
  /** Absent if it is empty, or has a medium that came with a snapshot. */
  readonly path?: string;
  readonly isLoaded: boolean;
  readonly writable: boolean;
  readonly canWrite: boolean;
}

export interface Edited {
  /** The debugger is about to report a stop. */
  readonly stops: boolean;
}

interface Revised {
  readonly revision?: string;
}

export interface ViewRequests {
  panel(args: OfProcessor): PanelPicture;
  operate(args: OfProcessor & { gesture: PanelGesture }): Edited;
  interrupts(args: OfProcessor & ChartWish): InterruptsPicture;
  goTo(args: { time: number }): Edited;
  /** The timeline for Perfetto. */
  trace(args: object): { text: string };
  memory(args: OfProcessor & { first: number; count: number }): MemoryPicture;
  /** The address that an expression gives. */
  locate(args: OfProcessor & { text: string }): { address: number };
  labels(args: OfProcessor): { labels: string[] };
  store(args: OfProcessor & { address: number; reading: Reading; text: string }): Edited;
  printer(args: Revised & { drive: PrinterName }): Paper;
  plot(args: Revised): Paper;
  /** `choices` shows or hides channels by name. */
  analog(args: ChartWish & { choices: Readonly<Record<string, boolean>> }): AnalogPicture;
  devices(args: object): { drives: DrivePicture[]; fitted: readonly string[] };
  /** Without a path, unmounts. With `isNew`, the file is made blank first. */
  mount(args: { drive: string; path?: string; writable?: boolean; isNew?: boolean }): Edited;
}

export type ViewRequest = keyof ViewRequests;
export type ArgumentsOf<Name extends ViewRequest> = Parameters<ViewRequests[Name]>[0];
export type AnswerTo<Name extends ViewRequest> = ReturnType<ViewRequests[Name]> & { readonly status: Status };

/** What is worth looking at after the machine has gone. */
export interface LastRun {
  readonly status: Status;
  readonly interrupts: readonly InterruptsPicture[];
  readonly printers: Readonly<Record<PrinterName, Paper>>;
  readonly plot: Paper;
  readonly analog: AnalogPicture;
}
