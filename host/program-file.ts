// A file that is to be run: source, an object or a memory image.
import { assemble } from '../core/assembler/assembler';
import { unitsIn } from '../core/assembler/linking/object-unit';
import {
  type Diagnostic,
  type Image,
  isObjectFile,
  objectFile,
  type Program,
  type Segment,
  segmentsOf,
  type SourceFile,
} from '../core/assembler/program';
import { MAX_SOURCE_CHARACTERS } from '../core/assembler/source';
import { HARNESS } from '../core/fortran/testing/harness';
import { isSelfContained } from '../core/media/object/module';
import {
  type BuildExtras,
  type BuildPlan,
  findOnDisk,
  planBuild,
  programListing,
  projectFor,
} from './build-plan';
import { imageOf, readBytes, sourceOf } from './files';
import { objectIn, readModuleFile } from './module-file';
import { unambiguousPath } from './paths';
import { NO_PROJECT, type Project } from './project';
import { advisedDiagnostics } from './shipped-names';
import { shippedProgram } from './software';
import { UserError } from './user-error';

export const PROGRAM_FORMATS = ['source', 'object', 'bin'] as const;
export type ProgramFormat = (typeof PROGRAM_FORMATS)[number];

export interface ProgramFile extends Image {
  readonly file: string;
  readonly segments: readonly Segment[];
  /** Absent for a memory image. */
  readonly assembly?: { readonly plan: BuildPlan; readonly program: Program };
}

export class AssemblyFailed extends UserError {
  constructor(
    readonly first: Diagnostic,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    const count = diagnostics.filter(({ severity }) => severity === 'error').length;
    const errors = count === 1 ? '1 error' : `${count} errors`;
    super(
      first.isInObject
        ? `Linking has ${errors}. ${first.file}: ${first.message}`
        : `The source has ${errors}. ${first.file}:${first.line + 1}: ${first.message}`,
    );
  }
}

export function throwIfFailed(diagnostics: readonly Diagnostic[]): void {
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw new AssemblyFailed(error, diagnostics);
}

/** An object that is a whole program runs alike in every folder, unless the project there lists it. */
function projectOf([first, ...others]: readonly [SourceFile, ...SourceFile[]]): Project {
  const units = others.length === 0 && isObjectFile(first) ? unitsIn(first) : undefined;
  if (!Array.isArray(units) || !units.every(({ object }) => isSelfContained(object)))
    return projectFor(first.path, findOnDisk);
  try {
    const project = projectFor(first.path, findOnDisk);
    return programListing(project, first.path) ? project : NO_PROJECT;
  } catch (error) {
    if (error instanceof UserError) return NO_PROJECT;
    throw error;
  }
}

export function namedFiles(first: SourceFile, others: readonly string[]): [SourceFile, ...SourceFile[]] {
  return [
    { ...first, path: unambiguousPath(first.path) },
    ...others.map(unambiguousPath).map(readModuleFile),
  ];
}

/** Links sources and objects. Throws AssemblyFailed if they have errors. */
export function assembleSources(
  first: SourceFile,
  others: readonly string[],
  extras: BuildExtras,
): Required<Pick<ProgramFile, 'assembly'>> & ProgramFile {
  const named = namedFiles(first, others);
  const plan = planBuild(named, extras, findOnDisk, projectOf(named));
  throwIfFailed(plan.translation.diagnostics);
  const program = plan.translation.explained(assemble(plan.build));
  throwIfFailed(advisedDiagnostics(program));
  // A file of FORTRAN tests has only the harness to start in, which is no program.
  const isHarness = program.originOf(program.start ?? -1)?.file === HARNESS;
  return {
    file: named[0].path,
    words: program.words,
    start: isHarness ? undefined : program.start,
    segments: segmentsOf(program),
    assembly: { plan, program },
  };
}

export interface ReadOptions extends BuildExtras {
  readonly format?: ProgramFormat;
  /** Without a format, an object is known by its content and anything else is taken for this. */
  readonly otherwise?: ProgramFormat;
  /** Further modules. */
  readonly others?: readonly string[];
}

/** A file to link, or a memory image, which is a program as it is. */
export function readInput(
  name: string,
  { format, otherwise = 'source' }: ReadOptions,
): SourceFile | ProgramFile {
  const file = shippedProgram(name) ?? name;
  const bytes = readBytes(file, 'a program', MAX_SOURCE_CHARACTERS);
  const object = format === undefined || format === 'object' ? objectIn(file, bytes) : undefined;
  if (object || format === 'object') return object ?? objectFile(file, bytes);
  if ((format ?? otherwise) === 'source') return sourceOf(file, bytes);
  const words = imageOf(file, bytes);
  return { file, words, segments: [{ address: 0, words }] };
}

export function programFrom(
  input: SourceFile | ProgramFile,
  { others = [], ...extras }: ReadOptions = {},
): ProgramFile {
  if (!('words' in input)) return assembleSources(input, others, extras);
  if (others.length === 0) return input;
  throw new UserError(`Only sources and objects can be linked, and ${input.file} is a memory image.`);
}

export const readProgram = (name: string, options: ReadOptions = {}): ProgramFile =>
  programFrom(readInput(name, options), options);

export function startOf({ file, start, assembly }: ProgramFile): number {
  if (start !== undefined) return start;
  if (assembly?.program.testPlan.tests.some(({ module }) => module === HARNESS))
    throw new UserError(`${file} has tests, but no main program. Run them with "modcomp test".`);
  if (assembly?.plan.translation.hasFortran)
    throw new UserError(
      `${file} has no main program. Name the file that has it too, or list both in modcomp.json.`,
    );
  throw new UserError(
    assembly?.program.modules.some(({ isObject }) => !isObject)
      ? `${file} has no instruction to start at. Add one, or give END a start address.`
      : `${file} has no start address.`,
  );
}

/** Every source and object that was read for it. */
export function sourcesOf({ file, assembly }: ProgramFile): string[] {
  const { modules = [], libraries = [] } = assembly?.plan.build ?? {};
  const included = assembly?.program.modules.flatMap(({ files }) => [...files.keys()]) ?? [];
  return [
    file,
    ...(assembly?.plan.translation.paths ?? []),
    ...[...modules.filter(isObjectFile), ...libraries].map(({ path }) => path),
    ...included,
  ];
}
