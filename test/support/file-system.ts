// The machine's file system, called from the host through software/tests/files/client.mcasm.
import assert from 'node:assert/strict';
import path from 'node:path';
import { bytesOfWords, wordsOfBytes } from '../../core/media/medium';
import { parsePack } from '../../core/media/pack';
import { newVolume, withFile } from '../../core/media/volume/volume';
import { volumeImage } from '../../core/media/volume/writer';
import { readSource } from '../../host/files';
import { assembleSources } from '../../host/program-file';
import { loadSystem } from './executive';

const REX = 0x2300;
const DISC = 1;
const MINUTE = 60e9;
const STATUSES = 'OK EOF END BADVALUE CANNOT OFFLINE LOCKED ERROR NOFILE FULL WRONGTYPE BADNAME INUSE'.split(
  ' ',
);

let client;

export const bytesOf = (text) => Uint8Array.from(Buffer.from(text, 'latin1'));
export const textOf = (bytes) => Buffer.from(bytes).toString('latin1');

export const imageWith = (files, tracks?) => volumeImage(files.reduce(withFile, newVolume({ tracks })));

/** Files by name, in a form that compares and prints well. */
export const byName = (files) =>
  Object.fromEntries(files.map(({ name, type, records }) => [name, { type, records: records.map(textOf) }]));

/** A machine with the image in its drive. */
export function withDisc(system, image, { writable = true, ...settings } = {}) {
  const loaded = loadSystem(system, { devices: ['disc'], ...settings });
  const { machine } = loaded;
  const mount = (medium) => machine.apply({ kind: 'mount', drive: 'disc', medium });
  if (image) mount(parsePack(image, writable));
  const disc = machine.connectedDevices.find(({ address }) => address === DISC);
  return { ...loaded, disc, mount, image: () => disc.mediumOf(0).image() };
}

/** Calls `action` when a sector has reached the pack, and before the transfer ends. */
export function afterEachWrite({ disc }, action) {
  const writeAtHeads = disc.writeAtHeads.bind(disc);
  disc.writeAtHeads = (words) => {
    writeAtHeads(words);
    action();
  };
}

/** Each call names one of the system's FILEs by number. A status is the name of an EX$ constant. */
export function bootFileSystem(image, settings = {}) {
  client ??= assembleSources(readSource(path.resolve('software/tests/files/client.mcasm')), [], {});
  const system = withDisc(client, image, settings);
  const { machine, at } = system;
  const { words } = machine.memory;
  const options = (names) =>
    names.reduce((sum, name) => sum + (typeof name === 'number' ? name : at(name)), 0);

  function call(service, file, operand, count, optionNames = []) {
    words[at('SERVICE')] = REX + at(`REX$${service}`);
    words.set(
      [at('FIRST') + file * (at('F$PLACE') + 1), operand, count, options(optionNames)],
      at('REGISTERS'),
    );
    machine.computers[0].panel.start();
    assert.equal(files.runToHalt().reason, 'halt');
    assert.equal(machine.processor.pr, at('NEXT') + 1);
    const [result, status] = words.subarray(at('REGISTERS'));
    return { status: STATUSES.find((name) => at(`EX$${name}`) === status) ?? status, result };
  }
  const buffer = (count) => words.subarray(at('BUFFER'), at('BUFFER') + count);
  const send = (service, file, text, optionNames?) => {
    words.set(wordsOfBytes(bytesOf(`${text}#`)), at('BUFFER'));
    return call(service, file, at('BUFFER'), text.length, optionNames);
  };
  const control = (file, name, ...given) => {
    words.set(given, at('BUFFER'));
    return { ...call('CONTROL', file, at('BUFFER'), 18, [name]), words: buffer(9).slice() };
  };
  const plain = (service) => (file) => call(service, file, 0, 0).status;

  const files = {
    ...system,
    call,
    send,
    control,
    runToHalt: () => machine.run({ until: machine.time + 10 * MINUTE }),
    open: (file, name, ...modes) =>
      send(
        'OPEN',
        file,
        name,
        modes.map((mode) => `IO$${mode}`),
      ).status,
    close: plain('CLOSE'),
    discard: (file) => call('CLOSE', file, 0, 0, ['IO$DISCARD']).status,
    delete: (file, name) => send('DELETE', file, name).status,
    write: (file, text) => send('WRITE', file, text).status,
    rewind: plain('REWIND'),
    endfile: plain('ENDFILE'),
    backspace: plain('BACKSPACE'),
    skipfile: plain('SKIPFILE'),
    seek: (file, sector) => call('SEEK', file, sector, 0).status,
    /** The status, or the text. It checks that no byte past the count is touched. */
    read(file, most = 256) {
      buffer(1024).fill(0x7e7e);
      const { status, result } = call('READ', file, at('BUFFER'), most);
      const text = textOf(bytesOfWords(buffer(1024)));
      if (status !== 'OK') return { status };
      assert.match(text.slice(result), /^~+$/);
      return { text: text.slice(0, result) };
    },
    size(file, sectors) {
      const {
        status,
        words: [size],
      } = control(file, 'FS$SIZE', sectors);
      return status === 'OK' ? size : status;
    },
    space: () => control(0, 'FS$SPACE').words[0],
    list() {
      const entries = [];
      for (let cursor = 0; ;) {
        const { status, words: entry } = control(0, 'FS$LIST', cursor);
        if (status !== 'OK') return status === 'EOF' ? entries : status;
        entries.push({
          name: textOf(bytesOfWords(entry.subarray(1, 7))).trimEnd(),
          type: entry[7] >> 8,
          sectors: entry[8],
        });
        [cursor] = entry;
      }
    },
    /** All the records of a file, through FILE 0. */
    records(name) {
      assert.equal(files.open(0, name, 'OLD'), 'OK');
      const records = [];
      let outcome;
      while ((outcome = files.read(0)).status === undefined) records.push(outcome.text);
      assert.match(outcome.status, /^(EOF|END)$/);
      files.close(0);
      return records;
    },
  };
  assert.equal(files.runToHalt().reason, 'halt');
  return files;
}
