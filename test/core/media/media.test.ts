import assert from 'node:assert/strict';
import fc from 'fast-check';
import { parseDeck, parsePack, parseReel } from '../../../core';
import { codeOfPunches, punchesOfCode } from '../../../core/media/card-code';
import { cardLine } from '../../../core/media/deck';
import { Plot } from '../../../core/media/plot';

describe('cards', () => {
  it('have a different column for each of 256 codes', () => {
    const codes = Array.from({ length: 256 }, (_, code) => code);
    assert.deepEqual(codes.map(punchesOfCode).map(codeOfPunches), codes);
  });

  it('have the zones and digits of Appendix B for the letters', () => {
    const rowsOf = (letter) =>
      ['12', '11', '0', ...'123456789']
        .filter((_, row) => punchesOfCode(letter.charCodeAt(0)) & (0x800 >> row))
        .join('-');
    assert.deepEqual([...'AIJRSZ9 /&@_~'].map(rowsOf), [
      '12-1',
      '12-9',
      '11-1',
      '11-9',
      '0-2',
      '0-9',
      '9',
      '',
      '0-1',
      '12',
      '4-8',
      '0-5-8',
      '11-0-1',
    ]);
  });

  it('survive being saved as text, whatever their punches', () => {
    const survives = (card) => assert.deepEqual(parseDeck(cardLine(card)), [card]);
    fc.assert(fc.property(fc.uint16Array({ minLength: 80, maxLength: 80, max: 0xfff }), survives), {
      seed: 1972,
    });
    survives(new Uint16Array(80));
    survives(Uint16Array.from('~raw1'.padEnd(80), (character) => punchesOfCode(character.charCodeAt(0))));
  });

  it('read alike with any line ends, tabs or trailing blanks', () => {
    assert.deepEqual(parseDeck(`A\tB${' '.repeat(99)}\r\n\rC\x1a`), parseDeck('A       B\n\nC\n'));
  });

  it('are refused by line and column', () => {
    assert.throws(() => parseDeck(`A\n${'X'.repeat(81)}`), /line 2, column 81: a card has 80 columns/);
    assert.throws(() => parseDeck('CAFÉ'), /line 1, column 4: "É" \(U\+00C9\) has no card code/);
    assert.throws(() => parseDeck('~raw000109'), /column 9: a ~raw card needs four octal digits/);
    assert.throws(() => parseDeck('\n'.repeat(100_001)), /at most 100000 cards/);
  });
});

describe('tape and disc images', () => {
  const tap = (hex) => parseReel(Buffer.from(hex.replaceAll(' ', ''), 'hex'), true);

  it('keep records, marks and error flags, and end at the end of the medium', () => {
    const image = tap('01000080 4100 01000080 FEFFFFFF 00000000 FFFFFFFF 1234').image();
    assert.equal(Buffer.from(image).toString('hex'), '0100008041000100008000000000');
  });

  it('are refused by position and cause', () => {
    assert.throws(() => tap('00000000 0400'), /byte 4: the image is cut off inside a record length/);
    assert.throws(() => tap('04000000 4142'), /byte 0: the image is cut off inside a record of 4 bytes/);
    assert.throws(() => tap('02000000 4142 03000000'), /does not end with its length/);
    assert.throws(() => parseReel(Buffer.from('plain text'), false), /not a SIMH \.tap image/);
    assert.throws(
      () => parsePack(Buffer.alloc(300), false),
      /byte 300: sector 1 has only 44 of its 256 bytes/,
    );
  });

  it('leave an earlier reel as it was when a later one is written', () => {
    const object = (byte) => ({ bytes: Uint8Array.of(byte, byte), damaged: false });
    const earlier = tap('').writtenAt(0, object(1));
    const [one, other] = [earlier.writtenAt(1, object(2)), earlier.writtenAt(1, object(3))];
    assert.deepEqual([earlier.at(1), one.at(1), other.at(1)], [undefined, object(2), object(3)]);
  });
});

describe('plot', () => {
  it('joins steps in one direction, and keeps corners and dots', () => {
    const plot = new Plot();
    for (const point of [
      [0, 0, false],
      [1, 0, true],
      [2, 0, true],
      [3, 1, true],
      [2, 0, true],
      [9, 9, false],
    ])
      plot.add(...point);
    assert.deepEqual(
      [...plot.svg().matchAll(/points="(.*)"/g)].map(([, points]) => points),
      ['0 0 2 0 3 1 2 0', '9 9 9 9'],
    );
    assert.match(plot.svg(), /viewBox="-20 -29 49 49"/);
  });
});
