// `modcomp compile`.
import path from 'node:path';
import { isObjectFile } from '../core/assembler/program';
import { compileFortran } from '../core/fortran/compiler';
import { routinesOfferedBy } from '../core/fortran/translation';
import { attemptAll } from '../host/attempt-all';
import {
  findOnDisk,
  fortranOptionsOf,
  includer,
  isSamePath,
  programListing,
  projectFor,
} from '../host/build-plan';
import { checkOutputs, optionalOutput } from '../host/files';
import { languageByEnding } from '../host/languages';
import { readModuleFile } from '../host/module-file';
import { throwIfFailed } from '../host/program-file';
import { UserError } from '../host/user-error';
import { extrasOf, printEnabled, type SourceOptions } from './assemble';

interface CompileOptions extends SourceOptions {
  output: string;
  intermediate?: string;
}

export function compileCommand(file: string, options: CompileOptions): void {
  const { output, intermediate, language } = options;
  const extras = extrasOf(options);
  checkOutputs([], [output, intermediate]);
  const source = readModuleFile(file);
  if (isObjectFile(source) || (language ?? languageByEnding(file)) === 'assembly')
    throw new UserError(`${file} is not FORTRAN. Use "modcomp asm" for it.`);
  const project = projectFor(file, findOnDisk);
  const listed = programListing(project, file);
  // The program's other files are read only for their routines, each of which wins over the library's of that name.
  const others = [...(listed?.modules ?? []), ...project.libraries, ...(extras.libraries ?? [])]
    .filter((other) => !isSamePath(other, file))
    .flatMap((other) => findOnDisk(other) ?? []);
  const stages: string[] = [];
  const { modules, diagnostics } = compileFortran({
    modules: [source],
    include: includer([...(extras.includePaths ?? []), ...project.includePaths], findOnDisk),
    options: fortranOptionsOf(extras, project, listed),
    routines: others.flatMap((other) => routinesOfferedBy(other, languageByEnding(other.path) === 'fortran')),
    nameOf: (each) => path.relative(path.dirname(output), each).replaceAll(path.sep, '/'),
    trace: intermediate === undefined ? undefined : (title, text) => stages.push(`; ${title}\n${text}`),
  });
  throwIfFailed(diagnostics);
  printEnabled(diagnostics, { project });
  // Again, now that it is known which files the source includes.
  checkOutputs([], [output, intermediate]);
  attemptAll([
    optionalOutput(output, () => modules[0]?.text ?? ''),
    optionalOutput(intermediate, () => stages.join('\n')),
  ]);
}
