// The call stack as data.
import { NO_LEVEL } from '../../machine/interrupts';

export interface Frame {
  /** NO_LEVEL for a call. */
  level: number;
  /** The device that a party line serves, or 0. */
  device: number;
  /** The call, or the instruction that was interrupted. */
  site: number;
  /** The first address of the routine or handler. A saved machine does not keep it. */
  entry?: number;
  /** A computed branch to this range returns from the call. */
  firstReturn: number;
  lastReturn: number;
  /** An interrupt that the program did not cause. */
  isAsynchronous: boolean;
}

export const blankFrame = (): Frame => ({
  level: NO_LEVEL,
  device: 0,
  site: 0,
  entry: undefined,
  firstReturn: 0,
  lastReturn: 0,
  isAsynchronous: false,
});

/** Outermost first. */
export type Stack = readonly Readonly<Frame>[];

export interface CallState {
  readonly stack: Stack;
  readonly depth: number;
  readonly interruptDepth: number;
  readonly task: number;
  readonly hasTrapped: boolean;
  /** A saved machine does not keep this. */
  readonly framesAtRestart?: number;
  readonly parked: readonly (readonly [number, Stack])[];
}

function storedFrame({
  level,
  device,
  site,
  firstReturn,
  lastReturn,
  isAsynchronous,
}: Readonly<Frame>): Frame {
  return { level, device, site, firstReturn, lastReturn, isAsynchronous };
}

/** Only what the format of a saved machine has. */
export function storedCalls(calls: CallState): CallState {
  const { depth, interruptDepth, task, hasTrapped } = calls;
  const stack = calls.stack.map(storedFrame);
  const parked = calls.parked.map(([key, frames]) => [key, frames.map(storedFrame)] as const);
  return { stack, depth, interruptDepth, task, hasTrapped, parked };
}
