// Warnings of what is legal but probably not meant. Only the editor gives them.
import { type FortranDiagnostic, Reporter } from '../../../core/fortran/diagnostics';
import { type CheckedProgram, firstErrorIn, type Unit } from '../checked-sources';
import type { Occurrence } from '../occurrences';
import { warnOfFormatLists } from './format-lists';
import { warnOfUnreachable } from './reachability';
import { warnOfChangedConstants, warnOfCommentedStatements, warnOfSlips } from './slips';
import { warnOfVariables } from './variables';

const known = new WeakMap<Unit, readonly FortranDiagnostic[]>();

function warningsIn(unit: Unit): readonly FortranDiagnostic[] {
  const reporter = new Reporter(false);
  warnOfVariables(unit, warnOfSlips(unit, reporter), reporter);
  warnOfUnreachable(unit.checked, reporter);
  warnOfFormatLists(unit, reporter);
  known.set(unit, reporter.diagnostics);
  return reporter.diagnostics;
}

/** `routines` has the definition of each. */
export function warningsOf(
  { sources }: CheckedProgram,
  routines: ReadonlyMap<string, Occurrence>,
): FortranDiagnostic[] {
  const reporter = new Reporter(false);
  const ofUnits = sources.flatMap((source) => {
    for (const file of source.files.values()) warnOfCommentedStatements(file, reporter);
    for (const { checked } of source.units) warnOfChangedConstants(checked, routines, reporter);
    // A statement that has an error may do anything, so its unit is left alone.
    return source.units.flatMap((unit) =>
      firstErrorIn(unit, source) ? [] : (known.get(unit) ?? warningsIn(unit)),
    );
  });
  return [...ofUnits, ...reporter.diagnostics];
}
