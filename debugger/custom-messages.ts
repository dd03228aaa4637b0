// What the adapter and the extension say to each other beyond the Debug Adapter Protocol.

/** Event: the console has printed. Sent only when `console` is "terminal". */
export const PRINT_EVENT = 'modcomp/print';
/** Event: the program listens to the keyboard for the first time in this run. */
export const LISTEN_EVENT = 'modcomp/listen';
/** Event: the launch has failed on errors in the source. */
export const SOURCE_ERRORS_EVENT = 'modcomp/sourceErrors';
/** Request: type on the console keyboard. */
export const TYPE_REQUEST = 'modcomp/type';
/** Request: carry out a command of the debug console, and give its `result`. */
export const COMMAND_REQUEST = 'modcomp/command';
/** Request: the `values` to show beside some lines of a source. */
export const INLINE_VALUES_REQUEST = 'modcomp/inlineValues';

/** Lines are zero-based. */
export interface InlineValuesArguments {
  readonly frameId: number;
  readonly path: string;
  readonly first: number;
  readonly last: number;
  readonly current: number;
}

export interface InlineValue {
  readonly line: number;
  readonly text: string;
}

export interface ConsoleText {
  readonly text: string;
}

export interface SourceErrorsBody {
  /** The first error; line and column are zero-based. */
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}
