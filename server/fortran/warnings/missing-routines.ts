// The linker's complaints of routines that the program lacks, with what would mend them.
import type { Diagnostic } from '../../../core/assembler/program';
import { placeKey } from '../../../core/assembler/names/same-name';
import { isUnknownName } from '../../../core/assembler/reporter';
import { nearest } from '../../../core/assembler/spelling';
import { type FortranDiagnostic, replacing } from '../../../core/fortran/diagnostics';
import { INTRINSICS } from '../../../core/fortran/library/intrinsics';
import type { Unit } from '../checked-sources';
import { LIBRARY_SUBROUTINE_NAMED } from '../library';
import { occurrencesIn } from '../occurrences';

/** Subprograms that are not yet part of a program may call what they like. */
export function withMissingRoutines(
  diagnostics: readonly Diagnostic[],
  units: readonly Unit[],
  isProgram: boolean,
): FortranDiagnostic[] {
  const uses = units.flatMap(occurrencesIn).filter(({ entity }) => entity.kind === 'routine');
  const byPlace = new Map(uses.map((use) => [placeKey(use.range), use]));
  return diagnostics.flatMap((diagnostic) => {
    const use = isUnknownName(diagnostic) ? byPlace.get(placeKey(diagnostic)) : undefined;
    if (!use) return diagnostic;
    const library = use.entity.symbol?.role === 'subroutine' ? LIBRARY_SUBROUTINE_NAMED : INTRINSICS;
    const guesses = nearest(use.entity.name, new Set([...use.unit.routines, ...library.keys()]));
    return isProgram ? { ...diagnostic, remedies: guesses.map((guess) => replacing(use.range, guess)) } : [];
  });
}
