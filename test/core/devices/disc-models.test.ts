// The discs that settings choose, and the commands of page C-2 beyond reading and writing.
import assert from 'node:assert/strict';
import { Pack, parsePack } from '../../../core';
import { digits, TestMachine } from '../../support/assembly';
import { driving, io, milliseconds } from '../../support/driver';
import { imageOf, numberedPack } from '../../support/media';

const { command, status, untilFree } = io(1);
const untilAtRest = `${status(9)} TBRB,9,12 $-1\n`;
const run = (source, settings = {}, pack = new Pack(true)) =>
  new TestMachine(`${source} HLT`, { devices: ['disc'], ...settings }).mount('disc', pack).runToHalt();
const DMP = { mode: 'DMP', device: 1, channel: 1 };

describe('the moving-head disc', () => {
  for (const [discType, idle, cylinders, heads, sectors, words] of [
    ['2x24x128', 0x8884, 203, 2, 24, 128],
    ['20x24x128', 0xc084, 203, 20, 24, 128],
    ['1.2M', 0x8084, 203, 2, 32, 100],
    ['13M', 0x8084, 203, 20, 32, 100],
    ['26M', 0x8084, 406, 20, 32, 100],
  ]) {
    it(`${discType} tells its geometry, and ends where that says`, () => {
      assert.equal(run(status(9), { discType }).register(9), idle);
      assert.equal(run(command(0x4200 + cylinders) + status(9), { discType }).register(9), 0x0284);
      const before = command(0x4200 + cylinders - 1) + untilAtRest + command((heads - 1) << 8);
      const transfer = { ...DMP, command: 0x8000 + sectors - 1, words: new Array(words + 1).fill(7), before };
      const machine = driving('disc', transfer, { discType }).mount('disc', new Pack(true)).runToHalt();
      const image = imageOf(machine, 'disc');
      assert.equal(digits([machine.register(9)]), '80D4');
      assert.equal(image.length, 2 * cylinders * heads * sectors * words);
      assert.equal(image.indexOf(7), image.length - 2 * words + 1);
    });
  }

  it('reads sectors of 100 words, and leaves their neighbours alone when it writes one', () => {
    const settings = { discType: '1.2M' };
    const reading = driving('disc', { ...DMP, command: 0x8801, count: 101 }, settings);
    reading.mount('disc', numberedPack(25)).runToHalt();
    assert.deepEqual([reading.word('BUF'), reading.word('BUF', 100)], [100, 200]);
    const writing = driving('disc', { ...DMP, command: 0x8001, words: [9] }, settings);
    const image = imageOf(writing.mount('disc', numberedPack(25, true)).runToHalt(), 'disc');
    assert.deepEqual(
      [99, 100, 101, 199, 200].map((word) => image.readUInt16BE(2 * word)),
      [99, 9, 0, 0, 200],
    );
  });

  it('takes an image of whole 100-word sectors only as such a disc', () => {
    const image = new Uint8Array(600).fill(1);
    assert.deepEqual([...parsePack(image, false, 100).wordsAt(299, 2)], [0x0101, 0]);
    assert.throws(() => parsePack(image, false), /sector 2 has only 88 of its 256 bytes/);
    assert.throws(() => parsePack(image.subarray(2), false, 100), /sector 2 has only 198 of its 200 bytes/);
  });

  it('refuses a head that it lacks', () => {
    const machine = run(command(20 << 8) + command('#8800') + untilFree, { discType: '13M' });
    assert.equal(machine.register(9), 0x0284);
  });

  it('restores its heads for 43FF, and ignores bit 7 of a cylinder', () => {
    for (const [seek, first] of [
      ['#43FF', 0],
      ['#4301', 48 * 128],
    ]) {
      const before = command('#4202') + untilAtRest + command(seek) + untilAtRest;
      const machine = driving('disc', { ...DMP, command: 0x8800, count: 1, before });
      assert.equal(machine.mount('disc', numberedPack(144)).runToHalt().word('BUF'), first);
    }
  });

  it('reaches every cylinder of an image that has more than 256', () => {
    const pack = new Pack(false).withSector(511 * 48, new Uint16Array(128).fill(5));
    const machine = driving('disc', { ...DMP, command: 0x8800, count: 1, before: command('#43FF') });
    assert.equal(machine.mount('disc', pack).runToHalt().word('BUF'), 5);
  });

  it("keeps its geometry out of a transfer's status, until the next command", () => {
    const source = command('#8200') + untilFree + command('#4400') + status(8) + command('#4000') + status(7);
    const machine = run(source);
    assert.equal(digits([9, 8, 7].map(machine.register)), '80A4 80A4 8884');
  });

  it('erases to the end of the track for a write in prep mode', () => {
    const machine = driving('disc', { ...DMP, command: 0x8002, words: [9], before: command('#0004') });
    const image = imageOf(machine.mount('disc', numberedPack(25, true)).runToHalt(), 'disc');
    const firstWords = [1, 2, 3, 23, 24].map((sector) => image.readUInt16BE(256 * sector));
    assert.deepEqual(firstWords, [128, 9, 0, 0, 24 * 128]);
  });

  it('names each unit whose seek ends, when it scans', () => {
    const unitsSeen = (select) => {
      const seeks = ['#0001', '#4240', '#0002', '#4210', select, '#5000'].map(command).join('');
      const machine = new TestMachine(
        ` ORG #C1\n DFC H\n ORG #100\n LDI,6 SEEN\n SIE,#D\n${seeks} HOP $\nH${status(9)} STX,9,6\n ABR,6,15\n CIR\nSEEN RES 2`,
        { devices: ['disc'] },
      );
      for (const drive of ['disc', 'disc1', 'disc2']) machine.mount(drive, new Pack(true));
      machine.run({ until: 100e6 });
      return [0, 1].map((n) => machine.word('SEEN', n) & 3);
    };
    assert.deepEqual(
      [unitsSeen('#0080'), unitsSeen('#0000')],
      [
        [2, 1],
        [0, 0],
      ],
    );
  });
});

describe('the fixed-head disc', () => {
  const fixed = io(2);
  const statusAfter = (commands, settings = {}) =>
    new TestMachine(`${commands.map(fixed.command).join('')}${fixed.status(9)} HLT`, {
      devices: ['fixeddisc'],
      ...settings,
    })
      .mount('fixeddisc', new Pack(true))
      .mount('fixeddisc1', new Pack(true))
      .runToHalt()
      .register(9);

  it('has a track for each 4096 words of its size', () => {
    for (const [fixedDiscSize, tracks] of Object.entries({
      '65K': 16,
      '131K': 32,
      '262K': 64,
      '524K': 128,
    })) {
      const statuses = [tracks - 1, tracks].map((track) => statusAfter([0x4200 + track], { fixedDiscSize }));
      assert.equal(digits(statuses), '8080 0280');
    }
  });

  it('ignores bit 7 of a track, and reports no unit', () => {
    assert.equal(statusAfter([0x0001, 0x4305]), 0x8080);
  });

  it('takes its access time to turn half way', () => {
    for (const [fixedDiscAccess, whole] of [
      [8.5, 9],
      [17, 18],
      [25, 26],
    ]) {
      const transfer = { mode: 'DMP', device: 2, channel: 2, command: 0x8810, count: 128 };
      const machine = driving('fixeddisc', transfer, { fixedDiscAccess }).mount('fixeddisc', new Pack(false));
      assert.equal(milliseconds(machine.runToHalt()), whole);
    }
  });
});

describe("a disc on a III/70's second processor", () => {
  it('steals its cycles from that processor alone', () => {
    const start = command('#C800');
    const counting = 'COUNT ABRB,5,15 COUNT\n';
    const machine = new TestMachine(
      ` ORG #61\n DFC -3072\n ORG #71\n DFC #1000\n ORG #100\nGO${start}${counting} END GO`,
      { model: 'III/70', secondDevices: ['disc'] },
    );
    machine.mount('disc', numberedPack(24));
    machine.apply({ kind: 'memory', processor: 1, address: 0, words: machine.program.words });
    machine.apply({ kind: 'pr', processor: 1, address: machine.at('GO') });
    machine.apply({ kind: 'start', processor: 1 });
    machine.run({ until: 90e6 });
    const [first, second] = machine.computers.map(({ processor }) => processor.registers.get(5));
    // A word takes one cycle, and a pass of the loop two.
    assert.ok(Math.abs(first - second - 3072 / 2) <= 1, `${first} and ${second}`);
  });
});
