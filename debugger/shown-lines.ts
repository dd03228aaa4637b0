import type { Statement } from '../core/debug-info/debug-info';
import { ancestorOf, chainOf, contentsOf, interpretedLine } from '../core/debug-info/statements';
import { isShipped } from '../host/software';
import type { Debuggee } from './debuggee';

/**
 * The lines that stand for a word, outermost macro call first. A shipped macro of one instruction, such
 * as CALL, is an instruction to its users, and has no inside to show.
 */
export function linesOf(origin: Statement | undefined): Statement[] {
  const chain = chainOf(origin);
  const call = chain.at(-2);
  const isPlain =
    call &&
    origin &&
    isShipped(origin.source.path) &&
    contentsOf(call).filter(({ length }) => length > 0).length === 1;
  return isPlain ? chain.slice(0, -1) : chain;
}

/** As `linesOf`, but an interpreter's code stands for the line that it is executing now. */
export function linesAt(address: number, { info, computer }: Debuggee): Statement[] {
  const origin = info.origins[address];
  const interpreter = ancestorOf(origin, 'interpreted');
  if (interpreter?.lineWord === undefined) return linesOf(origin);
  const line = (computer.memory.words[interpreter.lineWord] ?? 0) - 1;
  return line >= 0 && line <= interpreter.lastLine ? [interpretedLine(interpreter, line)] : linesOf(origin);
}

/** The statement in which expressions are read. */
export function shownLine(debuggee: Debuggee): Statement | undefined {
  return debuggee.line ?? linesAt(debuggee.computer.processor.pr, debuggee).at(-1);
}
