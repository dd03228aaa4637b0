// A sample volume, and ways to damage it. The numbers are those of docs/volumes.md, and not the product's constants.
import { textFile } from '../../core/media/volume/contents';
import { imageWith } from './file-system';

/** LONG has 30 records of a sector each, on tracks 14 and 15. SHORT is on track 16. */
export const sampleImage = () =>
  imageWith([textFile('LONG', `${'x'.repeat(252)}\n`.repeat(30)), textFile('SHORT', 'HI!')]);

/** Where the sector that comes `index`th on a track starts in an image. */
export const offsetOf = (track, index) => 256 * (24 * track + ((7 * index) % 24));

function patch(image, offset, changes) {
  const copy = Buffer.from(image);
  for (const [word, value] of Object.entries(changes)) copy.writeUInt16BE(value, offset + 2 * Number(word));
  return Uint8Array.from(copy);
}

export function checksumAt(image, offset, index) {
  let sum = index + 1;
  for (let word = 0; word < 127; word++)
    sum =
      (2 * sum + (sum >> 15) + Buffer.from(image.subarray(offset, offset + 256)).readUInt16BE(2 * word)) %
      65536;
  return sum;
}

/** Changes words in both copies of a catalogue sector, and mends the checksums. */
export const patchCatalogue = (image, index, changes) =>
  [12, 13].reduce((before, track) => {
    const offset = offsetOf(track, index);
    const changed = patch(before, offset, changes);
    return patch(changed, offset, { 127: checksumAt(changed, offset, index) });
  }, image);

export const spoil = (image, track, index) => patch(image, offsetOf(track, index), { 64: 0xdead });

const entry = (changes) => (image) => patchCatalogue(image, 5, changes);
const links = (changes) => (image) => patchCatalogue(image, 1, changes);
const data = (changes) => (image) => patch(image, offsetOf(14, 0), changes);

/** Each has the checker's first message, and the request at which the machine notices, if it does. */
export const DAMAGE = [
  [
    'a lost directory sector',
    (image) => spoil(spoil(image, 12, 5), 13, 5),
    'sectors 299 and 323: both copies of this part of the directory are damaged',
    'OPEN',
  ],
  [
    'lost links',
    (image) => spoil(spoil(image, 12, 1), 13, 1),
    'sectors 295 and 319: both copies of this part of the links are damaged',
    'OPEN',
  ],
  ['a loop of links', links({ 14: 15 }), 'LONG: its links come to track 15 twice', 'OPEN'],
  [
    'too few tracks',
    links({ 15: 0 }),
    'LONG: its length needs 2 of the tracks, but its links give 1',
    'OPEN',
  ],
  [
    'too many tracks',
    links({ 14: 20 }),
    'LONG: its length needs 2 of the tracks, but its links give 3',
    'OPEN',
  ],
  [
    'a link into the catalogue',
    links({ 15: 13 }),
    'LONG: it has track 13, but files lie on tracks 14 to 405',
    'OPEN',
  ],
  [
    'a track past the end',
    entry({ 7: 406 }),
    'LONG: it has track 406, but files lie on tracks 14 to 405',
    'OPEN',
  ],
  ['a track in two files', entry({ 17: 14 }), 'LONG: its track 14 is also in SHORT', 'OPEN'],
  ['type 0', entry({ 6: 0 }), 'LONG: there is no type 0', 'OPEN'],
  ['type 6', entry({ 6: 6 }), 'LONG: there is no type 6', 'OPEN'],
  [
    'an end past its sector',
    entry({ 9: 128 }),
    'LONG: a TEXT file cannot end at word 128 of a sector',
    'OPEN',
  ],
  [
    'part of a DIRECT sector',
    entry({ 16: 5 }),
    'SHORT: a DIRECT file cannot end at word 4 of a sector',
    'OPEN',
  ],
  ['a count that is too large', data({ 0: 257 }), 'LONG: the counts around record 1 are damaged', 'READ'],
  ['counts that differ', data({ 127: 251 }), 'LONG: the counts around record 1 are damaged', 'READ'],
  [
    'a record past the end',
    entry({ 7: 14, 8: 0, 9: 100 }),
    'LONG: the counts around record 1 are damaged',
    'READ',
  ],
  ['a name twice', entry({ 10: 0x4c4f, 11: 0x4e47, 12: 0x2020 }), 'LONG: the directory has this name twice'],
  ['a bad name', entry({ 10: 0x1b5b }), 'entry 1 of the directory has no proper name'],
  [
    'a cut-off image',
    (image) => image.subarray(0, 384 * 256),
    'SHORT: the image is cut off before sector 384',
  ],
].map(([title, damage, message, machine]) => ({ title, damage, message, machine }));
