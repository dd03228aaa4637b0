// Instruction times, in nanoseconds.

export const INDIRECT_TIME = 800;
export const INTERRUPT_ENTRY_TIME = 2400;
const FILE_TIME_PER_REGISTER = 800;

export type Timing =
  | { readonly kind: 'fixed'; readonly base: number }
  /** For a compare, `taken` is the time of the "less" branch; "equal" costs `base`. */
  | { readonly kind: 'branch'; readonly base: number; readonly taken: number }
  | { readonly kind: 'file'; readonly base: number; readonly minimum: number }
  | { readonly kind: 'shift'; readonly base: number; readonly perPlace: number };

export const branch = (base: number, taken: number): Timing => ({ kind: 'branch', base, taken });
export const file = (base: number, minimum: number): Timing => ({ kind: 'file', base, minimum });
export const shift = (base: number, perPlace: number): Timing => ({ kind: 'shift', base, perPlace });

/** A file runs from the given register to the end of its half, R7 or R15. */
export function fileLength(firstRegister: number): number {
  return 8 - (firstRegister & 7);
}

/** The time of a first word, without indirection and with no branch taken. */
export function straightTime(timing: Timing, word: number): number {
  switch (timing.kind) {
    case 'file':
      return Math.max(timing.minimum, timing.base + FILE_TIME_PER_REGISTER * fileLength(word >> 4));
    case 'shift':
      return timing.base + timing.perPlace * Math.max((word & 15) - 1, 0);
    default:
      return timing.base;
  }
}

export function extraTimeWhenTaken(timing: Timing): number {
  return timing.kind === 'branch' ? timing.taken - timing.base : 0;
}

export function microseconds(nanoseconds: number): string {
  return (nanoseconds / 1000).toFixed(1);
}

export function describeTiming(timing: Timing, isCompare: boolean): string {
  const base = `${microseconds(timing.base)} µs`;
  switch (timing.kind) {
    case 'fixed':
      return base;
    case 'branch':
      return `${base}, ${microseconds(timing.taken)} µs ${isCompare ? 'if less' : 'if it branches'}`;
    case 'file':
      return `${base} + ${microseconds(FILE_TIME_PER_REGISTER)} µs a register, at least ${microseconds(timing.minimum)} µs`;
    case 'shift':
      return `${base} + ${microseconds(timing.perPlace)} µs for each place after the first`;
  }
}
