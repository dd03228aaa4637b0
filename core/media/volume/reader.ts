// Reads and checks a disc image. Every file is followed from its entry through its links to its records, and
// one that breaks a rule of the format is set aside as a fault, so that the others can still be had.
import { bytesOfWords, MediumError } from '../medium';
import { type Pack, parsePack, SECTOR_WORDS } from '../pack';
import { type CatalogueTables, readCatalogue, textOfWords } from './catalogue';
import {
  BOOT_BYTES,
  Entry,
  FIRST_FILE_TRACK,
  MOST_RECORD_BYTES,
  NO_BOOT,
  SECTOR_BYTES,
  sectorAt,
  TRACK_BYTES,
  TRACK_SECTORS,
  tracksFor,
} from './layout';
import { faultInName, FILE_TYPES, type Volume, type VolumeFile } from './volume';

export interface VolumeFault {
  /** The file that it spoils, if it spoils just one and that has a proper name. */
  readonly file?: string;
  readonly message: string;
}

export interface VolumeCheck {
  /** It has only the files that are whole. */
  readonly volume: Volume;
  readonly faults: readonly VolumeFault[];
  /** Damage that costs nothing, because the other copy is good. */
  readonly notes: readonly string[];
}

const lengthOf = (entry: Uint16Array): number =>
  (entry[Entry.sectors] ?? 0) * SECTOR_WORDS + (entry[Entry.words] ?? 0);

/** A file's tracks, first to last. */
function chainOf(entry: Uint16Array, { tracks, links }: CatalogueTables): number[] {
  const needed = tracksFor(lengthOf(entry));
  const chain = new Set<number>();
  for (let track = entry[Entry.lastTrack] ?? 0; track !== 0; track = links[track] ?? 0) {
    if (track < FIRST_FILE_TRACK || track >= tracks)
      throw new MediumError(
        `it has track ${track}, but files lie on tracks ${FIRST_FILE_TRACK} to ${tracks - 1}`,
      );
    if (chain.has(track)) throw new MediumError(`its links come to track ${track} twice`);
    chain.add(track);
  }
  if (chain.size !== needed)
    throw new MediumError(`its length needs ${needed} of the tracks, but its links give ${chain.size}`);
  return [...chain].reverse();
}

function wordsOnTracks(pack: Pack, chain: readonly number[], length: number): Uint16Array {
  const content = new Uint16Array(SECTOR_WORDS * Math.ceil(length / SECTOR_WORDS));
  for (let index = 0; index * SECTOR_WORDS < length; index++) {
    const sector = sectorAt(chain[Math.floor(index / TRACK_SECTORS)] ?? 0, index);
    if (sector >= pack.length) throw new MediumError(`the image is cut off before sector ${sector}`);
    content.set(pack.sector(sector), index * SECTOR_WORDS);
  }
  return content.subarray(0, length);
}

function recordsIn(content: Uint16Array): Uint8Array[] {
  const bytes = bytesOfWords(content);
  const records: Uint8Array[] = [];
  for (let at = 0; at < content.length;) {
    const count = content[at++] ?? 0;
    const end = at + Math.ceil(count / 2);
    if (count > MOST_RECORD_BYTES || content[end] !== count)
      throw new MediumError(`the counts around record ${records.length + 1} are damaged`);
    records.push(bytes.subarray(2 * at, 2 * at + count));
    at = end + 1;
  }
  return records;
}

export const sectorsIn = (bytes: Uint8Array): Uint8Array[] =>
  Array.from({ length: Math.ceil(bytes.length / SECTOR_BYTES) }, (_, index) =>
    bytes.subarray(index * SECTOR_BYTES, (index + 1) * SECTOR_BYTES),
  );

function fileOf(name: string, entry: Uint16Array, chain: readonly number[], pack: Pack): VolumeFile {
  const [number = 0, words = 0] = [entry[Entry.type], entry[Entry.words]];
  const type = FILE_TYPES[number - 1];
  if (!type) throw new MediumError(`there is no type ${number}`);
  if (words >= (type === 'DIRECT' ? 1 : SECTOR_WORDS))
    throw new MediumError(`a ${type} file cannot end at word ${words} of a sector`);
  const content = wordsOnTracks(pack, chain, lengthOf(entry));
  return { name, type, records: type === 'DIRECT' ? sectorsIn(bytesOfWords(content)) : recordsIn(content) };
}

/** Leaves out the blank sectors at the end. */
function bootIn(image: Uint8Array, pack: Pack): Uint8Array | undefined {
  const used = image.subarray(0, BOOT_BYTES).findLastIndex(Boolean) + 1;
  if (used === 0 || (used === 1 && pack.sector(0)[0] === NO_BOOT)) return undefined;
  return image.subarray(0, SECTOR_BYTES * Math.ceil(used / SECTOR_BYTES));
}

/** Throws a MediumError only if the image is not a volume that this release can read. */
export function checkVolume(image: Uint8Array): VolumeCheck {
  const pack = parsePack(image, false);
  const catalogue = readCatalogue(pack);
  const faults: VolumeFault[] = catalogue.faults.map((message) => ({ message }));
  const blame = (file: string, cause: string) => faults.push({ file, message: `${file}: ${cause}` });
  const names = new Set<string>();
  const owners = new Map<number, string>();
  const files: VolumeFile[] = [];
  for (const [slot, entry] of catalogue.entries.entries()) {
    if (entry[0] === 0) continue;
    const name = textOfWords(entry.subarray(0, Entry.type)).replace(/ +$/, '');
    if (faultInName(name) !== undefined || name !== name.toUpperCase()) {
      faults.push({ message: `entry ${slot} of the directory has no proper name` });
      continue;
    }
    try {
      if (names.has(name)) throw new MediumError('the directory has this name twice');
      names.add(name);
      const chain = chainOf(entry, catalogue);
      for (const track of chain) {
        const owner = owners.get(track);
        if (owner !== undefined) {
          // Nothing tells whose the track rightly is.
          blame(owner, `its track ${track} is also in ${name}`);
          throw new MediumError(`its track ${track} is also in ${owner}`);
        }
        owners.set(track, name);
      }
      files.push(fileOf(name, entry, chain, pack));
    } catch (error) {
      if (!(error instanceof MediumError)) throw error;
      blame(name, error.message);
    }
  }
  const { tracks, notes } = catalogue;
  const beyond = image.subarray(tracks * TRACK_BYTES);
  const volume = {
    tracks,
    boot: bootIn(image, pack),
    files: files.filter(({ name }) => !faults.some(({ file }) => file === name)),
    ...(beyond.length > 0 && { beyond }),
  };
  return { volume, faults, notes };
}

/** Throws a MediumError that gives the first fault. */
export function readVolume(image: Uint8Array): Volume {
  const { volume, faults } = checkVolume(image);
  if (faults[0]) throw new MediumError(faults[0].message);
  return volume;
}
