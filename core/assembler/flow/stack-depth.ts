// How many words of the stack code can need, from the SUI,R1 and ADI,R1 that open and close its frames.
import { writesFirstRegister } from '../../isa/behaviour';
import { Mode } from '../../isa/instructions';
import { signed } from '../../isa/numbers';
import { Operation } from '../../isa/operation';
import { type Code, type ControlFlow, firstRegister } from './control-flow';

export const STACK_POINTER = 1;
const LINK = 15;

/** The estimate of a stack's depth gives up beyond this many nested calls, or this many instructions looked at. */
const DEEPEST_CALL = 100;
const MOST_STEPS = 200_000;

export const writesPointer = (line: Code): boolean =>
  writesFirstRegister(line.instruction) && firstRegister(line) === STACK_POINTER;

/** The value that `LDI,R1`, `SUI,R1` or `ADI,R1` has for its operand. */
export function immediateFor(operation: Operation, line: Code): number | undefined {
  const { instruction, words } = line;
  return instruction.operation === operation && instruction.mode === Mode.Immediate && writesPointer(line)
    ? words[1]
    : undefined;
}

/** Calls that it cannot follow count as none, so it never overstates. */
export class DepthEstimate {
  private readonly depths = new Map<Code, number>();
  private steps = 0;

  constructor(private readonly flow: ControlFlow) {}

  of(entry: Code, nesting = 0): number {
    const known = this.depths.get(entry);
    if (known !== undefined || nesting > DEEPEST_CALL) return known ?? 0;
    // A routine that calls itself counts once.
    this.depths.set(entry, 0);
    let deepest = 0;
    const used = new Map([[entry, 0]]);
    for (const [line, before] of used) {
      if (++this.steps > MOST_STEPS) break;
      const change = writesPointer(line) ? frameChange(line) : 0;
      if (change === undefined) continue;
      const callee = this.flow.calleeOf(line) ?? this.sinkChosenBy(line);
      deepest = Math.max(deepest, before + change + (callee ? this.of(callee, nesting + 1) : 0));
      for (const next of this.flow.successorsOf(line)) if (!used.has(next)) used.set(next, before + change);
    }
    this.depths.set(entry, deepest);
    return deepest;
  }

  /** The library's formatters load the address of PUTC or FMTC into the link register, and call it through their frame. */
  private sinkChosenBy(line: Code): Code | undefined {
    const loadsLink = line.instruction.mnemonic === 'LDI' && firstRegister(line) === LINK;
    const sink =
      loadsLink && this.flow.moduleOf(line)?.isShipped ? this.flow.codeAt(line.words[1]) : undefined;
    return sink && immediateFor(Operation.Subtract, sink) !== undefined ? sink : undefined;
  }
}

/** The words that an instruction takes from the stack, or undefined if it moves R1 in some other way. */
function frameChange(line: Code): number | undefined {
  const taken = immediateFor(Operation.Subtract, line);
  if (taken !== undefined) return signed(taken);
  const returned = immediateFor(Operation.Add, line);
  return returned === undefined ? undefined : -signed(returned);
}
