// From the files that a user names to all the sources of their program. The editor, the debugger and
// the command line all come through here, so they agree on what a program is.
import path from 'node:path';
import { type Build, isObjectFile, type SourceFile } from '../core/assembler/program';
import type { FortranOptions } from '../core/fortran/options';
import { type AssertionCall, withHarness } from '../core/fortran/testing/harness';
import { Translation, type TranslationSettings } from '../core/fortran/translation';
import type { UnitBindings } from '../core/fortran/units';
import { isSameFile, statusOf } from './files';
import { isNamedAsTests, languageByEnding, type LanguageName } from './languages';
import { readModuleFile } from './module-file';
import { absolutePathFrom, fileKey, folderOf, isLink, pathFrom, realPathOf, unambiguousPath } from './paths';
import { type ListedProgram, NO_PROJECT, parseProject, type Project, PROJECT_FILE } from './project';
import { isShipped, shippedSoftware, SOFTWARE_FOLDER } from './software';
import { UserError } from './user-error';

/** Gives undefined where there is no regular file, and throws a UserError for one that cannot be used. */
export type FindSource = (file: string) => SourceFile | undefined;

/** A program's sources and settings, before anything is compiled. */
export interface SourcePlan extends TranslationSettings {
  readonly build: Build & Required<Pick<Build, 'include'>>;
  readonly project: Project;
  /** The program's entry in the project, if it has one. */
  readonly listed?: ListedProgram;
  /** Machine settings from the project. */
  readonly machine: object;
}

export interface BuildPlan extends Omit<SourcePlan, 'isFortran' | 'options'> {
  /** With assembly in place of any FORTRAN. */
  readonly build: SourcePlan['build'];
  readonly translation: Translation;
  /** Those of its FORTRAN tests. Absent if it has no FORTRAN. */
  readonly assertionCalls?: readonly AssertionCall[];
}

/** What the command line or a launch adds to the project. */
export interface BuildExtras {
  /** Overrides the ending of the first file, and is that of any other whose ending tells none. */
  readonly language?: LanguageName;
  readonly fortran?: Partial<FortranOptions>;
  /** These give way to the project's. */
  readonly fortranDefaults?: Partial<FortranOptions>;
  readonly units?: UnitBindings;
  readonly includePaths?: readonly string[];
  readonly libraries?: readonly string[];
}

export const findOnDisk: FindSource = (file) => (statusOf(file)?.isFile() ? readModuleFile(file) : undefined);

/** The paths lead to one file, or would if it existed. */
export const isSamePath = (one: string, other: string): boolean =>
  one === other || fileKey(one) === fileKey(other) || isSameFile(one, other);

/** The first of a project's programs that has this file among its modules. */
export function programListing({ programs }: Project, file: string): ListedProgram | undefined {
  const key = fileKey(file);
  return programs.find(({ modules }) => modules.some((module) => fileKey(module) === key));
}

/** The nearest modcomp.json along an absolute path. It governs the folder where it is found, even if it is a link. */
function projectSourceAbove(file: string, find: FindSource): SourceFile | undefined {
  for (let below = file; path.dirname(below) !== below; below = path.dirname(below)) {
    const projectFile = path.join(path.dirname(below), PROJECT_FILE);
    const source = find(projectFile);
    if (source) return { path: projectFile, text: source.text };
  }
  return undefined;
}

/** The project where the file really lies. That above a link to it serves if there is none, or if it lists the file. */
export function projectSourceFor(file: string, find: FindSource): SourceFile | undefined {
  const [givenPath, realPath] = [absolutePathFrom('.', file), realPathOf(file)];
  const given = projectSourceAbove(givenPath, find);
  const real = realPath === givenPath ? given : projectSourceAbove(realPath, find);
  if (!given || !real) return given ?? real;
  if (isSamePath(path.dirname(given.path), path.dirname(real.path))) return given;
  return programListing(parseProject(given), file) ? given : real;
}

export const projectFileFor = (file: string): string | undefined => projectSourceFor(file, findOnDisk)?.path;

export function projectFor(file: string, find: FindSource): Project {
  const source = projectSourceFor(file, find);
  return source ? parseProject(source) : NO_PROJECT;
}

/** Looks beside the including file, then beside the link that led to it if one did, and then in the include paths. */
export function includer(includePaths: readonly string[], find: FindSource): BuildPlan['build']['include'] {
  /** The link by which a file was last included, which need not be the path that the program has for it. */
  const reachedBy = new Map<string, string>();
  const search = (name: string, from: string, link: string): SourceFile | string => {
    // A shipped file is written against its own fellows, whatever the user's are called.
    const folders = new Set([
      folderOf(from),
      path.join(link, '..'),
      ...(isShipped(from) ? [] : includePaths),
    ]);
    try {
      for (const folder of [...folders, SOFTWARE_FOLDER]) {
        const file = pathFrom(folder, name.replaceAll('\\', '/'));
        const source = find(file);
        if (!source) continue;
        if (isObjectFile(source))
          return `${file} is an object, not source. List it as a module or a library.`;
        if (isLink(file)) reachedBy.set(source.path, file);
        return source;
      }
      return `Cannot find ${name} in ${[...folders].join(' or ')}, or in the shipped software.`;
    } catch (error) {
      if (error instanceof UserError) return error.message;
      throw error;
    }
  };
  // An INCLUDE in a macro or a REPT can be assembled very many times.
  const results = new Map<string, SourceFile | string>();
  return (name, from) => {
    const link = reachedBy.get(from) ?? from;
    const key = `${link}\n${name}`;
    const result = results.get(key) ?? search(name, from, link);
    results.set(key, result);
    return result;
  };
}

/** Gives one source for each file, under the first path that reached it. */
function findingOnce(named: readonly SourceFile[], find: FindSource): FindSource {
  const known = new Map(named.toReversed().map((source) => [fileKey(source.path), source]));
  return (file) => {
    const key = fileKey(file);
    const earlier = known.get(key);
    if (earlier?.path === file) return earlier;
    // Even a known file is looked for, so that the editor learns of every path that the program depends on.
    const found = find(file);
    // The editor has one path for each file, and keeps any proposed edit under that path.
    const source = earlier ?? (found && found.path !== file ? find(found.path) : found);
    if (source) known.set(key, source);
    return source;
  };
}

function buildOf(
  named: readonly SourceFile[],
  listed: ListedProgram | undefined,
  libraries: readonly string[],
  includePaths: readonly string[],
  find: FindSource,
): BuildPlan['build'] {
  const findOnce = findingOnce(named, find);
  const need = (what: string) => (file: string) => {
    const source = findOnce(unambiguousPath(file));
    if (!source) throw new UserError(`Cannot find the ${what} ${file}.`);
    return source;
  };
  const modules =
    listed?.modules.map(need('module')) ?? named.map((source) => findOnce(source.path) ?? source);
  return {
    modules: [...new Set(modules)],
    libraries: [...new Set(libraries.map(need('library')))],
    include: includer(includePaths, findOnce),
    shipped: shippedSoftware(findOnce),
  };
}

function fortranTest(first: SourceFile, { language }: BuildExtras): (source: SourceFile) => boolean {
  const languageOf = ({ path }: SourceFile) =>
    path === first.path ? (language ?? languageByEnding(path)) : (languageByEnding(path) ?? language);
  return (source) => !isObjectFile(source) && languageOf(source) === 'fortran';
}

export const fortranOptionsOf = (
  extras: BuildExtras,
  project: Project,
  listed?: ListedProgram,
): Partial<FortranOptions> => ({
  ...extras.fortranDefaults,
  ...project.fortran,
  ...listed?.fortran,
  ...extras.fortran,
});

/** One named file stands for the project's program that lists it; several are a program as they are. */
export function planSources(
  named: readonly [SourceFile, ...SourceFile[]],
  extras: BuildExtras = {},
  find = findOnDisk,
  project = projectFor(named[0].path, find),
): SourcePlan {
  const { libraries = [], includePaths = [] } = extras;
  const listed = named.length === 1 ? programListing(project, named[0].path) : undefined;
  const given = buildOf(
    named,
    listed,
    [...libraries, ...project.libraries],
    [...includePaths, ...project.includePaths],
    find,
  );
  const isFortran = fortranTest(named[0], extras);
  // A project's units are for its FORTRAN, and add nothing to a program that has none.
  const units = { ...(given.modules.some(isFortran) && project.units), ...listed?.units, ...extras.units };
  const options = fortranOptionsOf(extras, project, listed);
  return {
    build: given,
    isFortran,
    options,
    units,
    project,
    listed,
    machine: listed?.machine ?? project.machine,
  };
}

function compiled({ build, isFortran, options, ...rest }: SourcePlan): BuildPlan {
  const translation = new Translation(build, { isFortran, options, units: rest.units });
  return { ...rest, build: translation.build, translation };
}

/** Compiles the FORTRAN, and adds the harness that any tests in it need. */
export function translated(sources: SourcePlan): BuildPlan {
  const plan = compiled(sources);
  if (!plan.translation.hasFortran) return plan;
  const tests = sources.build.modules.filter((each) => sources.isFortran(each) && isNamedAsTests(each.path));
  return { ...plan, ...withHarness(plan.build, tests, sources.options) };
}

export const planBuild = (...given: Parameters<typeof planSources>): BuildPlan =>
  translated(planSources(...given));

/** For separate assembly, which links nothing: the project's other modules and libraries need not exist yet. */
export function planFiles(named: readonly [SourceFile, ...SourceFile[]], extras: BuildExtras): BuildPlan {
  const { includePaths = [], units = {} } = extras;
  const project = projectFor(named[0].path, findOnDisk);
  const listed = programListing(project, named[0].path);
  const given = buildOf(named, undefined, [], [...includePaths, ...project.includePaths], findOnDisk);
  const options = fortranOptionsOf(extras, project, listed);
  const machine = listed?.machine ?? project.machine;
  return compiled({
    build: given,
    isFortran: fortranTest(named[0], extras),
    options,
    units,
    project,
    machine,
  });
}
