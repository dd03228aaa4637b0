// Reads a volume's catalogue. Each of its sectors has two copies, and the first counts unless its checksum is wrong.
import { bytesOfWords, MediumError } from '../medium';
import { type Pack, SECTOR_WORDS } from '../pack';
import {
  Catalogue,
  CATALOGUE_TRACKS,
  checksumOf,
  ENTRY_WORDS,
  Label,
  sectorAt,
  SIGNATURE,
  TABLE_WORDS,
  TRACK_SECTORS,
  VERSION,
} from './layout';
import { isTrackCount } from './volume';

export interface CatalogueTables {
  readonly tracks: number;
  /** For each track, the one before it in its file, or 0. */
  readonly links: Uint16Array;
  /** The directory's entries, free ones too. */
  readonly entries: readonly Uint16Array[];
  /** The catalogue's sectors that are lost, which read as zeros. */
  readonly faults: readonly string[];
  /** Those that have one good copy, as a power failure may leave them. */
  readonly notes: readonly string[];
}

export const textOfWords = (words: Uint16Array): string => String.fromCharCode(...bytesOfWords(words));

const placesOf = (index: number): number[] => CATALOGUE_TRACKS.map((track) => sectorAt(track, index));

function partAt(index: number): string {
  if (index === Catalogue.label) return 'the label';
  return index < Catalogue.directory ? 'the links' : 'the directory';
}

const isSigned = (sector: Uint16Array): boolean => textOfWords(sector).startsWith(SIGNATURE);

function checkLabel(pack: Pack): void {
  const places = placesOf(Catalogue.label);
  const copies = places.map((place) => pack.sector(place));
  if (!copies.some(isSigned))
    throw new MediumError(`it is not a volume, since it has no label in sector ${places.join(' or ')}`);
  const label = copies.find((copy) => copy.at(-1) === checksumOf(copy, Catalogue.label));
  if (!label || !isSigned(label))
    throw new MediumError(`both copies of its label, in sectors ${places.join(' and ')}, are damaged`);
  const [version = 0, tracks = 0] = [label[Label.version], label[Label.tracks]];
  if (version > VERSION)
    throw new MediumError(
      `its format is version ${version}, and this release reads only version ${VERSION}, so it needs a newer release`,
    );
  if (version !== VERSION || !isTrackCount(tracks))
    throw new MediumError(`its label is damaged: no volume has version ${version} and ${tracks} tracks`);
}

/** Throws a MediumError if the disc is not a volume that this release can read. */
export function readCatalogue(pack: Pack): CatalogueTables {
  checkLabel(pack);
  const tables = new Uint16Array(TRACK_SECTORS * TABLE_WORDS);
  const faults: string[] = [];
  const notes: string[] = [];
  for (let index = 0; index < TRACK_SECTORS; index++) {
    const places = placesOf(index);
    const isGood = (place: number) =>
      pack.sector(place)[SECTOR_WORDS - 1] === checksumOf(pack.sector(place), index);
    const [good, bad] = [places.find(isGood), places.find((place) => !isGood(place))];
    if (good === undefined) {
      faults.push(
        `sectors ${places.join(' and ')}: both copies of this part of ${partAt(index)} are damaged`,
      );
      continue;
    }
    tables.set(pack.sector(good).subarray(0, TABLE_WORDS), index * TABLE_WORDS);
    if (bad !== undefined)
      notes.push(
        `sector ${bad}: this copy of part of ${partAt(index)} is damaged, so sector ${good} is used`,
      );
  }
  const directory = tables.subarray(Catalogue.directory * TABLE_WORDS);
  return {
    tracks: tables[Label.tracks] ?? 0,
    links: tables.subarray(Catalogue.links * TABLE_WORDS),
    entries: Array.from({ length: directory.length / ENTRY_WORDS }, (_, slot) =>
      directory.subarray(slot * ENTRY_WORDS, (slot + 1) * ENTRY_WORDS),
    ),
    faults,
    notes,
  };
}
