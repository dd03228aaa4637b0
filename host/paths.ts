// Paths as the operating system resolves them. `node:path` goes by the text alone, so it takes `link/..` for the
// folder that holds the link, and two paths to one file for two files.
import fs from 'node:fs';
import path from 'node:path';

const IS_WINDOWS = process.platform === 'win32';
/** No system resolves a longer path, so there is no use in trying each of its folders. */
const MOST_PATH_CHARACTERS = 4096;

export function isLink(file: string): boolean {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  } catch {
    return false;
  }
}

function existingRealPathOf(file: string): string | undefined {
  try {
    // The plain realpathSync removes `..` before it follows links. Asking first spares the cost of an exception.
    return fs.existsSync(file) ? fs.realpathSync.native(file) : undefined;
  } catch {
    return undefined;
  }
}

/** The absolute path where a file lies or would lie, with the links on the way to it followed. */
export function realPathOf(file: string): string {
  const real = existingRealPathOf(file);
  if (real !== undefined) return real;
  const folder = path.dirname(file);
  return folder === file || file.length > MOST_PATH_CHARACTERS
    ? path.resolve(file)
    : path.join(realPathOf(folder), path.basename(file));
}

/** For comparing paths where the system ignores case. */
export const foldCase = (file: string): string => (IS_WINDOWS ? file.toLowerCase() : file);

/** Equal for all paths that lead to one file through symbolic links, whether or not it exists yet. */
export const fileKey = (file: string): string => foldCase(realPathOf(file));

/** The first path to each file. */
export function distinctFiles(files: readonly string[]): string[] {
  const byKey = new Map<string, string>();
  for (const file of files) {
    const key = fileKey(file);
    if (!byKey.has(key)) byKey.set(key, file);
  }
  return [...byKey.values()];
}

/** Whether `file` is `folder` or lies below it, going by the text of the paths. */
export function isWithin(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** The folder that holds a file, or that holds its target if it is a link. A relative path stays relative. */
export function folderOf(file: string): string {
  if (!isLink(file)) return path.join(file, '..');
  const folder = path.dirname(realPathOf(file));
  if (fileKey(path.dirname(file)) === foldCase(folder)) return path.dirname(file);
  return path.isAbsolute(file) ? folder : path.relative('.', folder) || '.';
}

/**
 * The path that `name` stands for in `folder`, with `..` only at its start, so that `node:path` is safe to use on it.
 * Links stay in it, except for one that `..` follows.
 */
export function pathFrom(folder: string, name: string): string {
  const whole = path.isAbsolute(name) ? name : `${folder}${path.sep}${name}`;
  // Windows itself removes `..` from the text before it follows any link.
  if (IS_WINDOWS || whole.length > MOST_PATH_CHARACTERS) return path.normalize(whole);
  return whole
    .split(path.sep)
    .reduce(
      (reached, step) => (step === '..' ? folderOf(reached) : path.join(reached, step)),
      path.isAbsolute(whole) ? path.sep : '.',
    );
}

/** As `path.resolve`, but right about `..` after a link. */
export const absolutePathFrom = (folder: string, name: string): string =>
  path.resolve(pathFrom(folder, name));

/** The path as it was given, unless `node:path` would misread it. */
export function unambiguousPath(file: string): string {
  const resolved = pathFrom('.', file);
  return path.resolve(resolved) === path.resolve(file) ? file : resolved;
}
