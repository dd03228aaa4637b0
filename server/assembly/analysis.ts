// One program as the editor knows it, and the files from which that knowledge came.
import path from 'node:path';
import { assemble } from '../../core/assembler/assembler';
import type { ProgramSurvey } from '../../core/assembler/names/same-name';
import { surveysOf } from '../../core/assembler/names/survey';
import {
  type AssembledLine,
  assembliesOf,
  type Diagnostic,
  isObjectFile,
  type Module,
  type ParsedFile,
  type Program,
  type SourceFile,
} from '../../core/assembler/program';
import { machineWarnings } from '../../core/assembler/warnings';
import { configure } from '../../core/system/configuration';
import { type BuildPlan, type FindSource, planBuild } from '../../host/build-plan';
import { NO_PROJECT } from '../../host/project';
import { advisedDiagnostics } from '../../host/shipped-names';
import { UserError } from '../../host/user-error';

/** A file that cannot be read counts as absent, to whoever only wants to know what has changed. */
export function tryToFind(find: FindSource, file: string): SourceFile | undefined {
  try {
    return find(file);
  } catch {
    return undefined;
  }
}

export class Analysis {
  readonly plan: BuildPlan;
  readonly program: Program;
  /** Every path that was looked for, with what was there. */
  private readonly read = new Map<string, SourceFile | undefined>();
  private readonly projectProblems: Diagnostic[] = [];
  private readonly linesByFile = new Map<string, (AssembledLine[] | undefined)[]>();
  private allDiagnostics?: Diagnostic[];
  private surveys?: ProgramSurvey;

  constructor(
    readonly root: SourceFile,
    private readonly find: FindSource,
  ) {
    const tracking: FindSource = (file) => {
      this.read.set(file, undefined);
      const source = find(file);
      this.read.set(file, source);
      return source;
    };
    this.read.set(root.path, root);
    // The editor has said that this file is assembly, whatever its ending. Only the names of FORTRAN modules matter here.
    const extras = { language: 'assembly', fortran: { optimize: false } } as const;
    try {
      this.plan = planBuild([root], extras, tracking, path.isAbsolute(root.path) ? undefined : NO_PROJECT);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.projectProblems.push({
        file: root.path,
        line: 0,
        start: 0,
        end: 0,
        severity: 'error',
        message: error.message,
      });
      this.plan = planBuild([root], extras, tracking, NO_PROJECT);
    }
    this.program = assemble({ ...this.plan.build, listsSkippedFiles: true });
  }

  get isCurrent(): boolean {
    return [...this.read].every(([file, source]) => tryToFind(this.find, file) === source);
  }

  /** Errors and every warning, less those that the project turns off. */
  get diagnostics(): readonly Diagnostic[] {
    const { program, plan } = this;
    this.allDiagnostics ??= [
      ...this.projectProblems,
      ...plan.translation.diagnostics,
      ...plan.translation.relocated([
        ...advisedDiagnostics(program),
        ...machineWarnings(program, configure(plan.machine)),
      ]),
    ].filter(({ code = '' }) => plan.project.warnings[code] !== false);
    return this.allDiagnostics;
  }

  /** The names of all its modules, and of the libraries that other conditions might link. */
  get survey(): ProgramSurvey {
    if (this.surveys) return this.surveys;
    const { build } = this.plan;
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
