// To someone who debugs a compiled language, the shipped library is part of the statement that calls it. Steps pass
// over it, and a stop within it is shown at that statement.
import type { Frame } from '../core/analysis/calls/call-frames';
import type { DebugInfo } from '../core/debug-info/debug-info';
import { chainOf } from '../core/debug-info/statements';
import { MEMORY_WORDS } from '../core/isa/numbers';
import { isShipped } from '../host/software';
import type { Debuggee } from './debuggee';

/** Gives nothing for a program that is all assembly. A shipped macro belongs to the line that calls it. */
export function libraryCodeOf({ routines, sources, statements }: DebugInfo): Uint8Array | undefined {
  if (routines.length === 0) return undefined;
  const shipped = new Set(sources.filter(({ path }) => isShipped(path)));
  const library = new Uint8Array(MEMORY_WORDS);
  for (const statement of statements) {
    const [written] = statement.instruction && !statement.routine ? chainOf(statement) : [];
    if (written && shipped.has(written.source)) library[statement.address] = 1;
  }
  return library;
}

/**
 * How many of the innermost frames lie between the user's code and an address in the library. It is 0 in the user's
 * code, and in a handler that the user's code has not called.
 */
export function libraryFrames(address: number, frames: readonly Frame[], { library }: Debuggee): number {
  if (!library?.[address]) return 0;
  const last = frames.findIndex(({ site, isAsynchronous }) => isAsynchronous || !library[site]);
  return frames[last]?.isAsynchronous ? 0 : last + 1;
}

/** The user's call that has led to an address in the library, or else the address itself. */
export const usersSite = (address: number, frames: readonly Frame[], debuggee: Debuggee): number =>
  frames[libraryFrames(address, frames, debuggee) - 1]?.site ?? address;
