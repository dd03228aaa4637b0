// From the types of the debug information back to the compiler's.
import type { ValueType } from '../../../core/debug-info/variables';
import { BYTE, type FortranType, plainTypes } from '../../../core/fortran/check/types';
import { DEFAULT_OPTIONS } from '../../../core/fortran/options';
import { valueTypeOf } from '../../../core/fortran/output/variables';

const TYPES = [
  BYTE,
  ...([2, 4] as const).flatMap((integer) => Object.values(plainTypes({ ...DEFAULT_OPTIONS, integer }))),
];

/** FORTRAN IV has no type for the text that hand-written directives may describe. */
export const fortranTypeOf = ({ encoding, length }: ValueType): FortranType | undefined =>
  TYPES.find((type) => type.length === length && valueTypeOf(type).encoding === encoding);
