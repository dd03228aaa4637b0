// The variables of a compiled language: their types, and how to find their words.

/** A byte takes a whole word, and holds a character, a small number or a truth value. */
export const ENCODINGS = ['integer', 'real', 'complex', 'logical', 'text', 'byte'] as const;

export interface ValueType {
  readonly encoding: (typeof ENCODINGS)[number];
  /** In words, with any padding. */
  readonly length: number;
}

/** A register, or a word of memory. */
export interface Location {
  readonly kind: 'register' | 'memory';
  readonly at: number;
}

/** A location, or the word whose address is there. */
export interface Place extends Location {
  readonly isIndirect: boolean;
}

/** A number, or the integer variable that holds it. */
export type Quantity = number | TypedVariable;

export interface Dimension {
  readonly lower: Quantity;
  /** Absent in the last dimension of an argument that is as long as whatever is passed. */
  readonly upper?: Quantity;
}

export interface TypedVariable {
  readonly name: string;
  /** For an array, that of an element. */
  readonly type: ValueType;
  readonly place: Place;
  /** Empty for a scalar. The first subscript varies fastest. */
  readonly dimensions: readonly Dimension[];
  /** The common block that it lies in. */
  readonly common?: string;
  /** Where optimised code has its value, from each of these addresses on. Without a place, it has it nowhere. */
  readonly moves?: readonly { readonly address: number; readonly place?: Place }[];
}

export type Storage = Readonly<Record<Location['kind'], ArrayLike<number>>>;

/** The first word of a variable, or of the element that lies `index` elements into it. */
export function locate({ place, type }: TypedVariable, storage: Storage, index = 0): Location {
  const first = place.isIndirect ? (storage[place.kind][place.at] ?? 0) : place.at;
  return { kind: place.isIndirect ? 'memory' : place.kind, at: (first + index * type.length) & 0xffff };
}

export const wordsAt = ({ kind, at }: Location, length: number, storage: Storage): number[] =>
  Array.from({ length }, (_, offset) => storage[kind][at + offset] ?? 0);

/** The signed value of one word, or of two with the high one first. */
export const integerOf = ([high = 0, low]: readonly number[]): number =>
  low === undefined ? (high << 16) >> 16 : (high << 16) | low;

export const quantityOf = (quantity: Quantity, storage: Storage): number =>
  typeof quantity === 'number'
    ? quantity
    : integerOf(wordsAt(locate(quantity, storage), quantity.type.length, storage));

/** Where the value is while the instruction at an address of the variable's routine is the next to run. */
export function placeAt({ place, moves = [] }: TypedVariable, address: number): Place | undefined {
  return (moves.findLast((move) => move.address <= address) ?? { place }).place;
}

/** The subscripts of one dimension, as they are now. */
export interface SubscriptRange {
  readonly lower: number;
  readonly count: number;
}

export const elementCountOf = (ranges: readonly SubscriptRange[]): number =>
  ranges.reduce((product, { count }) => product * count, 1);

/** `A(2,3)`, or a scalar's name. */
export function elementName(name: string, ranges: readonly SubscriptRange[], index: number): string {
  let rest = index;
  const subscripts = ranges.map(({ lower, count }) => {
    const subscript = lower + (rest % count);
    rest = Math.floor(rest / count);
    return subscript;
  });
  return ranges.length === 0 ? name : `${name}(${subscripts.join(',')})`;
}
