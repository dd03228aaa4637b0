// A file that is to be run: source, an object or a memory image.
import { assemble } from '../core/assembler/assembler';
import {
  type Diagnostic,
  type Image,
  type Program,
  type Segment,
  segmentsOf,
  type SourceFile,
} from '../core/assembler/program';
import { MAX_SOURCE_CHARACTERS } from '../core/assembler/source';
import { MediumError } from '../core/media/medium';
import { isObject, loadObject } from '../core/media/object-reader';
import { type BuildExtras, type BuildPlan, planBuild } from './build-plan';
import { imageOf, readBytes, readSource, sourceOf } from './files';
import { unambiguousPath } from './paths';
import { advisedDiagnostics } from './shipped-names';
import { shippedProgram } from './software';
import { UserError } from './user-error';

export const PROGRAM_FORMATS = ['source', 'object', 'bin'] as const;
export type ProgramFormat = (typeof PROGRAM_FORMATS)[number];

export interface ProgramFile extends Image {
  readonly file: string;
  readonly segments: readonly Segment[];
  /** Present for source. */
  readonly assembly?: { readonly plan: BuildPlan; readonly program: Program };
}

export class AssemblyFailed extends UserError {
  constructor(
    readonly first: Diagnostic,
    readonly diagnostics: readonly Diagnostic[],
  ) {
    const count = diagnostics.filter(({ severity }) => severity === 'error').length;
    super(
      `The source has ${count === 1 ? '1 error' : `${count} errors`}. ${first.file}:${first.line + 1}: ${first.message}`,
    );
  }
}

/** Throws AssemblyFailed if the source has errors. */
export function assembleSources(
  first: SourceFile,
  others: readonly string[],
  extras: BuildExtras,
): Required<Pick<ProgramFile, 'assembly'>> & ProgramFile {
  const file = unambiguousPath(first.path);
  const plan = planBuild([{ ...first, path: file }, ...others.map(unambiguousPath).map(readSource)], extras);
  const program = assemble(plan.build);
  const diagnostics = advisedDiagnostics(program);
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw new AssemblyFailed(error, diagnostics);
  return {
    file,
    words: program.words,
    start: program.start,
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

export function readProgram(
  name: string,
  { others = [], otherwise = 'source', ...options }: ReadOptions = {},
): ProgramFile {
  const file = shippedProgram(name) ?? name;
  const bytes = readBytes(file, 'a program', MAX_SOURCE_CHARACTERS);
  const format = options.format ?? (isObject(bytes) ? 'object' : otherwise);
  if (format === 'source') return assembleSources(sourceOf(file, bytes), others, options);
  if (others.length > 0) throw new UserError(`Only sources can be linked, and ${file} is not one.`);
  if (format === 'bin') {
    const words = imageOf(file, bytes);
    return { file, words, segments: [{ address: 0, words }] };
  }
  try {
    return { file, ...loadObject(bytes) };
  } catch (error) {
    throw error instanceof MediumError ? new UserError(`${file}: ${error.message}.`) : error;
  }
}

export function startOf({ file, start, assembly }: ProgramFile): number {
  if (start !== undefined) return start;
  throw new UserError(
    assembly
      ? `${file} has no instruction to start at. Add one, or give END a start address.`
      : `${file} has no start address.`,
  );
}

/** Every source that was read for it. */
export function sourcesOf({ file, assembly }: ProgramFile): string[] {
  const libraries = assembly?.plan.build.libraries?.map(({ path }) => path) ?? [];
  return [file, ...libraries, ...(assembly?.program.modules.flatMap(({ files }) => [...files.keys()]) ?? [])];
}
