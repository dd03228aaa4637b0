// Which files include each file, and which projects list it. It is found from the text, without building anything.
import path from 'node:path';
import type { SourceFile } from '../core/assembler/program';
import { type BuildPlan, type FindSource, includer, projectSourceFor } from '../host/build-plan';
import { NO_PROJECT, parseProject, type Project } from '../host/project';
import { tryToFind } from './program-sources';
import { entriesOf } from './source-tree';
import type { Sources } from './sources';

/** The language whose files a graph has. */
export interface GraphLanguage {
  readonly id: string;
  /** The names in a file's INCLUDEs, found without reading the rest of it. */
  namesIncludedBy(source: SourceFile): string[];
}

const includeNames = new WeakMap<SourceFile, { language: GraphLanguage; names: string[] }>();

/** A file opened outside any workspace folder still finds the program beside it. */
function siblingsOf(file: string): string[] {
  const folder = path.dirname(file);
  const entries = path.isAbsolute(file) ? entriesOf(folder) : [];
  return entries.map(({ name }) => path.join(folder, name));
}

function addTo(sets: Map<string, Set<string>>, key: string, member: string): void {
  sets.set(key, (sets.get(key) ?? new Set<string>()).add(member));
}

/** What is known of one modcomp.json, or of the files that have none. */
interface ProjectSearch {
  readonly text?: string;
  readonly include: BuildPlan['build']['include'];
  /** The files whose includes have been followed with this project's include paths. */
  readonly reached: Set<string>;
}

/** All its paths are canonical. */
export class ProgramGraph {
  /** Every known source, with the names in its INCLUDEs. */
  private readonly names = new Map<string, string>();
  private readonly includers = new Map<string, Set<string>>();
  private readonly roots = new Map<string, Set<string>>();
  private readonly projects = new Map<string | undefined, ProjectSearch>();
  /** Every file looks for its modcomp.json in the same few places. */
  private readonly found = new Map<string, SourceFile | undefined>();
  private readonly findOnce: FindSource = (file) => {
    if (!this.found.has(file)) this.found.set(file, this.sources.find(file));
    return this.found.get(file);
  };

  private readonly generation: number;

  constructor(
    private readonly sources: Sources,
    private readonly language: GraphLanguage,
  ) {
    this.generation = sources.generation;
    const { openPaths, workspacePaths } = sources;
    const siblings = new Set(openPaths.flatMap(siblingsOf).filter(sources.isNamedAsSource));
    const beside = Array.from(siblings, (file) => sources.canonicalPath(file));
    for (const file of new Set(sources.inLanguage(language.id, [...openPaths, ...workspacePaths, ...beside])))
      this.add(file);
  }

  get files(): string[] {
    return [...this.names.keys()];
  }

  has(file: string): boolean {
    return this.names.has(file);
  }

  /** A listed program is built from this file. */
  isRoot(file: string): boolean {
    return [...this.roots.values()].some((roots) => roots.has(file));
  }

  /** False after a rescan, or once an edit has changed what an open document includes. */
  get isCurrent(): boolean {
    const { sources } = this;
    return (
      this.generation === sources.generation &&
      sources
        .inLanguage(this.language.id, sources.openPaths)
        .every((file) => this.names.get(file) === this.namesIn(file).join('\n'))
    );
  }

  /** False once the file's modcomp.json has changed. */
  knowsProjectOf(file: string): boolean {
    const source = this.projectSourceOf(file, this.sources.find);
    const known = this.projects.get(source?.path);
    return known ? known.text === source?.text : !this.has(file);
  }

  /** Takes in a source, the programs of its project, and all that they include. */
  add(file: string): void {
    const source = this.projectSourceOf(file);
    const search = this.projects.get(source?.path) ?? this.addProject(source);
    this.follow(file, search);
  }

  /** The files that include this one, at any depth, and that nothing includes. That may be the file itself. */
  outermostAbove(file: string): string[] {
    const above = new Set([file]);
    for (const each of above) for (const parent of this.includers.get(each) ?? []) above.add(parent);
    return [...above].filter((each) => !this.includers.has(each));
  }

  /** For each listed program that has this file as a module or a library, the module to build it from. */
  programsListing(file: string): string[] {
    return [...(this.roots.get(file) ?? [])];
  }

  private addProject(source: SourceFile | undefined): ProjectSearch {
    const { includePaths, libraries, programs } = source ? tryToParse(source) : NO_PROJECT;
    const include = includer(includePaths, this.sources.find);
    const search = { text: source?.text, include, reached: new Set<string>() };
    this.projects.set(source?.path, search);
    const canonical = (file: string) => this.sources.canonicalPath(file);
    const linkable = libraries.map(canonical);
    const listedEarlier = new Set<string>();
    for (const program of programs) {
      const modules = program.modules.map(canonical);
      // A module stands for the first program that lists it, and only if it finds this project above itself.
      const root = modules.find(
        (module) => !listedEarlier.has(module) && this.projectSourceOf(module)?.path === source?.path,
      );
      for (const module of modules) listedEarlier.add(module);
      if (root === undefined) continue;
      for (const member of this.sources.inLanguage(this.language.id, [...modules, ...linkable])) {
        addTo(this.roots, member, root);
        this.follow(member, search);
      }
    }
    return search;
  }

  private follow(start: string, { include, reached }: ProjectSearch): void {
    const pending = [start];
    for (const file of pending) {
      if (reached.has(file)) continue;
      reached.add(file);
      const names = this.namesIn(file);
      this.names.set(file, names.join('\n'));
      for (const included of names.map((name) => include(name, file))) {
        if (typeof included === 'string') continue;
        addTo(this.includers, included.path, file);
        pending.push(included.path);
      }
    }
  }

  private namesIn(file: string): string[] {
    const source = tryToFind(this.sources.find, file);
    if (!source) return [];
    const { language } = this;
    const known = includeNames.get(source);
    const names = known?.language === language ? known.names : language.namesIncludedBy(source);
    includeNames.set(source, { language, names });
    return names;
  }

  /** Under its canonical path, since the modules of one project may reach it by several. */
  private projectSourceOf(file: string, find = this.findOnce): SourceFile | undefined {
    const source = tryToFind(
      (each) => (path.isAbsolute(each) ? projectSourceFor(each, find) : undefined),
      file,
    );
    if (!source) return undefined;
    const folder = this.sources.canonicalPath(path.dirname(source.path));
    return { path: path.join(folder, path.basename(source.path)), text: source.text };
  }
}

function tryToParse(source: SourceFile): Project {
  try {
    return parseProject(source);
  } catch {
    // The analysis reports it.
    return NO_PROJECT;
  }
}
