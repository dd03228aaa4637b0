// Why the machine stands still.
import type { RunEnd } from '../../host/runner';
import type { StopDecision } from '../add-on';
import type { Hit } from '../breakpoints/trigger';

/** `start` is the earliest moment in history. */
export type Arrival = 'step' | 'entry' | 'pause' | 'goto' | 'start';

/** The debugger's own reasons for a stop. */
export interface Finding {
  readonly processor: number;
  /** The end of a step or the like. */
  readonly arrival?: Arrival;
  readonly hits?: readonly Hit[];
  /** It was reached in reverse. */
  readonly isReverse?: boolean;
  readonly decision?: StopDecision;
  /** If no processor is running, that is for want of code to go on with. */
  readonly isOver?: boolean;
}

export interface Outcome extends Finding {
  readonly end: RunEnd;
}

/** Where log points write. */
export interface Log {
  log(line: string): void;
  readonly isFull: boolean;
  flush(): Promise<void>;
}
