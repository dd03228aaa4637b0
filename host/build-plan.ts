// From the files that a user names to all the sources of their program. The editor, the debugger and
// the command line all come through here, so they agree on what a program is.
import path from 'node:path';
import type { Build, SourceFile } from '../core/assembler/program';
import { readSource, statusOf } from './files';
import { type ListedProgram, NO_PROJECT, parseProject, type Project, PROJECT_FILE } from './project';
import { isShipped, shippedSoftware, SOFTWARE_FOLDER } from './software';
import { UserError } from './user-error';

/** Gives undefined where there is no regular file, and throws a UserError for one that cannot be used. */
export type FindSource = (file: string) => SourceFile | undefined;

export interface BuildPlan {
  readonly build: Build & Required<Pick<Build, 'include'>>;
  readonly project: Project;
  /** The program's entry in the project, if it has one. */
  readonly listed?: ListedProgram;
  /** Machine settings from the project. */
  readonly machine: object;
}

/** What the command line adds to the project. */
export interface BuildExtras {
  readonly includePaths?: readonly string[];
  readonly libraries?: readonly string[];
}

const findOnDisk: FindSource = (file) => (statusOf(file)?.isFile() ? readSource(file) : undefined);

export const isSamePath = (one: string, other: string): boolean => path.relative(one, other) === '';

/** The nearest modcomp.json, in the file's folder or above. */
function projectSourceFor(file: string, find: FindSource): SourceFile | undefined {
  for (let below = path.resolve(file); path.dirname(below) !== below; below = path.dirname(below)) {
    const source = find(path.join(path.dirname(below), PROJECT_FILE));
    if (source) return source;
  }
  return undefined;
}

export const projectFileFor = (file: string): string | undefined => projectSourceFor(file, findOnDisk)?.path;

export function projectFor(file: string, find: FindSource): Project {
  const source = projectSourceFor(file, find);
  return source ? parseProject(source) : NO_PROJECT;
}

export function includer(includePaths: readonly string[], find: FindSource): BuildPlan['build']['include'] {
  return (name, from) => {
    // A shipped file is written against its own fellows, whatever the user's are called.
    const folders = [path.dirname(from), ...(isShipped(from) ? [] : includePaths)];
    const relative = name.replaceAll('\\', '/');
    try {
      for (const folder of [...folders, SOFTWARE_FOLDER]) {
        const source = find(
          path.isAbsolute(relative) ? path.normalize(relative) : path.join(folder, relative),
        );
        if (source) return source;
      }
      return `Cannot find ${name} in ${folders.join(' or ')}, or in the shipped software.`;
    } catch (error) {
      if (error instanceof UserError) return error.message;
      throw error;
    }
  };
}

/** One named file stands for the project's program that lists it; several are a program as they are. */
export function planBuild(
  named: readonly [SourceFile, ...SourceFile[]],
  extras: BuildExtras = {},
  find = findOnDisk,
  project = projectFor(named[0].path, find),
): BuildPlan {
  const known = new Map(named.map((source) => [path.resolve(source.path), source]));
  const findOnce: FindSource = (file) => {
    const source = known.get(path.resolve(file)) ?? find(file);
    if (source) known.set(path.resolve(file), source);
    return source;
  };
  const need = (what: string) => (file: string) => {
    const source = findOnce(file);
    if (!source) throw new UserError(`Cannot find the ${what} ${file}.`);
    return source;
  };
  const listed = project.programs.find(
    ({ modules }) => named.length === 1 && modules.some((file) => isSamePath(file, named[0].path)),
  );
  const build = {
    modules: [...new Set(listed ? listed.modules.map(need('module')) : known.values())],
    libraries: [...(extras.libraries ?? []), ...project.libraries].map(need('library')),
    include: includer([...(extras.includePaths ?? []), ...project.includePaths], findOnce),
    shipped: shippedSoftware(findOnce),
  };
  return { build, project, listed, machine: listed?.machine ?? project.machine };
}
