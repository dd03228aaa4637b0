// Where a routine may come back to. The machine has no stack, so this is read from the source.
import type { DebugInfo } from './debug-info';

/** A routine may return this many words past its call's arguments, to skip error exits. */
const LONGEST_SKIP = 4;

/** The last address to which a call with this link may return. Data after a call holds its arguments. */
export function lastReturn({ origins }: DebugInfo, link: number): number {
  let end = link;
  for (let data = origins[end]; data && !data.instruction; data = origins[end])
    end = data.address + data.length;
  return end + LONGEST_SKIP;
}
