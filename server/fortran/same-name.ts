// Every place where one thing is named. An included file, or a module of several programs, joins what it names in each
// of them. A routine or a common block may also be named in assembly, and from there in further programs.
import { placeKey } from '../../core/assembler/names/same-name';
import { isObjectFile, type ProgramSymbol } from '../../core/assembler/program';
import { routineLabel } from '../../core/fortran/lower/storage';
import type { Analysis as AssemblyAnalysis } from '../assembly/analysis';
import { type NameAt, type Use, usesOf } from '../assembly/names';
import { Workspace as AssemblyWorkspace } from '../assembly/workspace';
import type { Sources } from '../sources';
import type { Analysis } from './analysis';
import { type Entity, identityOf, type Occurrence } from './occurrences';
import type { Workspace } from './workspace';

export interface SameName {
  /** One place has several if several units include it. */
  readonly occurrences: readonly Occurrence[];
  readonly analyses: readonly Analysis[];
  /** Present if assembly names it too. */
  readonly assembly?: {
    readonly name: NameAt;
    readonly uses: readonly Use[];
    readonly analyses: readonly AssemblyAnalysis[];
  };
}

/** The program as the assembler sees it, if any of its sources is assembly. */
export function assemblyOf(
  { plan: { build, isFortran }, root }: Analysis,
  sources: Sources,
): AssemblyAnalysis | undefined {
  const isMixed = [...build.modules, ...(build.libraries ?? [])].some(
    (each) => !isFortran(each) && !isObjectFile(each),
  );
  return isMixed ? AssemblyWorkspace.of(sources).analysisOf(root.path) : undefined;
}

/** The label by which a program's assembly knows a routine, whichever language that is written in. */
export function routineInAssembly(
  name: string,
  analysis: Analysis,
  sources: Sources,
): { symbol: ProgramSymbol; analysis: AssemblyAnalysis } | undefined {
  const [assembly, key] = [assemblyOf(analysis, sources), routineLabel(name)];
  const symbol = assembly?.program.modules
    .find(({ exports, isObject }) => !isObject && exports.has(key))
    ?.symbols.get(key);
  return assembly && symbol && { symbol, analysis: assembly };
}

export const oneAtEachPlace = (occurrences: readonly Occurrence[]): Occurrence[] => [
  ...new Map(occurrences.map((each) => [placeKey(each.range), each])).values(),
];

class Search {
  private readonly files = new Set<string>();
  private readonly places = new Set<string>();
  /** By program, all that is spelt like the name. */
  private readonly candidates = new Map<Analysis, Occurrence[]>();
  private readonly found = new Set<Occurrence>();
  private readonly analyses = new Set<Analysis>();
  private assembly?: SameName['assembly'];

  constructor(
    private readonly entity: Entity,
    private readonly workspace: Workspace,
  ) {}

  from({ range }: Occurrence): SameName {
    this.reach(range);
    for (let size = 0; size < this.places.size;) {
      size = this.places.size;
      for (const [analysis, candidates] of this.candidates) this.search(analysis, candidates);
    }
    return { occurrences: [...this.found], analyses: [...this.analyses], assembly: this.assembly };
  }

  private reach(place: Parameters<typeof placeKey>[0]): void {
    this.places.add(placeKey(place));
    if (this.files.has(place.file)) return;
    this.files.add(place.file);
    for (const analysis of this.workspace.analysesOf(place.file).filter((each) => !this.candidates.has(each)))
      this.candidates.set(
        analysis,
        analysis.occurrencesWhere(({ entity }) => entity.name === this.entity.name),
      );
  }

  private search(analysis: Analysis, candidates: readonly Occurrence[]): void {
    const identities = new Set(
      candidates.filter(({ range }) => this.places.has(placeKey(range))).map(identityOf),
    );
    for (const occurrence of candidates.filter((each) => identities.has(identityOf(each)))) {
      this.found.add(occurrence);
      this.reach(occurrence.range);
    }
    if (identities.size === 0 || this.analyses.has(analysis)) return;
    this.analyses.add(analysis);
    if (!this.assembly && (this.entity.kind === 'routine' || this.entity.kind === 'common'))
      this.searchAssembly(analysis);
  }

  private searchAssembly(analysis: Analysis): void {
    const { sources } = this.workspace;
    const assembly = assemblyOf(analysis, sources);
    const key = this.entity.kind === 'routine' ? routineLabel(this.entity.name) : this.entity.name;
    const start = assembly?.survey
      .flatMap(({ uses }) => uses.get(key) ?? [])
      .find((use) => {
        const place = assembly.fortranAt(use);
        return place && this.places.has(placeKey(place));
      });
    if (!assembly || !start) return;
    const analyses = [assembly, ...AssemblyWorkspace.of(sources).allAnalyses];
    const all = usesOf({ ...start, key }, analyses);
    for (const use of all) if (use.isInFortran) this.reach(use);
    const uses = all.filter(({ isInFortran }) => !isInFortran);
    if (uses[0]) this.assembly = { name: { ...uses[0], key }, uses, analyses };
  }
}

export const sameNameAs = (occurrence: Occurrence, workspace: Workspace): SameName =>
  new Search(occurrence.entity, workspace).from(occurrence);
