// The images follow the tables in "SIMH Magtape Representation and Handling" of 17 January 2022.
import assert from 'node:assert/strict';
import { parseReel } from '../../../core';
import { FILE_MARK } from '../../../core/media/reel';
import { readAttachment } from '../../../host/media/read-medium';
import { binary } from '../../../host/snapshots/decoders';
import { encode } from '../../../host/snapshots/encoding';
import { JsonReader } from '../../../host/snapshots/json-reader';
import { useScratch } from '../../support/command';
import { driving } from '../../support/driver';

const bytesOf = (...parts) => Buffer.from(parts.join('').replaceAll(' ', ''), 'hex');
const tap = (...parts) => parseReel(bytesOf(...parts), true);
const imageOf = (reel) => Buffer.from(reel.image());
const recordsOf = (reel) =>
  Array.from({ length: reel.length }, (_, at) => Buffer.from(reel.at(at).bytes).toString());

const AB = '02000000 4142 02000000';
const CD = '02000000 4344 02000000';
const MARK = '00000000';
const GAP = 'FEFFFFFF';
const END = 'FFFFFFFF';
const DESCRIPTION = '030000E0 48692100 030000E0';
const PRIVATE_MARKER = '20030070';
const UNINTERPRETED = {
  'a description': DESCRIPTION,
  'a private marker': PRIVATE_MARKER,
  'the first reserved marker': '000000F0',
  'the last reserved marker': 'FFFFFDFF',
  'an empty private record': '00000010 00000010',
  ...Object.fromEntries(
    [...'1234569ABCD'].map((kind) => [`a record of class ${kind}`, `010000${kind}0 7800 010000${kind}0`]),
  ),
};

describe('SIMH tape images', () => {
  const scratch = useScratch();

  for (const [name, object] of Object.entries(UNINTERPRETED)) {
    it(`pass over and keep ${name}`, () => {
      const parts = [object, AB, object, object, MARK, CD, object];
      assert.deepEqual(recordsOf(tap(...parts)), ['AB', '', 'CD']);
      assert.deepEqual(imageOf(tap(...parts)), bytesOf(...parts));
    });
  }

  it('pass over the half gap that a record leaves in an erased stretch', () => {
    const image = bytesOf(GAP.repeat(5), CD);
    bytesOf(AB).copy(image);
    assert.equal(image.readUInt32LE(10), 0xfffeffff);
    assert.deepEqual(imageOf(parseReel(image, false)), bytesOf(AB, CD));
  });

  it('read a bad record with no data as a parity error, and not as a file mark', () => {
    const parts = ['00000080 00000080', AB];
    assert.deepEqual(imageOf(tap(...parts)), bytesOf(...parts));
    const machine = driving('tape', { mode: 'DMP', device: 4, channel: 4, command: 0x8800, count: 9 });
    const status = machine
      .mount('tape', tap(...parts))
      .runToHalt()
      .register(9);
    const [parityError, fileMark] = [0x2000, 0x0020];
    assert.equal(status & (parityError | fileMark), parityError);
    assert.equal(machine.word('BUF'), machine.program.words[machine.at('BUF')]);
  });

  it('take a length of more than 24 bits', () => {
    const length = bytesOf('02000001');
    const image = Buffer.concat([length, Buffer.alloc(2 ** 24 + 2), length]);
    assert.equal(parseReel(image, false).at(0).bytes.length, 2 ** 24 + 2);
  });

  it('are refused for an illegal marker, a damaged private record, or no pad byte', () => {
    assert.throws(() => tap(AB, '0000FEFF'), /byte 10: #FFFE0000 is an illegal marker/);
    assert.throws(() => tap('FEFFFEFF'), /byte 0: #FFFEFFFE is an illegal marker/);
    assert.throws(() => tap('02000010 4142 02000020'), /byte 0: .* does not end with its length/);
    assert.throws(() => tap('01000000 41 01000000', MARK), /E11's format/);
  });

  it('keep what they do not interpret up to the place that is written', () => {
    const reel = tap(DESCRIPTION, AB, PRIVATE_MARKER, CD, DESCRIPTION);
    const written = (position) => imageOf(reel.writtenAt(position, FILE_MARK));
    assert.deepEqual(written(2), bytesOf(DESCRIPTION, AB, PRIVATE_MARKER, CD, DESCRIPTION, MARK));
    assert.deepEqual(written(1), bytesOf(DESCRIPTION, AB, PRIVATE_MARKER, MARK));
    assert.deepEqual(written(0), bytesOf(DESCRIPTION, MARK));
    assert.deepEqual(imageOf(reel), bytesOf(DESCRIPTION, AB, PRIVATE_MARKER, CD, DESCRIPTION));
  });

  it('keep it in a saved machine', () => {
    const json = Buffer.from(JSON.stringify(encode(tap(DESCRIPTION, AB))));
    assert.deepEqual(imageOf(binary('$reelWritable')(new JsonReader(json))), bytesOf(DESCRIPTION, AB));
  });

  it('say what a write could erase, if they are writable', () => {
    const warningsOf = (writable, ...parts) => {
      const warnings = [];
      readAttachment('tape', { path: scratch('t.tap', bytesOf(...parts)), writable }, (text) =>
        warnings.push(text),
      );
      return warnings.join('\n');
    };
    assert.match(
      warningsOf(true, DESCRIPTION, AB, PRIVATE_MARKER),
      /t\.tap: writing will erase .* has 1 after/,
    );
    assert.match(warningsOf(true, AB, END, CD), /discard the 10 bytes after .* end-of-medium/);
    assert.equal(warningsOf(true, DESCRIPTION, AB, GAP, END), '');
    assert.equal(warningsOf(false, AB, PRIVATE_MARKER, END, CD), '');
  });
});
