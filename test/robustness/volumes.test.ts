// A damaged volume is read, or refused in words, and never takes the machine's file system down.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { MediumError } from '../../core/media/medium';
import { parsePack } from '../../core/media/pack';
import { checkVolume, readVolume } from '../../core/media/volume/reader';
import { volumeImage } from '../../core/media/volume/writer';
import { bootFileSystem, byName } from '../support/file-system';
import { offsetOf, patchCatalogue, sampleImage } from '../support/volumes';
import { damaged, evenly, fuzz } from './fuzz';

const SAMPLE = sampleImage();
const values = fc.oneof(
  evenly(32),
  evenly(0x10000),
  fc.constantFrom(127, 128, 256, 257, 405, 406, 0x7fff, 0x8000, 0xffff),
);

/** The words in use of the label, the links and the directory change, and the checksums are mended. */
const catalogueEdit = fc
  .tuple(
    fc.oneof(
      fc.tuple(fc.constant(0), evenly(6)),
      fc.tuple(fc.constant(1), evenly(18)),
      fc.tuple(fc.constant(5), evenly(30)),
    ),
    values,
  )
  .map(
    ([[index, word], value]) =>
      (image) =>
        patchCatalogue(image, index, { [word]: value }),
  );
const countEdit = fc
  .tuple(evenly(24), fc.constantFrom(0, 127), values)
  .map(([index, word, value]) => (image) => {
    const copy = Buffer.from(image);
    copy.writeUInt16BE(value, offsetOf(14, index) + 2 * word);
    return copy;
  });
const edited = fc
  .array(fc.oneof({ arbitrary: catalogueEdit, weight: 4 }, countEdit), { minLength: 1, maxLength: 3 })
  .map((edits) => edits.reduce((image, edit) => edit(image), SAMPLE));

function outcomeOf(image) {
  try {
    const { volume, faults } = checkVolume(image);
    assert.deepEqual(byName(readVolume(volumeImage(volume)).files), byName(volume.files));
    return faults.length > 0 ? 'damaged' : 'sound';
  } catch (error) {
    if (!(error instanceof MediumError)) throw error;
    return 'refused';
  }
}

describe('damaged volumes', () => {
  const outcomes = ['sound', 'damaged', 'refused'];
  const cut = damaged(
    [Buffer.from(SAMPLE)],
    fc.uint8Array({ maxLength: 256 }).map((bytes) => Buffer.from(bytes)),
  );
  fuzz(
    "are read or refused by the host's checker",
    { runs: 400, outcomes },
    fc.oneof(cut, edited),
    outcomeOf,
  );

  let fs;
  fuzz(
    'give the machine a status, and what it adds to a sound one leaves it sound',
    { runs: 100, outcomes },
    edited,
    (image) => {
      fs ??= bootFileSystem();
      fs.mount(parsePack(image, true));
      const outcome = outcomeOf(image);
      const statuses = [fs.open(0, 'LONG', 'CREATE'), fs.skipfile(0)];
      for (let count = 0; count < 32; count++) statuses.push(fs.backspace(0));
      statuses.push(fs.read(0).status ?? 'OK', fs.write(0, 'MORE'), fs.close(0));
      for (const status of statuses) assert.equal(typeof status, 'string');
      if (outcome === 'refused') assert.equal(statuses[0], 'OFFLINE');
      if (outcome === 'sound') assert.deepEqual([statuses[0], outcomeOf(fs.image())], ['OK', 'sound']);
      return outcome;
    },
  );
});
