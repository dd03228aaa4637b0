import assert from 'node:assert/strict';
import fs from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Machine } from '../../core';
import { PERIPHERALS } from '../../core/devices/settings';
import { parseSnapshot, readSnapshot, snapshotBytes } from '../../host/snapshot-file';
import { encode } from '../../host/snapshots/encoding';
import { TestMachine } from '../support/assembly';
import { blankDisc, BUSY } from '../support/busy-program';
import { useDebugger } from '../support/debug-client';

function machineOf({ configuration, state }) {
  const machine = new Machine({ configuration });
  machine.restore(state);
  return machine;
}

function busy() {
  const machine = new TestMachine(BUSY, { devices: PERIPHERALS });
  machine.apply(blankDisc());
  machine.type('HELLO');
  machine.run({ until: 250e6 });
  return machine;
}

describe('saved machines', () => {
  let client;
  useDebugger((made) => (client = made));

  it('go on exactly as the original does', () => {
    const original = busy();
    const copy = machineOf(parseSnapshot('m', snapshotBytes(original)));
    for (const machine of [original, copy]) machine.run({ until: 900e6 });
    assert.deepEqual(encode(copy.snapshot()), encode(original.snapshot()));
    assert.equal(
      original.word('KEYS'),
      [...'HELLO'].reduce((sum, key) => sum + 0x80 + key.charCodeAt(0), 0),
    );
  });

  // Never remake this file: it stands for what users have saved. It is BUSY on a III/70 with every
  // peripheral, a medium in each kind of drive and a stimulus, saved in the tick at 250 ms, with HELLO half typed.
  it('open from version 1, with their media and what is still to come', () => {
    const saved = readSnapshot('test/host/version-1.mcsnap');
    const machine = machineOf(saved);
    assert.equal(saved.threads[0].calls.stack.at(-1).level, 6);
    const wordAt = (label) => machine.memory.words[busy().at(label)];
    assert.equal(Math.floor(machine.time / 1e6), 250);
    assert.equal(Buffer.from(machine.peripherals.mediumOf('tape').at(0).bytes).toString(), 'RECORD');
    assert.ok(machine.peripherals.mediumOf('disc').sector(0).some(Boolean));
    machine.run({ until: 1.004e9 });
    assert.deepEqual(
      [wordAt('TICKS'), wordAt('KEYS'), machine.processor.registers.get(0)],
      [120, 1012, 0x1972],
    );
  });

  // Never remake this file either. It is a 13M disc on a III/70's second processor, with strict devices,
  // saved at 10 ms. Sector 1 begins with #1972, the printer is on hold, and it comes online at 1 s.
  it('open from version 2, with the conditions of their devices', () => {
    const machine = machineOf(readSnapshot('test/host/version-2.mcsnap'));
    const printerStatus = () => machine.bus.device(7).status();
    assert.deepEqual([machine.configuration.discType, printerStatus()], ['13M', 0x8088]);
    assert.equal(machine.peripherals.mediumOf('disc').wordsAt(100, 1)[0], 0x1972);
    assert.equal(machine.computers[1].bus.device(1).status(), 0x8084);
    machine.run({ until: 1.1e9 });
    assert.equal(printerStatus(), 0x8080);
  });

  it('are refused by name when damaged or newer', () => {
    const bytes = snapshotBytes(busy());
    const header = bytes.subarray(0, bytes.indexOf('\n') + 1);
    const edited = (from, to) =>
      Buffer.concat([
        header,
        gzipSync(gunzipSync(bytes.subarray(header.length)).toString().replace(from, to)),
      ]);
    const cases = [
      [Buffer.from(' HLT\n'), /^m\.mcsnap is not a saved machine/],
      [Buffer.from('MODCOMP III snapshot 3\n...'), /^m\.mcsnap was saved by a newer release, in version 3/],
      [bytes.subarray(0, -20), /^m\.mcsnap is damaged: it is cut short/],
      [Buffer.from(bytes.map((byte, at) => (at === 900 ? byte ^ 4 : byte))), /^m\.mcsnap is damaged/],
      [edited(/"pr":\d+/, '"pr":70000'), /damaged: state\.computers\[0\]\.processor\.pr is not/],
      [edited('"running"', '"execute":1,"running"'), /processor\.execute is not/],
      [edited('III/15', 'IV'), /damaged: The machine setting "model"/],
    ];
    for (const [content, message] of cases)
      assert.throws(() => parseSnapshot('m.mcsnap', content), { message });
  });

  it('are made and launched by the debugger, with the call stack', async () => {
    const settings = {
      machine: { devices: ['printer'] },
      attach: { disc: { path: client.scratch('disc'), writable: true } },
    };
    await client.load(BUSY, settings);
    await client.breakIf('ABMM,15 TICKS', { hitCondition: '3' });
    await client.go('configurationDone');
    const snapshot = client.scratch('my machine.mcsnap');
    const look = async () => [
      await client.variables('Registers'),
      await client.variables('Devices'),
      await client.frames(),
    ];
    const before = await look();
    await client.value(`save ${snapshot}`, 'repl');
    await assert.rejects(client.value(`save ${client.program}`, 'repl'), /Will not overwrite/);
    fs.rmSync(client.scratch('disc'));

    await client.go('restart', { arguments: { program: client.program, snapshot, stopOnEntry: true } });
    assert.deepEqual(await look(), before);
    await assert.rejects(
      client.send('launch', { snapshot, attach: { plotter: client.scratch('plot') } }),
      /has no plotter/,
    );
  });

  it('stay halted if they were, until Continue', async () => {
    await client.load(' HLT\n ABR,2,15\n HLT last');
    await client.go('configurationDone');
    const snapshot = client.scratch('halted');
    await client.value(`save ${snapshot}`, 'repl');
    assert.equal(await client.go('restart', { arguments: { snapshot } }), 'halt: #0100 HLT');
    assert.equal(await client.go('continue'), 'halt: #0102 HLT');
  });
});
