// A macro call, REPT or INCLUDE is one line that stands for many instructions. Breakpoints and steps act on such
// a line when control enters it from outside, and not when its own code loops or a call made within it returns.
import type { Statement } from '../core/debug-info/debug-info';
import { codeOf } from '../core/debug-info/statements';
import { instructionOf } from '../core/isa/instructions';
import { MEMORY_WORDS } from '../core/isa/numbers';
import { Operation } from '../core/isa/operation';
import { NO_SITE } from '../core/machine/processor';
import type { Debuggee } from './debuggee';
import { linesAt } from './shown-lines';

const RETURNS_FROM_INTERRUPT = [Operation.ReturnClearing, Operation.ReturnKeeping];
const CALLS = [Operation.Call, Operation.CallExecutive, Operation.Branch];

export interface ArrivalState {
  readonly site: number;
  readonly interrupted: ReadonlyMap<number, number>;
}

/** Knows which instruction led to the one at PR, even if an interrupt has come between the two. */
export class Arrivals {
  /** For each branch target in an expansion that was interrupted, the instruction that had led there. Never edited in place. */
  private interrupted: ReadonlyMap<number, number> = new Map();

  constructor(private readonly debuggee: Debuggee) {
    const { computer, info } = debuggee;
    const isTarget = new Uint8Array(MEMORY_WORDS);
    const expanded = info.statements.filter(
      ({ instruction, parent }) => instruction && parent && !parent.entries,
    );
    for (const target of expanded.flatMap(({ branchTargets = [] }) => branchTargets)) isTarget[target] = 1;
    if (expanded.length === 0) return;
    computer.monitors.add({
      entered: (_, __, address) => {
        const from = computer.processor.previousSite;
        // After a return from one interrupt straight into another, what was noted for the first still holds.
        if (isTarget[address] && this.interrupted.get(address) !== from && !this.isInterruptReturn(from))
          this.interrupted = new Map(this.interrupted).set(address, from);
      },
    });
  }

  /** Whether the processor, standing at `address`, has just come into the line from outside. */
  enters(line: Statement, address: number): boolean {
    const { addresses, entries } = codeOf(line);
    if (!entries.includes(address)) return false;
    if (line.kind === 'interpreted') return linesAt(address, this.debuggee)[0] === line;
    const { site, previousSite, pr } = this.debuggee.computer.processor;
    // A HLT is shown after it has run.
    const last = address === pr ? site : previousSite;
    const from = this.isInterruptReturn(last) ? (this.interrupted.get(address) ?? last) : last;
    if (line.instruction || line.kind === 'compiled' || from === NO_SITE) return true;
    return !addresses.has(from) && !this.returnsFromCall(from, address, addresses);
  }

  save(): ArrivalState {
    return { site: this.debuggee.computer.processor.site, interrupted: this.interrupted };
  }

  restore({ site, interrupted }: ArrivalState): void {
    Object.assign(this.debuggee.computer.processor, { site, previousSite: NO_SITE });
    this.interrupted = interrupted;
  }

  private operationAt(site: number): Operation | undefined {
    return instructionOf(this.debuggee.computer.memory.words[site] ?? 0)?.operation;
  }

  private isInterruptReturn(site: number): boolean {
    return site !== NO_SITE && RETURNS_FROM_INTERRUPT.some((each) => each === this.operationAt(site));
  }

  /** The instruction before is one of the line's calls, and no branch that names this address has led here. */
  private returnsFromCall(from: number, address: number, code: ReadonlySet<number>): boolean {
    const { origins } = this.debuggee.info;
    const before = origins[address - 1];
    const followsCall =
      before?.instruction && code.has(before.address) && CALLS.includes(before.instruction.operation);
    return followsCall === true && !origins[from]?.words.slice(1).includes(address);
  }
}
