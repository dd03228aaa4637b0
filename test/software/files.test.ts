// The machine's file system, request by request. The host's reader says what reached the disc.
import assert from 'node:assert/strict';
import { parsePack } from '../../core/media/pack';
import { binaryFile, textFile } from '../../core/media/volume/contents';
import { readVolume } from '../../core/media/volume/reader';
import { afterEachWrite, bootFileSystem, byName, bytesOf, imageWith } from '../support/file-system';
import { DAMAGE, patchCatalogue, sampleImage } from '../support/volumes';

const POEM = textFile('POEM', 'ONE\n\nTHREE\n');
const filesOn = (fs) => byName(readVolume(fs.image()).files);
const repeat = (count, action) => Array.from({ length: count }, (_, index) => action(index));
/** With its two counts it fills a sector. */
const SECTOR_RECORD = 'x'.repeat(252);

describe('the file system', function () {
  this.timeout(60_000);

  for (const strictDevices of [false, true]) {
    it(`reads the host's file and writes one for the host, with ${strictDevices ? 'strict' : 'lenient'} devices`, () => {
      const fs = bootFileSystem(imageWith([POEM]), { strictDevices });
      assert.deepEqual(fs.records('poem'), ['ONE', '', 'THREE']);
      assert.equal(fs.open(1, 'Copy-1.$az09', 'NEW', 'DATA'), 'OK');
      const records = ['A', '', 'B\0C', '\xff'.repeat(256)];
      for (const record of records) assert.equal(fs.write(1, record), 'OK');
      assert.deepEqual(Object.keys(filesOn(fs)), ['POEM']);
      assert.equal(fs.close(1), 'OK');
      assert.deepEqual(filesOn(fs), { ...byName([POEM]), 'COPY-1.$AZ09': { type: 'DATA', records } });
    });
  }

  it('moves as a tape does, with one file mark at the end', () => {
    const fs = bootFileSystem(imageWith([POEM]));
    fs.open(0, 'POEM', 'UPDATE');
    assert.equal(fs.backspace(0), 'OK');
    assert.deepEqual(
      [fs.read(0, 1), fs.read(0), fs.read(0)],
      [{ text: 'O' }, { text: '' }, { text: 'THREE' }],
    );
    assert.deepEqual([fs.read(0), fs.read(0)], [{ status: 'EOF' }, { status: 'EOF' }]);
    assert.deepEqual([fs.backspace(0), fs.backspace(0), fs.read(0)], ['EOF', 'OK', { text: 'THREE' }]);
    assert.deepEqual([fs.rewind(0), fs.read(0), fs.endfile(0)], ['OK', { text: 'ONE' }, 'OK']);
    assert.deepEqual([fs.write(0, 'TWO\0\0'), fs.seek(0, 0), fs.close(0)], ['OK', 'CANNOT', 'OK']);
    assert.deepEqual(filesOn(fs).POEM.records, ['ONE', 'TWO']);
  });

  it('takes just the names that the host does, and ignores padding', () => {
    const fs = bootFileSystem(imageWith([]));
    fs.open(1, 'HOLD', 'NEW');
    const accepted = repeat(256, (code) => String.fromCharCode(code)).filter(
      (character) => fs.open(0, `A${character}A`, 'OLD') !== 'BADNAME',
    );
    assert.equal(accepted.join(''), '$-.0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz');
    for (const name of ['', '  ', ' A', 'THIRTEEN-LONG']) {
      assert.equal(fs.open(0, name, 'NEW'), 'BADNAME');
      assert.equal(fs.delete(0, name), 'BADNAME');
    }
    assert.equal(fs.open(0, 'hold \0            ', 'NEW'), 'INUSE');
  });

  it('checks types, and tells the type of what it opens', () => {
    const fs = bootFileSystem(imageWith([POEM, { name: 'RUN', type: 'PROGRAM', records: [] }]));
    assert.equal(fs.open(0, 'POEM', 'OLD', 'DATA'), 'WRONGTYPE');
    assert.equal(fs.open(0, 'POEM', 'CREATE', 'OBJECT'), 'WRONGTYPE');
    assert.equal(fs.open(0, 'RUN', 'OLD', 'TEXT'), 'WRONGTYPE');
    assert.equal(fs.open(0, 'RUN', 'UPDATE', 'OBJECT'), 'WRONGTYPE');
    assert.deepEqual(fs.send('OPEN', 0, 'RUN', ['IO$OBJECT']), { status: 'OK', result: 0x300 });
    assert.deepEqual(fs.send('OPEN', 1, 'POEM'), { status: 'OK', result: 0x100 });
    assert.deepEqual(fs.send('OPEN', 2, 'FRESH', ['IO$CREATE']), { status: 'OK', result: 0x400 });
    assert.equal(fs.size(2, 1), 'WRONGTYPE');
  });

  it('refuses what is out of range or out of turn, and goes on', () => {
    const fs = bootFileSystem(imageWith([POEM]));
    assert.deepEqual([fs.read(0).status, fs.write(0, 'A'), fs.size(0, 1)], ['NOFILE', 'NOFILE', 'NOFILE']);
    assert.deepEqual(
      [fs.close(0), fs.open(0, 'NONE', 'UPDATE'), fs.delete(0, 'NONE')],
      ['OK', 'NOFILE', 'NOFILE'],
    );
    for (const options of [0x600, 0x40, 0x8000])
      assert.equal(fs.send('OPEN', 0, 'A', [options]).status, 'BADVALUE');
    for (const name of [0, 0x14, 0x40]) assert.equal(fs.control(0, name).status, 'BADVALUE');
    assert.equal(fs.call('CONTROL', 0, fs.at('BUFFER'), 17, ['FS$LIST']).status, 'BADVALUE');
    assert.equal(fs.call('CONTROL', 0, 0, 0, ['FS$SPACE']).status, 'BADVALUE');
    assert.equal(fs.control(0, 'FS$LIST', 0x7fff).status, 'EOF');
    fs.open(0, 'POEM', 'OLD');
    assert.deepEqual(
      [fs.write(0, 'A'), fs.endfile(0), fs.open(0, 'B', 'NEW')],
      ['LOCKED', 'LOCKED', 'INUSE'],
    );
    fs.open(1, 'POEM', 'UPDATE');
    assert.deepEqual([fs.write(1, 'x'.repeat(257)), fs.close(1)], ['BADVALUE', 'OK']);
    assert.deepEqual(filesOn(fs), byName([POEM]));
  });

  it('has twelve files open at once, and refuses a thirteenth', () => {
    const fs = bootFileSystem(imageWith([]));
    assert.deepEqual(
      repeat(13, (file) => fs.open(file, `F${file}`, 'NEW')),
      [...repeat(12, () => 'OK'), 'INUSE'],
    );
    for (const line of ['A', 'B']) repeat(12, (file) => fs.write(file, line + file));
    repeat(12, fs.close);
    assert.deepEqual(
      Object.values(filesOn(fs)).map(({ records }) => records),
      repeat(12, (n) => [`A${n}`, `B${n}`]),
    );
  });

  it("keeps a reader's records while the file is replaced and its tracks are wanted", () => {
    const fs = bootFileSystem(imageWith([POEM], 16));
    fs.open(0, 'POEM', 'OLD');
    assert.deepEqual([fs.open(1, 'POEM', 'NEW'), fs.open(2, 'POEM', 'UPDATE')], ['OK', 'INUSE']);
    assert.deepEqual([fs.write(1, 'NEW'), fs.close(1), fs.delete(1, 'POEM')], ['OK', 'OK', 'INUSE']);
    assert.deepEqual([fs.open(1, 'OTHER', 'NEW'), fs.write(1, 'X')], ['OK', 'FULL']);
    assert.deepEqual([fs.read(0), fs.close(0), fs.write(1, 'X')], [{ text: 'ONE' }, 'OK', 'OK']);
  });

  it('fills the disc to its last word, refuses a record whole, and still closes the file', () => {
    const fs = bootFileSystem(imageWith([], 16));
    fs.open(0, 'BIG', 'NEW');
    repeat(47, () => fs.write(0, SECTOR_RECORD));
    assert.deepEqual(
      [fs.write(0, `${SECTOR_RECORD}y`), fs.write(0, SECTOR_RECORD), fs.write(0, '')],
      ['FULL', 'OK', 'FULL'],
    );
    assert.deepEqual([fs.close(0), fs.space()], ['OK', 0]);
    assert.deepEqual(
      filesOn(fs).BIG.records,
      repeat(48, () => SECTOR_RECORD),
    );
    assert.deepEqual([fs.delete(0, 'BIG'), fs.space()], ['OK', 48]);
  });

  it('fills the directory, and uses an entry again', () => {
    const fs = bootFileSystem(imageWith(repeat(227, (n) => textFile(`F${n}`, ''))));
    assert.deepEqual([fs.open(0, 'FIRST', 'NEW'), fs.open(1, 'SECOND', 'NEW')], ['OK', 'OK']);
    assert.deepEqual([fs.close(0), fs.close(1), fs.open(1, 'SECOND', 'NEW')], ['OK', 'FULL', 'FULL']);
    assert.deepEqual([fs.open(0, 'F226', 'NEW'), fs.close(0), fs.delete(0, 'F100')], ['OK', 'OK', 'OK']);
    assert.deepEqual([fs.open(1, 'SECOND', 'NEW', 'TEXT'), fs.close(1)], ['OK', 'OK']);
    assert.deepEqual(fs.list()[100], { name: 'SECOND', type: 1, sectors: 0 });
    assert.equal(readVolume(fs.image()).files.length, 228);
  });

  it('grows a DIRECT file with zeros, and moves any of its sectors', () => {
    const fs = bootFileSystem(imageWith([binaryFile('OLD', bytesOf('?'.repeat(9000)), 'DATA')], 16));
    assert.deepEqual([fs.delete(0, 'OLD'), fs.open(0, 'TABLE', 'CREATE', 'DIRECT')], ['OK', 'OK']);
    assert.deepEqual([fs.write(0, 'A'), fs.size(0, 49), fs.space()], ['END', 'FULL', 48]);
    assert.deepEqual(
      [fs.size(0, 26), fs.size(0, 3), fs.seek(0, 27), fs.seek(0, 23)],
      [26, 26, 'BADVALUE', 'OK'],
    );
    assert.deepEqual([fs.write(0, 'a'.repeat(769)), fs.write(0, 'a'.repeat(257))], ['END', 'OK']);
    assert.deepEqual([fs.backspace(0), fs.seek(0, 22)], ['CANNOT', 'OK']);
    assert.deepEqual(fs.read(0, 515), { text: `${'\0'.repeat(256)}${'a'.repeat(257)}\0\0` });
    fs.close(0);
    assert.equal(
      filesOn(fs).TABLE.records.join(''),
      ('\0'.repeat(23 * 256) + 'a'.repeat(257)).padEnd(26 * 256, '\0'),
    );
  });

  it('reads back data that an image cannot tell from a mark', () => {
    const marks = ['$$EF', '$$ED'].map((mark) => mark.padEnd(256, '\0'));
    const fs = bootFileSystem(imageWith([binaryFile('MARKS', bytesOf(marks.join('')), 'DIRECT')]));
    assert.deepEqual(fs.records('MARKS'), marks);
  });

  it('links a file across two sectors of links', () => {
    const fs = bootFileSystem(imageWith([binaryFile('MOST', new Uint8Array(104 * 24 * 256), 'DIRECT')]));
    assert.deepEqual([fs.open(0, 'ON', 'NEW', 'DIRECT'), fs.size(0, 96), fs.close(0)], ['OK', 96, 'OK']);
    assert.equal(filesOn(fs).ON.records.length, 96);
  });

  it("uses the disc's last sector", () => {
    const fs = bootFileSystem(imageWith([binaryFile('MOST', new Uint8Array(391 * 24 * 256), 'DIRECT')]));
    fs.open(0, 'LAST', 'NEW');
    const records = repeat(24, (n) => String(n).padEnd(252));
    for (const record of records) assert.equal(fs.write(0, record), 'OK');
    assert.deepEqual([fs.write(0, ''), fs.close(0), fs.image().length], ['FULL', 'OK', 203 * 48 * 256]);
    assert.deepEqual(fs.records('LAST'), records);
  });

  describe('on a disc that is wrong', () => {
    it('finds no volume on an empty drive, a blank disc or a newer format, and finds one that is then mounted', () => {
      const newer = patchCatalogue(sampleImage(), 0, { 4: 2 });
      for (const image of [undefined, new Uint8Array(), newer]) {
        const fs = bootFileSystem(image);
        assert.deepEqual([fs.open(0, 'A', 'NEW'), fs.list()], ['OFFLINE', 'OFFLINE']);
        fs.mount(parsePack(imageWith([POEM]), false));
        assert.deepEqual(fs.list(), [{ name: 'POEM', type: 1, sectors: 1 }]);
      }
    });

    for (const { title, damage, machine } of DAMAGE.filter((each) => each.machine)) {
      it(`gives EX$ERROR from ${machine} for ${title}, and writes nothing`, () => {
        const image = damage(sampleImage());
        const fs = bootFileSystem(image);
        assert.equal(fs.open(0, 'LONG', 'UPDATE'), machine === 'OPEN' ? 'ERROR' : 'OK');
        if (machine === 'READ') assert.deepEqual([fs.read(0), fs.close(0)], [{ status: 'ERROR' }, 'OK']);
        assert.deepEqual(fs.image(), image);
      });
    }

    it('reports a write lock to the writer, and lets a reader go on', () => {
      const fs = bootFileSystem(sampleImage(), { writable: false });
      assert.deepEqual([fs.open(1, 'SHORT', 'NEW'), fs.write(1, 'LOST')], ['OK', 'OK']);
      assert.equal(fs.records('LONG').length, 30);
      assert.deepEqual(
        [fs.write(1, 'MORE'), fs.close(1), fs.delete(1, 'LONG')],
        ['LOCKED', 'LOCKED', 'LOCKED'],
      );
      assert.deepEqual(fs.records('SHORT'), ['HI!']);
    });

    it('keeps the old version if any sector of the new was not written', () => {
      const fs = bootFileSystem(sampleImage());
      const setDisc = (condition) => fs.machine.apply({ kind: 'device', drive: 'disc', condition });
      fs.open(0, 'SHORT', 'NEW');
      setDisc('offline');
      assert.deepEqual(
        repeat(5, () => fs.write(0, SECTOR_RECORD)),
        ['OK', 'OK', 'OK', 'OK', 'OFFLINE'],
      );
      setDisc('online');
      assert.equal(fs.close(0), 'OFFLINE');
      assert.deepEqual(fs.records('SHORT'), ['HI!']);
    });

    it("has one version whole, whichever of CLOSE's writes the disc reports as bad", () => {
      const [old, fresh] = [['HI!'], repeat(25, () => SECTOR_RECORD)];
      const versions = [];
      // The four buffers, and then both copies of the links and of the entry.
      for (let bad = 1; bad <= 8; bad++) {
        const fs = bootFileSystem(sampleImage());
        // While this is open the volume is not read again, so the marks in memory must be safe.
        fs.open(1, 'OTHER', 'NEW');
        fs.open(0, 'SHORT', 'NEW');
        for (const record of fresh) fs.write(0, record);
        let writes = 0;
        afterEachWrite(fs, () => {
          if (++writes === bad) fs.machine.apply({ kind: 'device', drive: 'disc', condition: 'error' });
        });
        assert.equal(fs.close(0), 'ERROR');
        repeat(73, () => fs.write(1, 'y'.repeat(252)));
        assert.equal(fs.close(1), 'OK');
        versions.push(filesOn(fs).SHORT.records);
      }
      assert.deepEqual(versions, [...repeat(7, () => old), fresh]);
    });
  });
});
