// Lays a volume out as a disc image, each file on consecutive tracks. The image ends at the last track in use.
import { bytesOfWords, wordsOfBytes } from '../medium';
import { SECTOR_WORDS } from '../pack';
import {
  Catalogue,
  CATALOGUE_TRACKS,
  checksumOf,
  Entry,
  ENTRY_WORDS,
  FIRST_FILE_TRACK,
  Label,
  NAME_LENGTH,
  NO_BOOT,
  SECTOR_BYTES,
  sectorAt,
  SIGNATURE,
  TABLE_WORDS,
  TRACK_BYTES,
  TRACK_SECTORS,
  TRACK_WORDS,
  tracksFor,
  VERSION,
} from './layout';
import { FILE_TYPES, freeTracks, type Volume, type VolumeFile, wordsIn } from './volume';

const wordsOfText = (text: string): Uint16Array =>
  wordsOfBytes(Uint8Array.from(text, (c) => c.charCodeAt(0)));

function wordsOfFile(file: VolumeFile): Uint16Array {
  const content = new Uint16Array(wordsIn(file));
  const isCounted = file.type !== 'DIRECT';
  let at = 0;
  for (const record of file.records) {
    const words = wordsOfBytes(record);
    if (isCounted) content[at++] = record.length;
    content.set(words, at);
    at += words.length;
    if (isCounted) content[at++] = record.length;
  }
  return content;
}

function entryOf({ name, type }: VolumeFile, lastTrack: number, words: number): Uint16Array {
  const entry = new Uint16Array(ENTRY_WORDS);
  entry.set(wordsOfText(name.padEnd(NAME_LENGTH)));
  entry[Entry.type] = FILE_TYPES.indexOf(type) + 1;
  entry[Entry.lastTrack] = lastTrack;
  entry[Entry.sectors] = Math.floor(words / SECTOR_WORDS);
  entry[Entry.words] = words % SECTOR_WORDS;
  return entry;
}

/** `tables` is the label, the links and the directory, end to end. */
function catalogueOf(tables: Uint16Array): Uint16Array {
  const track = new Uint16Array(TRACK_WORDS);
  for (let index = 0; index < TRACK_SECTORS; index++) {
    const sector = track.subarray(index * SECTOR_WORDS, (index + 1) * SECTOR_WORDS);
    sector.set(tables.subarray(index * TABLE_WORDS, (index + 1) * TABLE_WORDS));
    sector[SECTOR_WORDS - 1] = checksumOf(sector, index);
  }
  return track;
}

/** Writes words from the start of a track, and on to those that follow. */
function place(image: Uint8Array, track: number, words: Uint16Array): void {
  for (let index = 0; index * SECTOR_WORDS < words.length; index++) {
    const sector = sectorAt(track + Math.floor(index / TRACK_SECTORS), index);
    image.set(
      bytesOfWords(words.subarray(index * SECTOR_WORDS, (index + 1) * SECTOR_WORDS)),
      sector * SECTOR_BYTES,
    );
  }
}

export function volumeImage(volume: Volume): Uint8Array {
  const { tracks, boot, files, beyond } = volume;
  const image = new Uint8Array(
    beyond ? tracks * TRACK_BYTES + beyond.length : (tracks - freeTracks(volume)) * TRACK_BYTES,
  );
  image.set(boot ?? bytesOfWords(Uint16Array.of(NO_BOOT)));
  if (beyond) image.set(beyond, tracks * TRACK_BYTES);

  const tables = new Uint16Array(TRACK_SECTORS * TABLE_WORDS);
  tables.set(wordsOfText(SIGNATURE));
  tables[Label.version] = VERSION;
  tables[Label.tracks] = tracks;
  const links = tables.subarray(Catalogue.links * TABLE_WORDS);
  let nextTrack = FIRST_FILE_TRACK;
  for (const [slot, file] of files.entries()) {
    const content = wordsOfFile(file);
    place(image, nextTrack, content);
    let lastTrack = 0;
    for (let left = tracksFor(content.length); left > 0; left--) {
      links[nextTrack] = lastTrack;
      lastTrack = nextTrack++;
    }
    tables.set(
      entryOf(file, lastTrack, content.length),
      Catalogue.directory * TABLE_WORDS + slot * ENTRY_WORDS,
    );
  }
  for (const track of CATALOGUE_TRACKS) place(image, track, catalogueOf(tables));
  return image;
}
