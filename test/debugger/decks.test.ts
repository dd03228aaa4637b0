// A job deck as the adapter's program.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { readVolume } from '../../core/media/volume/reader';
import { newVolume, withFile } from '../../core/media/volume/volume';
import { volumeImage } from '../../core/media/volume/writer';
import { assembleSystem, systemVolume } from '../../host/batch/system';
import { systemTape } from '../../host/batch/system-tape';
import { program, shippedVolume } from '../support/batch';
import { useDebugger } from '../support/debug-client';
import { eventually } from '../support/eventually';

const NOTE = '$JOB NOTE\n$EDIT NOTE\nINSERT\nA LINE\n$$\n';
const PLANT = path.resolve('examples/batch/system.mcasm');

describe('a job deck in the debugger', function () {
  this.timeout(300_000);
  let client, exitCode;
  useDebugger((made) => {
    [client, exitCode] = [made, undefined];
    client.on('exited', ({ body }) => ({ exitCode } = body));
  });
  const discOf = (volume = shippedVolume()) => client.scratch('system.disc', volumeImage(volume));

  async function launch(deck, settings = {}) {
    await client.initializeRequest();
    await client.send('launch', { program: client.scratch('jobs.mcjob', deck), ...settings });
  }

  /** Sets a breakpoint on the line of the shipped software that begins so, and gives that line's number. */
  async function breakIn(file, start) {
    const source = { path: path.resolve('software', file) };
    const line =
      fs
        .readFileSync(source.path, 'utf8')
        .split('\n')
        .findIndex((text) => text.startsWith(start)) + 1;
    const { breakpoints } = await client.ask('setBreakpoints', {
      source,
      breakpoints: start ? [{ line }] : [],
    });
    assert.ok(breakpoints.every(({ verified }) => verified));
    return line;
  }
  const place = async () => {
    const [{ source, line }] = await client.frames();
    return `${path.basename(source.path)}:${line}`;
  };

  it('builds a system, runs the example past its hostile jobs, and ends with their failure', async () => {
    await launch(fs.readFileSync('examples/batch/jobs.mcjob', 'utf8'));
    assert.equal(await client.go('configurationDone'), 'ended');
    assert.match(client.output.stdout, /12 SQUARED IS 144.*VIOLATION.*TIME LIMIT.*181 SQUARED IS 32761/s);
    assert.deepEqual([exitCode, client.output.important, client.output.console], [4, '', '']);
  });

  it('keeps the files on the disc that is named', async () => {
    const disc = discOf();
    await launch(NOTE, { disc: 'system.disc', cwd: path.dirname(disc), noDebug: true });
    assert.equal(await client.go('configurationDone'), 'ended');
    const { records } = readVolume(fs.readFileSync(disc)).files.find(({ name }) => name === 'NOTE');
    assert.deepEqual(
      [exitCode, ...records.map((record) => Buffer.from(record).toString().trim())],
      [0, 'A LINE'],
    );
  });

  it("stops in the system's source with its tasks, and steps back", async () => {
    await launch(NOTE, { disc: discOf() });
    const edit = await breakIn('batch/cards.mcasm', 'M$DOEDIT ');
    assert.match(await client.go('configurationDone'), /^breakpoint/);
    assert.equal(await place(), `cards.mcasm:${edit}`);
    const names = (await client.ask('threads')).threads.map(({ name }) => name).join('\n');
    assert.match(names, /M\$MONITOR.*running/);
    assert.match(names, /FS\$TASK/);
    const { tasks } = await client.ask('modcomp/view/interrupts', {
      processor: 0,
      window: 'whole',
      pixels: 500,
    });
    assert.ok(
      ['M$MONITOR', 'M$OPERATOR', 'FS$TASK'].every((name) => tasks.some((task) => task.name === name)),
    );

    await client.go('next');
    assert.equal(await place(), `cards.mcasm:${edit + 1}`);
    await client.go('stepBack');
    assert.equal(await place(), `cards.mcasm:${edit}`);

    for (const [file, start] of [
      ['files/opening.mcasm', 'V$CLOSE '],
      ['executive/drivers.mcasm', 'X$DISC '],
    ]) {
      const line = await breakIn(file, start);
      await client.go('continue');
      assert.equal(await place(), `${path.basename(file)}:${line}`);
      await breakIn(file, '');
    }
    await client.go('reverseContinue');
    assert.equal(await place(), `cards.mcasm:${edit}`);
    assert.equal(await client.go('continue'), 'ended');
    assert.equal(client.output.stdout.match(/\$EDIT NOTE/g).length, 1);
  });

  it('runs a system with foreground tasks from its source', async () => {
    await launch(NOTE, { disc: discOf(), source: PLANT, stopOnEntry: true });
    await client.go('configurationDone');
    assert.ok((await client.ask('threads')).threads.some(({ name }) => name.startsWith('CONTROL')));
    assert.equal(await client.go('continue'), 'ended');
    assert.equal(exitCode, 0);
  });

  it("boots a disc's own system, and says why it has no source", async () => {
    const source = client.scratch(
      'own.mcasm',
      ' INCLUDE "batch/batch.mcasm"\nHI TASK 1\n MESSAGE M$CONSOLE,"MINE"\n EXIT\n ENDBATCH',
    );
    await launch(NOTE, { disc: discOf(systemVolume(assembleSystem(source))) });
    assert.equal(await client.go('configurationDone'), 'ended');
    assert.match(client.output.stdout, /MINE/);
    assert.match(client.output.console, /without its source.*"source"/);
  });

  it('runs from a tape', async () => {
    const tape = client.scratch('system.tap', systemTape(shippedVolume()));
    await launch('$JOB\n$ASSEMBLE\n NOP\n END', { tape });
    assert.equal(await client.go('configurationDone'), 'ended');
    assert.match(client.output.stdout, /ASSEMBLER HAS ENDED/);
  });

  it('goes on from a saved machine, with the source', async () => {
    await launch(NOTE, { disc: discOf() });
    const edit = await breakIn('batch/cards.mcasm', 'M$DOEDIT ');
    await client.go('configurationDone');
    const snapshot = client.scratch('deck.mcsnap');
    await client.value(`save ${snapshot}`, 'repl');
    await client.go('restart', {
      arguments: { program: client.scratch('jobs.mcjob'), snapshot, stopOnEntry: true },
    });
    assert.equal(await place(), `cards.mcasm:${edit}`);
    assert.equal(await client.go('continue'), 'ended');
    assert.match(client.output.stdout, /EDITOR HAS ENDED/);
  });

  it("obeys the operator's commands while a job runs", async () => {
    const spin = program('SPIN', 'START BRU START');
    await launch('$JOB A,30000\n$EXECUTE SPIN', {
      disc: discOf(withFile(shippedVolume(), spin)),
      speed: 'real',
    });
    const end = client.go('configurationDone');
    await eventually(() => assert.match(client.output.stdout, /\$EXECUTE SPIN/), 120_000);
    await client.value('>/ABORT JOB', 'repl');
    assert.equal(await end, 'ended');
    assert.match(client.output.stdout, /ABORTED BY THE OPERATOR/);
  });

  it('refuses what cannot run, and says why', async () => {
    await client.initializeRequest();
    const refuses = (settings, message) =>
      assert.rejects(
        client.send('launch', { program: client.scratch('jobs.mcjob', NOTE), ...settings }),
        message,
      );
    await refuses({ disc: discOf(newVolume()) }, /has no system on it/);
    await refuses({ disc: client.scratch('text.disc', 'no volume') }, /Cannot read .*text\.disc/);
    await refuses({ fill: 1 }, /"fill" does not apply to a deck/);
    const deck = client.scratch('cards.txt', `$JOB\n${'x'.repeat(81)}`);
    await refuses({ program: deck, language: 'job', disc: discOf() }, /cards\.txt: line 2, column 81/);
  });
});
