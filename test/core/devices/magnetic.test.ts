// Magnetic tapes and discs, and the DMP that serves them.
import assert from 'node:assert/strict';
import { Pack, Reel } from '../../../core';
import { digits, TestMachine } from '../../support/assembly';
import { ALL_MODES, driving, io, milliseconds } from '../../support/driver';
import { imageOf, MARK, numberedPack, record, tap } from '../../support/media';

for (const mode of ALL_MODES) {
  // 0.6 inch of gap and then the words, at 800 bytes an inch.
  for (const [name, device, inchesPerSecond] of [
    ['fasttape', 3, 45],
    ['tape', 4, 12.5],
  ]) {
    describe(`${name}, ${mode}`, () => {
      const transfer = { mode, device, channel: device };

      it('writes a record at its speed', () => {
        const machine = driving(name, {
          ...transfer,
          command: 0x8001,
          words: new Array(800).fill(0x1234),
          before: io(device).command('#4201'),
        });
        machine.mount(`${name}1`, new Reel(true)).runToHalt();
        assert.equal(imageOf(machine, `${name}1`).toString('hex'), `40060000${'1234'.repeat(800)}40060000`);
        assert.deepEqual(
          [machine.register(9), milliseconds(machine)],
          [0x8081, Math.floor(2600 / inchesPerSecond)],
        );
      });

      it('reads a record that is shorter than asked for', () => {
        const machine = driving(name, { ...transfer, command: 0x8800, count: 9 }).mount(
          name,
          tap(record('0102030405') + record('FFFF')),
        );
        assert.deepEqual(
          [machine.runToHalt().words('BUF', 4), machine.register(9)],
          ['0102 0304 0500 EEEE', 0x8484],
        );
      });

      it('reads part of a longer one', () => {
        const machine = driving(name, { ...transfer, command: 0x8800, count: 1 }).mount(
          name,
          tap(record('010203040506')),
        );
        // Only the DMP has a count for the record to outrun.
        const status = mode === 'DMP' ? 0xc480 : 0x8480;
        assert.deepEqual([machine.runToHalt().words('BUF', 2), machine.register(9)], ['0102 EEEE', status]);
      });
    });
  }

  for (const [name, device, perCylinder, idle] of [
    ['disc', 1, 48, 0x8084],
    ['fixeddisc', 2, 32, 0x8080],
  ]) {
    describe(`${name}, ${mode}`, () => {
      const transfer = { mode, device, channel: device, before: io(device).command('#4202') };
      const first = (2 * perCylinder + 5) * 128;

      it('reads across sectors', () => {
        const machine = driving(name, { ...transfer, command: 0x8805, count: 130 })
          .mount(name, numberedPack(200))
          .runToHalt();
        assert.deepEqual(
          [0, 127, 128, 129, 130].map((n) => machine.word('BUF', n)),
          [first, first + 127, first + 128, first + 129, 0xeeee],
        );
        assert.equal(machine.register(9), idle | 0x0400);
        assert.equal(machine.register(10), { polled: 0, interrupt: 130, DMP: 1 }[mode]);
      });

      it('writes across sectors, and fills the last with zeros', () => {
        const machine = driving(name, { ...transfer, command: 0x8005, words: new Array(129).fill(0xabcd) });
        const image = imageOf(machine.mount(name, numberedPack(200, true)).runToHalt(), name);
        assert.deepEqual(
          [-1, 0, 128, 129, 255, 256].map((n) => image.readUInt16BE(2 * (first + n))),
          [first - 1, 0xabcd, 0xabcd, 0, 0, first + 256],
        );
        assert.deepEqual([machine.register(9), image.length], [idle, 200 * 256]);
      });

      it('refuses to write on a locked pack', () => {
        const pack = numberedPack(200);
        const machine = driving(name, { ...transfer, command: 0x8005, words: [1] })
          .mount(name, pack)
          .runToHalt();
        assert.equal(machine.register(9) & 0x8400, 0x0400);
        assert.equal(machine.peripherals.mediumOf(name), pack);
      });
    });
  }
}

describe('magnetic tape motion', () => {
  const { command, untilFree, untilReady, read, status } = io(4);
  const TAPE = record('0001') + record('0002') + MARK + record('0003');
  const run = (commands, tail = '', reel = tap(TAPE)) =>
    new TestMachine(`${commands.map((word) => command(word) + untilFree).join('')}${tail} HLT`, {
      devices: ['tape'],
    })
      .mount('tape', reel)
      .runToHalt();
  const nextWord = (...commands) => run(commands, command('#8800') + untilReady + read(3)).register(3);

  it('spaces over records and files, both ways', () => {
    assert.equal(nextWord('#4210'), 2);
    assert.equal(nextWord('#4214'), 3);
    assert.equal(nextWord('#4210', '#4210', '#4218'), 2);
    assert.equal(nextWord('#4214', '#4210', '#421C', '#4218'), 2);
    assert.equal(nextWord('#4214', '#4280'), 1);
  });

  it('shows load point, file mark, end of tape, rewinding and a missing reel', () => {
    const after = (...commands) => digits([run(commands, status(9)).register(9)]);
    assert.deepEqual(
      [
        after(),
        after('#4210', '#4210', '#8800'),
        after('#4214', '#4214'),
        after('#4214', '#4280'),
        after('#4202'),
        after('#4220'),
      ],
      ['8490', '84A0', '84C0', '8488', '108A', '0490'],
    );
  });

  it('interrupts when a rewind ends', () => {
    const machine = run(['#4214', '#5280'], `${status(9)} TBRB,9,12 $-1\n`);
    assert.deepEqual(machine.bus.service.waiting, [4]);
  });

  it('loses what lies beyond a file mark that it writes', () => {
    assert.equal(
      imageOf(run(['#4210', '#4220'], '', tap(TAPE, true)), 'tape').toString('hex'),
      record('0001') + MARK,
    );
  });

  it('reports a damaged record, and an overrun', () => {
    const damaged = driving('tape', { mode: 'DMP', device: 4, channel: 4, command: 0x8800, count: 9 });
    assert.equal(damaged.mount('tape', tap('02000080 1234 02000080')).runToHalt().register(9), 0x2480);
    assert.equal(run(['#8800']).register(9), 0x4480);
  });
});

describe('moving-head disc', () => {
  const { command, untilFree, status } = io(1);
  const read = (transfer, pack = numberedPack(100)) =>
    driving('disc', { mode: 'DMP', device: 1, channel: 1, ...transfer })
      .mount('disc', pack)
      .runToHalt();
  const run = (source, pack = numberedPack(100)) =>
    new TestMachine(`${source} HLT`, { devices: ['disc'] }).mount('disc', pack).runToHalt();

  it('turns in 40 ms and moves 97,800 words a second', () => {
    // Sector 12 is half a turn away, and 128 words take 1.309 ms.
    const machine = read({ command: 0x880c, count: 128 });
    assert.deepEqual([Math.floor(machine.time / 1e5), machine.register(9)], [213, 0x8494]);
  });

  it('selects the second head, and runs on to the next cylinder', () => {
    const machine = read({ command: 0x8817, count: 256, before: command('#0100') });
    assert.deepEqual([machine.word('BUF'), machine.word('BUF', 128)], [47 * 128, 48 * 128]);
  });

  it('seeks with the controller free, then interrupts', () => {
    const machine = run(`${command('#5200+100')}${status(8)}${status(9)} TBRB,9,12 $-1\n`);
    assert.deepEqual(
      [machine.register(8), machine.register(9), milliseconds(machine), machine.bus.service.waiting],
      [0x8c88, 0x8c84, 40, [1]],
    );
  });

  it('interrupts for a seek that ends during a transfer on another unit, after that transfer', () => {
    const commands = ['#0001', '#5205', '#0000', '#D800'].map((word) => command(word)).join('');
    const dmp = ' LDI,2 -3072\n STM,2 #61\n LDI,2 #1000\n STM,2 #71\n';
    const source = ` ORG #C1\n DFC H\n ORG #100\n SIE,#D\n${dmp}${commands} HOP $\nH ABR,5,15\n CIR`;
    const machine = new TestMachine(source, { devices: ['disc'] });
    for (const drive of ['disc', 'disc1']) machine.apply({ kind: 'mount', drive, medium: numberedPack(24) });
    machine.run({ until: 200e6 });
    assert.equal(machine.register(5), 2);
  });

  it('refuses a cylinder or sector that it lacks', () => {
    for (const word of ['#4200+203', '#8818'])
      assert.equal(run(command(word) + status(9)).register(9), 0x0684, word);
  });

  it('stops at its end', () => {
    const machine = read({ command: 0x8817, count: 256, before: command('#4200+202') + command('#0100') });
    assert.deepEqual(
      [machine.register(9), machine.word('BUF', 127), machine.word('BUF', 128)],
      [0x84d4, 0, 0xeeee],
    );
  });

  it('stops at a mark, even after the image has been saved', () => {
    for (const [word, bit] of [
      ['#8201', 0x20],
      ['#8401', 0x40],
    ]) {
      const image = imageOf(run(command(word) + untilFree, numberedPack(3, true)), 'disc');
      const machine = read({ command: 0x8800, count: 300 }, new Pack(false, image));
      assert.deepEqual([machine.register(9), machine.word('BUF', 128)], [0x8484 | bit, 0xeeee]);
    }
  });

  it('overruns a program that does not read, and a machine without the DMP', () => {
    assert.equal(run(command('#8800') + untilFree).register(9), 0x4484);
    const machine = driving(
      'disc',
      { mode: 'DMP', device: 1, channel: 1, command: 0x8800, count: 9 },
      { dmp: false },
    );
    assert.deepEqual(
      [machine.mount('disc', numberedPack(1)).runToHalt().register(9), machine.word('BUF')],
      [0x4484, 0xeeee],
    );
  });

  it('comes back from a snapshot taken in the middle of a write', () => {
    const machine = driving('disc', {
      mode: 'DMP',
      device: 1,
      channel: 1,
      command: 0x8001,
      words: new Array(300).fill(7),
    });
    machine.mount('disc', numberedPack(9, true)).run({ until: 4_000_000 });
    const [snapshot, early] = [machine.snapshot(), imageOf(machine, 'disc')];
    const [end, late] = [machine.runToHalt().snapshot(), imageOf(machine, 'disc')];
    machine.restore(snapshot);
    assert.deepEqual(imageOf(machine, 'disc'), early);
    assert.notDeepEqual(early, late);
    assert.deepEqual([machine.runToHalt().snapshot(), imageOf(machine, 'disc')], [end, late]);
  });
});

describe('DMP', () => {
  const tapeWrite = (name, channel, settings, count = 100) =>
    driving(
      name,
      { mode: 'DMP', device: channel, channel, command: 0x8000, words: new Array(count).fill(1) },
      settings,
    ).mount(name, new Reel(true));

  it('keeps count and address in memory, or in the register file', () => {
    const locations = (machine, channel) =>
      digits([machine.memory.read(0x60 + channel), machine.memory.read(0x70 + channel)]);
    assert.equal(locations(tapeWrite('tape', 4).runToHalt(), 4), '0000 1064');
    assert.equal(locations(tapeWrite('fasttape', 3).runToHalt(), 3), 'FF9C 1064');
  });

  it('steals three cycles a word, one with the register file, and none on a direct channel', () => {
    const stolen = (name, channel, settings) => {
      const machine = tapeWrite(name, channel, settings);
      machine.run({ until: 1_000_000 });
      const { time, instructions } = machine;
      // Only HOPs run now: the data interrupt is not due until the last word.
      while (machine.bus.device(channel).report().dmp.address < 0x1000 + 50) machine.run({ instructions: 1 });
      return (machine.time - time - 800 * (machine.instructions - instructions)) / 50;
    };
    assert.equal(stolen('tape', 4, {}), 2400);
    assert.equal(stolen('fasttape', 3, {}), 800);
    assert.equal(stolen('tape', 4, { dmp: false, directChannels: [4] }), 0);
  });

  it('chains blocks, with a data interrupt for each', () => {
    const machine = new TestMachine(
      ` ORG #64\n DFC -2&#7FFF\n ORG #74\n DFC A\n ORG #84\n DFC DATA\n ORG #100\n SIE,#C\n${io(4).command('#E000')}${io(4).untilFree} HLT
DATA ABR,10,15\n CIR\nA DFC 1,2,-1&#7FFF,B\nC DFC 4,5\nB DFC 3,-2,C`,
      { devices: ['tape'] },
    );
    machine.mount('tape', new Reel(true)).runToHalt();
    assert.deepEqual(
      [imageOf(machine, 'tape').toString('hex'), machine.register(10)],
      [record('00010002000300040005'), 3],
    );
  });

  it('moves a block of 16,384 words', () => {
    assert.equal(imageOf(tapeWrite('fasttape', 3, {}, 16384).runToHalt(), 'fasttape').length, 32768 + 8);
  });

  it('ends a transfer at a word with bad parity', () => {
    const machine = tapeWrite('tape', 4);
    machine.apply({ kind: 'parity', address: 0x1002 });
    assert.deepEqual(
      [machine.runToHalt().register(9), imageOf(machine, 'tape').toString('hex')],
      [0x0880, record('00010001')],
    );
  });
});
