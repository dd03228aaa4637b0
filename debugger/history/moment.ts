/** A place in a run. Each count only grows, and no one of them tells all places apart. */
export interface Moment {
  /** Instructions executed and interrupts entered. */
  readonly steps: number;
  /** Entries of the input log that have taken effect. */
  readonly inputs: number;
  /** Simulated nanoseconds; 0 for "as soon as the counts are reached". */
  readonly time: number;
}

export function isBefore(first: Moment, second: Moment): boolean {
  return (first.steps - second.steps || first.inputs - second.inputs || first.time - second.time) < 0;
}
