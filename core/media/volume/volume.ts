// A disc volume as a value: its named files and its boot image, with no trace of where they lie.
// docs/volumes.md describes the format. reader.ts and writer.ts go between this value and an image.
import { nameCharacter } from '../../isa/characters';
import { MediumError } from '../medium';
import {
  BOOT_BYTES,
  FIRST_FILE_TRACK,
  MOST_FILES,
  MOST_RECORD_BYTES,
  MOST_TRACKS,
  NAME_LENGTH,
  SECTOR_BYTES,
  tracksFor,
} from './layout';

/** In the order of their numbers on the disc, from 1. */
export const FILE_TYPES = ['TEXT', 'OBJECT', 'PROGRAM', 'DATA', 'DIRECT'] as const;
export type FileType = (typeof FILE_TYPES)[number];

export interface VolumeFile {
  readonly name: string;
  readonly type: FileType;
  /** Those of a DIRECT file are its sectors. */
  readonly records: readonly Uint8Array[];
}

export interface Volume {
  readonly tracks: number;
  /** What FILL reads from sector 0 on, as `FILL_MEDIA.disc` makes it. */
  readonly boot?: Uint8Array;
  readonly files: readonly VolumeFile[];
  /** What the image holds past the volume's last track, which is not the volume's to discard. */
  readonly beyond?: Uint8Array;
}

/** The functions here throw a MediumError for what a volume cannot hold. */
export function newVolume({
  tracks = MOST_TRACKS,
  boot,
}: Partial<Pick<Volume, 'tracks' | 'boot'>> = {}): Volume {
  if (!isTrackCount(tracks))
    throw new MediumError(`a volume has ${FIRST_FILE_TRACK + 1} to ${MOST_TRACKS} tracks, not ${tracks}`);
  if (boot && boot.length > BOOT_BYTES)
    throw new MediumError(`the boot image has ${boot.length} bytes, and a volume has room for ${BOOT_BYTES}`);
  return { tracks, boot, files: [] };
}

export const isTrackCount = (tracks: number): boolean =>
  Number.isInteger(tracks) && tracks > FIRST_FILE_TRACK && tracks <= MOST_TRACKS;

/** Why a file cannot have this name, if it cannot. */
export function faultInName(name: string): string | undefined {
  const foreign = /[^A-Za-z0-9$.-]/u.exec(name)?.[0];
  if (foreign !== undefined)
    return `a name has only letters, digits, "$", "." and "-", and not ${nameCharacter(foreign)}`;
  if (name.length < 1 || name.length > NAME_LENGTH)
    return `a name has 1 to ${NAME_LENGTH} characters, and not ${name.length}`;
  return undefined;
}

/** The name as the directory holds it. */
export function volumeName(name: string): string {
  const fault = faultInName(name);
  if (fault) throw new MediumError(fault);
  return name.toUpperCase();
}

export function fileNamed({ files }: Volume, name: string): VolumeFile | undefined {
  const wanted = volumeName(name);
  return files.find((file) => file.name === wanted);
}

/** A record has its count of bytes both before and after it, unless it is a DIRECT file's sector. */
export const wordsIn = ({ type, records }: VolumeFile): number =>
  records.reduce((sum, { length }) => sum + Math.ceil(length / 2) + (type === 'DIRECT' ? 0 : 2), 0);

export const tracksIn = (file: VolumeFile): number => tracksFor(wordsIn(file));

export const freeTracks = ({ tracks, files }: Volume): number =>
  files.reduce((free, file) => free - tracksIn(file), tracks - FIRST_FILE_TRACK);

export function withoutFile(volume: Volume, name: string): Volume {
  const unwanted = fileNamed(volume, name);
  return { ...volume, files: volume.files.filter((file) => file !== unwanted) };
}

function checkRecords({ type, records }: VolumeFile): void {
  for (const [index, { length }] of records.entries()) {
    if (type === 'DIRECT' && length !== SECTOR_BYTES)
      throw new MediumError(`sector ${index} has ${length} bytes, and not ${SECTOR_BYTES}`);
    if (length > MOST_RECORD_BYTES)
      throw new MediumError(`record ${index + 1} has ${length} bytes, and the most is ${MOST_RECORD_BYTES}`);
  }
}

/** It replaces any file of the same name. */
export function withFile(volume: Volume, file: VolumeFile): Volume {
  checkRecords(file);
  const others = withoutFile(volume, file.name);
  if (others.files.length >= MOST_FILES)
    throw new MediumError(`the directory is full, with ${MOST_FILES} files`);
  const [needed, free] = [tracksIn(file), freeTracks(others)];
  if (needed > free)
    throw new MediumError(
      `the disc is full: the file needs ${needed} of its tracks, and there is room for ${free}`,
    );
  return { ...volume, files: [...others.files, { ...file, name: volumeName(file.name) }] };
}
