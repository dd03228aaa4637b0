// Which programs each file of one language belongs to. A file that another includes is judged as part of that other.
import type { SourceFile } from '../core/assembler/program';
import type { FindSource } from '../host/build-plan';
import type { LanguageName } from '../host/languages';
import { FORTRAN_ID } from './language';
import { type GraphLanguage, ProgramGraph } from './program-graph';
import { type ProgramSources, tryToFind } from './program-sources';
import type { Sources } from './sources';

export interface ProgramAnalysis extends ProgramSources {
  /** The file is one of its sources in this language, or is included by one. */
  holds(file: string): boolean;
}

export class Programs<Analysis extends ProgramAnalysis> {
  /** By the path of each one's root, with the newest last. */
  protected readonly analyses = new Map<string, Analysis>();
  private graph?: ProgramGraph;

  constructor(
    readonly sources: Sources,
    private readonly language: GraphLanguage,
    private readonly analyse: (root: SourceFile, find: FindSource, language: LanguageName) => Analysis,
  ) {}

  /** The programs that a file is part of. Failing any, it is one by itself. */
  analysesOf(spelling: string): Analysis[] {
    const file = this.sources.canonicalPath(spelling);
    if (this.graph?.knowsProjectOf(file) === false) this.graph = undefined;
    const graph = this.currentGraph();
    if (!graph.has(file)) graph.add(file);
    return this.analysesIn(graph, file, (root) => this.analysisOf(root));
  }

  get allAnalyses(): Analysis[] {
    const graph = this.currentGraph();
    // Many files share a program, and to see that its analysis is current means looking at all of them.
    const checked = new Map<string, Analysis | undefined>();
    const analysisOf = (root: string) => {
      if (!checked.has(root)) checked.set(root, this.analysisOf(root));
      return checked.get(root);
    };
    return [...new Set(graph.files.flatMap((file) => this.analysesIn(graph, file, analysisOf)))];
  }

  /** The program that is built from this file, which may be in any language. */
  analysisOf(file: string): Analysis | undefined {
    const { sources } = this;
    const root = tryToFind(sources.find, file);
    if (!root) return undefined;
    const language = sources.languageAt(root.path)?.id === FORTRAN_ID ? 'fortran' : 'assembly';
    const earlier = this.analyses.get(root.path);
    if (earlier?.language === language && earlier.isCurrent) return earlier;
    const analysis = this.analyse(root, sources.find, language);
    this.analyses.delete(root.path);
    this.analyses.set(root.path, analysis);
    return analysis;
  }

  private analysesIn(
    graph: ProgramGraph,
    file: string,
    analysisOf: (root: string) => Analysis | undefined,
  ): Analysis[] {
    const holding = (held: string, roots: string[]) =>
      roots.flatMap((root) => analysisOf(root) ?? []).filter((analysis) => analysis.holds(held));
    const listing = (module: string) => holding(module, graph.programsListing(module));
    const including = graph.outermostAbove(file).flatMap((outermost) => {
      const listed = listing(outermost);
      return listed.length > 0 ? listed : holding(outermost, [outermost]);
    });
    const found = [...new Set([...listing(file), ...including])].filter((each) => each.holds(file));
    const alone = found.length > 0 ? undefined : analysisOf(file);
    return alone ? [alone] : found;
  }

  private currentGraph(): ProgramGraph {
    if (this.graph?.isCurrent) return this.graph;
    const graph = new ProgramGraph(this.sources, this.language);
    for (const root of this.analyses.keys())
      if (!graph.has(root) && !graph.isRoot(root)) this.analyses.delete(root);
    return (this.graph = graph);
  }
}
