// Faults that a stimulus brings about: the conditions of devices, and bad parity in memory.
import assert from 'node:assert/strict';
import { describeFault, parseDeck, Reel } from '../../../core';
import { digits, TestMachine } from '../../support/assembly';
import { codesOf, driving, io, milliseconds } from '../../support/driver';
import { numberedPack, record, tap } from '../../support/media';

const at = (time, drive, condition) => [time * 1e6, { kind: 'device', drive, condition }];

const TRANSFERS = {
  disc: [{ mode: 'DMP', device: 1, channel: 1, command: 0x8800, count: 1 }, numberedPack(24, true)],
  tape: [{ mode: 'DMP', device: 4, channel: 4, command: 0x8000, words: [1] }, new Reel(true)],
  cards: [
    { mode: 'polled', device: 5, command: 0x8800, count: 1 },
    { kind: 'deck', cards: parseDeck('A\nB') },
  ],
  cardpunch: [{ mode: 'polled', device: 6, command: 0x8000, words: [65] }],
  printer: [{ mode: 'polled', device: 7, command: 0x8001, words: codesOf('AB') }],
  punch: [{ mode: 'polled', device: 9, command: 0x8000, words: [1] }],
};

function transferring(name, ...timed) {
  const [transfer, medium] = TRANSFERS[name];
  const machine = driving(name, transfer);
  if (medium) machine.mount(name, medium);
  return machine.expect(...timed).runToHalt();
}

describe('a condition from a stimulus', () => {
  for (const [name, condition, final] of [
    ['disc', 'offline', '1080'],
    ['disc', 'error', '2084'],
    ['disc', 'seek', '0284'],
    ['tape', 'offline', '1088'],
    ['tape', 'defect', '0280'],
    ['tape', 'overrun', '4080'],
    ['cards', 'jam', '1084'],
    ['cards', 'full', '10C0'],
    ['cardpunch', 'jam', '1084'],
    ['cardpunch', 'full', '10C0'],
    ['printer', 'offline', '1080'],
    ['printer', 'low', '80C0'],
    ['punch', 'low', '8090'],
  ]) {
    it(`shows ${condition} on ${name} as ${final}`, () => {
      assert.equal(digits([transferring(name, at(0, name, condition)).register(9)]), final);
    });
  }

  it('ends a transfer at the moment its unit goes offline, and no other unit', () => {
    const stopped = transferring('tape', at(10, 'tape', 'offline'));
    assert.deepEqual([stopped.register(9), milliseconds(stopped)], [0x1088, 10]);
    assert.equal(transferring('tape', at(10, 'tape1', 'offline')).register(9), 0x8080);
  });

  it('spoils one operation only, so that a retry succeeds', () => {
    const { command, untilFree } = io(4);
    const source = `${command('#4210')}${untilFree} TRR,8,9\n${command('#4218')}${untilFree} HLT`;
    const machine = new TestMachine(source, { devices: ['tape'] }).mount('tape', tap(record('0102')));
    assert.equal(
      digits([8, 9].map(machine.expect(at(0, 'tape', 'error')).runToHalt().register)),
      '2480 8490',
    );
  });

  it('loses nothing on hold, and goes on when online', () => {
    const printer = transferring('printer', at(0, 'printer', 'hold'), at(5000, 'printer', 'online'));
    assert.deepEqual([printer.output.written.printer, milliseconds(printer)], ['\nAB\n', 5200]);
    const reader = transferring('cards', at(0, 'cards', 'hold'), at(5000, 'cards', 'online'));
    assert.deepEqual([reader.word('BUF'), milliseconds(reader)], [65, 5200]);
  });
});

describe('bad parity', () => {
  const spoil = (address, time = 0) => [time, { kind: 'parity', address }];

  it("in a channel's count or address ends the transfer with nothing moved", () => {
    for (const [name, device] of [
      ['fasttape', 3],
      ['tape', 4],
    ]) {
      for (const location of [0x60 + device, 0x70 + device]) {
        const { command, untilFree } = io(device);
        const source = ` ORG #60+${device}\n DFC -1\n ORG #70+${device}\n DFC BUF\n ORG #100\nGO${command('#C800')}${untilFree} HLT\nBUF DFC 0\n END GO`;
        const machine = new TestMachine(source, { devices: [name] }).mount(name, tap(record('0102')));
        machine.expect(spoil(location)).runToHalt();
        assert.deepEqual([machine.register(9) & 0x8800, machine.word('BUF')], [0x0800, 0]);
      }
    }
  });

  it('under level 0 loses the instruction, and interrupts when that level is cleared', () => {
    const source = ` ORG #21\n DFC ZERO,0,ONE\n ORG #100\nGO SIR,0\n NOP\n HLT\nZERO LDM,2 BAD\n LDI,3 1\n CIR\nONE TRR,4,3\n HLT\nBAD DFC 5\n END GO`;
    const machine = new TestMachine(source);
    machine.expect(spoil(machine.at('BAD'))).runToHalt();
    assert.deepEqual([2, 4].map(machine.register), [0, 1]);
  });

  it("in a level's entry word interrupts before the handler runs, or stops a machine without level 1", () => {
    const source =
      ' ORG #23\n DFC ONE\n ORG #29\n DFC FOUR\n ORG #100\nGO SIR,4\n HOP $\nFOUR ABR,5,15\nONE HLT\n END GO';
    const machine = new TestMachine(source).expect(spoil(0x29)).runToHalt();
    assert.deepEqual([machine.register(5), machine.memory.read(0x22)], [0, machine.at('FOUR')]);
    const stop = new TestMachine(source, { systemProtect: false })
      .expect(spoil(0x29))
      .run({ instructions: 9 });
    assert.match(describeFault(stop), /^Parity error: the entry to level 4.* read the bad word at #0029/);
  });
});
