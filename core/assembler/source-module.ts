// A module that is assembled from source: its lines, symbols, layout and diagnostics. The expander fills it in, and
// the linker and the later passes work on it.
import type { Budget } from './budget';
import { Layout } from './layout';
import { type ModuleFile, ModuleFiles } from './module-files';
import type { AssembledLine, Build, Module, SourceFile } from './program';
import { Abandoned, Reporter } from './reporter';
import { SymbolTable } from './symbol-table';

export interface Placement {
  readonly address: number;
  /** Where each common block lies. Unknown on a first trial. */
  readonly commons?: ReadonlyMap<string, number>;
  readonly foreseen?: ReadonlyMap<string, number>;
}

export class SourceModule implements Module {
  name: string;
  readonly file: string;
  readonly isObject = false;
  fromLibrary = false;
  /** A limit was passed, so the lines are incomplete. */
  isAbandoned = false;
  hasTestDirectives = false;
  readonly reporter: Reporter;
  readonly table: SymbolTable;
  readonly sources: ModuleFiles;
  readonly exports = new Set<string>();
  readonly layout: Layout;
  readonly ships = (path: string): boolean => this.build.shipped?.holds(path) ?? false;

  constructor(
    readonly source: SourceFile,
    private readonly build: Pick<Build, 'shipped'>,
    budget: Budget,
    readonly placement: Placement,
  ) {
    this.file = source.path;
    this.name = source.path.replace(/^.*[\\/]|\.[^.]*$/g, '');
    this.reporter = new Reporter(budget);
    this.sources = new ModuleFiles(budget);
    this.layout = new Layout(placement.address, placement.commons);
    this.table = new SymbolTable(this.reporter, placement.foreseen, this.ships, this.macros);
  }

  get lines(): readonly AssembledLine[] {
    return this.table.lines;
  }

  get files(): ReadonlyMap<string, ModuleFile> {
    return this.sources.byPath;
  }

  get macros(): Module['macros'] {
    return this.sources.macros;
  }

  get isShipped(): boolean {
    return this.ships(this.file);
  }

  get isWhole(): boolean {
    return !this.isAbandoned && !this.reporter.lacksInclude;
  }

  get isAbsolute(): boolean {
    return this.layout.isAbsolute;
  }

  get spans(): Module['spans'] {
    return this.layout.spans;
  }

  get imports(): Module['imports'] {
    return this.table.externals;
  }

  get symbols(): Module['symbols'] {
    return this.table.symbols;
  }

  /** Does work that a limit may cut short. */
  attempt(work: () => void): void {
    try {
      work();
    } catch (error) {
      const line = this.lines.at(-1);
      if (error instanceof RangeError && line)
        this.reporter.error(line, 'Macro arguments and equates nest too deeply to work out.');
      else if (!(error instanceof Abandoned)) throw error;
      this.isAbandoned = true;
    }
  }
}
