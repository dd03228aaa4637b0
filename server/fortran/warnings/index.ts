// Warnings of what is legal but probably not meant. Only the editor gives them.
import { type FortranDiagnostic, Reporter } from '../../../core/fortran/diagnostics';
import { type CheckedProgram, type CheckedSource, firstErrorIn } from '../checked-sources';
import type { Occurrence } from '../occurrences';
import { warnOfFormatLists } from './format-lists';
import { warnOfUnreachable } from './reachability';
import { warnOfChangedConstants, warnOfCommentedStatements, warnOfSlips } from './slips';
import { warnOfVariables } from './variables';

const known = new WeakMap<CheckedSource, readonly FortranDiagnostic[]>();

function warningsIn(source: CheckedSource): readonly FortranDiagnostic[] {
  const reporter = new Reporter(false);
  for (const file of source.files.values()) warnOfCommentedStatements(file, reporter);
  // A statement that has an error may do anything, so its unit is left alone.
  for (const unit of source.units.filter((each) => !firstErrorIn(each, source))) {
    const explained = warnOfSlips(unit, reporter);
    warnOfVariables(unit, explained, reporter);
    warnOfUnreachable(unit.checked, reporter);
    warnOfFormatLists(unit, reporter);
  }
  known.set(source, reporter.diagnostics);
  return reporter.diagnostics;
}

/** `routines` has the definition of each. */
export function warningsOf(
  { sources }: CheckedProgram,
  routines: ReadonlyMap<string, Occurrence>,
): FortranDiagnostic[] {
  const reporter = new Reporter(false);
  for (const { checked } of sources.flatMap(({ units }) => units))
    warnOfChangedConstants(checked, routines, reporter);
  return [...sources.flatMap((source) => known.get(source) ?? warningsIn(source)), ...reporter.diagnostics];
}
