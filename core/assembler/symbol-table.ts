// Labels and equates. An equate may use symbols defined after it, so values are worked out on demand.
import { evaluate, type OpenTerm } from './evaluate';
import type { ProgramSymbol } from './program';
import { unknownName } from './spelling';
import {
  type Expression,
  type ExpressionOf,
  type Name,
  type Problem,
  ProblemError,
  registerNumber,
  type Statement,
  termsOf,
} from './syntax';

/** Looking for a near name reads the whole table, so a file full of errors gets only so many looks. */
const MOST_GUESSES = 50;

interface Entry {
  readonly symbol: ProgramSymbol;
  readonly statement: Statement;
  /** The address of its line, once layout has come that far. */
  address?: number;
  state: 'new' | 'resolving' | 'done';
}

/** The value depends on a symbol whose own error has been reported. */
class AlreadyReported extends Error {}

export type Report = (statement: Statement, problem: Problem) => void;

function definingExpression({ statement }: Entry): Expression | undefined {
  return statement.arguments[0]?.expression;
}

export class SymbolTable {
  private readonly entries = new Map<string, Entry>();
  private guesses = 0;

  constructor(
    private readonly file: string,
    private readonly report: Report,
  ) {}

  get symbols(): Map<string, ProgramSymbol> {
    return new Map(Array.from(this.entries, ([key, entry]) => [key, entry.symbol]));
  }

  define(label: Name, statement: Statement): void {
    const { start, end, text } = label;
    const isEquate = statement.signature?.mnemonic === 'EQU';
    const earlier = this.entries.get(label.key);
    const register = registerNumber(label.key);
    if (earlier) {
      const message = `${text} is already defined on line ${earlier.statement.line + 1}. Choose another name.`;
      this.report(statement, { start, end, message });
    } else if (register === undefined) {
      const location = { file: this.file, line: statement.line, start, end };
      const symbol: ProgramSymbol = { name: text, kind: isEquate ? 'constant' : 'label', location };
      this.entries.set(label.key, { symbol, statement, state: isEquate ? 'new' : 'done' });
    } else {
      // `R3 EQU 3`, which older sources need, changes nothing.
      const value = statement.arguments[0]?.expression;
      if (isEquate && value?.kind === 'number' && value.value === register) return;
      this.report(statement, { start, end, message: `${text} is a register. Choose another name.` });
    }
  }

  /** Tells the table where a labelled line lies. */
  place(statement: Statement, address: number): void {
    const entry = this.entries.get(statement.label?.key ?? '');
    if (entry?.statement !== statement) return;
    entry.address = address;
    if (entry.symbol.kind === 'label') entry.symbol.value = address;
  }

  resolveAll(): void {
    for (const entry of this.entries.values()) this.resolve(entry);
  }

  /** The value of an expression on a line at `address`, or undefined after reporting why not. */
  valueOf(expression: Expression, statement: Statement, address: number | undefined): number | undefined {
    if (expression.kind === 'number') return expression.value;
    try {
      return evaluate(expression, (term) => this.termValue(term, address));
    } catch (error) {
      if (error instanceof ProblemError) this.report(statement, error.problem);
      else if (!(error instanceof AlreadyReported)) throw error;
      return undefined;
    }
  }

  /** The expression is a register's name and nothing more. */
  namesRegister(expression: Expression): boolean {
    if (expression.kind !== 'symbol') return false;
    const entry = this.entries.get(expression.key);
    return entry ? entry.symbol.kind === 'register' : registerNumber(expression.key) !== undefined;
  }

  private termValue(term: OpenTerm, address: number | undefined): number {
    if (term.kind === 'symbol') return this.symbolValue(term);
    if (address === undefined) throw usedTooEarly(term, '$');
    return address;
  }

  private symbolValue(term: ExpressionOf<'symbol'>): number {
    const entry = this.entries.get(term.key);
    if (!entry) return registerNumber(term.key) ?? this.undefinedSymbol(term);
    if (entry.state === 'resolving') {
      throw new ProblemError(
        term,
        `${term.text} is defined in terms of itself. Give one of the EQUs a number.`,
      );
    }
    this.resolve(entry);
    if (entry.symbol.value !== undefined) return entry.symbol.value;
    throw entry.symbol.kind === 'label' ? usedTooEarly(term, term.text) : new AlreadyReported();
  }

  private undefinedSymbol(term: ExpressionOf<'symbol'>): never {
    const advice = /^R\d+$/.test(term.key)
      ? 'The registers are R0 to R15.'
      : 'Define it with a label or EQU, or put ";" before a comment.';
    const candidates = this.guesses++ < MOST_GUESSES ? this.entries.keys() : [];
    const { message, fixes } = unknownName(term, `${term.text} is not defined.`, advice, candidates);
    throw new ProblemError(term, message, fixes);
  }

  /** Depth first with its own stack, so a long chain of equates cannot overflow the host's. */
  private resolve(root: Entry): void {
    const pending = root.state === 'new' ? [root] : [];
    for (let entry = pending.at(-1); entry; entry = pending.at(-1)) {
      entry.state = 'resolving';
      const expression = definingExpression(entry);
      const needed = expression && this.firstUnresolved(expression);
      if (needed) {
        pending.push(needed);
        continue;
      }
      if (expression) {
        entry.symbol.value = this.valueOf(expression, entry.statement, entry.address);
        if (this.namesRegister(expression)) entry.symbol.kind = 'register';
      }
      entry.state = 'done';
      pending.pop();
    }
  }

  private firstUnresolved(expression: Expression): Entry | undefined {
    return termsOf(expression)
      .map((term) => (term.kind === 'symbol' ? this.entries.get(term.key) : undefined))
      .find((entry) => entry?.state === 'new');
  }
}

function usedTooEarly(term: Expression, text: string): ProblemError {
  return new ProblemError(
    term,
    `An ORG or RES needs ${text} before its address is known. Use an earlier label.`,
  );
}
