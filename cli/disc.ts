// `modcomp disc`: the files on a volume.
import path from 'node:path';
import { type Command, Option } from 'commander';
import { contentOf, linesOf } from '../core/media/volume/contents';
import { MOST_TRACKS, NAME_LENGTH } from '../core/media/volume/layout';
import type { VolumeCheck } from '../core/media/volume/reader';
import {
  faultInName,
  FILE_TYPES,
  fileNamed,
  newVolume,
  tracksIn,
  type Volume,
  volumeName,
  withFile,
  withoutFile,
} from '../core/media/volume/volume';
import { volumeImage } from '../core/media/volume/writer';
import { systemTape } from '../host/batch/system-tape';
import { checkOutputs, statusOf, writeWhole } from '../host/files';
import { UserError } from '../host/user-error';
import { attempting, changeVolumeFile, checkVolumeFile, readForVolume } from '../host/volume-file';
import { bytesIn, summaryOf } from '../host/volume-summary';
import { ExitStatus } from './exit';
import { count } from './option-values';
import { printMessage } from './standard-error';
import { writeOutput } from './standard-output';

const nameOnVolume = (name: string): string =>
  attempting(`use the name ${JSON.stringify(name)}`, () => volumeName(name));

function reportFaults(image: string, { faults }: VolumeCheck): void {
  if (faults.length === 0) return;
  printMessage(faults.map(({ message }) => `${image}: error: ${message}`).join('\n'));
  process.exitCode = ExitStatus.badInput;
}

interface NewOptions {
  tracks?: number;
  force?: boolean;
  system?: boolean;
  source?: string;
}

async function newCommand(image: string, { tracks, force, system, source }: NewOptions): Promise<void> {
  if (source !== undefined && !system) throw new UserError('--source goes with --system.');
  checkOutputs([source], [image]);
  if (!force && statusOf(image)?.size)
    throw new UserError(`${image} exists already. Add --force to replace it.`);
  const batch = system ? await import('../host/batch/system') : undefined;
  const make = () => batch?.systemVolume(batch.assembleSystem(source), tracks) ?? newVolume({ tracks });
  writeWhole(image, volumeImage(attempting(`make ${image}`, make)));
}

function tapeCommand(image: string, { output }: { output: string }): void {
  checkOutputs([image], [output]);
  const check = checkVolumeFile(image);
  reportFaults(image, check);
  if (check.faults.length > 0) return;
  writeWhole(
    output,
    attempting(`make a system tape from ${image}`, () => systemTape(check.volume)),
  );
}

async function listCommand(image: string): Promise<void> {
  const check = checkVolumeFile(image);
  const row = (name: string, type: string, ...numbers: (number | string)[]) =>
    `${name.padEnd(NAME_LENGTH + 2)}${type.padEnd(7)}${numbers.map((each) => String(each).padStart(9)).join('')}\n`;
  const rows = check.volume.files.map((file) =>
    row(file.name, file.type, file.records.length, bytesIn(file), tracksIn(file)),
  );
  const heading = rows.length > 0 ? row('Name', 'Type', 'Records', 'Bytes', 'Tracks') : '';
  const summary = check.faults.length > 0 ? '' : `${summaryOf(check.volume)}\n`;
  await writeOutput(heading + rows.sort().join('') + summary);
  reportFaults(image, check);
}

function putCommand(image: string, file: string, options: { name?: string; type?: string }): void {
  const ownName = path.parse(file).name;
  const fault = options.name === undefined ? faultInName(ownName) : undefined;
  if (fault) throw new UserError(`Cannot name a file after ${file}: ${fault}. Give it a name with --name.`);
  const name = nameOnVolume(options.name ?? ownName);
  const type = FILE_TYPES.find((each) => each.toLowerCase() === options.type);
  const put = (volume: Volume) =>
    attempting(`put ${file} on ${image}`, () => withFile(volume, readForVolume(file, name, type)));
  changeVolumeFile(image, put, [name]);
}

async function getCommand(
  image: string,
  name: string,
  options: { output?: string; text?: boolean },
): Promise<void> {
  const wanted = nameOnVolume(name);
  const { volume, faults } = checkVolumeFile(image);
  const file = fileNamed(volume, wanted);
  if (!file) {
    const fault =
      faults.find((each) => each.file === wanted) ?? faults.find((each) => each.file === undefined);
    throw new UserError(
      fault
        ? `Cannot get ${wanted}, since ${image} is damaged: ${fault.message}.`
        : `${image} has no file ${wanted}.`,
    );
  }
  checkOutputs([], [options.output]);
  const content = options.text ? linesOf(file) : contentOf(file);
  if (options.output !== undefined) writeWhole(options.output, content);
  else if (file.type === 'TEXT' || options.text || !process.stdout.isTTY) await writeOutput(content);
  else throw new UserError(`${wanted} is not text. Name a file for it with -o.`);
}

function removeCommand(image: string, names: string[]): void {
  const unwanted = names.map(nameOnVolume);
  const remove = (volume: Volume, { faults }: VolumeCheck) => {
    const absent = unwanted.find(
      (name) => !fileNamed(volume, name) && !faults.some(({ file }) => file === name),
    );
    if (absent) throw new UserError(`${image} has no file ${absent}.`);
    return unwanted.reduce(withoutFile, volume);
  };
  changeVolumeFile(image, remove, unwanted);
}

async function checkCommand(image: string): Promise<void> {
  const check = checkVolumeFile(image);
  for (const note of check.notes) printMessage(`${image}: note: ${note}`);
  if (check.faults.length === 0) await writeOutput(`${image} is sound: ${summaryOf(check.volume)}\n`);
  reportFaults(image, check);
}

export function addDiscCommands(modcomp: Command): void {
  const disc = modcomp.command('disc').description('make a disc volume, or work with the files on one');
  const withImage = (name: string, description: string) =>
    disc.command(name).description(description).argument('<image>', "the volume's disc image");

  withImage('new', 'make an empty volume, or one with the batch system')
    .option('--system', 'build the batch system on it, for FILL to boot')
    .option('--source <file>', 'the source of a system with foreground tasks, in place of the usual one')
    .option('--tracks <n>', `how much of the disc it takes (default: all ${MOST_TRACKS} tracks)`, count)
    .option('--force', 'replace a file that exists')
    .action(newCommand);
  withImage('list', 'list the files').action(listCommand);
  withImage('put', 'copy a file to the volume, in place of any of the same name')
    .argument('<file>', 'text, or an object on any medium')
    .option('--name <name>', "its name on the volume (default: the file's, without its ending)")
    .addOption(
      new Option('--type <type>', 'its type (default: what its content shows)').choices(
        FILE_TYPES.map((type) => type.toLowerCase()),
      ),
    )
    .action(putCommand);
  withImage('get', 'copy a file from the volume')
    .argument('<name>', 'its name on the volume')
    .option('-o, --output <file>', 'where to write it (default: standard output)')
    .option('--text', "write each record as a line, whatever the file's type")
    .action(getCommand);
  withImage('remove', 'delete files')
    .argument('<names...>', 'their names on the volume')
    .action(removeCommand);
  withImage('tape', "copy a volume's system, programs and library to a tape that runs without a disc")
    .requiredOption('-o, --output <file>', 'where to write the tape image')
    .action(tapeCommand);
  withImage('check', 'check the catalogue and every file').action(checkCommand);
}
