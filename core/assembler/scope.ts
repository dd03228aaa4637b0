// What names mean on a line: its macro's arguments, the local labels near it, and its module's symbols.
import { costOfText } from './budget';
import { labelIsAddress } from './operations';
import type { AssembledLine, ProgramSymbol } from './program';
import type { Entry, LinkedEntry, SymbolTable } from './symbol-table';
import { type Expression, type Name, type Statement } from './syntax';
import { TestDirective } from './test-directives';

/** An expression with the line in whose scope it is read. */
export interface Closure {
  readonly expression: Expression;
  readonly line: AssembledLine;
}

/** A macro's argument. It stands for its expression, not for its text, so `N*2` with `1+1` is 4. */
export interface Binding extends Closure {
  value?: number;
}

export const isLocal = (key: string): boolean => key.startsWith('.');

/** A parameter that was given no argument is bound to undefined. */
export type Bindings = ReadonlyMap<string, Binding | undefined>;

/** Such a line ends the local labels above it, unless it lies in a macro or REPT. */
export const startsLocalScope = ({ label, signature }: Statement): boolean =>
  signature === TestDirective.TEST ||
  (label !== undefined && !isLocal(label.key) && labelIsAddress(signature));

export class Scope {
  locals?: Map<string, Entry>;
  /** How many scopes lie around it. */
  readonly depth: number;
  /** The local names whose values layout has taken from around this REPT. */
  private takenFromOuter?: Set<string>;

  /** `outer` is the scope around a REPT. */
  constructor(
    readonly table: SymbolTable,
    readonly bindings?: Bindings,
    readonly outer?: Scope,
  ) {
    this.depth = outer ? outer.depth + 1 : 0;
  }

  /** Within a macro or REPT, an ordinary label does not start a new stretch of local labels. */
  get isExpansion(): boolean {
    return this.bindings !== undefined || this.outer !== undefined;
  }

  entry(key: string): LinkedEntry | undefined {
    return isLocal(key) ? (this.locals?.get(key) ?? this.outer?.entry(key)) : this.table.entry(key);
  }

  symbol(key: string): ProgramSymbol | undefined {
    return this.entry(key)?.symbol;
  }

  noteEarlyUse(key: string): void {
    if (!this.outer || this.locals?.has(key)) return;
    (this.takenFromOuter ??= new Set()).add(key);
    this.outer.noteEarlyUse(key);
  }

  hasTakenFromOuter(key: string): boolean {
    return this.takenFromOuter?.has(key) ?? false;
  }
}

/** A default has the local labels of the call, but not the caller's parameters. */
export class DefaultScope extends Scope {
  constructor(
    readonly call: Scope,
    bindings?: Bindings,
  ) {
    super(call.table, bindings, call);
  }
}

/** The scope that holds the local labels that a line in this one defines. */
export const ownerOf = (scope: Scope): Scope => (scope instanceof DefaultScope ? scope.call : scope);

const bindingOf = ({ expression, line }: Closure): Binding | undefined =>
  expression.kind === 'symbol' ? line.scope.bindings?.get(expression.key) : undefined;

/** Follows a bare parameter to what the caller wrote. */
export function unwrap(closure: Closure): Closure {
  let given = closure;
  let steps = 0;
  for (let next = bindingOf(given); next; next = bindingOf(given), steps++) given = next;
  // The caller goes on to read the argument, which may be far longer than the parameter's name.
  const { line } = closure;
  if (steps > 0)
    line.scope.table.reporter.spend(line, steps + costOfText(given.expression.end - given.expression.start));
  return given;
}

/** Takes what `unwrap` gives. An argument that only passes on a missing one is missing too. */
export const isMissingArgument = ({ expression, line }: Closure): boolean =>
  expression.kind === 'symbol' && line.scope.bindings?.has(expression.key) === true;

export const missingArgumentText = (parameter: string): string =>
  `This call gives no ${parameter}. Give one, or test for it with IFDEF.`;

/** What a label stands for: itself, or the argument if it is a parameter. */
export const unwrapLabel = (label: Name, line: AssembledLine): Closure =>
  unwrap({
    expression: { kind: 'symbol', text: label.text, key: label.key, start: label.start, end: label.end },
    line,
  });
