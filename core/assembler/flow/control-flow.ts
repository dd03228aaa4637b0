// A program's control-flow graph, read from its assembled words. Only direct branches and calls are followed,
// so a question that depends on a computed branch has no answer here, and gives no warning.
import { fallsThrough } from '../../isa/behaviour';
import { type Instruction, Mode } from '../../isa/instructions';
import { Operation } from '../../isa/operation';
import { type AssembledLine, callsAround, type Diagnostic, type Module, type Program } from '../program';
import { diagnosticAt } from '../reporter';
import { type Fix, headOf } from '../syntax';

export type Code = AssembledLine & { readonly instruction: Instruction };

/** The line that the user wrote for an instruction: its outermost macro call, or else its own. */
export const writtenLine = (line: AssembledLine): AssembledLine => callsAround(line)[0] ?? line;

export function warningAt(line: AssembledLine, code: string, message: string, fixes?: Fix[]): Diagnostic {
  const written = writtenLine(line);
  return diagnosticAt(written, { ...headOf(written.statement), message, fixes }, 'warning', code);
}

export const firstWord = ({ words }: AssembledLine): number => words[0] ?? 0;
export const firstRegister = (line: Code): number => (firstWord(line) >> 4) & 15;
/** Of an instruction that addresses memory. Zero if it is not indexed. */
export const indexRegister = (line: Code): number => firstWord(line) & 7;
export const isCall = ({ instruction }: Code): boolean => instruction.operation === Operation.Call;

/** The address in a BRU or BLM that is neither indexed nor indirect. */
export function directTarget({
  instruction: { operation, mode },
  words: [word = 0, target],
}: Code): number | undefined {
  const transfers = operation === Operation.Branch || operation === Operation.Call;
  return transfers && mode === Mode.Memory && (word & 15) === 0 ? target : undefined;
}

/** Where it may branch to, leaving out a call's routine. */
export function branchTargets(line: Code): number[] {
  const { instruction, address, words } = line;
  if (instruction.mode === Mode.Hop) return [address + (firstWord(line) & 15)];
  if (instruction.branches > 0) return words.slice(-instruction.branches);
  const target = isCall(line) ? undefined : directTarget(line);
  return target === undefined ? [] : [target];
}

export class ControlFlow {
  /** The instructions of the user's own modules, in order of assembly. */
  readonly ownCode: readonly Code[];
  private readonly moduleByLines: ReadonlyMap<unknown, Module>;
  private knownPredecessors?: ReadonlyMap<Code, Code[]>;
  private labels?: ReadonlyMap<number | undefined, string>;
  private mainCode?: ReadonlySet<Code>;

  constructor(readonly program: Program) {
    this.moduleByLines = new Map(program.modules.map((module) => [module.lines, module]));
    this.ownCode = program.modules.flatMap(({ isShipped, lines }) =>
      isShipped ? [] : lines.filter((line): line is Code => this.codeAt(line.address) === line),
    );
  }

  codeAt(address: number | undefined): Code | undefined {
    const line = address === undefined ? undefined : this.program.originOf(address);
    return line?.instruction && line.address === address && line.words.length > 0
      ? (line as Code)
      : undefined;
  }

  moduleOf(line: AssembledLine): Module | undefined {
    return this.moduleByLines.get(line.scope.table.lines);
  }

  /** A label that names the instruction, other than a local one. */
  labelOf(line: Code): string | undefined {
    this.labels ??= new Map(
      this.program.modules
        .flatMap(({ symbols }) => [...symbols.values()])
        .flatMap(({ kind, value, name }) => (kind === 'label' ? [[value, name] as const] : []))
        .reverse(),
    );
    return this.labels.get(line.address);
  }

  calleeOf(line: Code): Code | undefined {
    return isCall(line) ? this.codeAt(directTarget(line)) : undefined;
  }

  callsLibrary(line: Code): boolean {
    const callee = this.calleeOf(line);
    return callee !== undefined && this.moduleOf(callee)?.isShipped === true;
  }

  /** A BRX after BLI is a call. Any other computed branch is taken for a return. */
  isReturn(line: Code): boolean {
    return this.isComputedBranch(line) && !this.followsLink(line);
  }

  /** Where the processor goes on after it when it does not branch, at once or on a call's return. */
  nextAddress(line: Code): number | undefined {
    const goesOn = fallsThrough(line.instruction) || (this.isComputedBranch(line) && this.followsLink(line));
    return goesOn ? line.address + line.length : undefined;
  }

  /** The instructions that may come next within the same routine. */
  successorsOf(line: Code): Code[] {
    return [this.nextAddress(line), ...branchTargets(line)].flatMap((address) => this.codeAt(address) ?? []);
  }

  /** All that can be reached from the roots by the edges that `follow` gives, the roots included. */
  reach(roots: Iterable<Code>, follow = (line: Code) => this.successorsOf(line)): Set<Code> {
    const reached = new Set(roots);
    for (const line of reached) for (const next of follow(line)) reached.add(next);
    return reached;
  }

  /** The user's instructions from which one of these can be reached, themselves included. */
  leadingTo(goals: readonly Code[]): Set<Code> {
    return this.reach(goals, (line) => this.predecessors.get(line) ?? []);
  }

  /** Where the processor starts: each test's first instruction, or in a program without tests its start. */
  get entries(): Code[] {
    const { start, testPlan } = this.program;
    const addresses = testPlan.tests.length > 0 ? testPlan.tests.map(({ first }) => first.address) : [start];
    return addresses.flatMap((address) => this.codeAt(address) ?? []);
  }

  /** The instructions that run outside any routine or handler. */
  get main(): ReadonlySet<Code> {
    return (this.mainCode ??= this.reach(this.entries));
  }

  /** The source is a file of routines for other programs to call, and is not run by itself. */
  get isRoutines(): boolean {
    const { lines, testPlan, modules, start } = this.program;
    const namesStart = ({ statement }: AssembledLine) =>
      statement.signature?.mnemonic === 'END' && statement.arguments.length > 0;
    if (testPlan.tests.length > 0 || lines.some(namesStart)) return false;
    const exportsStart = ({ exports, symbols }: Module) =>
      [...exports].some((key) => symbols.get(key)?.value === start);
    return modules.some(exportsStart) || [...this.main].some((line) => this.isReturn(line));
  }

  private get predecessors(): ReadonlyMap<Code, Code[]> {
    if (this.knownPredecessors) return this.knownPredecessors;
    const predecessors = new Map(this.ownCode.map((line) => [line, [] as Code[]]));
    for (const line of this.ownCode)
      for (const next of this.successorsOf(line)) predecessors.get(next)?.push(line);
    return (this.knownPredecessors = predecessors);
  }

  private isComputedBranch(line: Code): boolean {
    return line.instruction.operation === Operation.Branch && branchTargets(line).length === 0;
  }

  private followsLink({ address }: Code): boolean {
    return this.codeAt(address - 1)?.instruction.operation === Operation.Link;
  }
}
