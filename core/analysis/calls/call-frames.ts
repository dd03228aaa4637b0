// The call stack as data. A frame is a call, an interrupt, or a hidden mark for code that nothing called.
import { NO_LEVEL } from '../../machine/interrupts';
import type { CallNode } from './call-tree';

/** In place of a level: the program or a task begins. Every stack has such a frame at its bottom. */
export const STARTED = NO_LEVEL + 1;
/** In place of a level: a handler goes on after it has dropped its own level with RIA. */
export const DROPPED = NO_LEVEL + 2;

export interface Frame {
  /** NO_LEVEL for a call. */
  level: number;
  /** The device that a party line serves, or 0. */
  device: number;
  /** The call, or the instruction that was interrupted. */
  site: number;
  /** The first address of the routine or handler. A saved machine does not keep it. */
  entry?: number;
  /** For a hidden frame, the level on which its code runs. */
  runsOn?: number;
  /** Its place in the call tree, once a profile has looked that up. */
  node?: CallNode;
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
  runsOn: NO_LEVEL,
  node: undefined,
  firstReturn: -1,
  lastReturn: -1,
  isAsynchronous: false,
});

export const isShown = ({ level }: Readonly<Frame>): boolean => level <= NO_LEVEL;

/** Outermost first. */
export type Stack = readonly Readonly<Frame>[];

/** The key is a task, or with no executive the address at which the stack was left. It may go on as late as `last`. */
export type ParkedStack = readonly [key: number, stack: Stack, last?: number];

export interface CallState {
  readonly stack: Stack;
  readonly depth: number;
  readonly interruptDepth: number;
  readonly task: number;
  readonly hasTrapped: boolean;
  readonly parked: readonly ParkedStack[];
}

const storedFrames = (stack: Stack): Stack =>
  stack.filter(isShown).map(({ level, device, site, firstReturn, lastReturn, isAsynchronous }) => ({
    level,
    device,
    site,
    firstReturn,
    lastReturn,
    isAsynchronous,
  }));

/** Only what the format of a saved machine has. */
export function storedCalls(calls: CallState): CallState {
  const parked = calls.parked
    .map(([key, stack]) => [key, storedFrames(stack)] as const)
    .filter(([, stack]) => stack.length > 0);
  return { ...calls, stack: storedFrames(calls.stack), parked };
}
