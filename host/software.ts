// The MODCOMP programs that ship with the product. Nothing here touches the disk until a program asks for one.
import fs from 'node:fs';
import path from 'node:path';
import type { SourceFile } from '../core/assembler/program';
import type { FindSource } from './build-plan';
import { statusOf } from './files';
import { foldCase, pathFrom } from './paths';

/** The folders whose modules are linked by name. The others hold whole programs. */
const LINKED_FOLDERS = ['library', 'executive', 'fortran'];

/** This code runs from dist/ or host/, beside software/, or as a bundled test somewhere below out/. */
function findSoftware(): string {
  for (let below = __dirname; path.dirname(below) !== below; below = path.dirname(below)) {
    const folder = path.join(path.dirname(below), 'software');
    if (statusOf(path.join(folder, 'definitions.mcasm'))) return folder;
  }
  return path.join(__dirname, '..', 'software');
}

export const SOFTWARE_FOLDER = findSoftware();

export function isShipped(file: string): boolean {
  return foldCase(file).startsWith(foldCase(SOFTWARE_FOLDER + path.sep));
}

/** The shipped program that a name such as `utilities/debug.mcasm` stands for, if `folder` has no such file. */
export function shippedProgram(name: string, folder = '.'): string | undefined {
  if (statusOf(pathFrom(folder, name))) return undefined;
  const file = path.resolve(SOFTWARE_FOLDER, name);
  return isShipped(file) && statusOf(file)?.isFile() ? file : undefined;
}

/** Every file that a program may include or link. */
export function shippedSources(find: FindSource, folders = LINKED_FOLDERS): SourceFile[] {
  const below = (folder: string, descends: (name: string) => boolean): string[] =>
    fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) return descends(entry.name) ? below(file, () => true) : [];
      return entry.name.endsWith('.mcasm') ? file : [];
    });
  if (!statusOf(SOFTWARE_FOLDER)) return [];
  return below(SOFTWARE_FOLDER, (name) => folders.includes(name))
    .sort()
    .flatMap((file) => find(file) ?? []);
}

/** The names in a module's INT lines, found without parsing the rest of it. */
export function namesOfferedBy({ text }: SourceFile): string[] {
  return Array.from(text.matchAll(/^\s+INT\s+([\w$,]+)/gm)).flatMap(([, names = '']) => names.split(','));
}

export function shippedSoftware(find: FindSource) {
  let known: Map<string, SourceFile> | undefined;
  const offers = () =>
    (known ??= new Map(
      shippedSources(find).flatMap((source) => namesOfferedBy(source).map((name) => [name, source])),
    ));
  return {
    holds: isShipped,
    offering: (key: string): SourceFile | undefined => offers().get(key),
    names: (): Iterable<string> => offers().keys(),
  };
}
