// Seeded random requests, given both to the machine's file system and to a model made of plain lists.
// The host reads the disc after each change, and now and then rewrites it with a file of its own.
import assert from 'node:assert/strict';
import { parsePack } from '../../core/media/pack';
import { readVolume } from '../../core/media/volume/reader';
import { FILE_TYPES, freeTracks, withFile } from '../../core/media/volume/volume';
import { volumeImage } from '../../core/media/volume/writer';
import { bootFileSystem, byName, bytesOf, imageWith } from '../support/file-system';
import { seeded } from './random';

const SCALE = Number(process.env.MODCOMP_FUZZ ?? 1);
const NAMES = ['A', 'B.1', 'TWELVE-CHARS', '$D'];
const FILES = [0, 1, 2, 3];
const BLANK = '\0'.repeat(256);

/** Each method gives what the machine should. A sector is a box, since all who have its file open share it. */
class Model {
  directory = new Map();
  channels = new Map();

  open(file, name, mode, type) {
    const isWritten = [...this.channels.values()].some((each) => each.name === name && each.writes);
    if (this.channels.has(file) || (mode !== 'OLD' && isWritten)) return 'INUSE';
    const old = mode === 'NEW' ? undefined : this.directory.get(name);
    if (!old && (mode === 'OLD' || mode === 'UPDATE')) return 'NOFILE';
    if (old && type && type !== old.type) return 'WRONGTYPE';
    const records = [...(old?.records ?? [])];
    this.channels.set(file, {
      name,
      type: old?.type ?? type ?? 'DATA',
      records,
      writes: mode !== 'OLD',
      at: 0,
    });
    return 'OK';
  }

  close(file) {
    const { name, type, records, writes } = this.channels.get(file) ?? {};
    if (writes) this.directory.set(name, { type, records });
    return this.discard(file);
  }

  discard(file) {
    this.channels.delete(file);
    return 'OK';
  }

  delete(_, name) {
    if ([...this.channels.values()].some((each) => each.name === name)) return 'INUSE';
    return this.directory.delete(name) ? 'OK' : 'NOFILE';
  }

  read(file, most) {
    const channel = this.channels.get(file);
    const { type, records, at } = channel;
    if (type === 'DIRECT') {
      if (at + Math.ceil(most / 256) > records.length) return { status: 'END' };
      channel.at += Math.ceil(most / 256);
      return {
        text: records
          .slice(at, channel.at)
          .map(({ text }) => text)
          .join('')
          .slice(0, most),
      };
    }
    if (at < records.length) return { text: records[channel.at++].text.slice(0, most) };
    channel.at = records.length + 1;
    return { status: 'EOF' };
  }

  write(file, text, isFull) {
    const channel = this.channels.get(file);
    const { type, records, writes } = channel;
    if (!writes) return 'LOCKED';
    if (type === 'DIRECT') {
      if (channel.at + Math.ceil(text.length / 256) > records.length) return 'END';
      for (const part of text.match(/.{1,256}/gs)) records[channel.at++].text = part.padEnd(256, '\0');
      return 'OK';
    }
    records.splice(channel.at);
    if (!isFull) records.push({ text: type === 'TEXT' ? text.split('\0')[0] : text });
    channel.at = records.length;
    return isFull ? 'FULL' : 'OK';
  }

  rewind = (file) => this.seek(file, 0);

  seek(file, sector) {
    const channel = this.channels.get(file);
    if (sector > channel.records.length) return 'BADVALUE';
    channel.at = sector;
    return 'OK';
  }

  backspace(file) {
    const channel = this.channels.get(file);
    const isPastMark = channel.at > channel.records.length;
    channel.at = Math.max(0, channel.at - 1);
    return isPastMark ? 'EOF' : 'OK';
  }

  skipfile(file) {
    const channel = this.channels.get(file);
    channel.at = channel.records.length + 1;
    return 'OK';
  }

  endfile(file) {
    const { records, at, writes } = this.channels.get(file);
    if (!writes) return 'LOCKED';
    records.splice(at);
    return this.skipfile(file);
  }

  size(file, sectors, isFull) {
    const { records, writes } = this.channels.get(file);
    if (sectors > records.length && !writes) return 'LOCKED';
    if (isFull) return 'FULL';
    while (records.length < sectors) records.push({ text: BLANK });
    return records.length;
  }

  get files() {
    const plain = ([name, { type, records }]) => [name, { type, records: records.map(({ text }) => text) }];
    return Object.fromEntries([...this.directory].map(plain));
  }
}

function exercise(seed, tracks, seen) {
  const random = seeded(seed);
  const fs = bootFileSystem(imageWith([], tracks));
  const model = new Model();
  const textOf = (length) => Array.from({ length }, () => String.fromCharCode(random.below(256))).join('');
  const recordLength = () => random.oneOf([0, 1, 2, 251, 252, 253, 255, 256, random.below(257)]);
  const times = (most, action) => Array.from({ length: 1 + random.below(most) }, action);

  function both(request, ...operands) {
    const outcome = fs[request](...operands);
    // The model knows nothing of tracks, so it is told of a full disc once that has been seen to be true.
    const isFull = outcome === 'FULL';
    if (isFull) {
      const wanted = request === 'size' ? operands[1] - model.channels.get(operands[0]).records.length : 1;
      assert.ok(fs.space() < wanted);
    }
    const extra = request === 'write' || request === 'size' ? [isFull] : [];
    assert.deepEqual(
      outcome,
      model[request](...operands, ...extra),
      `${seed}: ${request} ${JSON.stringify(operands)}`,
    );
    seen.add(`${request} ${outcome.status ?? (typeof outcome === 'string' ? outcome : 'OK')}`);
  }

  function compareWithHost() {
    const volume = readVolume(fs.image());
    assert.deepEqual(byName(volume.files), model.files);
    const listed = fs.list().map(({ name, type }) => [name, FILE_TYPES[type - 1]]);
    assert.deepEqual(
      listed,
      volume.files.map(({ name, type }) => [name, type]),
    );
    if (model.channels.size === 0) assert.equal(fs.space(), 24 * freeTracks(volume));
    return volume;
  }

  function letHostWrite() {
    for (const file of FILES) both(random.oneOf(['close', 'discard']), file);
    const volume = compareWithHost();
    if (freeTracks(volume) < 2) return;
    const [name, texts] = [random.oneOf(NAMES), times(45, () => textOf(recordLength()))];
    model.directory.set(name, { type: 'DATA', records: texts.map((text) => ({ text })) });
    fs.mount(
      parsePack(volumeImage(withFile(volume, { name, type: 'DATA', records: texts.map(bytesOf) })), true),
    );
  }

  const sequential = (file) => [
    () => times(40, () => both('write', file, textOf(recordLength()))),
    () => times(3, () => both('write', file, textOf(recordLength()))),
    () => times(40, () => both('read', file, random.oneOf([256, 999, random.below(257)]))),
    () => times(30, () => both('backspace', file)),
    () => both(random.oneOf(['rewind', 'endfile', 'skipfile', 'skipfile']), file),
  ];
  const direct = (file) => [
    () => both('size', file, random.below(60)),
    () => both('seek', file, random.below(40)),
    () => times(3, () => both('write', file, textOf(1 + random.below(700)))),
    () => times(9, () => both('read', file, 1 + random.below(700))),
  ];

  for (let step = 1; step <= 400; step++) {
    const file = random.oneOf(FILES);
    const channel = model.channels.get(file);
    if (step % 100 === 0) letHostWrite();
    else if (random() < 0.05) both('delete', file, random.oneOf(NAMES));
    else if (!channel) {
      const mode = random.oneOf(['OLD', 'NEW', 'UPDATE', 'UPDATE', 'CREATE']);
      const type = random.oneOf([[], [], [], ['TEXT'], ['DATA'], ['DIRECT']]);
      both('open', file, random.oneOf(NAMES), mode, ...type);
    } else if (random() < 0.2) {
      both(random.oneOf(['close', 'close', 'close', 'discard']), file);
      compareWithHost();
    } else random.oneOf((channel.type === 'DIRECT' ? direct : sequential)(file))();
  }
}

describe('the file system against a model', () => {
  it('agrees on every result, and with the host on every file', function () {
    this.timeout(0);
    const seen = new Set();
    for (let run = 0; run < 4 * SCALE; run++) exercise(`files ${run}`, run % 2 === 0 ? 19 : 406, seen);
    const wanted =
      'open INUSE,open WRONGTYPE,delete OK,delete INUSE,write FULL,write END,size FULL,backspace EOF,endfile OK';
    assert.deepEqual(
      wanted.split(',').filter((outcome) => !seen.has(outcome)),
      [],
    );
  });
});
