// The syntax tree. A statement is one line, so positions in it are zero-based columns.
import type { Signature, Slot } from '../isa/slots';

export interface Span {
  readonly start: number;
  /** One past the last column. */
  readonly end: number;
}

export interface Name extends Span {
  readonly text: string;
  /** The name in upper case: case never matters. */
  readonly key: string;
}

export type Expression = Span &
  /** A time is in nanoseconds. */
  (
    | { readonly kind: 'number'; readonly value: number; readonly isTime?: boolean }
    /** Unsigned decimal text with a point or an exponent. */
    | { readonly kind: 'float'; readonly text: string }
    | { readonly kind: 'string'; readonly text: string }
    | { readonly kind: 'symbol'; readonly text: string; readonly key: string }
    | { readonly kind: 'here' }
    | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
    | {
        readonly kind: 'binary';
        readonly operator: string;
        readonly left: Expression;
        readonly right: Expression;
      }
    | {
        readonly kind: 'choice';
        readonly test: Expression;
        readonly yes: Expression;
        readonly no: Expression;
      }
    // [address], and name(operand).member. Outside the debugger and tests, only LEN(text) and ISREG(argument).
    | { readonly kind: 'memory'; readonly operand: Expression }
    | { readonly kind: 'call'; readonly name: Name; readonly operand: Expression; readonly member?: Name }
  );

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

export interface Argument extends Span {
  readonly slot: Slot;
  /** Absent when the argument is empty or could not be read. */
  readonly expression?: Expression;
  /** On a MACRO line, the parameter; `expression` is then its default. */
  readonly name?: Name;
}

/** An edit within one line that settles a problem. */
export interface Fix extends Span {
  /** Another line of the problem's file, if the edit is not on its own. */
  readonly line?: number;
  readonly title: string;
  readonly text: string;
}

export interface Problem extends Span {
  readonly message: string;
  readonly fixes?: readonly Fix[];
  /** The name by which it can be turned off. */
  readonly code?: string;
}

export interface Statement {
  readonly line: number;
  readonly text: string;
  /** How much of the text is not a card's sequence number. */
  readonly codeColumns: number;
  label?: Name;
  operation?: Name;
  /** Absent when there is no operation or it is unknown. */
  signature?: Signature;
  indirect?: Span;
  arguments: Argument[];
  comment?: Span;
  readonly problems: Problem[];
}

/** Only some JavaScript engines have this limit, so the standard types lack it. */
const ENGINE_ERROR = Error as { stackTraceLimit?: number };

/** Abandons one expression or argument; whoever catches it records the problem and carries on. */
export class ProblemError extends Error {
  readonly problem: Problem;

  constructor({ start, end }: Span, message: string, fixes?: readonly Fix[], code?: string) {
    // Nobody reads its stack, which would be most of the cost of a source full of faults.
    const { stackTraceLimit } = ENGINE_ERROR;
    ENGINE_ERROR.stackTraceLimit = 0;
    super(message);
    ENGINE_ERROR.stackTraceLimit = stackTraceLimit;
    this.problem = { start, end, message, fixes, code };
  }
}

/** The functions that ask how an argument is written, and not for its value. */
export const asksOfForm = ({ key }: Name): boolean => key === 'LEN' || key === 'ISREG';

/** The word to mark when a problem concerns the whole line. */
export function headOf(statement: Statement): Span {
  const { start, end } = statement.operation ?? statement.label ?? { start: 0, end: statement.text.length };
  return { start, end };
}

function gatherTerms(expression: Expression, terms: Expression[]): Expression[] {
  switch (expression.kind) {
    case 'unary':
    case 'memory':
    case 'call':
      return gatherTerms(expression.operand, terms);
    case 'binary':
      return gatherTerms(expression.right, gatherTerms(expression.left, terms));
    case 'choice':
      return gatherTerms(expression.no, gatherTerms(expression.yes, gatherTerms(expression.test, terms)));
    default:
      terms.push(expression);
      return terms;
  }
}

/** The numbers, strings and symbols of an expression, left to right. */
export function termsOf(expression: Expression): Expression[] {
  return expression.kind === 'symbol' ? [expression] : gatherTerms(expression, []);
}

/** A cursor just after a span's last character still touches it. */
export function touches(span: Span | undefined, column: number): span is Span {
  return span !== undefined && column >= span.start && column <= span.end;
}

/** The term at a column, with the argument that holds it. */
export function termAt(
  statement: Statement,
  column: number,
): { term: Expression; argument: Argument } | undefined {
  for (const argument of statement.arguments) {
    const term = argument.expression && termsOf(argument.expression).find((each) => touches(each, column));
    if (term) return { term, argument };
  }
  return undefined;
}

const REGISTERS = new Map(Array.from({ length: 16 }, (_, number) => [`R${number}`, number]));

/** The number of R0 to R15, given a name in upper case. */
export function registerNumber(key: string): number | undefined {
  return REGISTERS.get(key);
}
