// One program as the assembler sees it, for the editor.
import { assemble } from '../../core/assembler/assembler';
import type { ProgramSurvey } from '../../core/assembler/names/same-name';
import { surveysOf } from '../../core/assembler/names/survey';
import {
  type AssembledLine,
  assembliesOf,
  type Build,
  type Diagnostic,
  isObjectFile,
  type Location,
  type Module,
  type ParsedFile,
  type Program,
  type SourceFile,
} from '../../core/assembler/program';
import { machineWarnings } from '../../core/assembler/warnings';
import { configure } from '../../core/system/configuration';
import type { FindSource } from '../../host/build-plan';
import type { LanguageName } from '../../host/languages';
import { advisedDiagnostics } from '../../host/shipped-names';
import { checkSources } from '../fortran/checked-sources';
import { type InterfaceModule, interfaceOf } from '../fortran/interface-module';
import { ProgramSources } from '../program-sources';

export class Analysis extends ProgramSources {
  readonly program: Program;
  /** With an interface module in place of each FORTRAN source. */
  private readonly build: Build;
  private readonly interfaces = new Map<string, InterfaceModule>();
  private readonly fortranDiagnostics: readonly Diagnostic[];
  private readonly linesByFile = new Map<string, (AssembledLine[] | undefined)[]>();
  private allDiagnostics?: Diagnostic[];
  private surveys?: ProgramSurvey;

  constructor(root: SourceFile, find: FindSource, language?: LanguageName) {
    super(root, find, language);
    const { build } = this.plan;
    const fortran = checkSources(this.plan);
    const assemblyFor = (source: SourceFile): SourceFile => {
      const checked = fortran.sources.find((each) => each.source === source);
      if (!checked) return source;
      const module = interfaceOf(checked);
      this.interfaces.set(module.path, module);
      return module;
    };
    this.fortranDiagnostics = fortran.diagnostics;
    this.build = {
      ...build,
      modules: build.modules.map(assemblyFor),
      libraries: build.libraries?.map(assemblyFor),
    };
    this.program = assemble({ ...this.build, listsSkippedFiles: true });
  }

  /** Errors and every warning, less those that the project turns off. */
  get diagnostics(): readonly Diagnostic[] {
    const { program, plan } = this;
    return (this.allDiagnostics ??= this.underProject([
      ...this.fortranDiagnostics,
      ...[...advisedDiagnostics(program), ...machineWarnings(program, configure(plan.machine))].filter(
        ({ file }) => !this.isInterface(file),
      ),
    ]));
  }

  isInterface(file: string): boolean {
    return this.interfaces.has(file);
  }

  /** The FORTRAN that a place stands for, if it lies in an interface module. */
  fortranAt({ file, line }: Location): Location | undefined {
    return this.interfaces.get(file)?.origins[line];
  }

  holds(file: string): boolean {
    return this.moduleWith(file) !== undefined;
  }

  /** The names of all its modules, and of the libraries that other conditions might link. */
  get survey(): ProgramSurvey {
    if (this.surveys) return this.surveys;
    const { build } = this;
    const shipped = this.program.modules
      .filter(({ isShipped }) => isShipped)
      .flatMap(({ file }) => this.read.get(file) ?? []);
    const sources = new Set([...build.modules, ...(build.libraries ?? []), ...shipped]);
    return (this.surveys = surveysOf(
      [...sources].filter((source) => !isObjectFile(source)),
      build,
    ));
  }

  /** The file is part of the program, or would be under other conditions. */
  mayInclude(file: string): boolean {
    return this.survey.some(({ files }) => files.has(file));
  }

  moduleWith(file: string): Module | undefined {
    return this.program.modules.find((module) => module.file === file || module.files.has(file));
  }

  fileAt(file: string): ParsedFile | undefined {
    return this.moduleWith(file)?.files.get(file);
  }

  /** Each time that a source line was assembled: once for most, and any number of times in a macro or IF. */
  linesAt(file: string, line: number): readonly AssembledLine[] {
    const lines = this.linesByFile.get(file) ?? assembliesOf(this.program, [file]);
    this.linesByFile.set(file, lines);
    return lines[line] ?? [];
  }
}
