// What the handlers of requests have of their session, and checks on what a client sends.
import path from 'node:path';
import type { Event } from '@vscode/debugadapter';
import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import { isRecord } from '../../host/json';
import { UserError } from '../../host/user-error';
import type { Breakpoints } from '../breakpoints/breakpoints';
import type { Run } from '../run';
import type { ServedCode } from '../served-code';
import type { VariableReferences } from '../variables';

export interface RequestContext {
  readonly isLaunched: boolean;
  /** Throws before a launch. */
  readonly run: Run;
  readonly client: Dap.InitializeRequestArguments;
  readonly breakpoints: Breakpoints;
  readonly references: VariableReferences;
  readonly servedCode: ServedCode;
  /** The client's numbers for the first line and column. */
  readonly firstLine: number;
  readonly firstColumn: number;
  /** The `offset` of a disassemble request or an instruction breakpoint, in words. */
  wordsInOffset(offset: unknown): number;
  afterResponse(action: () => void): void;
  sendAfterResponse(event: Event): void;
  /** Has the editor read again all that it shows of the machine. */
  edited(): void;
}

/** A frame's id is its place in the stack, from 1, plus this much for each thread id before its own. */
const FRAME_IDS_PER_THREAD = 1_000_000;

export function frameIdOf(threadId: number, place: number): number {
  return (threadId - 1) * FRAME_IDS_PER_THREAD + place + 1;
}

export function threadOfFrame({ run }: RequestContext, frameId = 1): ReturnType<Run['threadNumbered']> {
  return run.threadNumbered(Math.floor(frameId / FRAME_IDS_PER_THREAD) + 1);
}

export function placeOfFrame(frameId: number): number {
  return (frameId % FRAME_IDS_PER_THREAD) - 1;
}

export function sourceAt(file: string, { breakpoints }: RequestContext): Dap.Source {
  const known = breakpoints.editorsPathTo(file);
  return { name: path.basename(known), path: known };
}

export function wholeNumber(name: string, value: unknown, least = -Infinity, most = Infinity): number {
  if (typeof value === 'number' && Number.isSafeInteger(value) && value >= least && value <= most)
    return value;
  const range =
    most < Infinity ? ` from ${least} to ${most}` : least > -Infinity ? ` of at least ${least}` : '';
  throw new UserError(`"${name}" must be a whole number${range}, not ${JSON.stringify(value)}.`);
}

export function textOf(name: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw new UserError(`"${name}" must be text, not ${JSON.stringify(value)}.`);
}

/** The types say what a client should send; this and `listOf` see that it has. */
export function objectOf<Value extends object>(name: string, value: Value): Value {
  if (isRecord(value)) return value;
  throw new UserError(`"${name}" must be an object, not ${JSON.stringify(value)}.`);
}

export function listOf<Item>(
  name: string,
  value: readonly Item[],
  check: (name: string, item: Item) => Item,
): Item[] {
  if (!Array.isArray(value)) throw new UserError(`"${name}" must be a list, not ${JSON.stringify(value)}.`);
  return value.map((item: Item, place) => check(`${name}[${place}]`, item));
}
