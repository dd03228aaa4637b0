// Gathers one module's diagnostics, each with the chain that led to its line.
import { type Budget, Cost, TOO_MUCH_WORK } from './budget';
import { type AssembledLine, type Diagnostic, macroOf } from './program';
import { shortened } from './spelling';
import { headOf, type Problem } from './syntax';

/** A longer chain keeps this many links from each end. */
const LINKS_KEPT = 4;
export const MAX_PROBLEMS = 5000;

/** Ends the work on a module, once the reason has been reported. */
export class Abandoned extends Error {}

type Place = Pick<AssembledLine, 'file' | 'statement' | 'caller'>;

function linkTo({ file, statement }: AssembledLine) {
  const macro = macroOf(statement);
  const message = macro ? `in the macro ${shortened(macro.mnemonic)}, called here` : 'included from here';
  return { file, line: statement.line, ...headOf(statement), message, isCall: Boolean(macro) };
}

function chainOf(line: Place): Diagnostic['chain'] {
  const callers = [];
  for (let caller = line.caller; caller; caller = caller.caller) callers.push(caller);
  const hidden = callers.splice(LINKS_KEPT, callers.length - 2 * LINKS_KEPT).length;
  const chain = callers.map(linkTo);
  const last = chain[LINKS_KEPT - 1];
  if (hidden > 0 && last) last.message += `, and ${hidden} more`;
  return chain.length > 0 ? chain : undefined;
}

export function diagnosticAt(
  line: Place,
  problem: Problem,
  severity: Diagnostic['severity'],
  code = problem.code,
): Diagnostic {
  return { ...problem, file: line.file, line: line.statement.line, severity, code, chain: chainOf(line) };
}

/** The same fault met again is reported once; with `perCall`, once for each outermost macro call. */
export function withoutRepeats(diagnostics: readonly Diagnostic[], perCall = true): Diagnostic[] {
  const seen = new Set<string>();
  return diagnostics.filter(({ file, line, start, message, chain }) => {
    const outermost = perCall ? chain?.findLast((link) => link.isCall) : undefined;
    const key = [file, line, start, message, outermost?.file, outermost?.line].join('\n');
    return !seen.has(key) && seen.add(key);
  });
}

export const isUnknownName = ({ code }: Problem): boolean => code === 'unknownName';

export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  /** An included file is missing. Any unknown name may be one of its own, and is not reported. */
  lacksInclude = false;

  constructor(readonly budget: Budget) {}

  /** Counts work that is done for a line, and abandons the module there if the program has done too much. */
  spend(line: Place, units: number): void {
    if (!this.budget.spend(units)) this.abandon(line, TOO_MUCH_WORK);
  }

  error(line: Place, problem: Problem | string): void {
    this.add(line, problem, 'error');
  }

  warning(line: Place, problem: Problem | string, code: string): void {
    this.add(line, problem, 'warning', code);
  }

  /** Reports a limit that has been passed. */
  abandon(line: Place, message: string): never {
    this.diagnostics.push(diagnosticAt(line, { ...headOf(line.statement), message }, 'error'));
    throw new Abandoned();
  }

  /** A bare message is put on the line's operation. */
  private add(line: Place, problem: Problem | string, severity: Diagnostic['severity'], code?: string): void {
    if (this.diagnostics.length >= MAX_PROBLEMS)
      this.abandon(line, `Assembly stops here, after ${MAX_PROBLEMS} problems.`);
    const placed = typeof problem === 'string' ? { ...headOf(line.statement), message: problem } : problem;
    this.spend(line, Cost.problem + placed.message.length);
    if (!this.lacksInclude || !isUnknownName(placed))
      this.diagnostics.push(diagnosticAt(line, placed, severity, code));
  }
}
