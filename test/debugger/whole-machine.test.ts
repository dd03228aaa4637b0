import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import { modcomp } from '../support/command';
import { useDebugger } from '../support/debug-client';
import { driver } from '../support/driver';

describe('debugging the whole machine', () => {
  let client;
  useDebugger((made) => (client = made));

  it('stops either processor of a III/70 in shared code, and shows its source', async () => {
    await client.load(' HOP $\n ORG #E000\n NOP\n NOP shared\n HLT', {
      machine: { model: 'III/70' },
      second: client.scratch('second', ' BRU #E000'),
    });
    await client.breakAt('shared');
    const stopped = client.waitForEvent('stopped');
    await client.ask('configurationDone');
    const { reason, threadId } = (await stopped).body;
    const { stackFrames } = await client.ask('stackTrace', { threadId });
    assert.deepEqual([reason, threadId, stackFrames[0].line], ['breakpoint', 2, 4]);
  });

  it('decodes each controller in the Devices scope', async () => {
    const source = driver({ mode: 'DMP', device: 1, channel: 1, command: 0x8803, count: 200 });
    await client.load(source.replace(' HOP $', ' NOP started\n HOP $'), {
      attach: { disc: client.scratch('pack', '') },
    });
    await client.breakAt('started');
    await client.go('configurationDone');
    assert.deepEqual(await client.variables('Devices'), {
      '#01 Moving-head disc': 'busy, write lock, seek complete',
      '#0A Console Teletype': 'idle',
    });
    assert.deepEqual(await client.variables('Devices', '#01 Moving-head disc'), {
      status: '#8584 busy, write lock, seek complete',
      'last command': '#F803 initiate input, DMP, data interrupt, service interrupt, #003',
      'DMP channel': '1',
      'DMP count': '#FF38 200 left',
      'DMP address': '#1000 (4096) BUF',
    });
  });

  it('saves a writable image at each stop, and when the client goes', async () => {
    const path = client.scratch('pack');
    const write = driver({ mode: 'DMP', device: 1, channel: 1, command: 0x8000, words: [0x4142] });
    await client.enter(write, { attach: { disc: { path, writable: true } } });
    await client.go('continue');
    assert.equal(fs.readFileSync(path, 'latin1').slice(0, 2), 'AB');

    client.write(
      write
        .replace('16706', '"CD"')
        .replace(/(SERVICE.*\n) HLT/, '$1 LDI,2 #8000\n OCA,2,10\n LDI,3 "!"\n ODA,3,10\n HOP $'),
    );
    await client.go('restart');
    const printed = once(client, 'output');
    await client.send('continue');
    await printed;
    client.child.stdin.end();
    await once(client.child, 'exit');
    assert.equal(fs.readFileSync(path, 'latin1').slice(0, 2), 'CD');
  });

  it('takes machine settings, and lists only the levels fitted', async () => {
    await client.enter(' HLT', { machine: { executive: false, systemProtect: false, interruptGroups: [] } });
    assert.deepEqual(Object.keys(await client.variables('Interrupts')), [
      '0 Power fail',
      '4 Unimplemented instruction',
      '#C I/O data',
      '#D I/O service',
    ]);
    await assert.rejects(
      client.send('launch', { program: client.program, machine: { memory: 1 } }),
      /"memory" takes 4K/,
    );
  });

  it('boots by FILL, with or without the source', async () => {
    client.write(' LDI,2 5\n HLT');
    modcomp(['asm', client.program, '--format', 'fill', '-o', client.scratch('boot')]);
    const boot = { fill: 10, attach: { reader: client.scratch('boot') } };
    assert.equal(await client.enter(' LDI,2 5\n HLT', boot), 'entry: #0000 OCA,R1,#A');
    await client.breakAt('LDI');
    assert.equal(await client.go('continue'), 'breakpoint: LDI,2 5');
    assert.equal((await client.frames()).length, 1);
    assert.equal(await client.go('restart', { arguments: boot }), 'halt: #0102 HLT');
  });

  it('stops when a stimulus halts the machine, and goes on from there', async () => {
    await client.enter(' LDI,2 1000\nL SBRB,2,15 L\n HLT', {
      attach: { stimulus: client.scratch('s', '0.001,halt') },
    });
    assert.deepEqual(
      [await client.go('continue'), await client.go('continue')],
      ['halt: L SBRB,2,15 L', 'halt: HLT'],
    );
  });

  describe('with two processors', () => {
    const SECOND = 'OTHER LDI,2 22\n STM,2 #E000\n NOP\n HLT';
    const lineOfThread = async (threadId) => (await client.ask('stackTrace', { threadId })).stackFrames[0];
    async function stop(command, threadId) {
      const stopped = once(client, 'stopped');
      await client.send(command, { threadId });
      const [{ body }] = await stopped;
      return `${body.reason} ${body.threadId}:${(await lineOfThread(body.threadId)).line}`;
    }
    beforeEach(() =>
      client.enter(' LDI,2 11\n LDI,3 99\nL SBRB,3,15 L\n HLT', {
        machine: { model: 'III/70' },
        second: client.scratch('second', SECOND),
      }),
    );

    it('steps each thread, with its own registers and symbols', async () => {
      assert.deepEqual(
        (await client.ask('threads')).threads.map(({ name }) => name),
        ['Processor 1', 'Processor 2'],
      );
      assert.deepEqual([await stop('next', 2), await stop('next', 2)], ['step 2:2', 'step 2:3']);
      const valueIn = async (threadId, expression) =>
        (await client.ask('evaluate', { expression, frameId: (await lineOfThread(threadId)).id })).result;
      assert.deepEqual(
        [
          await valueIn(1, 'R2'),
          await valueIn(2, 'R2'),
          await valueIn(1, '[#E000]'),
          await valueIn(2, 'OTHER'),
        ],
        ['#000B (11)', '#0016 (22)', '#0016 (22)', '#0100 (256)'],
      );
    });

    it('keeps breakpoints apart, and ends when both have halted', async () => {
      await client.ask('setBreakpoints', {
        source: { path: client.scratch('second') },
        breakpoints: [{ line: 2 }],
      });
      assert.deepEqual(
        [await stop('continue', 1), await stop('continue', 1), await stop('continue', 1)],
        ['breakpoint 2:2', 'halt 2:4', 'halt 1:4'],
      );
      assert.equal(await client.go('continue'), 'ended');
    });
  });
});
