// Which programs each file belongs to. A file that another includes is judged as part of that other.
import path from 'node:path';
import type { TextDocumentPositionParams } from 'vscode-languageserver';
import type { Module, ParsedFile, SourceFile } from '../core/assembler/program';
import { parseLine } from '../core/assembler/parser';
import type { Statement } from '../core/assembler/syntax';
import { includer, isSamePath, projectFor } from '../host/build-plan';
import { NO_PROJECT, type Project } from '../host/project';
import { Analysis, tryToFind } from './analysis';
import { entriesOf, pathOf, type Sources } from './sources';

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

const includeNames = new WeakMap<SourceFile, string[]>();

/** The names in a file's INCLUDEs, found without reading the rest of it. */
function namesIncludedBy(source: SourceFile): string[] {
  let names = includeNames.get(source);
  names ??= Array.from(source.text.matchAll(/\binclude[\s,]+["'].*/gi)).flatMap(([text]) => {
    const expression = parseLine(` ${text}`).arguments[0]?.expression;
    return expression?.kind === 'string' ? expression.text : [];
  });
  includeNames.set(source, names);
  return names;
}

export class Workspace {
  folders: readonly string[] = [];
  private readonly analyses = new Map<string, Analysis>();
  /** For every known source, the files that may include it. */
  private graph?: Map<string, string[]>;
  private readonly graphedNames = new Map<string, string>();

  constructor(readonly sources: Sources) {
    sources.documents.onDidOpen(this.rescan);
    sources.documents.onDidClose(this.rescan);
    sources.documents.onDidSave(this.rescan);
  }

  /** Call when files have come, gone or changed on disk. */
  readonly rescan = (): void => {
    this.graph = undefined;
  };

  /** The programs that a file is part of. Failing any, it is one by itself. */
  analysesOf(file: string): Analysis[] {
    const project = this.projectOf(file);
    const isLibrary = project.libraries.some((library) => isSamePath(library, file));
    const roots = isLibrary
      ? project.programs.flatMap(({ modules }) => modules[0] ?? [])
      : this.rootsAbove(file);
    const found = [...new Set(roots.flatMap((root) => this.analysisOf(root) ?? []))].filter((each) =>
      each.moduleWith(file),
    );
    return found.length > 0 ? found : [this.analysisOf(file) ?? []].flat();
  }

  get allAnalyses(): Analysis[] {
    return [...new Set([...this.includers.keys()].flatMap((file) => this.analysesOf(file)))];
  }

  viewOf(uri: string): View | undefined {
    return this.viewIn(this.analysesOf(pathOf(uri))[0], pathOf(uri));
  }

  /** The view as it was last worked out, whatever has been typed since. */
  lastViewOf(uri: string): View | undefined {
    const file = pathOf(uri);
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

  private projectOf(file: string): Project {
    try {
      return path.isAbsolute(file) ? projectFor(file, this.sources.find) : NO_PROJECT;
    } catch {
      // The analysis reports it.
      return NO_PROJECT;
    }
  }

  /** All modules of one program share an analysis, kept under the first. */
  private analysisOf(file: string): Analysis | undefined {
    const listed = this.projectOf(file).programs.find(({ modules }) =>
      modules.some((each) => isSamePath(each, file)),
    );
    const root =
      tryToFind(this.sources.find, listed?.modules[0] ?? file) ?? tryToFind(this.sources.find, file);
    if (!root) return undefined;
    const earlier = this.analyses.get(root.path);
    if (earlier?.isCurrent) return earlier;
    const analysis = new Analysis(root, this.sources.find);
    this.analyses.delete(root.path);
    this.analyses.set(root.path, analysis);
    return analysis;
  }

  private rootsAbove(file: string): string[] {
    const { includers } = this;
    const above = new Set([file]);
    for (const each of above) for (const parent of includers.get(each) ?? []) above.add(parent);
    return [...above].filter((each) => !includers.get(each)?.length);
  }

  private get includers(): Map<string, string[]> {
    const { find, openPaths } = this.sources;
    const namesOf = (file: string) => {
      const source = tryToFind(find, file);
      return source ? namesIncludedBy(source) : [];
    };
    if (this.graph && openPaths.every((file) => this.graphedNames.get(file) === namesOf(file).join('\n')))
      return this.graph;

    const graph = new Map(
      [...openPaths, ...this.sources.scan(this.folders), ...openPaths.flatMap(siblingsOf)].map((file) => [
        file,
        [] as string[],
      ]),
    );
    this.graphedNames.clear();
    // A file that is added is visited in its turn.
    for (const file of graph.keys()) {
      const names = namesOf(file);
      const include = names.length > 0 ? includer(this.projectOf(file).includePaths, find) : undefined;
      this.graphedNames.set(file, names.join('\n'));
      for (const included of names.map((name) => include?.(name, file))) {
        if (typeof included === 'object')
          graph.set(included.path, [...(graph.get(included.path) ?? []), file]);
      }
    }
    for (const root of this.analyses.keys()) if (!graph.has(root)) this.analyses.delete(root);
    return (this.graph = graph);
  }
}

/** A file opened outside any workspace folder still finds the program beside it. */
function siblingsOf(file: string): string[] {
  const folder = path.dirname(file);
  const entries = path.isAbsolute(file) ? entriesOf(folder) : [];
  return entries.filter(({ name }) => /\.mcasm$/i.test(name)).map(({ name }) => path.join(folder, name));
}
