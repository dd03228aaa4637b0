// The compiler's first two stages over the FORTRAN of one program. A source is parsed again only when it or a file that
// it includes has changed, and checked again only when it, the options or the names of the program's routines have.
// Even then, a unit without problems that has neither changed nor moved is kept.
import type { SourceFile } from '../../core/assembler/program';
import type { CheckedUnit } from '../../core/fortran/check/checked';
import { checkProgram } from '../../core/fortran/check/program';
import { unitChecker } from '../../core/fortran/check/unit';
import { routinesOf } from '../../core/fortran/compiler';
import { type FortranDiagnostic, Reporter } from '../../core/fortran/diagnostics';
import { DEFAULT_OPTIONS, type FortranOptions } from '../../core/fortran/options';
import { parse, type ParsedSource } from '../../core/fortran/syntax/parser';
import type { ProgramUnit, Statement } from '../../core/fortran/syntax/tree';
import { routinesOfferedBy } from '../../core/fortran/translation';
import type { SourcePlan } from '../../host/build-plan';
import { isNamedAsTests } from '../../host/languages';

export interface Unit {
  readonly syntax: ProgramUnit;
  readonly checked: CheckedUnit;
  /** The names of all the routines in its program. */
  readonly routines: ReadonlySet<string>;
  /** Its source is a file of tests. */
  readonly isInTests: boolean;
}

export interface CheckedSource {
  readonly source: SourceFile;
  readonly files: ParsedSource['files'];
  readonly units: readonly Unit[];
  readonly diagnostics: readonly FortranDiagnostic[];
}

export interface CheckedProgram {
  /** The modules, and then the libraries. */
  readonly sources: readonly CheckedSource[];
  /** In every language. */
  readonly routines: ReadonlySet<string>;
  readonly diagnostics: readonly FortranDiagnostic[];
}

type Include = SourcePlan['build']['include'];

interface Parsing extends ParsedSource {
  readonly source: SourceFile;
  readonly isStrict: boolean;
  readonly includes: readonly { name: string; from: string; found: ReturnType<Include> }[];
  readonly routines: readonly string[];
  readonly diagnostics: readonly FortranDiagnostic[];
  /** The last check of it, and all else on which that depended. */
  last?: { readonly settings: string; readonly checked: CheckedSource };
}

const parsings = new WeakMap<SourceFile, Parsing>();

/** For a text that has yet to be parsed, the last version of it that was. */
const predecessors = new WeakMap<SourceFile, Parsing | undefined>();
const cleanUnits = new WeakMap<ProgramUnit, { readonly settings: string; readonly unit: Unit }>();

export function noteNewVersion(source: SourceFile, earlier: SourceFile | undefined): void {
  if (earlier && earlier !== source)
    predecessors.set(source, parsings.get(earlier) ?? predecessors.get(earlier));
}

function parsed(source: SourceFile, include: Include, isStrict: boolean): Parsing {
  const earlier = parsings.get(source);
  const isUnchanged = earlier?.includes.every(({ name, from, found }) => include(name, from) === found);
  if (earlier?.isStrict === isStrict && isUnchanged) return earlier;
  const reporter = new Reporter(isStrict);
  const includes: Parsing['includes'][number][] = [];
  const noting: Include = (name, from) => {
    const found = include(name, from);
    includes.push({ name, from, found });
    return found;
  };
  const previous = earlier ?? predecessors.get(source);
  predecessors.delete(source);
  const tree = parse(source, noting, reporter, previous?.isStrict === isStrict ? previous : undefined);
  const { diagnostics } = reporter;
  const parsing = { ...tree, source, isStrict, includes, routines: routinesOf(tree), diagnostics };
  parsings.set(source, parsing);
  return parsing;
}

function check(
  parsing: Parsing,
  options: FortranOptions,
  routines: ReadonlySet<string>,
  settings: string,
): CheckedSource {
  const reporter = new Reporter(options.strict);
  const checkUnit = unitChecker(options, routines, reporter);
  const isInTests = isNamedAsTests(parsing.source.path);
  const units = parsing.units.flatMap((syntax) => {
    const known = cleanUnits.get(syntax);
    if (known?.settings === settings) return known.unit;
    if (reporter.isFull) return [];
    const faultCount = reporter.count;
    const unit = { syntax, checked: checkUnit(syntax), routines, isInTests };
    if (reporter.count === faultCount) cleanUnits.set(syntax, { settings, unit });
    return unit;
  });
  const { source, files } = parsing;
  return { source, files, units, diagnostics: [...parsing.diagnostics, ...reporter.diagnostics] };
}

export function checkSources({ build, isFortran, options: given }: SourcePlan): CheckedProgram {
  const options = { ...DEFAULT_OPTIONS, ...given };
  const all = [...build.modules, ...(build.libraries ?? [])];
  const own = all.filter(isFortran).map((source) => parsed(source, build.include, options.strict));
  const others = own.length > 0 ? all.filter((source) => !isFortran(source)) : [];
  const routines = new Set([
    ...others.flatMap((source) => routinesOfferedBy(source)),
    ...own.flatMap((parsing) => parsing.routines),
  ]);
  const settings = JSON.stringify([options, ...routines]);
  const sources = own.map((parsing) => {
    if (parsing.last?.settings !== settings)
      parsing.last = { settings, checked: check(parsing, options, routines, settings) };
    return parsing.last.checked;
  });
  const reporter = new Reporter(options.strict);
  const units = sources.map((source) => source.units.map(({ checked }) => checked));
  const moduleCount = build.modules.filter(isFortran).length;
  checkProgram(units.slice(0, moduleCount), units.slice(moduleCount), reporter);
  return { sources, routines, diagnostics: [...sources, reporter].flatMap(({ diagnostics }) => diagnostics) };
}

/** Its heading, unless it is a main program that has none, and its other statements. */
export function statementsOf({ syntax: { heading, statements } }: Unit): readonly Statement[] {
  // A heading that has an error is followed by a statement with the same words.
  return heading.words && heading.words !== statements[0]?.words ? [heading, ...statements] : statements;
}

/** That of its END. Any other file of the unit is included, and so may be part of other units too. */
export const homeOf = ({ syntax }: Unit): string => (syntax.statements.at(-1) ?? syntax.heading).range.file;

/** The first and last lines that it has in its home. */
export function extentOf(unit: Unit): { first: number; last: number } {
  const [home, statements] = [homeOf(unit), statementsOf(unit)];
  return {
    first: statements.find(({ range }) => range.file === home)?.range.line ?? 0,
    last: statements.at(-1)?.range.lastLine ?? 0,
  };
}

export function firstErrorIn(unit: Unit, { diagnostics }: CheckedSource): FortranDiagnostic | undefined {
  const [home, { first, last }] = [homeOf(unit), extentOf(unit)];
  const included = new Set(
    unit.syntax.statements.filter(({ range }) => range.file !== home).map(({ range }) => range.file),
  );
  return diagnostics.find(
    ({ severity, file, line }) =>
      severity === 'error' && (file === home ? line >= first && line <= last : included.has(file)),
  );
}
