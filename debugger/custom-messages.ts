// What the adapter and the extension say to each other beyond the Debug Adapter Protocol.
import type { PeripheralName } from '../core/devices/settings';

/** Event: the console has printed. Sent only when `console` is "terminal". */
export const PRINT_EVENT = 'modcomp/print';
/** Event: the program listens to the keyboard for the first time in this run. */
export const LISTEN_EVENT = 'modcomp/listen';
/** Event: the launch has failed on errors in the source. */
export const SOURCE_ERRORS_EVENT = 'modcomp/sourceErrors';
/** Event: something that the user should read, with no stop to show it at. Sent only to our extension. */
export const NOTICE_EVENT = 'modcomp/notice';
/** Event: the machine has moved in the past, or is back in the present. */
export const PAST_EVENT = 'modcomp/past';
/** Request: go forward to the latest moment of the run. */
export const PRESENT_REQUEST = 'modcomp/returnToPresent';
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

export interface NoticeBody {
  readonly text: string;
  /** The line is zero-based. */
  readonly place?: { readonly path: string; readonly line: number };
  /** What the machine lacks, and the source whose entry in modcomp.json could supply it. */
  readonly devices?: { readonly peripherals: readonly PeripheralName[]; readonly program?: string };
}

export interface PastBody {
  /** How far behind the present the machine is, in words. Absent in the present. */
  readonly distance?: string;
}

export interface SourceErrorsBody {
  /** The first error; line and column are zero-based. */
  readonly path: string;
  readonly line: number;
  readonly column: number;
  readonly message: string;
}
