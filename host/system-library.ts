// The batch system's LIBRARY: the shipped routines that an unprotected job can use, as object modules.
import path from 'node:path';
import { errorsOf, type SourceFile } from '../core/assembler/program';
import { assembleModule } from '../core/assembler/separate';
import { externalsOf, type ObjectModule } from '../core/media/object/module';
import { type FindSource, findOnDisk, includer } from './build-plan';
import { throwIfFailed } from './program-file';
import { namesOfferedBy, shippedSources, SOFTWARE_FOLDER } from './software';

/** The files and folders that drive devices, serve traps or start a program of another kind. */
const PRIVILEGED = [
  /^library\/(level4\/|text\/(output|keyboard)\.)/,
  /^fortran\/devices\/(?!file\.)/,
  /^fortran\/system\/(start|task)\./,
  /^fortran\/subroutines\/(plot\/|(analog-input|interface)\.)/,
];

/** These are alike with other shipped names in the six characters that an object keeps. */
const OBJECT_NAMES = { DFLOATLONG: 'DFLONG', SCAN$START: 'SCAN$BEGIN', SCAN$SIGN: 'SCAN$PLUS' };

function isPrivileged(source: SourceFile): boolean {
  const name = path.relative(SOFTWARE_FOLDER, source.path).replaceAll(path.sep, '/');
  return PRIVILEGED.some((pattern) => pattern.test(name));
}

const withObjectNames = ({ path, text }: SourceFile): SourceFile => ({
  path,
  text: Object.entries(OBJECT_NAMES).reduce((all, [from, to]) => all.split(from).join(to), text),
});

/** A file is parsed once for each time that it is read, and most modules include the same few. */
function readingOnce(): FindSource {
  const read = new Map<string, SourceFile | undefined>();
  return (file) => {
    if (!read.has(file)) read.set(file, findOnDisk(file));
    return read.get(file);
  };
}

function byOfferedName(modules: readonly ObjectModule[]): Map<string, ObjectModule> {
  return new Map(modules.flatMap((module) => Array.from(module.offers.keys(), (name) => [name, module])));
}

/** Leaves out, in turn, each of `optional` that uses a name which the rest do not offer. */
function linkable(required: readonly ObjectModule[], optional: readonly ObjectModule[]): ObjectModule[] {
  const offered = byOfferedName([...required, ...optional]);
  const whole = optional.filter((module) => [...externalsOf(module)].every((name) => offered.has(name)));
  return whole.length < optional.length ? linkable(required, whole) : [...required, ...whole];
}

/** Each module comes before those that it uses, except where they use each other. */
function usersFirst(modules: readonly ObjectModule[]): ObjectModule[] {
  const offered = byOfferedName(modules);
  const seen = new Set<ObjectModule>();
  const order: ObjectModule[] = [];
  const visit = (module: ObjectModule | undefined) => {
    if (!module || seen.has(module)) return;
    seen.add(module);
    for (const name of externalsOf(module)) visit(offered.get(name));
    order.unshift(module);
  };
  modules.forEach(visit);
  return order;
}

/**
 * Each of `extra` is added, and takes the place of any shipped module that offers one of its names. The librarian
 * needs modules to have different names, so each is called after the first that it offers.
 * Throws AssemblyFailed if a source cannot be a module.
 */
export function systemLibrary(extra: readonly SourceFile[] = []): ObjectModule[] {
  const find = readingOnce();
  const include = includer([], find);
  const moduleOf = (source: SourceFile): ObjectModule[] => {
    const { program, object } = assembleModule(withObjectNames(source), { include });
    throwIfFailed(errorsOf(program));
    const [name] = object?.offers.keys() ?? [];
    return object ? [{ ...object, name: name ?? object.name }] : [];
  };
  const replaced = new Set(extra.flatMap(namesOfferedBy));
  const shipped = shippedSources(find, ['library', 'fortran']).filter((source) => {
    const names = namesOfferedBy(source);
    return names.length > 0 && !isPrivileged(source) && !names.some((name) => replaced.has(name));
  });
  return usersFirst(linkable(extra.flatMap(moduleOf), shipped.flatMap(moduleOf)));
}
