// Handlers that leave their level active, so that it can never interrupt again.
import { isPartyLine, Level, levelText, returnLocation } from '../../isa/assignments';
import { isIndirect } from '../../isa/instructions';
import { Operation } from '../../isa/operation';
import type { Diagnostic } from '../program';
import {
  type Code,
  type ControlFlow,
  firstWord,
  indexRegister,
  warningAt,
  writtenLine,
} from './control-flow';
import { type Handler, handlersOf, returnsFromInterrupt } from './handlers';

/** An instruction by which a handler leaves with its level still active, or the entry of one that never leaves. */
export interface UnendedLevel extends Handler {
  readonly exit: Code;
  readonly how: 'branch' | 'return' | 'loop';
}

const endsLevel = (line: Code): boolean =>
  returnsFromInterrupt(line) || line.instruction.operation === Operation.ResetActive;

export function unendedLevelsOf(flow: ControlFlow): UnendedLevel[] {
  // A power-fail routine is meant to end in a halt or a restart, and a test's own handler may end the test.
  const handlers = handlersOf(flow).filter(
    ({ level, entry }) =>
      level !== Level.powerFail && !flow.main.has(entry) && !flow.program.testPlan.testAround(entry),
  );
  if (handlers.length === 0) return [];
  const within = (line: Code) =>
    endsLevel(line) ? [] : flow.successorsOf(line).filter((next) => !flow.main.has(next));
  const inHandlers = flow.reach(
    handlers.map(({ entry }) => entry),
    within,
  );
  // A CIR that no handler reaches directly may be reached by a call or a computed branch.
  if (flow.ownCode.some((line) => endsLevel(line) && !inHandlers.has(line))) return [];

  // A handler may well share the main program's way to its HLT.
  const branchesBack = (line: Code) =>
    flow
      .successorsOf(line)
      .some(
        ({ address, instruction }) => address <= line.address && instruction.operation !== Operation.Halt,
      );
  const looping = flow.leadingTo([...flow.main].filter(branchesBack));
  const seen = new Set<Code>();
  return handlers.flatMap((handler): UnendedLevel[] => {
    if (seen.has(handler.entry)) return [];
    const body = [...flow.reach([handler.entry], (line) => (seen.has(line) ? [] : within(line)))];
    const isShared = body.some((line) => seen.has(line));
    const hasEnding = body.some(endsLevel);
    const exits = body.flatMap((exit): UnendedLevel | [] => {
      if (seen.has(exit) || endsLevel(exit)) return [];
      if (flow.isReturn(exit))
        return isMistakenReturn(exit, handler, hasEnding) ? { ...handler, exit, how: 'return' } : [];
      const rejoins = flow.successorsOf(exit).some((next) => flow.main.has(next) && looping.has(next));
      return rejoins ? { ...handler, exit, how: 'branch' } : [];
    });
    for (const line of body) seen.add(line);
    const staysInside = (line: Code) =>
      within(line).length > 0 && within(line).length === flow.successorsOf(line).length;
    // A device's handler may carry on as the program, once the transfer that it waited for is over.
    const loops = !isShared && !isPartyLine(handler.level) && body.every(staysInside);
    return loops ? [{ ...handler, exit: handler.entry, how: 'loop' }] : exits;
  });
}

/**
 * A branch through a table is a dispatch. In a handler that has a CIR, so may any computed branch be, unless it goes
 * through the level's return word.
 */
function isMistakenReturn(line: Code, { level }: Handler, hasEnding: boolean): boolean {
  if (!isIndirect(line.instruction, firstWord(line))) return !hasEnding;
  return line.words[1] === returnLocation(level) || (!hasEnding && indexRegister(line) === 0);
}

export const HOW_TO_END_A_LEVEL =
  'End a handler with CIR, which clears its level and returns to the interrupted code.';

export const UNENDED_TEXTS: Readonly<Record<UnendedLevel['how'], string>> = {
  branch: 'goes into the main program here',
  return: 'returns like a subroutine here',
  loop: 'starts here and never reaches a CIR',
};

export function unendedLevelWarning({ level, exit, how }: UnendedLevel): Diagnostic {
  const { operation, arguments: given } = exit.statement;
  const canReplace =
    how !== 'loop' && exit.instruction.operation === Operation.Branch && writtenLine(exit) === exit;
  const end = given.at(-1)?.end;
  const fixes =
    canReplace && operation && end
      ? [{ title: 'Change to CIR', text: 'CIR', start: operation.start, end }]
      : [];
  return warningAt(
    exit,
    'unendedLevel',
    `The handler of ${levelText(level)} ${UNENDED_TEXTS[how]}, so its level stays active and cannot interrupt again. ` +
      HOW_TO_END_A_LEVEL,
    fixes,
  );
}
