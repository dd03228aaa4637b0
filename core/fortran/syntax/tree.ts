// The syntax tree. An executable statement has one shape before and after checking, which differ in their expressions.
import type { Range } from '../diagnostics';

export interface Name {
  /** In upper case. */
  readonly text: string;
  readonly range: Range;
}

/** A statement number. */
export interface Label {
  readonly value: number;
  readonly range: Range;
}

/** A name or a statement number, with its positions in the statement's text. */
export interface Word {
  readonly from: number;
  readonly to: number;
  readonly term: Name | Label;
}

export interface AssemblyLine {
  readonly text: string;
  readonly range: Range;
}

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '**';
export type Relation = '.LT.' | '.LE.' | '.EQ.' | '.NE.' | '.GE.' | '.GT.';
export type LogicalOperator = '.AND.' | '.OR.' | '.XOR.';
export type BinaryOperator = ArithmeticOperator | Relation | LogicalOperator;

export type Expression = { readonly range: Range } & (
  | { readonly kind: 'integer'; readonly value: number }
  /** Octal or hexadecimal. */
  | { readonly kind: 'bits'; readonly value: number }
  /** Unsigned decimal text, with E for its exponent. */
  | { readonly kind: 'real'; readonly text: string; readonly isDouble: boolean }
  | { readonly kind: 'complex'; readonly real: Expression; readonly imaginary: Expression }
  | { readonly kind: 'logical'; readonly value: boolean }
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'name'; readonly name: Name }
  /** An array's element or a call: only the declarations tell which. */
  | { readonly kind: 'apply'; readonly name: Name; readonly arguments: readonly Expression[] }
  | { readonly kind: 'unary'; readonly operator: '+' | '-' | '.NOT.' | '()'; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  /** An alternate return, as an argument. */
  | { readonly kind: 'label'; readonly label: Label }
);

export type ExpressionOf<Kind extends Expression['kind']> = Extract<Expression, { kind: Kind }>;

export interface LoopControl<E> {
  readonly variable: E;
  readonly start: E;
  readonly limit: E;
  readonly step?: E;
}

export type ListItem<E> =
  { readonly value: E } | { readonly items: readonly ListItem<E>[]; readonly control: LoopControl<E> };

export interface Transfer<E> {
  readonly kind: 'transfer';
  readonly isInput: boolean;
  /** For ENCODE and DECODE, the count of characters. */
  readonly unit: E;
  /** Absent for an unformatted record. */
  readonly format?: { readonly label: Label } | { readonly text: E } | 'list-directed';
  readonly record?: E;
  /** What ENCODE writes, or DECODE reads. */
  readonly buffer?: E;
  readonly end?: Label;
  readonly error?: Label;
  readonly items: readonly ListItem<E>[];
}

export interface FileDefinition<E> {
  readonly unit: E;
  readonly records: E;
  readonly size: E;
  readonly isFormatted: boolean;
  readonly variable: E;
}

export type Action<E> =
  | { readonly kind: 'assignment'; readonly target: E; readonly value: E }
  | { readonly kind: 'assign'; readonly label: Label; readonly variable: E }
  | { readonly kind: 'go to'; readonly target: Label }
  | {
      readonly kind: 'computed go to' | 'assigned go to' | 'arithmetic if';
      readonly value: E;
      readonly targets: readonly Label[];
    }
  | { readonly kind: 'logical if'; readonly condition: E; readonly action: Action<E> }
  | { readonly kind: 'do'; readonly end: Label; readonly control: LoopControl<E> }
  | { readonly kind: 'continue' | 'end' }
  | { readonly kind: 'stop' | 'pause'; readonly text?: string }
  | { readonly kind: 'call'; readonly call: E }
  | { readonly kind: 'return'; readonly alternate?: E }
  | Transfer<E>
  | { readonly kind: 'rewind' | 'backspace' | 'end file' | 'find'; readonly unit: E; readonly record?: E }
  | { readonly kind: 'define file'; readonly files: readonly FileDefinition<E>[] }
  | { readonly kind: 'inline'; readonly lines: readonly AssemblyLine[] };

export type BaseType = 'INTEGER' | 'LOGICAL' | 'REAL' | 'DOUBLE PRECISION' | 'COMPLEX';

export interface TypeName {
  readonly base: BaseType;
  /** The 4 of `INTEGER*4`. */
  readonly bytes?: number;
  readonly range: Range;
}

export interface Declarator {
  readonly name: Name;
  readonly type?: TypeName;
  readonly dimensions?: readonly Expression[];
}

export interface CommonList {
  /** Blank common has none. */
  readonly name?: Name;
  readonly members: readonly Declarator[];
}

export type FormatItem = { readonly range: Range } & (
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'group'; readonly count: number; readonly items: readonly FormatItem[] }
  /** X, T, "/" and "$" are fields too. The width of T is its column. */
  | {
      readonly kind: 'field';
      readonly count: number;
      readonly letter: string;
      readonly width?: number;
      readonly decimals?: number;
    }
);

export interface DataGroup {
  readonly items: readonly ListItem<Expression>[];
  readonly values: readonly { readonly count: number; readonly value: Expression }[];
}

export interface Heading {
  readonly kind: 'program' | 'subroutine' | 'function' | 'block data' | 'entry';
  readonly name?: Name;
  readonly type?: TypeName;
  /** An alternate return has no name. */
  readonly dummies: readonly (Name | undefined)[];
}

export type Declaration =
  | Heading
  /** DIMENSION, or a type statement. */
  | {
      readonly kind: 'declare';
      readonly declarators: readonly Declarator[];
      readonly data: readonly DataGroup[];
    }
  | {
      readonly kind: 'common';
      readonly blocks: readonly CommonList[];
    }
  | { readonly kind: 'equivalence'; readonly groups: readonly (readonly Expression[])[] }
  | { readonly kind: 'external'; readonly names: readonly Name[] }
  | {
      readonly kind: 'implicit';
      readonly rules: readonly { readonly type: TypeName; readonly letters: string }[];
    }
  | { readonly kind: 'data'; readonly data: readonly DataGroup[] }
  | { readonly kind: 'format'; readonly text: string; readonly items: readonly FormatItem[] }
  | { readonly kind: 'include'; readonly file: string }
  /** It has an error, so the names in it may be other than they seem. */
  | { readonly kind: 'faulty'; readonly names: readonly string[]; readonly code: string };

export type StatementBody = Action<Expression> | Declaration;

export interface Statement<Body = StatementBody> {
  readonly label?: Label;
  readonly range: Range;
  readonly body: Body;
  /** Absent in a statement that the compiler has supplied. */
  readonly words?: readonly Word[];
}

/** A main program, a subprogram or BLOCK DATA. A main program need not have a heading. */
export interface ProgramUnit {
  readonly heading: Statement<Heading>;
  readonly statements: readonly Statement[];
}
