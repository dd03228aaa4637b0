// Which programs each file belongs to. A file that another includes is judged as part of that other.
import type { TextDocumentPositionParams } from 'vscode-languageserver';
import type { Module, ParsedFile } from '../../core/assembler/program';
import type { Statement } from '../../core/assembler/syntax';
import { Analysis, tryToFind } from './analysis';
import { ProgramGraph } from './program-graph';
import type { Sources } from '../sources';

/** A file within a program. */
export interface View {
  readonly analysis: Analysis;
  readonly module: Module;
  readonly file: ParsedFile;
}

export interface Cursor extends View {
  readonly statement: Statement;
  readonly column: number;
}

export class Workspace {
  /** By the path of the file that each was assembled from. */
  private readonly analyses = new Map<string, Analysis>();
  private graph?: ProgramGraph;

  constructor(readonly sources: Sources) {}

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

  viewOf(uri: string): View | undefined {
    const file = this.sources.select(uri);
    return this.viewIn(this.analysesOf(file)[0], file);
  }

  /** The view as it was last worked out, whatever has been typed since. */
  lastViewOf(uri: string): View | undefined {
    const file = this.sources.select(uri);
    return this.viewIn(
      [...this.analyses.values()].findLast((analysis) => analysis.moduleWith(file)),
      file,
    );
  }

  cursorAt({ textDocument, position }: TextDocumentPositionParams): Cursor | undefined {
    const view = this.viewOf(textDocument.uri);
    const statement = view?.file.statements[position.line];
    return statement && { ...view, statement, column: Math.min(position.character, statement.text.length) };
  }

  private viewIn(analysis: Analysis | undefined, at: string): View | undefined {
    const module = analysis?.moduleWith(at);
    const file = module?.files.get(at);
    return analysis && module && file && { analysis, module, file };
  }

  private analysesIn(
    graph: ProgramGraph,
    file: string,
    analysisOf: (root: string) => Analysis | undefined,
  ): Analysis[] {
    const holding = (held: string, roots: string[]) =>
      roots.flatMap((root) => analysisOf(root) ?? []).filter((analysis) => analysis.moduleWith(held));
    const listing = (module: string) => holding(module, graph.programsListing(module));
    const including = graph.outermostAbove(file).flatMap((outermost) => {
      const listed = listing(outermost);
      return listed.length > 0 ? listed : holding(outermost, [outermost]);
    });
    const found = [...new Set([...listing(file), ...including])].filter((each) => each.moduleWith(file));
    return found.length > 0 ? found : [analysisOf(file) ?? []].flat();
  }

  private analysisOf(file: string): Analysis | undefined {
    const root = tryToFind(this.sources.find, file);
    if (!root) return undefined;
    const earlier = this.analyses.get(root.path);
    if (earlier?.isCurrent) return earlier;
    const analysis = new Analysis(root, this.sources.find);
    this.analyses.delete(root.path);
    this.analyses.set(root.path, analysis);
    return analysis;
  }

  private currentGraph(): ProgramGraph {
    if (this.graph?.isCurrent) return this.graph;
    const graph = new ProgramGraph(this.sources);
    for (const root of this.analyses.keys()) if (!graph.has(root)) this.analyses.delete(root);
    return (this.graph = graph);
  }
}
