// The work that takes the whole compiler and the assembler: linking a program, and showing a source's assembly.
import path from 'node:path';
import { assemble } from '../../../core/assembler/assembler';
import { appendTo } from '../../../core/assembler/lists';
import type { AssembledLine, Diagnostic, SourceFile } from '../../../core/assembler/program';
import { assembleModule } from '../../../core/assembler/separate';
import { type CompiledModule, compileFortran } from '../../../core/fortran/compiler';
import { type FindSource, findOnDisk, translated } from '../../../host/build-plan';
import type { LanguageName } from '../../../host/languages';
import { fileKey } from '../../../host/paths';
import { advisedDiagnostics } from '../../../host/shipped-names';
import { isShipped } from '../../../host/software';
import { totalOf } from '../../assembly/features/selection-time';
import type { CompiledAssembly, CompiledStatement } from '../../custom-requests';
import { ProgramSources } from '../../program-sources';

/** A program as plain data, which can be sent to another thread. */
export interface ProgramTexts {
  readonly root: SourceFile;
  readonly language: LanguageName;
  /** These stand in for the files on disk. */
  readonly documents: readonly SourceFile[];
}

export interface LinkResult {
  readonly diagnostics: readonly Diagnostic[];
  /** The user's files that were looked for. */
  readonly read: readonly string[];
}

export interface AssemblyJob extends ProgramTexts {
  /** The source to compile, and the file within it whose statements are wanted. */
  readonly module: string;
  readonly file: string;
  readonly routines: readonly string[];
}

/** The assembler parses a source once for as long as it is the same object. */
const shipped = new Map<string, SourceFile | undefined>();

function sourcesOf({ root, language, documents }: ProgramTexts): ProgramSources {
  const byKey = new Map([root, ...documents].map((source) => [fileKey(source.path), source]));
  const find: FindSource = (file) => {
    if (isShipped(file) && !shipped.has(file)) shipped.set(file, findOnDisk(file));
    return byKey.get(fileKey(file)) ?? shipped.get(file) ?? findOnDisk(file);
  };
  return new ProgramSources(root, find, language);
}

/** Gives the build's errors, and its warnings about FORTRAN. */
function link(texts: ProgramTexts): LinkResult {
  const sources = sourcesOf(texts);
  const { build, translation } = translated(sources.plan);
  const fortran = new Set(translation.paths);
  const diagnostics = advisedDiagnostics(translation.explained(assemble(build))).filter(
    (each) =>
      !translation.diagnostics.includes(each) && (each.severity === 'error' || fortran.has(each.file)),
  );
  return { diagnostics, read: [...sources.read.keys()].filter((file) => !isShipped(file)) };
}

/** The lines that take words between ROUTINE and ENDROUTINE. A unit's data follows those. */
function codeOf(lines: readonly AssembledLine[]): AssembledLine[] {
  let isInRoutine = false;
  return lines.filter(({ caller, statement: { signature } }) => {
    if (signature?.mnemonic === 'ROUTINE' || signature?.mnemonic === 'ENDROUTINE')
      isInRoutine = signature.mnemonic === 'ROUTINE';
    return isInRoutine && !caller;
  });
}

function statementsOf(
  { origins }: CompiledModule,
  lines: readonly AssembledLine[],
  file: string,
): CompiledStatement[] {
  const byLine = new Map<number, AssembledLine[]>();
  for (const line of codeOf(lines)) {
    const origin = origins[line.statement.line];
    if (origin?.file === file && totalOf([line]).words > 0) appendTo(byLine, origin.line, line);
  }
  return Array.from(byLine, ([line, own]) => {
    const assemblyLines = own.map(({ statement }) => statement.line);
    const { words, least } = totalOf(own);
    const lastLine = assemblyLines.reduce((last, at) => Math.max(last, origins[at]?.lastLine ?? line), line);
    return { line, lastLine, assemblyLines, words, nanoseconds: least };
  }).sort((one, other) => one.line - other.line);
}

/** The source is compiled and assembled alone, so that what the rest of its program lacks does not matter. */
function assembly({ module: wanted, file, routines, ...texts }: AssemblyJob): CompiledAssembly {
  const { build, options } = sourcesOf(texts).plan;
  const { modules, diagnostics } = compileFortran({
    modules: [...build.modules, ...(build.libraries ?? [])].filter(
      (source) => fileKey(source.path) === fileKey(wanted),
    ),
    include: build.include,
    options,
    routines,
    nameOf: (each) =>
      path.isAbsolute(each) ? path.relative(path.dirname(wanted), each).replaceAll(path.sep, '/') : each,
  });
  const [module] = modules;
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (!module)
    return {
      error: error
        ? `${path.basename(error.file)}, line ${error.line + 1}: ${error.message}`
        : `Cannot read ${wanted}.`,
    };
  const { text } = module;
  const { program } = assembleModule({ path: wanted, text }, build);
  return { text, statements: statementsOf(module, program.lines, file) };
}

export const JOBS = { link, assembly };
