// FORTRAN's types, and the storage that each takes.
import { Fault } from '../diagnostics';
import { type Representation, WORDS } from '../numbers';
import type { FortranOptions } from '../options';
import type { BaseType, TypeName } from '../syntax/tree';

export interface FortranType {
  readonly name: string;
  readonly base: BaseType;
  readonly representation: Representation;
  /** The words from one element of an array to the next. */
  readonly length: number;
}

const type = (
  name: string,
  base: BaseType,
  representation: Representation,
  length = WORDS[representation],
): FortranType => ({
  name,
  base,
  representation,
  length,
});

export const SHORT = type('INTEGER*2', 'INTEGER', 'word');
export const LONG = type('INTEGER*4', 'INTEGER', 'long');
export const REAL = type('REAL', 'REAL', 'real');
export const COMPLEX = type('COMPLEX', 'COMPLEX', 'complex');
/** It takes a whole word, since the machine has no address for a byte. A character lies in the low half. */
export const BYTE = type('LOGICAL*1', 'LOGICAL', 'word');
const SHORT_LOGICAL = type('LOGICAL*2', 'LOGICAL', 'word');
const LONG_LOGICAL = type('LOGICAL*4', 'LOGICAL', 'long');
const DOUBLE = type('DOUBLE PRECISION', 'DOUBLE PRECISION', 'double');
/** The standard gives a double the storage of two reals. */
const PADDED_DOUBLE = { ...DOUBLE, length: 4 };

/** What each keyword means without a length. */
export type PlainTypes = Readonly<Record<BaseType, FortranType>>;

export function plainTypes({ integer }: FortranOptions): PlainTypes {
  return integer === 2
    ? { INTEGER: SHORT, LOGICAL: SHORT_LOGICAL, REAL, 'DOUBLE PRECISION': DOUBLE, COMPLEX }
    : { INTEGER: LONG, LOGICAL: LONG_LOGICAL, REAL, 'DOUBLE PRECISION': PADDED_DOUBLE, COMPLEX };
}

export function typeNamed({ base, bytes, range }: TypeName, plain: PlainTypes): FortranType {
  if (bytes === undefined) return plain[base];
  const double = plain['DOUBLE PRECISION'];
  const byLength: Partial<Record<number, FortranType>> = {
    INTEGER: { 2: SHORT, 4: LONG },
    LOGICAL: { 1: BYTE, 2: SHORT_LOGICAL, 4: LONG_LOGICAL },
    REAL: { 4: REAL, 6: double, 8: double },
    'DOUBLE PRECISION': { 6: double, 8: double },
    COMPLEX: { 8: COMPLEX },
  }[base];
  const found = byLength[bytes];
  if (found) return found;
  const known = Object.keys(byLength).map((each) => `${base}*${each}`);
  throw new Fault(range, `There is no ${base}*${bytes} here, but only ${known.join(', ')}.`);
}

const RANKS: readonly Representation[] = ['word', 'long', 'real', 'double', 'complex'];

/** The type in which arithmetic on the two is done. A logical counts as an integer. */
export function widerOf(one: FortranType, other: FortranType): FortranType {
  const wider = RANKS.indexOf(one.representation) >= RANKS.indexOf(other.representation) ? one : other;
  if (wider.base !== 'LOGICAL') return wider;
  return wider.representation === 'word' ? SHORT : LONG;
}
