// Each leniency that `strictDevices` takes away, with and without it.
import assert from 'node:assert/strict';
import { digits, TestMachine } from '../../support/assembly';
import { io, milliseconds } from '../../support/driver';
import { numberedPack } from '../../support/media';

/** What `observe` sees by default, and then with the setting. */
const bothWays = (source, observe, settings = {}) =>
  [false, true].map((strictDevices) =>
    observe(new TestMachine(`${source} HLT`, { ...settings, strictDevices })),
  );
const pause = (passes) => ` LDI,5 ${passes}\n SBRB,5,15 $\n`;

function runWithKeys(machine, keys) {
  machine.type(keys);
  return machine.runToHalt();
}

describe('strictDevices', () => {
  const { command, status, read, write, untilReady, untilFree } = io(10);
  const printOne = command('#8000') + untilReady + write(3);

  it('lets a character finish after a terminate, but not after an abort', () => {
    const freeAt = (word) =>
      bothWays(printOne + command(word) + untilFree, (machine) => milliseconds(machine.runToHalt()));
    assert.deepEqual(
      [freeAt('#4400'), freeAt('#4500')],
      [
        [0, 100],
        [0, 0],
      ],
    );
  });

  it('loses a key to the one behind it', () => {
    const source = `${command('#8C00')}${untilReady}${pause(50_000).repeat(2)}${status(9)}${read(3)}`;
    const seen = bothWays(source, (machine) => digits([9, 3].map(runWithKeys(machine, 'AB').register)));
    assert.deepEqual(seen, ['8100 00C1', '4100 00C2']);
  });

  it('loses no key that is taken in time', () => {
    const source = command('#8C00') + untilReady + read(3) + untilReady + read(4);
    const seen = bothWays(source, (machine) => digits([3, 4, 9].map(runWithKeys(machine, 'ABC').register)));
    assert.deepEqual(seen, ['00C1 00C2 8100', '00C1 00C2 8100']);
  });

  it("loses a line's character to the one behind it", () => {
    const line = io(0x19);
    const source = pause(10_000) + line.command('#8800') + line.untilReady + line.read(3);
    const observe = (machine) => {
      machine.apply({ kind: 'line', line: 0, codes: Uint8Array.of(1, 2, 3) });
      return digits([9, 3].map(machine.runToHalt().register));
    };
    assert.deepEqual(bothWays(source, observe, { devices: ['multiplexer'] }), ['8100 0001', '4100 0003']);
  });

  it('keeps no disc word waiting', () => {
    const disc = io(1);
    const source = disc.command('#8800') + disc.untilReady + pause(20) + disc.status(9);
    const observe = (machine) => machine.mount('disc', numberedPack(24)).runToHalt().register(9) & 0x4000;
    assert.deepEqual(bothWays(source, observe, { devices: ['disc'] }), [0, 0x4000]);
  });

  it('enters through #80 or #C0 for a request that was withdrawn', () => {
    const entries =
      ' ORG #80\n DFC STRAY\n ORG #C0\n DFC STRAY\n ORG #F0\nSTRAY ABR,8,15\n CIR\n ORG #100\nSTART NOP\n';
    for (const [level, request] of [
      ['#C', command('#A000') + untilReady],
      ['#D', command('#5000') + command('#4400')],
    ]) {
      const source = `${entries}${request}${command('#4000')} SIE,${level}\n NOP\n`;
      const observe = (machine) => {
        machine.apply({ kind: 'pr', address: machine.at('START') });
        return machine.runToHalt().register(8);
      };
      assert.deepEqual(bothWays(source, observe), [0, 1]);
    }
  });
});
