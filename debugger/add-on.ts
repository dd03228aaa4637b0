// How a feature joins a debug session: views, tests, an executive's tasks. Each launch makes its own.
import type { Event } from '@vscode/debugadapter';
import type { Statement } from '../core/debug-info/debug-info';
import type { CallTracker } from '../core/analysis/calls/call-tracker';
import type { WatchedWords } from '../core/machine/memory';
import type { RunEnd } from '../host/runner';
import type { Debuggee, Target } from './debuggee';
import type { Handlers } from './dispatcher';
import type { Variable } from './variables';

/**
 * Stops the debugger with a text, as on a fault, or ends the session. `at` is a line to show in place of PR's, and
 * `cause` one to show above it.
 */
export type StopDecision =
  | {
      readonly stop: string;
      readonly title?: string;
      readonly at?: Statement;
      readonly cause?: Statement;
    }
  | { readonly exitCode: number };

/** Work that an executive runs on the first processor. The editor lists it as a thread. */
export interface Task {
  /** From 0 to 999, and the same for as long as the task exists. */
  readonly id: number;
  readonly name: string;
  readonly state: string;
  /** What `CallTracker.chosenTask` gives for it. */
  readonly key: number;
  /** Where it will go on, and its R0 to R15. Absent while the processor holds them, and if it has none. */
  readonly saved?: { readonly pr: number; readonly registers: readonly number[] };
}

export interface AddOn<State = unknown> {
  /** Custom requests. An input given to the machine in one is recorded, like any edit. */
  readonly requests?: Handlers;
  readonly scopes?: Readonly<Record<string, (debuggee: Debuggee) => Variable[]>>;
  /** Called once before each instruction at these addresses of the first processor, in replays too. */
  readonly probe?: {
    readonly addresses: Iterable<number>;
    arrive(address: number): StopDecision | undefined;
  };
  /** For each processor, the words whose accesses its monitors have to be told of. */
  readonly watchedWords?: readonly (readonly WatchedWords[])[];
  /** Called for each processor between stretches of a run, in replays too. `Machine.requestStop` ends one. */
  check?(processor: number): StopDecision | undefined;
  /** A simulated time at which a forward run ends. */
  readonly deadline?: { readonly time: number; reached(): StopDecision };
  /** Likewise a count of instructions. */
  readonly limit?: { readonly instructions: number; reached(): StopDecision };
  /** Replaces the usual report of a halt, a fault, or a wait for input that has ended. */
  decideOn?(end: RunEnd): StopDecision | undefined;
  tasks?(): readonly Task[];
  /**
   * What it has gathered from the run so far, in a few kilobytes: this is asked every few milliseconds.
   * `restore` only ever goes back in time. To go forward the run is replayed, and monitors observe it again.
   */
  save?(): State;
  restore?(state: State): void;
  /** An edit in the past has discarded all that came after the present moment. */
  forgetFuture?(): void;
  /** Called every few milliseconds while the machine runs forward. */
  flush?(): void;
  /** Called just before the editor is told of a stop. */
  stopped?(): void;
  /** Called when output has run out, just before the editor is told of the end. */
  close?(): void;
}

/** Only `target`, `calls` and `send` may be used while the add-on is being made. */
export interface AddOnContext {
  readonly target: Target;
  /** One for each processor. */
  readonly calls: readonly CallTracker[];
  send(event: Event): void;
  /** Running forward, or on the way to another moment. */
  readonly isRunning: boolean;
  /** On the way to another moment, the machine passes states that nobody should see, and refuses inputs. */
  readonly isTravelling: boolean;
  /** The machine is at a moment that it has passed before. */
  readonly isReplaying: boolean;
  /** The Breakpoints view's filter for the program's mistakes is on, in a run that is being debugged. */
  readonly stopsOnMistakes: boolean;
  /** The furthest simulated time that `goToTime` can reach. */
  readonly latestTime: number;
  /** Lets the machine run as it stands: unlike Continue, this starts no halted processor. */
  resume(): void;
  /** Stops at the first instruction at or after a simulated time, pausing first if need be. */
  goToTime(time: number): void;
  /** Has the editor look again at a stopped machine that an input has changed. */
  refresh(): void;
  /** Has it read variables and memory again, after an input that leaves the call stack as it was. */
  edited(): void;
}

/** Gives nothing for a launch that does not concern it. */
export type MakeAddOn = (context: AddOnContext) => AddOn | undefined;
