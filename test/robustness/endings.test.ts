// The ways in which the world outside ends a run or a server.
import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { modcomp, startModcomp, useScratch } from '../support/command';
import { useDebugger } from '../support/debug-client';
import { driver, io } from '../support/driver';
import { eventually } from '../support/eventually';

const tty = io(0xa);
const FLOOD = `${tty.command('#8000')}AGAIN LDI,R3 "*"\n${tty.untilReady}${tty.write(3)} BRU AGAIN\n`;
/** Writes sector 1, and goes on to `rest`. */
const writingThen = (rest) =>
  driver({ mode: 'DMP', device: 1, channel: 1, command: 0x8001, words: [0x4142] }).replace(
    /(SERVICE.*\n) HLT/,
    (_, head) => head + rest,
  );
const OLD = 'x'.repeat(64 * 256);
const NEW = `${OLD.slice(0, 256)}AB${'\0'.repeat(254)}${OLD.slice(512)}`;

const exitOf = async (child) =>
  child.exitCode ?? child.signalCode ?? (await once(child, 'exit')).find((each) => each !== null);

describe('the command', () => {
  const scratch = useScratch();
  const writing = (rest) => [
    'run',
    scratch('p.mcasm', writingThen(rest)),
    '--attach',
    `disc=${scratch('pack', OLD)}`,
    '--writable',
    'disc',
  ];
  const assertPack = (content) => {
    assert.ok(fs.readFileSync(scratch('pack'), 'latin1') === content);
    assert.deepEqual(
      fs.readdirSync(scratch('')).filter((name) => name.startsWith('pack')),
      ['pack'],
    );
  };
  /** No file may grow beyond so many blocks of 512 bytes, which fails a write just as a full disk does. */
  const withRoom = (blocks, args) =>
    spawnSync(
      'sh',
      ['-c', `ulimit -f ${blocks}; exec "$@" > "$OUT"`, 'sh', process.execPath, 'dist/modcomp.js', ...args],
      {
        env: { ...process.env, OUT: scratch('out') },
        encoding: 'utf8',
        timeout: 25_000,
      },
    );
  const assertRefused = ({ status, stderr }, message) => {
    assert.match(stderr, message);
    assert.deepEqual([status, stderr.split('\n').length], [1, 2]);
  };

  it('saves its media when the reader of its output goes', async () => {
    const child = startModcomp(...writing(FLOOD));
    await once(child.stdout, 'data');
    child.stdout.destroy();
    assert.deepEqual([await child.stderr.toArray(), await exitOf(child)], [[], 130]);
    assertPack(NEW);
  });

  it('saves them when the reader of its messages goes too', async () => {
    // A lost character and an absent plotter each draw a warning.
    const child = startModcomp(...writing(`${tty.write(3)}${io(8).command('#8000')}${FLOOD}`));
    child.stderr.destroy();
    await once(child.stdout, 'data');
    child.stdout.destroy();
    assert.equal(await exitOf(child), 130);
    assertPack(NEW);
  });

  it('saves them though Ctrl-C is pressed again and again', async () => {
    const child = startModcomp(...writing(FLOOD));
    await once(child.stdout, 'data');
    child.stdout.resume();
    const pressing = setInterval(() => child.kill('SIGINT'), 1);
    await exitOf(child);
    clearInterval(pressing);
    assertPack(NEW);
  });

  it('saves them when its output fills the disk', () => {
    assertRefused(
      withRoom(64, writing(FLOOD)),
      /^modcomp: error: Cannot write to standard output: file too large/,
    );
    assertPack(NEW);
  });

  it('leaves the old image whole when there is no room for the new', () => {
    assertRefused(withRoom(8, writing(' HLT\n')), /^modcomp: error: Cannot write .*pack: file too large/);
    assertPack(OLD);
  });

  it('saves its media when there is no room for a report', () => {
    for (const option of ['--state', '--save']) {
      const full = ` LDI,R4 #1000\nFILL MPR,R2,R4\n ADI,R3 12345\n STX,R3,R4\n ABRB,R4,15 FILL\n HLT\n`;
      assertRefused(
        withRoom(64, [...writing(full), option, scratch('report', 'old')]),
        /Cannot write .*report: file too large/,
      );
      assertPack(NEW);
      assert.equal(fs.readFileSync(scratch('report'), 'utf8'), 'old');
    }
  });

  it('leaves an old output of the assembler whole', () => {
    assertRefused(
      withRoom(1, ['asm', 'examples/sieve.mcasm', '-o', scratch('pack', OLD)]),
      /Cannot write .*pack: file too large/,
    );
    assertPack(OLD);
  });

  it('says so when only the end of its output finds no room', () => {
    assertRefused(
      withRoom(1, ['disasm', 'examples/sieve.mcasm']),
      /Cannot write to standard output: file too large/,
    );
  });

  it('replaces the file behind a link, and keeps its permissions', () => {
    fs.chmodSync(scratch('pack', OLD), 0o660);
    fs.symlinkSync(scratch('pack'), scratch('link'));
    modcomp(['asm', scratch('p.mcasm', ' ORG 0\n DFC "AB"'), '-o', scratch('link')]);
    assertPack('AB');
    assert.equal(fs.statSync(scratch('pack')).mode & 0o777, 0o660);
  });

  it('finishes its tests and their report when the reader of its output goes', async () => {
    const child = startModcomp('test', 'examples/tests/arithmetic.test.mcasm', '--junit', scratch('report'));
    child.stdout.destroy();
    assert.deepEqual([await child.stderr.toArray(), await exitOf(child)], [[], 0]);
    assert.match(fs.readFileSync(scratch('report'), 'utf8'), /failures="0"/);
  });
});

describe('the debug adapter, with a program running', () => {
  let client;
  useDebugger((each) => (client = each));

  const ENDINGS = {
    'its input ends': ({ stdin }) => stdin.end(),
    'nobody reads its output': ({ stdout }) => stdout.destroy(),
    'it is told to terminate': (child) => child.kill('SIGTERM'),
  };
  for (const [title, end] of Object.entries(ENDINGS)) {
    it(`saves the media and exits when ${title}`, async () => {
      const pack = client.scratch('pack', OLD);
      await client.load(writingThen(FLOOD), {
        attach: { disc: { path: pack, writable: true }, line0: 'tcp:0' },
      });
      await client.send('configurationDone');
      await eventually(() => assert.match(client.output.stdout, /\*/));
      client.on('error', () => {}).on('close', () => {});
      end(client.child);
      assert.equal(await exitOf(client.child), 0);
      assert.ok(fs.readFileSync(pack, 'latin1') === NEW);
    });
  }
});

describe('a server whose client is killed', () => {
  const frame = (message) =>
    `Content-Length: ${JSON.stringify(message).length}\r\n\r\n${JSON.stringify(message)}`;
  const dap = (command, args) => frame({ type: 'request', seq: 1, command, arguments: args });
  const scratch = useScratch();
  const OPENINGS = {
    lsp: () =>
      frame({ jsonrpc: '2.0', id: 1, method: 'initialize', params: { capabilities: {}, rootUri: null } }),
    dap: () =>
      dap('initialize', { adapterID: 'modcomp', pathFormat: 'path' }) +
      dap('launch', { program: scratch('busy.mcasm', 'AGAIN ABR,R2,15\n BRU AGAIN') }) +
      dap('configurationDone', {}),
  };
  // The server shares the client's standard error, so that closes only when both have gone.
  const CLIENT = `
    const server = require('child_process').spawn(process.execPath, ['dist/modcomp.js', process.argv[1]], { stdio: ['pipe', 'pipe', 'inherit'] });
    server.stdin.write(process.argv[2]);
    server.stdout.once('data', () => setTimeout(() => console.log(server.pid), 300));`;

  for (const [command, opening] of Object.entries(OPENINGS)) {
    it(`does not outlive it: ${command}`, async () => {
      const client = spawn(process.execPath, ['-e', CLIENT, command, opening()]);
      const server = Number(`${await once(client.stdout, 'data')}`);
      // This throws if the server has ended by itself, which would prove nothing.
      process.kill(server, 0);
      client.kill('SIGKILL');
      const rescue = setTimeout(
        () => client.stderr.destroy(new Error(`It lived on: ${process.kill(server, 'SIGKILL')}`)),
        20_000,
      );
      try {
        assert.deepEqual(await client.stderr.toArray(), []);
      } finally {
        clearTimeout(rescue);
      }
    });
  }
});
