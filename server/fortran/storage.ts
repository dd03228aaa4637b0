// Which variables lie on the same words, through EQUIVALENCE or through a common block.
import { type FortranSymbol, wordCount } from '../../core/fortran/check/symbols';
import type { Unit } from './checked-sources';

export function sharersOf(
  symbol: FortranSymbol,
  units: readonly Unit[],
): { symbol: FortranSymbol; unit: Unit }[] {
  const { area, offset } = symbol;
  const overlaps = (other: FortranSymbol) =>
    other !== symbol && other.offset < offset + wordCount(symbol) && offset < other.offset + wordCount(other);
  return units.flatMap((unit) =>
    unit.checked.areas
      .filter((each) => each === area || (each.common !== undefined && each.common === area?.common))
      .flatMap(({ members }) => members.filter(overlaps))
      .map((other) => ({ symbol: other, unit })),
  );
}
