// Where a routine may come back to. The machine has no stack, so this is read from the source.
import type { Program } from './program';

/** A routine may return this many words past its call's arguments, to skip error exits. */
const LONGEST_SKIP = 4;

/** The last address to which a call with this link may return. Data after a call holds its arguments. */
export function lastReturn(program: Program, link: number): number {
  let end = link;
  for (let data = program.originOf(end); data && !data.instruction; data = program.originOf(end))
    end = data.address + data.length;
  return end + LONGEST_SKIP;
}
