// The library's stack, which is at R1: calls that come before R1 points at one, and stacks that are too small.
import { Operation } from '../../isa/operation';
import { LOAD_ADDRESS } from '../linker';
import { callsAround, type Diagnostic } from '../program';
import type { Fix } from '../syntax';
import { type Code, type ControlFlow, firstWord, isCall, warningAt, writtenLine } from './control-flow';
import { DepthEstimate, immediateFor, STACK_POINTER, writesPointer } from './stack-depth';

/** The words that a macro such as STACK or TASK reserves, from `bottom` up to but not including `top`. */
export interface Stack {
  /** The LDI that points R1 at it. */
  readonly setup: Code;
  readonly bottom: number;
  readonly top: number;
}

/** A call or an ENTER that can run while R1 points at no stack. */
export interface StacklessUse {
  readonly use: Code;
  /** The instruction that gave R1 another value; absent if nothing has set it. */
  readonly spoiler?: Code;
}

const LOADS = [Operation.Load, Operation.LoadFile, Operation.ExclusiveOr];

const loadsPointer = (line: Code): boolean =>
  writesPointer(line) && LOADS.includes(line.instruction.operation);

/** No stack lies below #0100, so such a value means that R1 is being used as an ordinary register. */
function spoilsPointer(line: Code): boolean {
  const isCleared = line.instruction.mnemonic === 'XOR' && (firstWord(line) & 15) === STACK_POINTER;
  return loadsPointer(line) && (isCleared || (immediateFor(Operation.Load, line) ?? Infinity) < LOAD_ADDRESS);
}

const beginsFrame = (line: Code): boolean =>
  immediateFor(Operation.Subtract, line) !== undefined &&
  callsAround(line).at(-1)?.statement.signature?.mnemonic === 'ENTER';

export function stacksOf({ program, ownCode }: ControlFlow): Stack[] {
  return ownCode.flatMap((setup) => {
    const top = immediateFor(Operation.Load, setup);
    const reserved = top === undefined || !setup.caller ? undefined : program.originOf(top - 1);
    const isStack = reserved?.statement.signature?.mnemonic === 'RES' && reserved.caller === setup.caller;
    return top !== undefined && isStack && callsAround(setup).length > 0
      ? { setup, bottom: reserved.address, top }
      : [];
  });
}

/** The first use on each path from the start, and from each instruction that spoils R1. */
export function stacklessUsesOf(flow: ControlFlow): StacklessUse[] {
  const estimate = new DepthEstimate(flow);
  const usesStack = (line: Code) => {
    const callee = flow.callsLibrary(line) ? flow.calleeOf(line) : undefined;
    return callee ? estimate.of(callee) > 0 : beginsFrame(line);
  };
  if (!flow.ownCode.some(usesStack)) return [];
  const routineMaySetUp = flow.ownCode.some(
    (line) => loadsPointer(line) && !spoilsPointer(line) && !flow.main.has(line),
  );
  const seen = new Set<Code>();
  const follow = (line: Code): Code[] => {
    if (seen.has(line) || usesStack(line) || loadsPointer(line)) return [];
    const callee = flow.callsLibrary(line) ? undefined : flow.calleeOf(line);
    return [
      ...(callee ? [callee] : []),
      ...(isCall(line) && !flow.callsLibrary(line) && routineMaySetUp ? [] : flow.successorsOf(line)),
    ];
  };
  const usesAfter = (roots: Code[], spoiler?: Code) => {
    const reached = [...flow.reach(roots, follow)].filter((line) => !seen.has(line));
    for (const line of reached) seen.add(line);
    return reached.filter(usesStack).map((use) => ({ use, spoiler }));
  };
  return [
    ...usesAfter(flow.isRoutines ? [] : flow.entries),
    ...flow.ownCode
      .filter(spoilsPointer)
      .flatMap((spoiler) => usesAfter(flow.successorsOf(spoiler), spoiler)),
  ];
}

export function stacklessText({ use, spoiler }: StacklessUse): string {
  const user = isCall(use) ? 'The library' : 'ENTER';
  if (!spoiler)
    return `${user} saves registers on a stack at R1, but nothing has pointed R1 at one. Begin the program with STACK.`;
  const { file, statement } = writtenLine(spoiler);
  const place = `line ${statement.line + 1}${file === writtenLine(use).file ? '' : ` of ${file}`}`;
  return `${user} saves registers on a stack at R1, but ${place} has put another value in R1. Use another register there.`;
}

/** Puts STACK in front of the first instruction, after any label, so that the program starts with it. */
function stackFix(use: Code, flow: ControlFlow): Fix[] {
  const [entry, another] = flow.entries;
  const first = entry && writtenLine(entry);
  const { operation, line } = first?.statement ?? {};
  const hasMacro = first && flow.moduleOf(first)?.macros.has('STACK');
  if (another || !operation || !hasMacro || first.file !== writtenLine(use).file) return [];
  const { start } = operation;
  return [{ title: 'Add STACK at the start', text: 'STACK\n        ', line, start, end: start }];
}

export function stacklessWarning(found: StacklessUse, flow: ControlFlow): Diagnostic {
  return warningAt(
    found.use,
    'noStack',
    stacklessText(found),
    found.spoiler ? [] : stackFix(found.use, flow),
  );
}

export function smallStackWarnings(flow: ControlFlow): Diagnostic[] {
  const estimate = new DepthEstimate(flow);
  return stacksOf(flow).flatMap(({ setup, bottom, top }) => {
    const [first] = flow.successorsOf(setup);
    const needed = first ? estimate.of(first) : 0;
    if (needed <= top - bottom) return [];
    const message = `This stack has ${top - bottom} words, but the calls that follow can need ${needed} or more. Give it more words.`;
    return warningAt(setup, 'stackOverrun', message);
  });
}
