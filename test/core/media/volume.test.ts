// The volume format. Places and numbers are those of docs/volumes.md.
import assert from 'node:assert/strict';
import { binaryFile, linesOf, textFile } from '../../../core/media/volume/contents';
import { checkVolume, readVolume } from '../../../core/media/volume/reader';
import { fileNamed, freeTracks, newVolume, withFile } from '../../../core/media/volume/volume';
import { volumeImage } from '../../../core/media/volume/writer';
import { byName, bytesOf, imageWith, textOf } from '../../support/file-system';
import { checksumAt, DAMAGE, offsetOf, patchCatalogue, sampleImage, spoil } from '../../support/volumes';

const hexAt = (image, track, index, words, from = 0) =>
  Buffer.from(image).toString(
    'hex',
    offsetOf(track, index) + 2 * from,
    offsetOf(track, index) + 2 * (from + words),
  );
const hex = (text) => text.replaceAll(' ', '');

describe('a volume', () => {
  it('is laid out as version 1 of the format says', () => {
    const image = sampleImage();
    assert.equal(image.length, 17 * 24 * 256);
    assert.equal(hexAt(image, 0, 0, 2), 'ff000000');
    for (const track of [12, 13]) {
      assert.equal(hexAt(image, track, 0, 7), hex('4d43 564f 4c55 4d45 0001 0196 0000'));
      assert.equal(hexAt(image, track, 1, 3, 14), hex('0000 000e 0000'));
      assert.equal(hexAt(image, track, 5, 10), hex('4c4f 4e47 2020 2020 2020 2020 0001 000f 001e 0000'));
      assert.equal(
        hexAt(image, track, 5, 11, 10),
        hex('5348 4f52 5420 2020 2020 2020 0001 0010 0000 0004 0000'),
      );
      for (let index = 0; index < 24; index++)
        assert.equal(
          parseInt(hexAt(image, track, index, 1, 127), 16),
          checksumAt(image, offsetOf(track, index), index),
        );
    }
    assert.equal(hexAt(image, 15, 5, 2), hex('00fc 7878'));
    assert.equal(hexAt(image, 16, 0, 4), hex('0003 4849 2100 0003'));
  });

  it('keeps its boot image, and what lies past its last track', () => {
    const boot = bytesOf('B'.repeat(12 * 24 * 256));
    const disc = Buffer.alloc(17 * 24 * 256, '!');
    disc.set(volumeImage(newVolume({ tracks: 15, boot })));
    const changed = Buffer.from(volumeImage(withFile(readVolume(disc), textFile('A', 'B'))));
    assert.deepEqual(Uint8Array.from(changed.subarray(0, boot.length)), boot);
    assert.deepEqual(changed.subarray(15 * 24 * 256), disc.subarray(15 * 24 * 256));
    assert.equal(readVolume(sampleImage()).boot, undefined);
    assert.throws(() => newVolume({ boot: new Uint8Array(boot.length + 1) }), /has room for 73728/);
  });

  it('holds what just fits, and refuses more', () => {
    const direct = (name, sectors) => binaryFile(name, new Uint8Array(256 * sectors), 'DIRECT');
    const full = withFile(newVolume({ tracks: 16 }), direct('a', 48));
    assert.equal(freeTracks(full), 0);
    assert.equal(fileNamed(withFile(full, direct('A', 47)), 'a').records.length, 47);
    assert.throws(() => withFile(full, direct('A', 49)), /needs 3 of its tracks, and there is room for 2/);
    const empties = Array.from({ length: 229 }, (_, n) => textFile(`F${n}`, ''));
    assert.equal(readVolume(imageWith(empties.slice(1))).files.length, 228);
    assert.throws(() => imageWith(empties), /the directory is full, with 228 files/);
    assert.throws(
      () => imageWith([{ name: 'A', type: 'DATA', records: [new Uint8Array(257)] }]),
      /record 1 has 257 bytes/,
    );
    assert.throws(
      () => imageWith([{ name: 'A', type: 'DIRECT', records: [new Uint8Array(2)] }]),
      /sector 0 has 2 bytes/,
    );
    assert.throws(() => imageWith([textFile('ß', '')]), /and not "ß"/);
  });

  it('takes lines as a deck does, and gives them back without padding', () => {
    const { records } = textFile('A', `a\tb \t\r\n\fc\r\r\n${'x'.repeat(256)}   \n\x1a`);
    assert.deepEqual(records.map(textOf), ['a       b', 'c', '', 'x'.repeat(256)]);
    assert.throws(() => textFile('A', `\n${'\t'.repeat(32)}x`), /line 2, column 257: a line has at most 256/);
    assert.equal(textOf(linesOf({ records: ['ODD\0', '\0\0'].map(bytesOf) })), 'ODD\n\n');
  });

  for (const { title, damage, message } of DAMAGE) {
    it(`is damaged by ${title}`, () => {
      assert.throws(() => readVolume(damage(sampleImage())), { message });
    });
  }

  it('is whole with one bad copy of any sector of its catalogue', () => {
    for (const [track, bad, good] of [
      [12, 299, 323],
      [13, 323, 299],
    ]) {
      const { volume, faults, notes } = checkVolume(spoil(sampleImage(), track, 5));
      assert.deepEqual([Object.keys(byName(volume.files)), faults], [['LONG', 'SHORT'], []]);
      assert.deepEqual(notes, [
        `sector ${bad}: this copy of part of the directory is damaged, so sector ${good} is used`,
      ]);
    }
    assert.equal(readVolume(spoil(sampleImage(), 12, 0)).tracks, 406);
  });

  it('is told from a foreign disc, a newer format and a lost label', () => {
    assert.throws(
      () => checkVolume(new Uint8Array()),
      /not a volume, since it has no label in sector 288 or 312/,
    );
    assert.throws(
      () => checkVolume(patchCatalogue(sampleImage(), 0, { 4: 2 })),
      /version 2.*needs a newer release/,
    );
    assert.throws(() => checkVolume(patchCatalogue(sampleImage(), 0, { 5: 407 })), /label is damaged/);
    assert.throws(() => checkVolume(spoil(spoil(sampleImage(), 12, 0), 13, 0)), /both copies of its label/);
  });
});
