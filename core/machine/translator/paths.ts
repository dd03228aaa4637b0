// How translated code accounts for its instructions to a monitor that must observe them all. It cannot afford to
// tell of each, so it counts how often it has left each block by each way out.

/** Where an instruction has led: to the next, to the address in its last word, or elsewhere. */
export enum Way {
  Onward,
  Last,
  Other,
}

/** `onward` is the address after the instruction. */
export function wayOf(words: Uint16Array, onward: number, target: number): Way {
  return target === onward ? Way.Onward : target === words[onward - 1] ? Way.Last : Way.Other;
}

/** The instructions from the start of a block to one way out, with the time of each and where it led. */
export type Path = readonly (readonly [site: number, nanoseconds: number, way: Way])[];

export interface PathCounter {
  readonly counts: Float64Array;
  /** Where in `counts` a region's paths are counted from now on. PR is at the next instruction. */
  placeOf(paths: readonly Path[]): number;
  /** A direct branch from `site` to `target` may be counted in a path. Other branches and all calls are `executed`. */
  ignores(site: number, target: number): boolean;
  executed(site: number, word: number, nanoseconds: number): void;
}
