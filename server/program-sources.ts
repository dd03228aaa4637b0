// The sources and settings of one program, with a record of the files from which they came. Each language's analysis
// of a program starts from here, and is good until one of those files changes.
import path from 'node:path';
import type { Diagnostic, SourceFile } from '../core/assembler/program';
import { type FindSource, planSources, type SourcePlan } from '../host/build-plan';
import { languageByEnding, type LanguageName } from '../host/languages';
import { NO_PROJECT } from '../host/project';
import { UserError } from '../host/user-error';

/** A file that cannot be read counts as absent, to whoever only wants to know what has changed. */
export function tryToFind(find: FindSource, file: string): SourceFile | undefined {
  try {
    return find(file);
  } catch {
    return undefined;
  }
}

export class ProgramSources {
  readonly plan: SourcePlan;
  /** Every path that was looked for, with what was there. */
  readonly read = new Map<string, SourceFile | undefined>();
  private readonly projectProblems: Diagnostic[] = [];

  /** `language` is the root's, which the editor may have chosen in spite of its ending. */
  constructor(
    readonly root: SourceFile,
    private readonly find: FindSource,
    readonly language: LanguageName = 'assembly',
  ) {
    const tracking: FindSource = (file) => this.track(file);
    this.read.set(root.path, root);
    const extras = language === (languageByEnding(root.path) ?? 'assembly') ? {} : { language };
    try {
      this.plan = planSources([root], extras, tracking, path.isAbsolute(root.path) ? undefined : NO_PROJECT);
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
      this.plan = planSources([root], extras, tracking, NO_PROJECT);
    }
  }

  get isCurrent(): boolean {
    return [...this.read].every(([file, source]) => tryToFind(this.find, file) === source);
  }

  /** Finds a file, on which the program then depends. */
  protected track(file: string): SourceFile | undefined {
    this.read.set(file, undefined);
    const source = this.find(file);
    this.read.set(file, source);
    return source;
  }

  /** Adds what is wrong with the project, and leaves out the warnings that it turns off. */
  protected underProject<Found extends Diagnostic>(diagnostics: readonly Found[]): (Found | Diagnostic)[] {
    const { warnings } = this.plan.project;
    return [...this.projectProblems, ...diagnostics.filter(({ code = '' }) => warnings[code] !== false)];
  }
}
