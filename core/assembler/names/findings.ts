// What a survey of a module's names finds.
import type { Location } from '../program';
import type { Region } from './region';

export interface NameUse extends Location {
  readonly region: Region;
  /** A declaration is an INT or EXT. */
  readonly role: 'definition' | 'declaration' | 'reference';
  /** `uncalled` is in a macro that no line calls. */
  readonly reach: 'always' | 'sometimes' | 'uncalled';
  /** It is an argument or a default that may never be used. Any other use of the same place takes precedence. */
  readonly isFallback: boolean;
}

export interface Survey {
  readonly file: string;
  /** Its source and all that it may include. */
  readonly files: ReadonlySet<string>;
  /** By name in upper case. */
  readonly uses: ReadonlyMap<string, readonly NameUse[]>;
  readonly symbols: Region;
  readonly macros: Region;
  /** The names of common blocks, which all modules share. */
  readonly commons: Region;
  /** False if a limit cut the survey short. */
  readonly isComplete: boolean;
}
