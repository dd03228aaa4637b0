// A macro call, REPT or INCLUDE is one line that stands for many instructions. Breakpoints and steps act on such
// a line when control enters it from outside, and not when its own code loops or a call made within it returns.
import { branchTargets, type Code } from '../core/assembler/flow/control-flow';
import { type AssembledLine, expansionOf, macroOf, type Program } from '../core/assembler/program';
import { isLocal } from '../core/assembler/scope';
import { instructionOf } from '../core/isa/instructions';
import { MEMORY_WORDS } from '../core/isa/numbers';
import { Operation } from '../core/isa/operation';
import { NO_SITE } from '../core/machine/processor';
import type { Debuggee } from './debuggee';

interface Expansion {
  /** The addresses of its instructions. */
  readonly code: ReadonlySet<number>;
  /** Where control can come in, the usual place first. */
  readonly entries: readonly number[];
}

const RETURNS_FROM_INTERRUPT = [Operation.ReturnClearing, Operation.ReturnKeeping];
const CALLS = [Operation.Call, Operation.CallExecutive, Operation.Branch];

/** A REPT's lines have the same caller as it has, so they are known by their place in the file. */
function repetitionsOf(line: AssembledLine, { modules }: Program): AssembledLine[] {
  const { lines } = line.scope.table;
  const first = line.statement.line;
  const last =
    modules
      .find((module) => module.lines === lines)
      ?.files.get(line.file)
      ?.blocks.next.get(first) ?? first;
  const isWithin = (each: AssembledLine | undefined) =>
    each?.caller === line.caller
      ? each !== undefined && each.statement.line > first && each.statement.line <= last
      : (each?.caller?.index ?? -1) > line.index;
  let end = line.index + 1;
  while (isWithin(lines[end])) end++;
  return lines.slice(line.index + 1, end);
}

function expand(line: AssembledLine, program: Program): Expansion {
  const lines =
    line.statement.signature?.mnemonic === 'REPT' ? repetitionsOf(line, program) : expansionOf(line);
  const code = new Set(lines.flatMap(({ instruction, address }) => (instruction ? address : [])));
  // An ORG inside may put the first instruction somewhere else than where the line stands.
  const usual = code.has(line.address) ? [line.address] : [...code].slice(0, 1);
  // The labels of an included file are its own lines' to answer for.
  const labelled = (macroOf(line.statement) ? lines : []).flatMap(({ statement: { label }, address }) =>
    label && !isLocal(label.key) && code.has(address) ? address : [],
  );
  return { code, entries: [...new Set([...usual, ...labelled])] };
}

const expansions = new WeakMap<AssembledLine, Expansion>();

function expansionFor(line: AssembledLine, program: Program): Expansion {
  const expansion = expansions.get(line) ?? expand(line, program);
  expansions.set(line, expansion);
  return expansion;
}

/** The addresses at which control can enter a line, the usual one first. A line without code has none. */
export function entriesOf(line: AssembledLine, program: Program): readonly number[] {
  return line.instruction ? [line.address] : expansionFor(line, program).entries;
}

export interface ArrivalState {
  readonly site: number;
  readonly interrupted: ReadonlyMap<number, number>;
}

/** Knows which instruction led to the one at PR, even if an interrupt has come between the two. */
export class Arrivals {
  /** For each branch target in an expansion that was interrupted, the instruction that had led there. Never edited in place. */
  private interrupted: ReadonlyMap<number, number> = new Map();

  constructor(private readonly debuggee: Debuggee) {
    const { computer, program } = debuggee;
    const isTarget = new Uint8Array(MEMORY_WORDS);
    const expanded = program.lines.filter((line): line is Code =>
      Boolean(line.instruction && (line.caller ?? line.scope.isExpansion)),
    );
    for (const target of expanded.flatMap(branchTargets)) isTarget[target] = 1;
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
  enters(line: AssembledLine, address: number): boolean {
    const { program, computer } = this.debuggee;
    if (!entriesOf(line, program).includes(address)) return false;
    const { site, previousSite, pr } = computer.processor;
    // A HLT is shown after it has run.
    const last = address === pr ? site : previousSite;
    const from = this.isInterruptReturn(last) ? (this.interrupted.get(address) ?? last) : last;
    if (line.instruction || from === NO_SITE) return true;
    const { code } = expansionFor(line, program);
    return !code.has(from) && !this.returnsFromCall(from, address, code);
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
    const { program } = this.debuggee;
    const before = program.originOf(address - 1);
    const followsCall =
      before?.instruction && code.has(before.address) && CALLS.includes(before.instruction.operation);
    return followsCall === true && !program.originOf(from)?.words.slice(1).includes(address);
  }
}
