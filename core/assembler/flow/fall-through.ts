// Code that lacks its last instruction, so that the processor runs on into whatever lies next in memory.
import { hex } from '../../isa/numbers';
import { Operation } from '../../isa/operation';
import { type AssembledLine, type Diagnostic, expansionOf } from '../program';
import { shortened } from '../spelling';
import {
  branchTargets,
  type Code,
  type ControlFlow,
  directTarget,
  firstWord,
  isCall,
  warningAt,
  writtenLine,
} from './control-flow';
import { handlersOf, returnsFromInterrupt } from './handlers';

export interface FallThrough {
  /** The last instruction that was meant. */
  readonly from: Code;
  readonly to: number;
  readonly into: 'data' | 'nothing' | 'module' | 'routine' | 'handler';
}

class FallThroughFinder {
  private readonly handlers: ReadonlySet<Code>;
  private readonly routines: ReadonlySet<Code>;
  /** The main program, as far as the first instruction of any routine or handler. */
  private readonly main: ReadonlySet<Code>;
  private readonly returning: ReadonlySet<Code>;
  private readonly endingLevel: ReadonlySet<Code>;
  /** For a macro call or INCLUDE, the last line of its expansion that takes any words. */
  private readonly lastWithWords = new Map<AssembledLine, AssembledLine>();

  constructor(private readonly flow: ControlFlow) {
    const { ownCode } = flow;
    this.handlers = new Set(handlersOf(flow).map(({ entry }) => entry));
    this.routines = new Set(ownCode.flatMap((line) => flow.calleeOf(line) ?? []));
    this.main = flow.reach(flow.isRoutines ? [] : flow.entries, (line) =>
      flow.successorsOf(line).filter((next) => !this.handlers.has(next) && !this.routines.has(next)),
    );
    this.returning = flow.leadingTo(ownCode.filter((line) => flow.isReturn(line)));
    this.endingLevel = flow.leadingTo(ownCode.filter(returnsFromInterrupt));
  }

  after(from: Code): FallThrough | undefined {
    const { flow } = this;
    const to = flow.nextAddress(from) ?? this.branchToMacroEnd(from);
    if (to === undefined) return undefined;
    const into = this.destination(from, to, flow.program.originOf(to));
    return into && this.mayGoOn(from) ? { from, to, into } : undefined;
  }

  /** A macro such as PRINT goes on by branching over its own data, to a label at its end. */
  private branchToMacroEnd(line: Code): number | undefined {
    const { caller, scope, statement } = line;
    const expression = statement.arguments.at(-1)?.expression;
    const label = expression?.kind === 'symbol' ? scope.entry(expression.key)?.line : undefined;
    if (!caller || label?.caller !== caller) return undefined;
    const last =
      this.lastWithWords.get(caller) ?? expansionOf(caller).findLast(({ length }) => length > 0) ?? line;
    this.lastWithWords.set(caller, last);
    return last.index < label.index ? branchTargets(line).at(-1) : undefined;
  }

  private destination(from: Code, to: number, next?: AssembledLine): FallThrough['into'] | undefined {
    const { flow } = this;
    if (!next && flow.program.objectAt(to)) return isCall(from) ? undefined : 'module';
    if (!next) return 'nothing';
    if (!next.instruction) return this.mayPrecede(from, next) ? undefined : 'data';
    if (next.scope.table !== from.scope.table) return 'module';
    const code = flow.codeAt(to);
    if (!code || !this.main.has(from) || this.main.has(code)) return undefined;
    if (this.handlers.has(code) && this.endingLevel.has(code)) return 'handler';
    return this.routines.has(code) && this.returning.has(code) ? 'routine' : undefined;
  }

  /** Data may be a custom instruction, or the arguments of a call. No routine of the library takes any. */
  private mayPrecede(line: Code, data: AssembledLine): boolean {
    const callsByBrx = line.instruction.operation === Operation.Branch && branchTargets(line).length === 0;
    return firstWord(data) >> 12 === 1 || callsByBrx || (isCall(line) && !this.flow.callsLibrary(line));
  }

  /**
   * ABRB is the usual way to count and always branch. An executive's service may never return, and neither may a
   * routine. A test ends at its ENDT.
   */
  private mayGoOn(line: Code): boolean {
    const { flow } = this;
    const { mnemonic, operation } = line.instruction;
    const callee = flow.callsLibrary(line) ? undefined : flow.calleeOf(line);
    if (mnemonic === 'ABRB' || operation === Operation.CallExecutive) return false;
    const target = isCall(line) ? directTarget(line) : undefined;
    if (target !== undefined && flow.program.objectAt(target)) return false;
    return (!callee || this.returning.has(callee)) && !flow.program.testPlan.testAround(writtenLine(line));
  }
}

export function fallThroughsOf(flow: ControlFlow): FallThrough[] {
  const finder = new FallThroughFinder(flow);
  return flow.ownCode.flatMap((line) => finder.after(line) ?? []);
}

/** "the data at #0110", "the handler TICK" */
export function destinationText({ to, into }: FallThrough, flow: ControlFlow): string {
  if (into === 'nothing') return `memory that was never assembled, at ${hex(to)}`;
  if (into === 'data') return `the data at ${hex(to)}`;
  const next = flow.codeAt(to);
  const module = next ? flow.moduleOf(next) : flow.program.objectAt(to);
  if (into === 'module')
    return module?.isShipped ? "the library's code" : `the module ${shortened(module?.name ?? 'after it')}`;
  return `the ${into} ${shortened((next && flow.labelOf(next)) ?? `at ${hex(to)}`)}`;
}

export const HOW_TO_END_CODE = 'End the code with a branch or HLT.';

export const fallThroughCode = ({ into }: FallThrough) => (into === 'data' ? 'fallsIntoData' : 'runsOffEnd');

export function fallThroughWarning(found: FallThrough, flow: ControlFlow): Diagnostic {
  const { from, into } = found;
  const end = writtenLine(from).statement.text.length;
  const fixes = [{ title: 'Add HLT', text: '\n        HLT', start: end, end }];
  const lead = {
    data: 'After this the processor would execute',
    module: 'The code runs off the end of its module here, into',
    nothing: 'The code runs off the end of its module here, into',
    routine: 'After this the main program would run on into',
    handler: 'After this the main program would run on into',
  }[into];
  const message = `${lead} ${destinationText(found, flow)}. ${HOW_TO_END_CODE}`;
  return warningAt(from, fallThroughCode(found), message, fixes);
}
