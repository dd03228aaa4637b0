// A program unit after checking: each name is resolved, each expression has a type, and each conversion is explicit.
import type { Range } from '../diagnostics';
import type { Intrinsic } from '../library/intrinsics';
import type { LibrarySubroutine } from '../library/subroutines';
import type { Action, BinaryOperator, Heading, Label, Statement } from '../syntax/tree';
import type { Area, FortranSymbol, SymbolTable } from './symbols';
import type { FortranType } from './types';

/** A statement function. */
export interface Formula {
  readonly parameters: readonly FortranSymbol[];
  readonly value: Typed;
  /** Its operations, with those of the statement functions that it uses. */
  readonly size: number;
}

export type Typed = { readonly type: FortranType; readonly range: Range } & (
  | { readonly kind: 'constant'; readonly words: readonly number[] }
  /** An array without subscripts stands for all of it. */
  | { readonly kind: 'variable'; readonly symbol: FortranSymbol; readonly subscripts: readonly Typed[] }
  /** `copy` is a value in parentheses, which is no longer a variable. */
  | { readonly kind: 'convert' | 'negate' | 'not' | 'copy'; readonly operand: Typed }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Typed;
      readonly right: Typed;
    }
  | { readonly kind: 'intrinsic'; readonly intrinsic: Intrinsic; readonly arguments: readonly Typed[] }
  | { readonly kind: 'formula'; readonly formula: Formula; readonly arguments: readonly Typed[] }
  | {
      readonly kind: 'call';
      readonly symbol: FortranSymbol;
      readonly arguments: readonly Typed[];
      readonly library?: LibrarySubroutine;
    }
  // These three are no values, and stand only in the lists of calls and of input and output.
  | { readonly kind: 'text'; readonly text: string }
  /** `routine` is the name that the linker knows it by, unless it is a dummy argument. */
  | { readonly kind: 'procedure'; readonly symbol: FortranSymbol; readonly routine: string }
  | { readonly kind: 'label'; readonly label: Label }
);

export type TypedOf<Kind extends Typed['kind']> = Extract<Typed, { kind: Kind }>;

/** The heading of a unit, or an ENTRY. */
export interface Entry {
  readonly kind: 'entry';
  /** Absent in a main program without a name. */
  readonly symbol?: FortranSymbol;
  /** An alternate return has no symbol. */
  readonly dummies: readonly (FortranSymbol | undefined)[];
}

export type CheckedStatement = Statement<Action<Typed> | Entry>;

export interface CheckedUnit {
  readonly kind: Heading['kind'];
  readonly name?: string;
  /** From its heading to its END. */
  readonly range: Range;
  /** The first is the heading. */
  readonly statements: readonly CheckedStatement[];
  readonly symbols: ReadonlyMap<string, FortranSymbol>;
  readonly types: Pick<SymbolTable, 'plain' | 'implicit' | 'implicitTypeOf'>;
  readonly areas: readonly Area[];
  readonly formats: ReadonlyMap<number, string>;
  /** The statement numbers in ASSIGN statements. */
  readonly assigned: readonly number[];
  /** The DO statements whose ranges assign to their variables. */
  readonly irregularLoops: ReadonlySet<Action<Typed>>;
  /** Each call of an external routine, and each routine that is passed as an argument. */
  readonly references: readonly (TypedOf<'call'> | TypedOf<'procedure'>)[];
}

export const isWholeArray = (value: Typed): boolean =>
  value.kind === 'variable' && value.subscripts.length < value.symbol.dimensions.length;

export const converted = (operand: Typed, type: FortranType): Typed =>
  operand.type === type ? operand : { kind: 'convert', operand, type, range: operand.range };
