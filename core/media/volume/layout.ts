// Where everything lies on a volume. software/files/format.mcasm gives the machine the same numbers.
import { SECTOR_WORDS } from '../pack';

export const VERSION = 1;
export const SIGNATURE = 'MCVOLUME';

export const SECTOR_BYTES = 2 * SECTOR_WORDS;
export const TRACK_SECTORS = 24;
export const TRACK_WORDS = TRACK_SECTORS * SECTOR_WORDS;
export const TRACK_BYTES = 2 * TRACK_WORDS;
/** A track's sectors are used in steps of this many, so that the machine has time to work between them. */
const INTERLEAVE = 7;

/** The boot image comes before the catalogue, which has two copies of one track each. */
export const CATALOGUE_TRACKS = [12, 13] as const;
export const BOOT_BYTES = CATALOGUE_TRACKS[0] * TRACK_BYTES;
export const FIRST_FILE_TRACK = 14;
export const MOST_TRACKS = 406;

/** The catalogue's sectors. */
export const Catalogue = { label: 0, links: 1, directory: 5 } as const;
/** A catalogue sector holds this many words of links or entries, then zeros, and last its checksum. */
export const TABLE_WORDS = 120;

/** The words of the label, which starts with the signature. */
export const Label = { version: 4, tracks: 5 } as const;

/** The words of a directory entry, which starts with the name. The length is `sectors` and then `words`. */
export const Entry = { type: 6, lastTrack: 7, sectors: 8, words: 9 } as const;
export const ENTRY_WORDS = 10;
export const NAME_LENGTH = 12;
export const MOST_FILES = ((TRACK_SECTORS - Catalogue.directory) * TABLE_WORDS) / ENTRY_WORDS;
export const MOST_RECORD_BYTES = 256;

/** Word 0 of a volume without a boot image, so that no program takes it for a blank disc. FILL reads it as 0. */
export const NO_BOOT = 0xff00;

/** The number on the disc of the sector that comes `index`th in a track's order of use. */
export const sectorAt = (track: number, index: number): number =>
  track * TRACK_SECTORS + ((index * INTERLEAVE) % TRACK_SECTORS);

export const tracksFor = (words: number): number => Math.ceil(words / TRACK_WORDS);

/** The last word of catalogue sector `index`. It starts from the index, so a blank or misplaced sector fails. */
export const checksumOf = (sector: Uint16Array, index: number): number =>
  sector.subarray(0, -1).reduce((sum, word) => (((sum << 1) | (sum >> 15)) + word) & 0xffff, index + 1);
