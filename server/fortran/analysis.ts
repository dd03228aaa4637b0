// One program as the FORTRAN compiler sees it, for the editor.
import type { Diagnostic, SourceFile } from '../../core/assembler/program';
import { withoutRepeats } from '../../core/assembler/reporter';
import type { FortranDiagnostic } from '../../core/fortran/diagnostics';
import type { WrittenFile } from '../../core/fortran/syntax/parser';
import type { FindSource } from '../../host/build-plan';
import type { LanguageName } from '../../host/languages';
import type { ServerContext } from '../language';
import { ProgramSources, tryToFind } from '../program-sources';
import { type CheckedProgram, type CheckedSource, checkSources, type Unit } from './checked-sources';
import { type Occurrence, occurrencesIn } from './occurrences';
import { warningsOf } from './warnings';
import { withMissingRoutines } from './warnings/missing-routines';

export class Analysis extends ProgramSources {
  readonly program: CheckedProgram;
  readonly units: readonly Unit[];
  /** What only a whole build finds. Absent until one has been done. */
  private linkDiagnostics?: readonly FortranDiagnostic[];
  private warnings?: readonly FortranDiagnostic[];
  private definitions?: Map<string, Occurrence>;

  constructor(root: SourceFile, find: FindSource, language: LanguageName) {
    super(root, find, language);
    this.program = checkSources(this.plan);
    this.units = this.program.sources.flatMap(({ units }) => units);
  }

  get diagnostics(): FortranDiagnostic[] {
    this.warnings ??= warningsOf(this.program, this.routines);
    return this.underProject([
      ...this.program.diagnostics,
      ...this.warnings,
      ...(this.linkDiagnostics ?? []),
    ]);
  }

  get awaitsBuild(): boolean {
    return !this.linkDiagnostics && this.diagnostics.every(({ severity }) => severity !== 'error');
  }

  /** `read` has the files that the build looked for. */
  takeBuild(diagnostics: readonly Diagnostic[], read: readonly string[]): void {
    const isProgram =
      this.plan.listed !== undefined || this.units.some(({ checked }) => checked.kind === 'program');
    this.linkDiagnostics = withMissingRoutines(diagnostics, this.units, isProgram);
    for (const file of read) if (!this.read.has(file)) tryToFind((each) => this.track(each), file);
  }

  holds(file: string): boolean {
    return this.sourceWith(file) !== undefined;
  }

  sourceWith(file: string): CheckedSource | undefined {
    return this.program.sources.find(({ source, files }) => source.path === file || files.has(file));
  }

  fileAt(file: string): WrittenFile | undefined {
    return this.sourceWith(file)?.files.get(file);
  }

  /** A file that several units include has one at each place for each of them. */
  occurrencesWhere(isWanted: (occurrence: Occurrence) => boolean): Occurrence[] {
    return this.units.flatMap((unit) => occurrencesIn(unit).filter(isWanted));
  }

  /** The name in the heading or ENTRY of each routine that is written in FORTRAN. A module's wins over a library's. */
  get routines(): ReadonlyMap<string, Occurrence> {
    const isDefinition = ({ entity, access }: Occurrence) => access === 'define' && entity.kind === 'routine';
    return (this.definitions ??= new Map(
      this.occurrencesWhere(isDefinition)
        .map((each) => [each.entity.name, each] as const)
        .reverse(),
    ));
  }
}

/** Those that the user's settings let through. A file that several units include has each of its problems once. */
export function diagnosticsOf(
  analyses: readonly Analysis[],
  { settings }: ServerContext,
): FortranDiagnostic[] {
  const all = analyses.flatMap(({ diagnostics }) => diagnostics);
  return withoutRepeats(all.filter(({ code }) => settings.shows(code)));
}
