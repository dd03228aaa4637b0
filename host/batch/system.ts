// Builds the batch system from the shipped sources: the resident system that FILL boots, the system's programs,
// and the library. Together they make a volume.
import path from 'node:path';
import { FILL_MEDIA, fillStream } from '../../core/assembler/images/fill-media';
import { objectOf } from '../../core/assembler/images/program-object';
import { hex } from '../../core/isa/numbers';
import { writeObjectFile } from '../../core/media/object/media';
import { standardBinaryFile } from '../../core/media/volume/contents';
import { newVolume, type Volume, type VolumeFile, withFile } from '../../core/media/volume/volume';
import { findOnDisk, projectFor } from '../build-plan';
import { readModuleFile } from '../module-file';
import { assembleSources, type ProgramFile, readProgram, startOf } from '../program-file';
import { PROJECT_FILE } from '../project';
import { SOFTWARE_FOLDER } from '../software';
import { systemLibrary } from '../system-library';
import { UserError } from '../user-error';

const inBatchFolder = (name: string): string => path.join(SOFTWARE_FOLDER, 'batch', name);

/** The system with no foreground tasks. */
export const SHIPPED_SYSTEM = inBatchFolder('system.mcasm');

/** These take the places of the bare machine's routines in a program that runs as a job. */
const JOB_MODULES = ['job.mcasm', 'job-text.mcasm'].map(inBatchFolder);

/** Each is a folder of the shipped software, and in upper case the program's name on the volume. */
const PROGRAMS = ['assembler', 'linker', 'librarian', 'editor'];

/** The resident system, with its names and lines. `source` is a module that includes batch/batch.mcasm. */
export function assembleSystem(source = SHIPPED_SYSTEM): ProgramFile {
  const system = readProgram(source);
  const symbols = system.assembly?.program.symbols;
  const boundary = symbols?.has('ENDBATCH$NAMES') ? symbols.get('JB$ORIGIN')?.value : undefined;
  if (boundary === undefined)
    throw new UserError(
      `${source} is not a batch system, which includes "batch/batch.mcasm" and ends with ENDBATCH.`,
    );
  if (system.words.length > boundary)
    throw new UserError(
      `${source} and its linked modules reach ${hex(system.words.length - 1)}, but jobs have the memory from ${hex(boundary)} on.`,
    );
  return system;
}

function systemProgram(folder: string): VolumeFile {
  const { programs } = projectFor(path.join(SOFTWARE_FOLDER, folder, PROJECT_FILE), findOnDisk);
  const main = readModuleFile(programs[0]?.modules[0] ?? '');
  const { plan, program } = assembleSources(main, [], { libraries: JOB_MODULES }).assembly;
  return standardBinaryFile(folder, objectOf(plan.build, program), 'PROGRAM');
}

const library = (): VolumeFile =>
  standardBinaryFile(
    'LIBRARY',
    writeObjectFile(systemLibrary(JOB_MODULES.map(readModuleFile)), 'tape'),
    'OBJECT',
  );

let shippedFiles: readonly VolumeFile[] | undefined;

export const bootImageOf = (system: ProgramFile): Uint8Array =>
  FILL_MEDIA.disc(fillStream(system.words, system.segments, startOf(system)));

/** A volume that FILL boots into `system`. Throws a MediumError if `tracks` are too few. */
export function systemVolume(system: ProgramFile, tracks?: number): Volume {
  const empty = newVolume({ tracks, boot: bootImageOf(system) });
  shippedFiles ??= [...PROGRAMS.map(systemProgram), library()];
  return shippedFiles.reduce(withFile, empty);
}
