export interface FortranOptions {
  readonly optimize: boolean;
  /** Check each subscript against its bounds as the program runs. */
  readonly checks: boolean;
  /** Warn of all that is not in X3.9-1966. */
  readonly strict: boolean;
  /** The bytes in a plain INTEGER or LOGICAL. */
  readonly integer: 2 | 4;
  /** The debugger sets this, for directives that would crowd a listing. The instructions stay the same. */
  readonly isDebugged?: boolean;
}

export const DEFAULT_OPTIONS: FortranOptions = { optimize: true, checks: false, strict: false, integer: 2 };
