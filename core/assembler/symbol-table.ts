// One module's symbols. An equate may use symbols defined after it, so values are worked out on demand.
import { partitionPoint } from '../isa/search';
import { Cost, costOfText } from './budget';
import { evaluate, type OpenTerm } from './evaluate';
import { complain, labelIn } from './line-arguments';
import { macroWithLabel } from './macros';
import type { AssembledLine, Macro, ProgramSymbol } from './program';
import type { Reporter } from './reporter';
import { type Closure, isLocal, isMissingArgument, missingArgumentText, ownerOf, unwrap } from './scope';
import { unknownName } from './spelling';
import { type Expression, type ExpressionOf, ProblemError, registerNumber, termsOf } from './syntax';

export interface Entry {
  readonly symbol: ProgramSymbol;
  readonly line: AssembledLine;
  state: 'new' | 'resolving' | 'done';
  /** A variable's values, each with the index of the line that set it. */
  readonly history?: [index: number, value: number | undefined][];
}

/** What an external stands for. One that an object offers has a value, but no line. */
export type LinkedEntry =
  | Entry
  | {
      readonly symbol: ProgramSymbol;
      readonly state: 'done';
      readonly line?: never;
      readonly history?: never;
    };

/** The value depends on something whose own error has been reported. */
class AlreadyReported extends Error {}
const ALREADY_REPORTED = new AlreadyReported();

/** The value that a variable had when the line with this index was assembled. */
export function valueAt(
  history: NonNullable<Entry['history']>,
  index: number,
): [number, number | undefined] | undefined {
  return history[partitionPoint(0, history.length, (at) => (history[at]?.[0] ?? 0) < index) - 1];
}

export class SymbolTable {
  readonly lines: AssembledLine[] = [];
  readonly symbols = new Map<string, ProgramSymbol>();
  /** The names declared by EXT and by INT, with where. */
  readonly externals = new Map<string, Closure>();
  readonly internals = new Map<string, Closure>();
  /** The names that layout needed before they were defined, with where. */
  readonly neededEarly = new Map<string, Closure>();
  /** What all modules offer. Unset during layout, when only what has gone before is known. */
  linked?: ReadonlyMap<string, LinkedEntry>;
  private readonly entries = new Map<string, Entry>();
  private readonly equates: Entry[] = [];
  /** The macros whose labels a shipped file has found missing. */
  private readonly uncalled = new Set<Macro>();

  /** `foreseen` has the constants that an earlier attempt found further down. */
  constructor(
    readonly reporter: Reporter,
    private readonly foreseen?: ReadonlyMap<string, number>,
    private readonly ships: (path: string) => boolean = () => false,
    private readonly macros: ReadonlyMap<string, Macro> = new Map(),
  ) {}

  entry(key: string): LinkedEntry | undefined {
    return this.entries.get(key) ?? (this.externals.has(key) ? this.linked?.get(key) : undefined);
  }

  /** Defines a line's label, if it has one. */
  define(line: AssembledLine, kind: 'label' | 'constant' | 'variable', value?: number): void {
    const name = labelIn(line);
    if (!name) return;
    this.reporter.spend(line, Cost.symbol);
    const namer = name.line;
    const { start, end, text, key } = name.expression;
    const owner = ownerOf(namer.scope);
    const entries = isLocal(key) ? (owner.locals ??= new Map<string, Entry>()) : this.entries;
    let earlier = entries.get(key);
    if (kind === 'variable') {
      // A SET in a REPT changes a local variable from around the REPT, so that it can count the repetitions.
      const visible = owner.entry(key);
      if (visible?.history) earlier = visible;
    } else if (owner.hasTakenFromOuter(key)) {
      complain(
        name,
        `A line above has already used the ${text} from outside this REPT. Choose another name.`,
      );
      return;
    }
    // A shipped constant gives way to the user's name, whichever comes first.
    if (earlier && this.ships(earlier.symbol.location.file) !== this.ships(namer.file)) {
      if (this.ships(namer.file) && kind === 'constant') return;
      if (!this.ships(namer.file) && earlier.line.statement.signature?.mnemonic === 'EQU')
        earlier = undefined;
    }
    if (earlier?.history && kind === 'variable') {
      earlier.history.push([line.index, value]);
      earlier.symbol.value = value;
    } else if (earlier) {
      this.reporter.error(namer, {
        start,
        end,
        message: `${text} is already defined ${placeText(earlier, namer)}`,
      });
    } else if (registerNumber(key) === undefined) {
      const symbol = {
        name: text,
        kind,
        value,
        location: { file: namer.file, line: namer.statement.line, start, end },
      };
      const entry: Entry = {
        symbol,
        line,
        state: kind === 'constant' ? 'new' : 'done',
        history: kind === 'variable' ? [[line.index, value]] : undefined,
      };
      entries.set(key, entry);
      if (entries === this.entries) this.symbols.set(key, symbol);
      if (kind === 'constant') this.equates.push(entry);
    } else {
      // `R3 EQU 3`, which older sources need, changes nothing.
      const given = line.statement.arguments[0]?.expression;
      if (kind === 'constant' && given?.kind === 'number' && given.value === registerNumber(key)) return;
      this.reporter.error(namer, { start, end, message: `${text} is a register. Choose another name.` });
    }
  }

  resolveAll(): void {
    for (const entry of this.equates) resolve(entry);
  }

  /** An equate that layout needed may have failed only because it uses one from further down. */
  resolveAgain(): void {
    for (const entry of this.equates) if (entry.symbol.value === undefined) entry.state = 'new';
    this.resolveAll();
  }

  /** The value of an expression on a line, or undefined after reporting why not. */
  valueOf(expression: Expression, line: AssembledLine): number | undefined {
    if (expression.kind === 'number') return expression.value;
    spendOnTerms(expression, line);
    try {
      return evaluate(expression, (term) => this.termValue(term, line));
    } catch (error) {
      if (error instanceof ProblemError) this.reporter.error(line, error.problem);
      else if (error !== ALREADY_REPORTED) throw error;
      return undefined;
    }
  }

  private termValue(term: OpenTerm, line: AssembledLine): number {
    if (term.kind === 'call') return formValue(term, line);
    if (term.kind !== 'symbol') return line.address;
    const value = line.scope.bindings?.has(term.key)
      ? this.argumentValue(term, line)
      : this.symbolValue(term, line);
    if (value === undefined) throw ALREADY_REPORTED;
    return value;
  }

  private argumentValue(term: ExpressionOf<'symbol'>, line: AssembledLine): number | undefined {
    const binding = line.scope.bindings?.get(term.key);
    if (!binding) throw new ProblemError(term, missingArgumentText(term.text));
    return (binding.value ??= this.valueOf(binding.expression, binding.line));
  }

  private symbolValue(term: ExpressionOf<'symbol'>, line: AssembledLine): number | undefined {
    const register = registerNumber(term.key);
    if (register !== undefined) return register;
    const entry = line.scope.entry(term.key);
    if (!entry) return this.unknownValue(term, line);
    if (!this.linked && isLocal(term.key)) {
      this.reporter.spend(line, line.scope.depth);
      line.scope.noteEarlyUse(term.key);
    }
    if (entry.history && entry.line.scope.table === this) {
      const setting = valueAt(entry.history, line.index);
      if (!setting) throw new ProblemError(term, `${term.text} is used before its first SET.`);
      return setting[1];
    }
    if (entry.state === 'resolving') {
      throw new ProblemError(
        term,
        `${term.text} is defined in terms of itself. Give one of the EQUs a number.`,
      );
    }
    resolve(entry);
    return entry.symbol.value;
  }

  private unknownValue(term: ExpressionOf<'symbol'>, line: AssembledLine): number | undefined {
    const { key, text } = term;
    if (!this.linked) {
      this.neededEarly.set(key, { expression: term, line });
      const value = this.foreseen?.get(key);
      if (value !== undefined) return value;
      const mayBeComment = line.statement.arguments.some(
        ({ slot, expression }) => slot.optional && expression === term,
      );
      const reason = isLocal(key)
        ? 'no such local name is defined above'
        : 'it is neither a constant nor an earlier label of this module';
      throw new ProblemError(
        term,
        `${text} must be known here, but ${reason}.${mayBeComment ? ' If it starts a comment, put ";" before it.' : ''}`,
        undefined,
        'unknownName',
      );
    }
    // The linker has reported an EXT that nothing offers.
    if (this.externals.has(key)) return undefined;
    let advice = 'Define it with a label or EQU, or put ";" before a comment.';
    if (/^R\d+$/.test(key)) advice = 'The registers are R0 to R15.';
    if (isLocal(key))
      advice = 'A local label reaches only as far as the ordinary labels around it, or its macro.';
    if (this.linked.has(key))
      throw new ProblemError(
        term,
        `${text} belongs to another module. Declare it here with EXT ${text}.`,
        undefined,
        'unknownName',
      );
    const known = isLocal(key) ? line.scope.locals : this.entries;
    const { budget } = this.reporter;
    const definer = isLocal(key) ? undefined : macroWithLabel(this.macros.values(), key, budget);
    if (definer && this.ships(line.file)) {
      // The user has one thing to mend, and it is not on these lines.
      if (this.uncalled.has(definer)) return undefined;
      this.uncalled.add(definer);
    }
    if (definer) advice = `It is a label in the macro ${definer.mnemonic}, so a call of that may be missing.`;
    const candidates = definer ? [] : budget.candidatesIn(known);
    const { message, fixes, code } = unknownName(term, `${text} is not defined.`, advice, candidates);
    throw new ProblemError(term, message, fixes, code);
  }
}

/** A local name may be sought in each REPT around the line, at about a quarter of a unit each. */
function spendOnTerms({ start, end }: Expression, line: AssembledLine): void {
  const { table, depth } = line.scope;
  table.reporter.spend(line, costOfText(end - start) * (1 + (depth >> 2)));
}

function placeText({ symbol: { location } }: Entry, again: AssembledLine): string {
  if (location.file !== again.file)
    return `in ${location.file}, line ${location.line + 1}. Choose another name.`;
  if (location.line !== again.statement.line) return `on line ${location.line + 1}. Choose another name.`;
  return 'by an earlier pass through this line. A label that starts with "." is new in each macro call and REPT.';
}

/** The expression is a register's name and nothing more. */
export function namesRegister(closure: Closure): boolean {
  const given = unwrap(closure);
  const { expression, line } = given;
  if (expression.kind !== 'symbol' || isMissingArgument(given)) return false;
  return (
    registerNumber(expression.key) !== undefined || line.scope.symbol(expression.key)?.kind === 'register'
  );
}

/** LEN(text) or ISREG(argument). */
function formValue(term: ExpressionOf<'call'>, line: AssembledLine): number {
  const given = unwrap({ expression: term.operand, line });
  const { expression } = given;
  if (term.name.key === 'LEN') return expression.kind === 'string' ? expression.text.length : 0;
  // An equate is known to name a register only once it has been worked out.
  const entry = expression.kind === 'symbol' ? given.line.scope.entry(expression.key) : undefined;
  if (entry) resolve(entry);
  return Number(namesRegister(given));
}

/** Depth first with its own stack, so a long chain of equates cannot overflow the host's. */
function resolve(root: LinkedEntry): void {
  if (root.state !== 'new') return;
  const pending = [root];
  for (let entry = pending.at(-1); entry; entry = pending.at(-1)) {
    const { line, symbol } = entry;
    const expression = line.statement.arguments[0]?.expression;
    entry.state = 'resolving';
    if (expression) spendOnTerms(expression, line);
    const needed = (expression ? termsOf(expression) : [])
      .map((term) =>
        term.kind === 'symbol' && !line.scope.bindings?.has(term.key)
          ? line.scope.entry(term.key)
          : undefined,
      )
      .find((each): each is Entry => each?.state === 'new');
    if (needed) {
      pending.push(needed);
      continue;
    }
    if (expression) {
      symbol.value = line.scope.table.valueOf(expression, line);
      if (namesRegister({ expression, line })) symbol.kind = 'register';
    }
    entry.state = 'done';
    pending.pop();
  }
}
