// Which sources hold tests.
import fs from 'node:fs';
import path from 'node:path';
import type { Program, SourceFile } from '../../core/assembler/program';
import { parseFile } from '../../core/assembler/source';
import { TestDirective } from '../../core/assembler/test-directives';
import type { Test } from '../../core/assembler/tests/plan';
import { HARNESS } from '../../core/fortran/testing/harness';
import { isSamePath } from '../build-plan';
import { systemReason } from '../files';
import { isNamedAsTests } from '../languages';
import { distinctFiles, isLink, unambiguousPath } from '../paths';
import { writtenPlace } from '../run-end';
import { UserError } from '../user-error';

export const MOST_ENTRIES = 100_000;

export { isNamedAsTests };

/** Without assembling it. A source that makes all its tests by included macros is known by its name. */
export function mayHoldTests(source: SourceFile): boolean {
  if (isNamedAsTests(source.path)) return true;
  const file = /\bENDT\b/i.test(source.text) ? parseFile(source) : '';
  return (
    typeof file === 'object' && file.statements.some(({ signature }) => signature === TestDirective.TEST)
  );
}

/** Those of the other modules of its program are found with their own sources. */
export function testsIn(program: Program, file: string): Test[] {
  const own = program.modules.find((module) => isSamePath(module.file, file));
  return program.testPlan.tests.filter(({ module, first }) =>
    module === HARNESS ? isSamePath(writtenPlace(first).file, file) : module === own?.file,
  );
}

/** The assembly and the FORTRAN tests in a folder and below. Hidden folders, node_modules and links to folders are passed over. */
export function sourcesUnder(root: string): string[] {
  const folders = [unambiguousPath(root)];
  const files: string[] = [];
  let seen = 0;
  for (const folder of folders) {
    for (const entry of entriesIn(folder)) {
      if (++seen > MOST_ENTRIES)
        throw new UserError(`${root} has more than ${MOST_ENTRIES} entries. Name the folders with tests.`);
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      if (entry.isDirectory()) folders.push(path.join(folder, entry.name));
      else if (/\.mcasm$/i.test(entry.name) || isNamedAsTests(entry.name))
        files.push(path.join(folder, entry.name));
    }
  }
  // A file that is here both itself and as a link goes by its own name.
  files.sort();
  return distinctFiles([...files.filter((file) => !isLink(file)), ...files.filter(isLink)]).sort();
}

function entriesIn(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw new UserError(`Cannot read ${folder}: ${systemReason(error)}.`);
  }
}
