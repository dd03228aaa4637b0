// Programs that are linked from objects alone, by the host's linker.
import assert from 'node:assert/strict';
import path from 'node:path';
import { assemble } from '../../core/assembler/assembler';
import { objectFile, segmentsOf } from '../../core/assembler/program';
import { writeObjectFile } from '../../core/media/object/media';
import { readSource } from '../../host/files';
import { assembleSeparately } from '../../host/object-modules';
import { SOFTWARE_FOLDER } from '../../host/software';
import { systemLibrary } from '../../host/system-library';

const BARE_MACHINE = ['fortran/system/start', 'fortran/devices/console', 'library/level4/level4'];
let library;

/** The system's library, with what FORTRAN needs on the bare machine in place of what it needs in a job. */
export const bareLibrary = () =>
  (library ??= systemLibrary(
    BARE_MACHINE.map((name) => readSource(path.join(SOFTWARE_FOLDER, `${name}.mcasm`))),
  ));

export const fortranModules = (text, fortran = {}) =>
  assembleSeparately([{ path: '/nowhere/test.for', text }], { fortran }).modules;

/** The shipped sources take no part. The result can be given to `runProgram`. */
export function linkedOnHost(modules, libraryModules = []) {
  const program = assemble({
    modules: [objectFile('modules', writeObjectFile(modules))],
    libraries: libraryModules.length > 0 ? [objectFile('library', writeObjectFile(libraryModules))] : [],
  });
  const { words, start, diagnostics } = program;
  assert.deepEqual(
    diagnostics.filter(({ severity }) => severity === 'error'),
    [],
  );
  return { file: 'modules', words, start, segments: segmentsOf(program), program };
}
