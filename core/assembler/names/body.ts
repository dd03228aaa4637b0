// What a survey knows of the place that it has reached.
import type { Macro, ParsedFile } from '../program';
import type { Expression } from '../syntax';
import type { Region } from './region';

/** What an argument finally stands for: a term, with the line that wrote it and the local labels there. */
export interface Written {
  readonly term: Expression;
  readonly file: string;
  readonly line: number;
  readonly locals: Region;
}

export type Parameters = ReadonlyMap<string, { readonly region: Region; readonly argument?: Written }>;

/** A file, a macro's body or a REPT, part of the way through. */
export interface Body {
  readonly file: ParsedFile;
  readonly parameters: Parameters;
  /** Tells apart the calls of macros that the body may lie in. */
  readonly call: number;
  readonly targets: Region;
  readonly isExpansion: boolean;
  readonly isUncalled: boolean;
  readonly including: readonly string[];
  /** The number of conditions around the first line of the innermost REPT. */
  readonly repeatConditions?: number;
  locals: Region;
  /** The number of IFs, REPTs and jumps that decide whether this line is assembled. */
  conditions: number;
}

export interface Definition {
  readonly id: number;
  readonly macro: Macro;
  /** Where its MACRO line lies. */
  readonly body: Body;
}
