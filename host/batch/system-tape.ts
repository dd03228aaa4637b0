// The tape from which the batch system runs without a disc. software/batch/work.mcasm describes its layout.
import { FILL_MEDIA } from '../../core/assembler/images/fill-media';
import { MediumError } from '../../core/media/medium';
import { FILE_MARK, parseReel, Reel, type TapeObject } from '../../core/media/reel';
import { NAME_LENGTH } from '../../core/media/volume/layout';
import type { Volume, VolumeFile } from '../../core/media/volume/volume';

const record = (bytes: Uint8Array): TapeObject => ({ bytes, damaged: false });

function objectsOf({ name, records }: VolumeFile): TapeObject[] {
  const label = Uint8Array.from({ length: NAME_LENGTH }, (_, at) => name.codePointAt(at) ?? 0);
  return [record(label), ...records.map(record), FILE_MARK];
}

/** It has the volume's boot image, its programs and its LIBRARY. Throws a MediumError if there is no boot image. */
export function systemTape({ boot, files }: Volume): Uint8Array {
  if (!boot) throw new MediumError('the volume has no system on it');
  // FILL keeps the low byte of each word, on either medium.
  const bootTape = parseReel(FILL_MEDIA.tape(boot.filter((_, at) => at % 2 === 1)), false);
  const wanted = files.filter(({ name, type }) => type === 'PROGRAM' || name === 'LIBRARY');
  return new Reel(false, [
    ...Array.from({ length: bootTape.length }, (_, position) => bootTape.at(position) ?? FILE_MARK),
    ...wanted.flatMap(objectsOf),
    FILE_MARK,
  ]).image();
}
