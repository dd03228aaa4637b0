// `modcomp disc`.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { textFile } from '../../core/media/volume/contents';
import { withFile } from '../../core/media/volume/volume';
import { changeVolumeFile } from '../../host/volume-file';
import { modcomp, useScratch } from '../support/command';
import { DAMAGE, patchCatalogue, sampleImage, spoil } from '../support/volumes';

const PROGRAM = 'START   LDI,R2  START\n        HLT\n        END     START\n';
const damagedBy = (title) => DAMAGE.find((each) => each.title === title).damage(sampleImage());

describe('modcomp disc', function () {
  this.timeout(120_000);
  const scratch = useScratch();
  let image;
  beforeEach(() => (image = scratch('volume.img', sampleImage())));

  function disc(command, ...args) {
    const { status, stdout, stderr } = modcomp(['disc', command, image, ...args]);
    assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
    return stdout;
  }

  /** The image must come through unchanged. */
  function refuses(pattern, command, ...args) {
    const before = fs.readFileSync(image);
    const { status, stdout, stderr } = modcomp(['disc', command, image, ...args]);
    assert.match(stderr, pattern);
    assert.equal(status, 1);
    assert.ok(fs.readFileSync(image).equals(before));
    return stdout;
  }

  it('makes a volume, and puts, lists, gets and removes text', () => {
    image = scratch('new.img');
    disc('new');
    assert.equal(disc('list'), '0 files, 392 of 392 tracks free, no boot image\n');
    disc('put', scratch('notes.txt', Buffer.from('\ufeffOne\r\n\r\nThree', 'utf16le')));
    disc('put', scratch('empty', ''), '--name', 'a.b');
    assert.deepEqual(disc('list').split('\n'), [
      'Name          Type     Records    Bytes   Tracks',
      'A.B           TEXT           0        0        0',
      'NOTES         TEXT           3        8        1',
      '2 files, 391 of 392 tracks free, no boot image',
      '',
    ]);
    assert.equal(disc('get', 'Notes'), 'One\n\nThree\n');
    disc('remove', 'notes', 'A.B');
    assert.equal(disc('check'), `${image} is sound: 0 files, 392 of 392 tracks free, no boot image\n`);
  });

  it('knows an object on any medium, and gives it back for the host to link', () => {
    const source = scratch('sub.mcasm', '        INT     SUB\nSUB     BRX,R15\n');
    const asm = (name, ...args) => {
      assert.equal(modcomp(['asm', ...args, '-o', scratch(name)]).status, 0);
      return scratch(name);
    };
    const tape = fs.readFileSync(asm('reader', source, '--format', 'module'));
    for (const medium of ['cards', 'tape', 'disc']) {
      disc('put', asm(medium, source, '--format', 'module', '--medium', medium));
      assert.equal(disc('get', medium), tape.toString('latin1'));
    }
    disc('put', scratch('joined', Buffer.concat([tape, Buffer.alloc(9), tape])));
    disc('put', asm('run', scratch('run.mcasm', PROGRAM), '--format', 'object'));
    disc(
      'put',
      asm('fixed', scratch('fixed.mcasm', `        ORG     #200\n${PROGRAM}`), '--format', 'object'),
    );
    assert.match(disc('list'), /CARDS +OBJECT +1 .*FIXED +OBJECT.*JOINED +OBJECT +2 .*RUN +PROGRAM/s);
    disc('get', 'run', '-o', scratch('back'));
    assert.deepEqual(fs.readFileSync(scratch('back')), fs.readFileSync(scratch('run')));
    refuses(/a PROGRAM is one relocatable module/, 'put', scratch('fixed'), '--type', 'program');
    refuses(/byte 0: record 0 has a wrong checksum/, 'put', scratch('bad', tape.with(5, tape[5] ^ 1)));
  });

  it('keeps any bytes as DATA or DIRECT, when told to', () => {
    const bytes = Buffer.from(Array.from({ length: 301 }, (_, n) => n % 7));
    const file = scratch('bytes', bytes);
    refuses(/neither text nor an object. With --type data/, 'put', file);
    disc('put', file, '--type', 'data');
    assert.equal(disc('get', 'bytes'), bytes.toString('latin1'));
    disc('put', file, '--type', 'direct');
    assert.equal(disc('get', 'bytes'), bytes.toString('latin1').padEnd(512, '\0'));
    disc('put', scratch('word', 'HI'), '--type', 'direct');
    assert.equal(disc('get', 'word', '--text'), 'HI\n');
  });

  it('refuses what a volume cannot hold, and what would destroy one', () => {
    const text = scratch('a', 'A\n');
    refuses(/exists already. Add --force/, 'new');
    refuses(/15 to 406 tracks, not 14/, 'new', '--force', '--tracks', '14');
    refuses(/Will not overwrite/, 'get', 'short', '-o', image);
    refuses(/has no file NONE/, 'get', 'none');
    refuses(/has no file NONE/, 'remove', 'short', 'none');
    refuses(/1 to 12 characters, and not 13/, 'put', text, '--name', 'THIRTEEN-LONG');
    refuses(/and not "_". Give it a name with --name/, 'put', scratch('a_b.txt', ''));
    refuses(/line 2, column 257: a line has at most 256/, 'put', scratch('wide', `\n${'x'.repeat(257)}`));
    refuses(/line 1, column 4: "é" \(U\+00E9\) is not/, 'put', scratch('cafe', 'café'));
    refuses(/Cannot read .*absent: no such file/, 'put', scratch('absent'));
    disc('new', '--force', '--tracks', '15');
    refuses(/the disc is full/, 'put', scratch('big', 'A\n'.repeat(1025)));
  });

  it('leaves foreign, cut-off and newer images alone', () => {
    const text = scratch('a', 'A\n');
    fs.writeFileSync(image, Buffer.alloc(512, 1));
    refuses(/it is not a volume/, 'put', text);
    fs.writeFileSync(image, sampleImage().subarray(0, 80_001));
    refuses(/this image is cut off or not of a disc/, 'check');
    fs.writeFileSync(image, patchCatalogue(sampleImage(), 0, { 4: 2 }));
    refuses(/needs a newer release/, 'put', text);
  });

  it("gets a damaged volume's whole files, and changes it only to be rid of the damage", () => {
    fs.writeFileSync(image, damagedBy('counts that differ'));
    const fault = /LONG: the counts around record 1 are damaged/;
    assert.equal(refuses(fault, 'check'), '');
    assert.match(refuses(fault, 'list'), /Tracks\nSHORT .*\n$/);
    refuses(fault, 'get', 'long');
    refuses(fault, 'put', scratch('a', 'A\n'));
    refuses(fault, 'remove', 'short');
    assert.equal(disc('get', 'short'), 'HI!\n');
    disc('remove', 'long');
    assert.match(disc('check'), /is sound: 1 file,/);
  });

  it('notes a torn copy of the catalogue, which the next change mends', () => {
    fs.writeFileSync(image, spoil(sampleImage(), 12, 5));
    const { status, stderr } = modcomp(['disc', 'check', image]);
    assert.equal(status, 0);
    assert.match(stderr, /note: sector 299: /);
    disc('remove', 'short');
    disc('check');
  });

  it("does not overwrite another program's change", () => {
    const change = (volume) => {
      fs.writeFileSync(image, 'theirs');
      return withFile(volume, textFile('A', ''));
    };
    assert.throws(() => changeVolumeFile(image, change), /Something else has just changed/);
    assert.equal(fs.readFileSync(image, 'utf8'), 'theirs');
  });
});
