// The names of one program unit. A name takes its role from its declarations, or else from its first use.
import { Fault, placeText, type Range, type Reporter } from '../diagnostics';
import type { FortranOptions } from '../options';
import type { Name } from '../syntax/tree';
import type { Formula } from './checked';
import { type FortranType, type PlainTypes, plainTypes } from './types';

export type Role = 'variable' | 'function' | 'subroutine' | 'statement function';

/** Words that variables share: a common block, or a variable with all that is equivalent to it. */
export interface Area {
  /** Blank common has an empty name. */
  readonly common?: string;
  readonly members: FortranSymbol[];
  length: number;
  /** What DATA puts in it, by offset. */
  readonly initial: Map<number, { readonly word: number; readonly isText: boolean }>;
}

export interface FortranSymbol {
  readonly name: string;
  /** Where it first appears. */
  readonly range: Range;
  type: FortranType;
  /** Where a statement gave it that type. */
  typedAt?: Range;
  role?: Role;
  isExternal?: boolean;
  isDummy?: boolean;
  /** It names this unit or one of its entries. In a function, it is also the variable for the result. */
  isEntry?: boolean;
  /** The upper bounds. Those of an adjustable array are variables. */
  dimensions: readonly (number | FortranSymbol)[];
  /** Where a variable lies, unless it is a dummy argument. */
  area?: Area;
  offset: number;
  /** A COMMON statement lists it. */
  isInCommon?: boolean;
  formula?: Formula;
}

export const elementCount = ({ dimensions }: FortranSymbol): number =>
  dimensions.reduce<number>((count, bound) => count * (typeof bound === 'number' ? bound : 1), 1);

export const wordCount = (symbol: FortranSymbol): number => elementCount(symbol) * symbol.type.length;

export class SymbolTable {
  readonly symbols = new Map<string, FortranSymbol>();
  readonly plain: PlainTypes;
  /** The types that IMPLICIT gives to first letters. */
  readonly implicit = new Map<string, FortranType>();
  /** The names in statements that have errors. What is wrong with their uses is not reported. */
  readonly doubtful = new Set<string>();
  /** The dummy arguments of the statement function that is being read, which hide other names. */
  parameters: ReadonlyMap<string, FortranSymbol> = new Map();

  /** `routines` has the name of each routine in the user's program. */
  constructor(
    readonly options: FortranOptions,
    readonly reporter: Reporter,
    readonly routines: ReadonlySet<string>,
  ) {
    this.plain = plainTypes(options);
  }

  /** The type that its first letter gives a name. */
  implicitTypeOf(name: string): FortranType {
    const letter = name.charAt(0);
    return (
      this.implicit.get(letter) ?? (letter >= 'I' && letter <= 'N' ? this.plain.INTEGER : this.plain.REAL)
    );
  }

  /** A symbol with the type that its name has, which is not entered in the table. */
  fresh({ text, range }: Name): FortranSymbol {
    const type = this.symbols.get(text)?.type ?? this.implicitTypeOf(text);
    return { name: text, range, type, dimensions: [], offset: 0 };
  }

  named(name: Name): FortranSymbol {
    const known = this.parameters.get(name.text) ?? this.symbols.get(name.text);
    if (known) return known;
    const symbol = this.fresh(name);
    this.symbols.set(name.text, symbol);
    return symbol;
  }

  inRole(name: Name, role: Role): FortranSymbol {
    const symbol = this.named(name);
    if (role === 'variable' && symbol.isExternal)
      throw this.fault(name, `${name.text} is EXTERNAL, so it cannot be a variable.`);
    symbol.role ??= role;
    if (symbol.role === role) return symbol;
    const place = placeText(symbol.range, name.range);
    throw this.fault(name, `${name.text} is a ${symbol.role} (${place}), so it cannot be a ${role} too.`);
  }

  fault({ text, range }: Name, message: string): Fault {
    return new Fault(range, this.doubtful.has(text) ? '' : message);
  }
}
