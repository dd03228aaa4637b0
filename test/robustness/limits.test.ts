// Files beyond a limit are refused before the work that the limit guards against, and endless output stays in bounds.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Machine } from '../../core';
import { PERIPHERALS } from '../../core/devices/settings';
import { ByteOutput, PlotOutput } from '../../host/media/outputs';
import { parseStimulus } from '../../host/media/stimulus';
import { parseSnapshot, snapshotBytes } from '../../host/snapshot-file';
import { useDebugger } from '../support/debug-client';
import { io } from '../support/driver';
import { eventually } from '../support/eventually';

describe('a stimulus', () => {
  it('has at most a million lines, of 10,000 characters', () => {
    const padded = (length) => '1,halt'.padEnd(length);
    assert.equal(parseStimulus(`${'\n'.repeat(999_999)}${padded(10_000)}\n`).length, 1);
    assert.throws(() => parseStimulus('\n'.repeat(1_000_001)), /line 1000001: .* at most 1000000 lines/);
    assert.throws(() => parseStimulus(`\n${padded(10_001)}`), /line 2: .* at most 10000 characters/);
  });
});

describe('a saved machine', () => {
  const HEADER = Buffer.from('MODCOMP III snapshot 2\n');
  const parse = (json) => parseSnapshot('saved', Buffer.concat([HEADER, gzipSync(json, { level: 1 })]));

  it('has no timed input for what the machine lacks', () => {
    const withInput = (input, devices: readonly string[] = PERIPHERALS) => {
      const machine = new Machine({ configuration: { devices } as never });
      machine.apply({ kind: 'stimulus', inputs: [{ time: 1, input }] });
      return () => parse(gunzipSync(snapshotBytes(machine).subarray(HEADER.length)));
    };
    const analog = { kind: 'analog', subsystem: 'relay', channel: 511, volts: 1 };
    withInput(analog)();
    assert.throws(withInput({ ...analog, channel: 512 }), /state\.stimulus/);
    assert.throws(withInput({ ...analog, subsystem: 'disc' }), /state\.stimulus/);
    assert.throws(withInput({ kind: 'panel', action: { set: 'lock', on: 7 } }), /state\.stimulus/);
    assert.throws(withInput(analog, []), /state\.stimulus/);
    assert.throws(withInput({ kind: 'pulse', line: 0 }, []), /state\.stimulus/);
    assert.throws(withInput({ kind: 'digital', channel: 0, word: 0x10000 }), /input\.word/);
  });
});

describe('endless output', () => {
  it('keeps 64 MiB for a file, and says that the rest is lost', () => {
    let lost = 0;
    const output = new ByteOutput(() => lost++);
    for (let n = 0; n < 2 ** 26 + 3; n++) output.add(n);
    assert.deepEqual([output.content().length, lost], [2 ** 26, 3]);
  });

  it('keeps a million corners of a plot', () => {
    let lost = 0;
    const output = new PlotOutput(() => lost++);
    for (let n = 0; n < 1_000_003; n++) output.add(n % 2, 0, true);
    assert.equal(lost, 3);
  });

  describe('in the debugger', () => {
    let client;
    useDebugger((each) => (client = each));

    const flood = (device, words) => {
      const { command, untilReady, write } = io(device);
      return `${command('#8000')}AGAIN\n${words.map((word) => ` LDI,R3 ${word}\n${untilReady}${write(3)}`).join('')} ABR,R5,15\n BRU AGAIN`;
    };
    const FLOODS = { console: [0xa, [65]], printer: [7, [65, 10]], plotter: [8, [0x22, 0x04, 0x01, 0x08]] };
    for (const [name, [device, words]] of Object.entries(FLOODS)) {
      it(`to the ${name} leaves it answering`, async () => {
        await client.load(flood(device, words), { machine: { devices: ['printer', 'plotter'] } });
        await client.send('configurationDone');
        await eventually(async () => assert.match(await client.value('R5 > 5000'), /true/));
        const stopped = once(client, 'stopped');
        await client.send('pause', { threadId: 1 });
        assert.equal((await stopped)[0].body.reason, 'pause');
      });
    }
  });
});
