// A volume in an image file, and the host's files as a volume holds them. An image is only ever replaced whole.
import { discModel, mostImageBytes } from '../core/devices/disc-models';
import { MediumError } from '../core/media/medium';
import { isObjectFile } from '../core/assembler/program';
import { binaryFile, standardBinaryFile, textFile } from '../core/media/volume/contents';
import { checkVolume, type VolumeCheck } from '../core/media/volume/reader';
import type { FileType, Volume, VolumeFile } from '../core/media/volume/volume';
import { volumeImage } from '../core/media/volume/writer';
import { configure } from '../core/system/configuration';
import { checkWritable, readBytes, writeWhole } from './files';
import { versionOf } from './media/saved-file';
import { objectIn } from './module-file';
import { decodeText } from './text';
import { UserError } from './user-error';

/** More than any volume holds, even as UTF-16 text or as a deck of raw cards. */
const MOST_FILE_BYTES = 16 * 1024 * 1024;

/** Gives a MediumError the words "Cannot <action>". */
export function attempting<Result>(action: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof MediumError ? new UserError(`Cannot ${action}: ${error.message}.`) : error;
  }
}

export function checkVolumeFile(path: string): VolumeCheck {
  const image = readBytes(path, 'an image of the disc', mostImageBytes(discModel('disc', configure())));
  return attempting(`read ${path}`, () => checkVolume(image));
}

/**
 * Writing lays the whole volume out afresh, which would lose what is left of a damaged file. So a damaged
 * volume is refused, unless the files named in `forfeited` are all that is damaged.
 */
export function changeVolumeFile(
  path: string,
  change: (volume: Volume, check: VolumeCheck) => Volume,
  forfeited: readonly string[] = [],
): void {
  const version = versionOf(path);
  const check = checkVolumeFile(path);
  const fault = check.faults.find(({ file }) => file === undefined || !forfeited.includes(file));
  if (fault)
    throw new UserError(
      `Will not change ${path}, which is damaged: ${fault.message}. "modcomp disc check" lists all the damage.`,
    );
  checkWritable(path);
  const image = volumeImage(change(check.volume, check));
  if (versionOf(path) !== version)
    throw new UserError(`Something else has just changed ${path}, so it is left as it is. Try again.`);
  writeWhole(path, image);
}

/** Without a `type`, the content tells whether it is an object or text. Throws a MediumError for what does not fit. */
export function readForVolume(path: string, name: string, type?: FileType): VolumeFile {
  const bytes = readBytes(path, 'a file for a volume', MOST_FILE_BYTES);
  if (type === 'DATA' || type === 'DIRECT') return binaryFile(name, bytes, type);
  if (type !== 'TEXT') {
    const object = objectIn(path, bytes);
    if (object && isObjectFile(object)) return standardBinaryFile(name, object.content, type);
    if (type) throw new MediumError('it is not an object in standard binary');
  }
  const text = decodeText(bytes, path);
  if (text !== undefined) return textFile(name, text);
  throw new MediumError(
    `it is ${type ? 'not text' : 'neither text nor an object'}. With --type data or --type direct, its bytes are kept as they are`,
  );
}
