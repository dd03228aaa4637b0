import assert from 'node:assert/strict';
import { loadObject, parseDeck, parseReel, readObjectFile, writeObjectFile } from '../../../../core';
import { isObject } from '../../../../core/media/object/media';
import { digits } from '../../../support/assembly';
import { file, MAI, moduleFrom, record, SUB } from '../../../support/objects';

const only = (items) => record(7, 0, items);
const loaded = (...records) => digits(loadObject(file(...records)).words.subarray(0x100));

describe('the items of standard binary', () => {
  it('need no name, and start at the load address', () => {
    assert.ok(isObject(file(only('0100 0005 7000'))));
    assert.equal(loaded(only('0100 0005 7000')), '0005');
  });

  it('hold up to 15 words of data, of which the mask reaches eight', () => {
    assert.equal(
      loaded(only('0AFF 0 1 2 3 4 5 6 7 8 9 7000')),
      '0100 0101 0102 0103 0104 0105 0106 0107 0008 0009',
    );
  });

  it('store in a common block, which goes before its module', () => {
    const items = '1001 0E6B 0 5 8000 6801 0 A 6C01 1 B 2 6001 4 0180 0 5080 0 2001 FFFF 2001 4 7000';
    assert.equal(loaded(only(items)), '000A 000B 000B 0000 0105 00FF 0104');
  });

  it('offer absolute and relocated names, and the first of two wins', () => {
    const offering = only('3000 0640 0 7 3400 0C80 0 1 3000 0640 0 8 8000 0200 0 0 7000');
    const using = only('4001 0640 0 4002 0C80 0 4003 12C0 0 8000 9001 9002 7000');
    assert.equal(loaded(offering, using), '0000 0000 0007 0101');
  });

  it('put the next module at the final counter, and take the last start', () => {
    const { words, start } = loadObject(
      file(only('0100 1 5080 3 7880 0'), only('0100 2 5000 108 7880 0 DEAD'), only('0100 3 7000')),
    );
    assert.equal(digits(words.subarray(0x100)), '0001 0000 0000 0002 0000 0000 0000 0000 0003');
    assert.equal(start, 0x103);
  });

  it('go on past the end of a file of modules, but not of a whole program', () => {
    assert.equal(readObjectFile(Buffer.concat([file(SUB), file(MAI)])).length, 2);
    assert.equal(readObjectFile(Buffer.concat([file(SUB), Buffer.from('other text')])).length, 1);
    assert.equal(readObjectFile(Buffer.concat([file(only('0100 1 7880 0')), file(MAI)])).length, 1);
  });

  it('are refused with the position, the cause and the module', () => {
    for (const [bytes, message] of [
      [file(MAI, SUB.with(30, 9)), 'byte 66: record 0 has a wrong checksum (module SUB)'],
      [file(MAI, only('B001 7000')), 'byte 66: the item #B001 is not known (module number 2)'],
      [
        only('9002 7000'),
        'byte 0: the item #9002 uses external number 2, which is not declared (module number 1)',
      ],
      [only('4001 0640 0 2001 0 7000'), /#2001 uses common number 1, which is not declared/],
      [only('4001 FA00 0 7000'), /the name #FA00 #0000 is not CAN code/],
      [only('1001 0640 0 1 1002 0640 0 2 7000'), /block A is declared with 1 words and then with 2/],
      [only('0100 0 1001 0640 0 1 7000'), /block A is declared after the module's own words/],
      [only('5100 0200 0 7000'), /a fill must end in the memory where it starts/],
      [only('8000 F000 0 0 7000'), /name must be its first item/],
      [file(record(3, 0, 'F000 0640 0')), 'byte 12: the file is cut off before record 1 (module A)'],
      [Buffer.concat(new Array(5001).fill(only('7000'))), /at most 5000 modules/],
      [Buffer.concat(new Array(65).fill(only('5180 FFFF 0 7000'))), /at most 4194304 words to load/],
    ]) {
      assert.throws(() => readObjectFile(bytes), { message });
    }
  });

  it('are still known for an object with one byte of the first record damaged', () => {
    for (let at = 0; at < MAI.length; at++) assert.ok(isObject(file(MAI.with(at, MAI[at] ^ 0x50))), `${at}`);
  });
});

describe('an object file', () => {
  // Its items are 3 words of name, 1 after the declarations, 25 of data with 8 words each, and 1 to end: 230 words.
  const modules = [moduleFrom(' REPT 200\n DFC $\n ENDR')];
  const lengthAt = (bytes, at) => (bytes[at + 2] << 8) | bytes[at + 3];

  it('has records of 80 bytes on paper tape and cards', () => {
    const tape = writeObjectFile(modules, 'reader');
    assert.deepEqual(
      [0, 80, 160, 240, 320, 400, 480].map((at) => lengthAt(tape, at)),
      [80, 80, 80, 80, 80, 80, 6 + 2 * (230 - 6 * 37)],
    );
    assert.equal(parseDeck(writeObjectFile(modules, 'cards')).length, 7 + 1);
  });

  it('is punched in the card code that is asked for', () => {
    // 03 is the punches 12-9-3 in Appendix B, and rows 8 and 9 when compressed.
    assert.match(writeObjectFile(modules, 'cards'), /^~raw4101/);
    assert.match(writeObjectFile(modules, 'cards', { cardCode: 'compressed' }), /^~raw0003/);
    for (const cardCode of ['standard', 'compressed'])
      assert.match(writeObjectFile(modules, 'cards', { cardCode }), /\n\$\$\n$/);
  });

  it('has a record to a block on tape', () => {
    const reel = parseReel(writeObjectFile(modules, 'tape'), false);
    assert.deepEqual(
      Array.from({ length: reel.length }, (_, n) => reel.at(n).bytes.length),
      [256, 6 + 2 * (230 - 125), 12, 0],
    );
  });

  it('has a record to a sector on a disc', () => {
    const image = writeObjectFile(modules, 'disc', { sectorWords: 100 });
    assert.deepEqual(
      [0, 200, 400].map((at) => lengthAt(image, at)),
      [200, 200, 6 + 2 * (230 - 2 * 97)],
    );
    assert.deepEqual([image.length, image[600], image[601]], [800, 0x24, 0x24]);
  });

  it('reads back the same from every medium', () => {
    const pair = readObjectFile(file(MAI, SUB));
    for (const medium of ['reader', 'cards', 'tape', 'disc'])
      for (const settings of [{}, { cardCode: 'compressed', sectorWords: 100 }])
        for (const each of [pair, modules])
          assert.deepEqual(readObjectFile(writeObjectFile(each, medium, settings)), each);
  });

  it('names the card or block that is damaged', () => {
    const cards = writeObjectFile(modules, 'cards').split('\n');
    assert.throws(
      () => readObjectFile(cards.toSpliced(2, 1).join('\n')),
      /card 3: record 3 is out of sequence: 2 should come here \(module M\)/,
    );
    assert.throws(
      () => readObjectFile(cards.with(1, cards[1].replace(/^(.{44}).{4}/, '$10777')).join('\n')),
      /card 2: the punches in column 11 have no code/,
    );
    const tape = writeObjectFile(modules, 'tape');
    assert.throws(
      () => readObjectFile(tape.with(300, tape[300] ^ 1)),
      /tape block 2: record 1 has a wrong checksum \(module M\)/,
    );
  });
});
