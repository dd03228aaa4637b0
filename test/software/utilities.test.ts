// The utilities and diagnostics with real files, which an assembly test cannot write.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { FILE_MARK, parseReel, Reel } from '../../core/media/reel';
import { modcomp, useScratch } from '../support/command';

const attaching = (files) =>
  Object.entries(files).flatMap(([drive, file]) => ['--attach', `${drive}=${file}`]);

function succeed(args, input?) {
  const { status, stdout, stderr } = modcomp(args, input);
  assert.deepEqual({ status, stderr }, { status: 0, stderr: '' });
  return stdout.replaceAll('\r', '');
}

describe('the debug utility', () => {
  const scratch = useScratch();
  function made(source, ...options) {
    const file = scratch(`made${fs.readdirSync(scratch('')).length}`);
    succeed(['asm', source, '-o', file, '--format', ...options]);
    return file;
  }
  const loading = (tape, keys) =>
    succeed(
      ['run', 'utilities/debug.mcasm', ...attaching({ reader: scratch('tape', tape) })],
      `${keys}\nH\n`,
    ).replace('DEBUG F800\n', '');
  const objectOf = (text) => fs.readFileSync(made(scratch('source.mcasm', text), 'object'));

  for (const [medium, device] of Object.entries({ cards: '5', tape: '4', disc: '1' })) {
    it(`boots by FILL from ${medium}, then loads and runs an example`, () => {
      const files = {
        [medium]: made('software/utilities/debug.mcasm', 'fill', '--medium', medium),
        reader: made('examples/hello.mcasm', 'object'),
      };
      assert.equal(
        succeed(['run', '--fill', device, ...attaching(files)], 'L 2000\nG\n'),
        'DEBUG F800\n*LOADED, START 2000\n*HELLO, WORLD\n',
      );
    });
  }

  it('boots on 4K from the paper tape that the program follows', () => {
    const small = made(scratch('small.mcasm', 'MEMORYK EQU 4\n INCLUDE "utilities/debug.mcasm"\n'), 'fill');
    const tape = Buffer.concat(
      [small, made('examples/hello.mcasm', 'object')].map((file) => fs.readFileSync(file)),
    );
    const options = ['--machine', 'memory=4K', ...attaching({ reader: scratch('tape', tape) })];
    assert.equal(
      succeed(['run', '--fill', '10', ...options], 'L\nG\n'),
      'DEBUG 0800\n*LOADED, START 0100\n*HELLO, WORLD\n',
    );
  });

  it('loads an absolute program of many records', () => {
    const tape = fs.readFileSync(made('software/diagnostics/interrupts.mcasm', 'object'));
    assert.match(loading(tape, 'L\nE 802 803'), /^\*LOADED, START \w{4}\n\*0802: E640 \w{4}\n\*$/);
    const large = fs.readFileSync(made('software/diagnostics/processor.mcasm', 'object'));
    assert.match(
      succeed(
        ['run', 'utilities/debug.mcasm', ...attaching({ reader: scratch('large', large) })],
        'L 7F00\nG\n',
      ),
      /PROCESSOR\nPASS\n$/,
    );
  });

  it('loads modules one after another, keeping the first start', () => {
    const first = objectOf(' DFC 7\nHERE HLT\n RES 2').subarray(0, -12);
    const second = objectOf('HERE DFC HERE\n HLT');
    assert.equal(loading(Buffer.concat([first, second]), 'L\nE 104'), '*LOADED, START 0101\n*0104: 0104\n*');
  });

  it('refuses a damaged tape, and uses nothing of the bad record', () => {
    const tape = objectOf('N SET 1\n REPT 200\n DFC N\nN SET N+1\n ENDR\n HLT');
    const spoilt = (at, byte) => Buffer.from(tape).fill(byte, at, at + 1);
    const refusal = (bytes) => loading(bytes, 'L\nE 100');
    assert.equal(refusal(spoilt(200, 0x55)), '*?CHECKSUM\n*0100: 0000\n*');
    assert.equal(refusal(spoilt(2, 0x7f)), '*?NOT STANDARD BINARY\n*0100: 0000\n*');
    assert.equal(refusal('Plain text'), '*?NOT STANDARD BINARY\n*0100: 0000\n*');
    assert.equal(refusal(tape.subarray(256)), '*?RECORD OUT OF SEQUENCE\n*0100: 0000\n*');
    assert.equal(refusal(tape.subarray(0, 256)), '*?TAPE RAN OUT\n*0100: 0001\n*');
    assert.equal(refusal(tape.subarray(0, 300)), '*?TAPE RAN OUT\n*0100: 0001\n*');
  });
});

describe('the copy utility', () => {
  const scratch = useScratch();
  const copy = (commands, files, ...writable) =>
    succeed(
      [
        'run',
        'utilities/copy.mcasm',
        '--machine',
        'memory=4K',
        ...attaching(files),
        ...writable.flatMap((drive) => ['--writable', drive]),
      ],
      `${commands}\nHALT\n`,
    );
  const bytes = (length) => Buffer.from(Array.from({ length }, (_, n) => (n * 7 + (n >> 8)) & 0xff));
  const record = (length) => ({ bytes: bytes(length), damaged: false });
  const reel = (...objects) => scratch('from.tap', new Reel(false, objects).image());

  it('keeps the records and files of a tape, and pads an odd record', () => {
    const files = {
      tape: reel(record(4096), record(3), FILE_MARK, record(80), FILE_MARK),
      tape1: scratch('to.tap'),
    };
    copy('TAPE TAPE1\nTAPE TAPE1', files, 'tape1');
    const copied = parseReel(fs.readFileSync(files.tape1), false);
    assert.deepEqual(
      Array.from({ length: copied.length }, (_, n) => [...copied.at(n).bytes]),
      [[...bytes(4096)], [0, 7, 14, 0], [], [...bytes(80)], []],
    );
  });

  it('stops at a record that is too long or damaged', () => {
    const files = {
      tape: reel(record(4097), record(2), { bytes: bytes(2), damaged: true }),
      punch: scratch('out'),
    };
    assert.match(
      copy('TAPE PUNCH\nTAPE PUNCH', files),
      /\?RECORD OVER 4096 BYTES\n.*\?TAPE STATUS 2480 AFTER RECORD 0001\n/,
    );
  });

  it('lays bytes on discs in the order of their images, across tracks and cylinders', () => {
    const data = bytes(50 * 256);
    const files = {
      reader: scratch('data', data),
      disc: scratch('a.disc'),
      fixeddisc: scratch('b.disc'),
      punch: scratch('out'),
    };
    copy('READER DISC\nDISC FIXEDDISC\nFIXEDDISC PUNCH', files, 'disc', 'fixeddisc');
    const image = Buffer.concat([data, Buffer.from('$$EF'), Buffer.alloc(252)]);
    assert.deepEqual(
      [files.disc, files.fixeddisc, files.punch].map((file) => fs.readFileSync(file)),
      [image, image, data],
    );
  });

  it('reproduces cards hole for hole', () => {
    const deck = 'TEXT\n\n~raw7777000100004000\n';
    const files = { cards: scratch('in.txt', deck), cardpunch: scratch('out.txt') };
    copy('CARDS CARDPUNCH', files);
    assert.equal(fs.readFileSync(files.cardpunch, 'utf8'), deck);
  });
});

describe('the peripheral diagnostic', () => {
  const scratch = useScratch();

  it('reads back what it has punched, and knows another card', () => {
    const run = (files, switches) =>
      succeed(['run', 'diagnostics/peripherals.mcasm', '--switches', switches, ...attaching(files)]);
    const [reader, cards] = [scratch('tape'), scratch('deck')];
    run({ punch: reader, cardpunch: cards }, '0');
    assert.equal(run({ reader, cards }, '2'), 'PERIPHERALS\nREADER OK\nCARDS OK\nPASS\n');
    assert.match(
      run({ reader, cards: scratch('other', '&-1') }, '2'),
      /FAIL READ 0005 AT \w{4}: 0100, NOT 0200\n$/,
    );
  });
});
