// Power fails during each sector that a workload writes. The machine resumes, and the disc as it was left is
// also checked by the host and started cold. The emulator drops a sector that is cut short, so the test tears it.
import assert from 'node:assert/strict';
import { parsePack } from '../../core/media/pack';
import { binaryFile, textFile } from '../../core/media/volume/contents';
import { checkVolume, readVolume } from '../../core/media/volume/reader';
import { afterEachWrite, bootFileSystem, byName, bytesOf, imageWith } from '../support/file-system';
import { spoil } from '../support/volumes';
import { seeded } from './random';

const lines = (text, count) => Array.from({ length: count }, (_, n) => `${text} ${n}`.padEnd(201, '.'));
const text = (records) => ({ type: 'TEXT', records });
const sector = (content) => content.padEnd(256, '\0');

/** Its files fill the directory's first sector, so a new one begins the second. */
const START = imageWith([
  textFile('LOG', lines('OLD', 31).join('\n')),
  textFile('SOURCE', lines('FIRST', 2).join('\n')),
  ...Array.from({ length: 9 }, (_, n) => textFile(`EMPTY${n}`, '')),
  binaryFile('TABLE', bytesOf('ROW'), 'DIRECT'),
]);

/** `commits` is told of each request that changes the volume, and of the files that it changes. */
function workload(fs, commits) {
  const ok = (status) => assert.equal(status, 'OK');
  const write = (file, records) => records.forEach((record) => ok(fs.write(file, record)));

  ok(fs.open(1, 'SOURCE', 'NEW', 'TEXT'));
  ok(fs.open(2, 'LOG', 'UPDATE'));
  ok(fs.open(3, 'FRESH', 'CREATE', 'TEXT'));
  ok(fs.skipfile(2));
  write(1, lines('SECOND', 30));
  write(2, lines('ADDED', 3));
  write(3, lines('FRESH', 2));
  commits({ LOG: text([...lines('OLD', 31), ...lines('ADDED', 3)]) }, () => ok(fs.close(2)));
  commits({ SOURCE: text(lines('SECOND', 30)) }, () => ok(fs.close(1)));

  ok(fs.open(2, 'LOG', 'UPDATE'));
  fs.read(2);
  write(2, ['CUT']);
  commits({ FRESH: text(lines('FRESH', 2)) }, () => ok(fs.close(3)));
  commits({ LOG: text([...lines('OLD', 1), 'CUT']) }, () => ok(fs.close(2)));
  commits({ SOURCE: undefined }, () => ok(fs.delete(0, 'SOURCE')));

  ok(fs.open(1, 'TABLE', 'UPDATE'));
  assert.equal(fs.size(1, 3), 3);
  ok(fs.seek(1, 2));
  write(1, ['ADDED']);
  commits({ TABLE: { type: 'DIRECT', records: ['ROW', '', 'ADDED'].map(sector) } }, () => ok(fs.close(1)));

  ok(fs.open(1, 'LOG', 'NEW'));
  write(1, lines('UNWANTED', 7));
  ok(fs.discard(1));
}

/** What a sector may hold after its write has stopped at word `count`. */
const TEARS = {
  'is left as it was': (old) => old,
  'has its start new and the rest old': (old, record, count) =>
    old.map((word, at) => (at < count ? record[at] : word)),
  'is noise': (old) => old.map((word, at) => word ^ (at * 0x9e37 + 1)),
  'is whole': (old, record) => record,
};

/** Fails power once in each write, at a word that differs from one to the next, and shows `inspect` the disc. */
function failAtEachWrite(fs, tear, inspect) {
  const { machine, disc } = fs;
  const { state } = disc;
  let failures = 0;
  let failedOn;
  fs.runToHalt = () => {
    for (;;) {
      const stop = machine.run({ until: machine.time + 200_000 });
      if (stop.reason !== 'limit') return stop;
      const isDue =
        state.busy && !state.input && state.phase === 'words' && state.index > (failures * 7) % 85;
      if (!isDue || state.index > 110 || failedOn === disc.mediumOf(0)) continue;

      const { words } = machine.memory;
      const [pack, number, count] = [disc.mediumOf(0), disc.numberOf(disc.drive), state.index];
      const { address, count: left } = disc.report().dmp;
      const end = address + (-left & 0x3fff);
      machine.apply({ kind: 'power', on: false });
      assert.equal(machine.run({ until: machine.time + 1e6 }).reason, 'power-off');
      assert.equal(disc.mediumOf(0), pack);
      failedOn = pack.withSector(number, tear(pack.sector(number), words.slice(end - 128, end), count));
      fs.mount(failedOn);
      inspect(failedOn.image());
      failures++;
      machine.apply({ kind: 'power', on: true });
    }
  };
  return () => failures;
}

/** Runs the workload. `allowed` gives the states that the volume may be in just now. */
function runWorkload(fs, prepare) {
  let states = [byName(readVolume(fs.image()).files)];
  prepare(() => states);
  workload(fs, (changes, request) => {
    const after = Object.entries({ ...states[0], ...changes }).filter(([, file]) => file);
    states = [states[0], Object.fromEntries(after)];
    request();
    states = states.slice(1);
  });
  assert.deepEqual(byName(readVolume(fs.image()).files), states[0]);
}

/** The state that the image is in, of those that are allowed. */
function stateOf(image, allowed) {
  const files = byName(readVolume(image).files);
  const state = allowed.find(
    (each) => JSON.stringify(Object.entries(each).sort()) === JSON.stringify(Object.entries(files).sort()),
  );
  assert.deepEqual(files, state ?? allowed[0]);
  return files;
}

describe('the file system when power fails', function () {
  this.timeout(120_000);

  for (const [title, tear] of Object.entries(TEARS)) {
    it(`resumes, and can be started cold, if the sector ${title}`, () => {
      const fs = bootFileSystem(START);
      let writes = 0;
      afterEachWrite(fs, () => writes++);
      const cold = bootFileSystem();
      const fresh = cold.machine.snapshot();
      let failures;
      runWorkload(fs, (allowed) => {
        failures = failAtEachWrite(fs, tear, (image) => {
          const files = stateOf(image, allowed());
          cold.machine.restore(fresh);
          cold.mount(parsePack(image, true));
          for (const name of ['LOG', 'TABLE']) assert.deepEqual(cold.records(name), files[name].records);
          assert.deepEqual(
            [cold.open(0, 'AFTER', 'NEW', 'TEXT'), cold.write(0, 'ON'), cold.close(0)],
            ['OK', 'OK', 'OK'],
          );
          stateOf(cold.image(), [{ ...files, AFTER: text(['ON']) }]);
        });
      });
      // Each of the six changes to the directory writes two copies, and SOURCE alone has 25 sectors.
      assert.ok(writes > 37);
      assert.equal(failures(), writes);
      assert.deepEqual(checkVolume(fs.image()).notes, []);
    });
  }

  for (const track of [12, 13]) {
    it(`survives a second failure while the copies on track ${track} are still torn from a first`, () => {
      const fs = bootFileSystem([1, 5, 6].reduce((image, index) => spoil(image, track, index), START));
      runWorkload(fs, (allowed) =>
        failAtEachWrite(fs, TEARS['is noise'], (image) => stateOf(image, allowed())),
      );
      assert.deepEqual(checkVolume(fs.image()).notes, []);
    });
  }

  it('resumes after failures at random moments, in reads, seeks and its own work too', () => {
    const fs = bootFileSystem(START);
    const { machine } = fs;
    const random = seeded('outages');
    let failures = 0;
    fs.runToHalt = () => {
      for (; ; failures++) {
        const stop = machine.run({ until: machine.time + random.below(random.oneOf([1e6, 1e6, 100e6])) });
        if (stop.reason !== 'limit') return stop;
        machine.apply({ kind: 'power', on: false });
        assert.equal(machine.run().reason, 'power-off');
        machine.apply({ kind: 'power', on: true });
      }
    };
    runWorkload(fs, () => undefined);
    assert.ok(failures > 200);
  });
});
