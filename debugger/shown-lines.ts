import { type AssembledLine, callsAround, expansionOf } from '../core/assembler/program';
import { isShipped } from '../host/software';

/**
 * The lines that stand for a word, outermost macro call first. A shipped macro of one instruction, such
 * as CALL, is an instruction to its users, and has no inside to show.
 */
export function linesOf(origin: AssembledLine | undefined): AssembledLine[] {
  if (!origin) return [];
  const calls = callsAround(origin);
  const call = calls.at(-1);
  const isPlain =
    call && isShipped(origin.file) && expansionOf(call).filter(({ length }) => length > 0).length === 1;
  return isPlain ? calls : [...calls, origin];
}
