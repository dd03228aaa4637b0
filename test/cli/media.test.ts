import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { eventually } from '../support/eventually';
import { modcomp, startModcomp, useScratch } from '../support/command';
import { codesOf, driver, io } from '../support/driver';

const tty = io(0xa);
const WRITE_SECTOR = driver({ mode: 'DMP', device: 1, channel: 1, command: 0x8001, words: [0x4142] });
/** Writes the sector, prints a character to say so, and then waits for a key. */
const WRITE_THEN_WAIT = WRITE_SECTOR.replace(
  /(SERVICE.*\n) HLT/,
  `$1${tty.command('#8000')}${tty.untilReady}${tty.write(3)}${tty.command('#4400')}${tty.command('#8C00')}${tty.untilReady} HLT`,
);

describe('modcomp run with media', () => {
  const scratch = useScratch();
  const run = (source, ...options) => modcomp(['run', scratch('p.mcasm', source), ...options]);
  const attach = (drive, name, content?) => ['--attach', `${drive}=${scratch(name, content)}`];
  const contentOf = (name) => fs.readFileSync(scratch(name), 'latin1');
  const OLD = 'x'.repeat(512);
  const NEW = `${'x'.repeat(256)}AB${'\0'.repeat(254)}`;

  function refuses({ status, stderr }, message, expected = 1) {
    assert.match(stderr, message);
    assert.equal(status, expected);
    assert.doesNotMatch(stderr, /\n\s+at |internal/);
  }

  async function writeThenWait() {
    const child = startModcomp(
      'run',
      scratch('p.mcasm', WRITE_THEN_WAIT),
      ...attach('disc', 'pack', OLD),
      '--writable',
      'disc',
    );
    await once(child.stdout, 'data');
    return child;
  }

  it('writes an image only when asked', () => {
    run(WRITE_SECTOR, ...attach('disc', 'pack', OLD));
    assert.equal(contentOf('pack'), OLD);
    run(WRITE_SECTOR, ...attach('disc', 'pack'), '--writable', 'disc');
    assert.equal(contentOf('pack'), NEW);
  });

  it('finishes a write that is under way at HLT, and reports the time of the HLT', () => {
    const source = WRITE_SECTOR.replace(' HOP $', ' HLT');
    run(source, ...attach('disc', 'pack', OLD), '--writable', 'disc', '--state', scratch('state'));
    assert.equal(contentOf('pack'), NEW);
    // Sector 1 first comes under the head after 40/24 ms.
    assert.ok(JSON.parse(contentOf('state')).nanoseconds < 1e6);
  });

  it('stops on a signal though nobody reads its output', async () => {
    const flood = `${tty.command('#8000')}L${tty.untilReady}${tty.write(3)} BRU L`;
    const child = startModcomp('run', scratch('p.mcasm', flood));
    await eventually(() => assert.ok(child.stdout.readableLength >= child.stdout.readableHighWaterMark));
    await sleep(1500);
    child.kill('SIGTERM');
    assert.deepEqual(await once(child, 'exit'), [130, null]);
    child.stdout.destroy();
  });

  it('adds to the file behind /dev/stdout', function () {
    if (process.platform === 'win32') this.skip();
    const output = fs.openSync(scratch('out', 'before\n'), 'a');
    const args = ['dist/modcomp.js', 'run', scratch('p.mcasm', ' HLT'), '--state', '/dev/stdout'];
    spawnSync(process.execPath, args, { stdio: ['ignore', output, 'ignore'] });
    fs.closeSync(output);
    assert.match(contentOf('out'), /^before\n\{"stop":"halt"/);
  });

  it('leaves the old image whole when killed, and saves it when interrupted', async () => {
    for (const [signal, content] of [
      ['SIGKILL', OLD],
      ['SIGINT', NEW],
    ]) {
      const child = await writeThenWait();
      child.kill(signal);
      await once(child, 'exit');
      assert.deepEqual([contentOf('pack'), fs.readdirSync(scratch(''))], [content, ['p.mcasm', 'pack']]);
    }
  });

  it('keeps both versions of an image that something else changed meanwhile', async () => {
    const child = await writeThenWait();
    scratch('pack', 'y'.repeat(256));
    child.stdin.end('k');
    assert.match(`${await child.stderr.toArray()}`, /was changed during the run.*pack\.1/);
    assert.deepEqual([contentOf('pack'), contentOf('pack.1')], ['y'.repeat(256), NEW]);
  });

  it('replaces an output file only when the device has produced something', () => {
    run(
      ' HLT',
      ...attach('punch', 'tape', 'precious'),
      ...attach('printer', 'pages'),
      ...attach('log', 'log', 'dear'),
    );
    assert.deepEqual([contentOf('tape'), contentOf('pages'), contentOf('log')], ['precious', '', 'dear']);
    run(
      driver({ mode: 'polled', device: 6, command: 0x8200, words: codesOf('HI') }),
      ...attach('cardpunch', 'deck', 'old'),
    );
    assert.equal(contentOf('deck'), 'HI\n');
  });

  it('reads a deck and a stimulus saved as UTF-16', () => {
    const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
    const source = `${io(5).command('#8800')}${io(5).untilReady}${io(5).read(3)}${io(0x20).read(4)} ADR,3,4\n${io(0x24).write(3)} HLT`;
    run(
      source,
      ...attach('cards', 'deck', utf16('A\r\n')),
      ...attach('stimulus', 'in', utf16('0.01,digital,0,#100\r\n')),
      ...attach('log', 'log'),
    );
    assert.match(contentOf('log'), /^time,signal,channel,value\n0\.0200\d+,digital,0,#0141\n$/);
  });

  it('refuses what cannot be attached, before running', () => {
    refuses(
      run(' HLT', ...attach('tape', 'cut.tap', Buffer.from('09000000', 'hex'))),
      /cut\.tap: byte 0: the image is cut off/,
    );
    refuses(run(' HLT', ...attach('disc', 'cut', 'abc')), /cut: byte 3: sector 0 has only 3/);
    refuses(run(' HLT', ...attach('stimulus', 's.csv', '\n1,smoke')), /s\.csv: line 2: the signal/);
    refuses(
      run(' HLT', ...attach('stimulus', 's.csv', '1,interrupt,8'), '--machine', 'interruptGroups='),
      /level 8, which this machine lacks/,
    );
    refuses(run(' HLT', ...attach('cards', 'binary', Buffer.alloc(9))), /binary file, but a deck is text/);
    refuses(run(' HLT', ...attach('disc', 'none')), /Cannot read .*none/);
    refuses(run(' HLT', ...attach('printer', 'no/folder')), /Cannot write .*folder/);
    refuses(run(' HLT', ...attach('reader', 'tape', ''), ...attach('punch', 'tape')), /Will not overwrite/);
    refuses(run(' HLT', ...attach('reader', 'tape'), '--writable', 'reader'), /only tapes and discs/);
    refuses(run(' HLT', '--writable', 'disc'), /needs --attach disc=FILE/);
    refuses(run(' HLT', '--attach', 'line0=tcp:99999'), /tcp:PORT/);
  });

  it('takes machine settings', () => {
    refuses(run(' ORG #1000\n HLT', '--machine', 'memory=4K'), /has a word at #1000, but the machine has 4K/);
    refuses(run(' HLT', '--machine', 'memory=5'), /"memory" takes 4K to 64K/);
    refuses(run(' HLT', '--second', scratch('p.mcasm')), /needs a second processor/);
    refuses(run(' SIA,4\n FAR,2,2', '--machine', 'floatingPoint=false'), /FAR at #0101 traps to level 4/, 3);
    refuses(
      run(' SIA,2\n SPR,1\n BRU #800', '--machine', 'protectKey=true'),
      /HLT at #0800 traps to level 2/,
      3,
    );
  });

  it('ends when a stimulus halts the machine or cuts the power', () => {
    const withStimulus = (line) =>
      run(' ORG #21\n DFC H\n ORG #100\n HOP $\nH HLT', ...attach('stimulus', 's', line));
    assert.deepEqual(withStimulus('1000,halt'), { status: 0, stdout: '', stderr: '' });
    refuses(withStimulus('1,power,,0'), /power has failed/, 3);
  });

  describe('on a III/70', () => {
    const runBoth = (first, second, ...options) =>
      run(first, '--machine', 'model=III/70', '--second', scratch('q.mcasm', second), ...options);

    it('halts both processors by stimulus', () => {
      assert.equal(runBoth(' HOP $', ' HOP $', ...attach('stimulus', 's', '0.01,halt')).status, 0);
    });

    it('warns of programs that disagree about shared memory, and of a device on the wrong bus', () => {
      const withWord = (word) => ` HLT\n ORG #E000\n DFC 1,${word}`;
      assert.equal(runBoth(withWord(2), withWord(2)).stderr, '');
      assert.match(runBoth(withWord(2), withWord(3)).stderr, /q\.mcasm overwrites .* at #E001/);
      assert.match(
        runBoth(' HLT', `${tty.command('#8000')} HLT`).stderr,
        /Processor 2 has started device #0A/,
      );
    });
  });

  describe('FILL', () => {
    const make = (...options) =>
      modcomp(['asm', 'examples/clock.mcasm', '--format', 'fill', '-o', scratch('boot'), ...options]);
    const boot = (address, drive) => modcomp(['run', '--fill', address, ...attach(drive, 'boot')]);

    it('says when a disc image is cut short, or the program lies beyond memory', () => {
      make('--medium', 'disc');
      fs.truncateSync(scratch('boot'), 256);
      refuses(boot('1', 'disc'), /Is the medium cut short/, 3);
      const partly = scratch('p.mcasm', ' HLT\n ORG #1FFF\n DFC 1,2');
      modcomp(['asm', partly, '--format', 'fill', '-o', scratch('boot')]);
      const bootIn = (memory) =>
        modcomp(['run', '--fill', '10', ...attach('reader', 'boot'), '--machine', `memory=${memory}`]);
      refuses(bootIn('8K'), /does not fit the machine's 8K/, 3);
      assert.deepEqual(bootIn('12K'), { status: 0, stdout: '', stderr: '' });
    });

    for (const [medium, address] of [
      ['reader', '10'],
      ['cards', '5'],
      ['tape', '4'],
      ['disc', '1'],
    ]) {
      it(`boots from the ${medium}`, () => {
        make('--medium', medium);
        assert.deepEqual(boot(address, medium), { status: 0, stdout: '12345\r\n', stderr: '' });
      });
    }

    it('says when the medium is damaged, cut short, blank or missing', () => {
      make();
      const tape = fs.readFileSync(scratch('boot'));
      scratch('boot', tape.with(160, tape[160] ^ 1));
      refuses(boot('10', 'reader'), /checksum error/, 3);
      scratch('boot', tape.subarray(0, 160));
      refuses(boot('10', 'reader'), /the paper tape has run out/, 3);
      scratch('boot', '');
      refuses(boot('5', 'cards'), /run out of cards/, 3);
      refuses(boot('4', 'tape'), /no more records/, 3);
      refuses(boot('1', 'disc'), /sector 0 is blank/);
      refuses(boot('10', 'tape'), /needs a file attached to reader/);
      refuses(boot('7', 'tape'), /cannot read device 7/);
    });

    it('refuses a program that lies under the loader', () => {
      refuses(
        modcomp(['asm', scratch('low', ' ORG #1F\n HLT'), '--format', 'fill', '-o', scratch('boot')]),
        /#001F, but words 0 to #1F hold the loader/,
      );
    });
  });

  describe('communications lines', () => {
    const [sender, receiver] = [io(0x18), io(0x19)];
    /** Answers each character with the next code, and halts on a full stop. */
    const ANSWER = `${sender.command('#8000')}${receiver.command('#8800')}NEXT${receiver.untilReady}${receiver.read(3)} ABR,3,15
${sender.untilReady}${sender.write(3)} MLR,3,3\n XOI,3 "/"\n TRRB,3,3 NEXT\n HLT`;

    it('run on files', () => {
      run(ANSWER, ...attach('line7', 'in', 'HAL.'), ...attach('line7out', 'out'));
      assert.equal(contentOf('out'), 'IBM/');
    });

    it('stop the run with a message when their files are used up', () => {
      refuses(run(ANSWER, ...attach('line7', 'in', 'HAL')), /no communications line has more input/, 3);
    });

    it('listen on loopback when asked', async () => {
      const child = startModcomp('run', scratch('p.mcasm', ANSWER), '--attach', 'line2=tcp:0');
      const exited = once(child, 'exit');
      const [, port] = /line2 is listening on 127\.0\.0\.1:(\d+)/.exec(`${await once(child.stderr, 'data')}`);
      refuses(run(' HLT', '--attach', `line0=tcp:${port}`), /cannot listen on .*address already in use/);
      const socket = net.connect(Number(port), '127.0.0.1');
      // Like `nc -N`, it closes its own side first.
      socket.end('HAL.');
      assert.deepEqual([(await socket.toArray()).join(''), await exited], ['IBM/', [0, null]]);
    });
  });
});
