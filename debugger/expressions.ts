// The debugger's expressions: the assembler's, plus registers, memory and interrupt latches.
import { evaluate, type OpenTerm } from '../core/assembler/evaluate';
import { parseDebugExpression } from '../core/assembler/expression-parser';
import { unknownName } from '../core/assembler/spelling';
import { type Expression, type ExpressionOf, ProblemError, registerNumber } from '../core/assembler/syntax';
import type { DebugSymbol, Statement } from '../core/debug-info/debug-info';
import { chainOf, symbolIn } from '../core/debug-info/statements';
import { LEVEL_COUNT } from '../core/isa/assignments';
import { fitsWord, signed, wordText } from '../core/isa/numbers';
import { LATCHES } from '../core/machine/interrupts';
import { UserError } from '../host/user-error';
import type { Debuggee } from './debuggee';

const TRUTH_OPERATORS = new Set(['==', '!=', '<', '<=', '>', '>=', '&&', '||', '!']);

/** The lines whose names are in reach: the present one, and the macro calls around it, innermost first. */
export function linesInReach({ info, computer, line }: Debuggee): Statement[] {
  return chainOf(line ?? info.origins[computer.processor.pr]).reverse();
}

/** The current routine's local labels and the current module's symbols come before other modules'. */
export function symbolNamed(key: string, debuggee: Debuggee): DebugSymbol | undefined {
  for (const { scope } of linesInReach(debuggee)) {
    const symbol = symbolIn(scope, key);
    if (symbol) return symbol;
  }
  return debuggee.info.symbols.get(key);
}

/** The register that a name stands for, directly or through EQU. */
export function registerNamed(key: string, debuggee: Debuggee): number | undefined {
  const symbol = symbolNamed(key, debuggee);
  return symbol?.kind === 'register' ? symbol.value : registerNumber(key);
}

function symbolValue(term: ExpressionOf<'symbol'>, debuggee: Debuggee): number {
  const { processor } = debuggee.computer;
  const { symbols } = debuggee.info;
  if (term.key === 'PR') return processor.pr;
  const symbol = symbolNamed(term.key, debuggee);
  const register = symbol?.kind === 'register' ? symbol.value : registerNumber(term.key);
  const value = register === undefined ? symbol?.value : processor.registers.get(register);
  if (value !== undefined) return value;
  const advice = 'Use a symbol of the program, R0 to R15, PR, [address] or level(6).active.';
  throw new ProblemError(
    term,
    unknownName(term, `${term.text} is not defined.`, advice, symbols.keys()).message,
  );
}

function callValue(term: ExpressionOf<'call'>, operand: number, { computer }: Debuggee): number {
  if (term.name.key === 'SIGNED' && !term.member) return signed(operand);
  if (term.name.key !== 'LEVEL')
    throw new ProblemError(term, 'The functions are level(n).latch and signed(word).');
  const latch = LATCHES.find((each) => each.toUpperCase() === term.member?.key);
  if (!latch) throw new ProblemError(term, 'Follow level(n) with .request, .enable or .active.');
  if (operand < 0 || operand >= LEVEL_COUNT) {
    throw new ProblemError(term.operand, `The levels are 0 to 31, not ${operand}.`);
  }
  return Number(computer.interrupts.is(latch, operand));
}

/** Gives the values of another language's variables. */
export type OwnTerms = (term: OpenTerm) => number | undefined;

function termValue(term: OpenTerm, debuggee: Debuggee, own?: OwnTerms): number {
  if (term.kind === 'symbol') return symbolValue(term, debuggee);
  if (term.kind === 'here') return debuggee.computer.processor.pr;
  const operand = valueOf(term.operand, debuggee, own);
  if (term.kind === 'call') return callValue(term, operand, debuggee);
  if (!fitsWord(operand))
    throw new ProblemError(term.operand, `${operand} is not an address from 0 to #FFFF.`);
  return debuggee.computer.memory.words[operand & 0xffff] ?? 0;
}

function valueOf(expression: Expression, debuggee: Debuggee, own?: OwnTerms): number {
  return evaluate(expression, (term) => own?.(term) ?? termValue(term, debuggee, own));
}

function explained<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof ProblemError)) throw error;
    throw new UserError(`${error.message} (column ${error.problem.start + 1})`);
  }
}

export function parseText(text: string): Expression {
  return explained(() => parseDebugExpression(text));
}

export function evaluateParsed(expression: Expression, debuggee: Debuggee, own?: OwnTerms): number {
  return explained(() => valueOf(expression, debuggee, own));
}

export function evaluateText(text: string, debuggee: Debuggee): { expression: Expression; value: number } {
  const expression = parseText(text);
  return { expression, value: evaluateParsed(expression, debuggee) };
}

export function valueText(expression: Expression, value: number): string {
  if (isTruth(expression)) return `${value !== 0}`;
  return fitsWord(value) ? wordText(value & 0xffff) : `${value}`;
}

/** Its value reads better as true or false than as a word. */
export function isTruth(expression: Expression): boolean {
  if (expression.kind === 'call') return expression.member !== undefined;
  if (expression.kind === 'unary' && expression.operator === '()') return isTruth(expression.operand);
  return (
    (expression.kind === 'unary' || expression.kind === 'binary') && TRUTH_OPERATORS.has(expression.operator)
  );
}
