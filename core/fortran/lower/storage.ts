// The labels and cells of a routine's variables, and the data that the compiler adds to them. Every label is local to
// the routine. A variable's is its name after a dot, and the compiler's own begin with "._", as no FORTRAN name can.
import { registerNumber } from '../../assembler/syntax';
import { type FortranSymbol, wordCount } from '../check/symbols';
import type { Cell, Place, Value, ValueOf } from '../ir/ir';
import { load } from '../ir/values';
import { type Representation, WORDS } from '../numbers';

export const variableLabel = (name: string): string => `.${name}`;
export const statementLabel = (number: number): string => `._${number}`;
/** The assembler keeps R0 to R15 for itself. */
export const routineLabel = (name: string): string =>
  registerNumber(name) === undefined ? name : `${name}$`;
export const blockLabel = (common: string): string => (common === '' ? 'BLANK$' : common);

export type Datum =
  | { readonly kind: 'cell'; readonly length: number }
  | { readonly kind: 'constant'; readonly words: readonly number[]; readonly type: Representation }
  /** A zero word follows it. */
  | { readonly kind: 'text'; readonly text: string }
  /** A format's text, which ends itself. */
  | { readonly kind: 'format'; readonly text: string }
  /** An address that is known only as the program runs is absent. */
  | { readonly kind: 'arguments'; readonly addresses: readonly (Place | undefined)[] };

export class Storage {
  /** By label. Only what the code refers to is written out. */
  readonly data = new Map<string, Datum>();
  readonly cells = new Map<FortranSymbol, Cell>();
  /** The words that hold the addresses of dummy arguments. */
  readonly pointers = new Map<FortranSymbol, ValueOf<'load'>>();
  /** By dimension, the words in which an adjustable array keeps the bounds that it had on entry. */
  readonly bounds = new Map<FortranSymbol, readonly Value[]>();
  private readonly counts = new Map<string, number>();
  private readonly shared = new Map<string, string>();

  add(prefix: string, datum: Datum): string {
    const count = (this.counts.get(prefix) ?? 0) + 1;
    this.counts.set(prefix, count);
    this.data.set(`._${prefix}${count}`, datum);
    return `._${prefix}${count}`;
  }

  /** Data with one prefix and one content is made once. */
  once(prefix: string, datum: Datum): Place {
    const key = prefix + JSON.stringify(datum);
    const label = this.shared.get(key) ?? this.add(prefix, datum);
    this.shared.set(key, label);
    return { label, offset: 0 };
  }

  /** A variable of the compiler's own. */
  scalar(prefix: string, type: Representation, isPrivate = true): ValueOf<'load'> {
    return scalarAt(this.add(prefix, { kind: 'cell', length: WORDS[type] }), type, isPrivate);
  }

  pointerTo(dummy: FortranSymbol): ValueOf<'load'> {
    const label = variableLabel(dummy.name);
    const pointer = this.pointers.get(dummy) ?? scalarAt(label, 'word', true);
    this.pointers.set(dummy, pointer);
    this.data.set(label, { kind: 'cell', length: 1 });
    return pointer;
  }

  placeOf(symbol: FortranSymbol): Place {
    const cell = this.cells.get(symbol) ?? cellOf(symbol);
    this.cells.set(symbol, cell);
    return { cell, label: symbol.isDummy ? undefined : variableLabel(symbol.name), offset: 0 };
  }
}

function scalarAt(label: string, element: Representation, isPrivate: boolean): ValueOf<'load'> {
  const cell = {
    name: label,
    kind: 'local',
    element,
    isScalar: true,
    area: {},
    offset: 0,
    length: WORDS[element],
    isPrivate,
  } as const;
  return load(element, { cell, label, offset: 0 });
}

function cellOf(symbol: FortranSymbol): Cell {
  const { name, area, offset, dimensions, type, isDummy } = symbol;
  const kind = isDummy ? 'dummy' : area?.common === undefined ? 'local' : 'common';
  const isScalar = dimensions.length === 0;
  // Old programs declare A(1) at the start of a block to reach all of it.
  const length = dimensions.at(-1) === 1 ? Infinity : wordCount(symbol);
  const isPrivate = kind === 'local' && isScalar && area?.members.length === 1;
  return {
    name,
    kind,
    element: type.representation,
    isScalar,
    area: area ?? symbol,
    offset,
    length,
    isPrivate,
  };
}
