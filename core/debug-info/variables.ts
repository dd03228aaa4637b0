// The variables of a compiled language: their types, and how to find their words.

export const ENCODINGS = ['integer', 'real', 'complex', 'logical', 'text'] as const;

export interface ValueType {
  readonly encoding: (typeof ENCODINGS)[number];
  /** In words, with any padding. */
  readonly length: number;
}

/** A register, a word of memory, or the word whose address is in one of those. */
export interface Place {
  readonly kind: 'register' | 'memory';
  readonly at: number;
  readonly isIndirect: boolean;
}

/** A bound of an adjustable array is another variable. */
export type Bound = number | TypedVariable;

export interface TypedVariable {
  readonly name: string;
  /** For an array, that of an element. */
  readonly type: ValueType;
  readonly place: Place;
  /** Empty for a scalar. The first subscript varies fastest. */
  readonly dimensions: readonly { readonly lower: Bound; readonly upper: Bound }[];
  /** The common block that it lies in. */
  readonly common?: string;
}

export type Storage = Readonly<Record<Place['kind'], ArrayLike<number>>>;

/** The first word of a variable, or of the element that lies `index` elements into it. */
export function locate(
  { place, type }: TypedVariable,
  storage: Storage,
  index = 0,
): Omit<Place, 'isIndirect'> {
  const first = place.isIndirect ? (storage[place.kind][place.at] ?? 0) : place.at;
  return { kind: place.isIndirect ? 'memory' : place.kind, at: (first + index * type.length) & 0xffff };
}

export function wordsOf(variable: TypedVariable, storage: Storage, index = 0): number[] {
  const { kind, at } = locate(variable, storage, index);
  return Array.from({ length: variable.type.length }, (_, offset) => storage[kind][at + offset] ?? 0);
}

/** The signed value of one word, or of two with the high one first. */
export const integerOf = ([high = 0, low]: readonly number[]): number =>
  low === undefined ? (high << 16) >> 16 : (high << 16) | low;

/** The bounds as they are now. */
export function rangesOf(
  { dimensions }: TypedVariable,
  storage: Storage,
): { lower: number; count: number }[] {
  const valueOf = (bound: Bound) => (typeof bound === 'number' ? bound : integerOf(wordsOf(bound, storage)));
  return dimensions.map(({ lower, upper }) => ({
    lower: valueOf(lower),
    count: Math.max(valueOf(upper) - valueOf(lower) + 1, 0),
  }));
}
