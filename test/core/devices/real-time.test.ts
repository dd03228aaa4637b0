// The analog inputs, the interface subsystem and the multiplexer.
import assert from 'node:assert/strict';
import { TestMachine } from '../../support/assembly';
import { ALL_MODES, codesOf, driving, io, milliseconds, POLLED_AND_INTERRUPT } from '../../support/driver';

function withVolts(machine, subsystem, volts) {
  volts.forEach((value, channel) => machine.apply({ kind: 'analog', subsystem, channel, volts: value }));
  return machine.runToHalt();
}

describe('analog input', () => {
  // A count is 5 mV on the 10.24 V range, and sits above the four range bits.
  for (const [subsystem, select, selectChannel, dataChannel, microseconds] of [
    ['analog', 0x10, 0, 3, 20],
    ['widerange', 0x12, 5, 6, 50],
  ]) {
    const chooser = io(select);
    const reader = io(select + 1);

    it(`${subsystem} scans a list by DMP, ${microseconds} µs a channel`, () => {
      const source = ` ORG #60+${selectChannel}\n DFC -100\n ORG #70+${selectChannel}\n DFC LIST
 ORG #60+${dataChannel}\n DFC -100\n ORG #70+${dataChannel}\n DFC BUF\n ORG #100
${reader.command('#C800')}${chooser.command('#C000')}${reader.untilFree} HLT\nLIST DFC 3,2,1\n RES 97,0\nBUF RES 100`;
      const machine = withVolts(
        new TestMachine(source, { devices: [subsystem] }),
        subsystem,
        [0, 5, -10.24, 99],
      );
      assert.deepEqual([machine.words('BUF', 4), machine.register(9)], ['7FF0 8000 3E80 0000', 0x8080]);
      assert.equal(milliseconds(machine), microseconds / 10);
    });

    for (const mode of POLLED_AND_INTERRUPT) {
      it(`${subsystem} gives a reading, ${mode}`, () => {
        const wait = mode === 'polled' ? reader.untilReady : ' SIE,#C\n HOP $\n';
        const source = ` ORG #80+${select + 1}\n DFC DATA\n ORG #100\n${reader.command('#A800')}${chooser.command('#8000')} LDI,3 1
${chooser.untilReady}${chooser.write(3)}${wait}DATA${reader.read(4)} HLT`;
        assert.equal(
          withVolts(new TestMachine(source, { devices: [subsystem] }), subsystem, [0, -0.005]).register(4),
          0xfff0,
        );
      });
    }

    it(`${subsystem} overruns when a reading is left`, () => {
      const convert = chooser.untilReady + chooser.write(3);
      const source = `${reader.command('#8800')}${chooser.command('#8000')}${convert}${convert}${reader.untilFree} HLT`;
      assert.equal(
        withVolts(new TestMachine(source, { devices: [subsystem] }), subsystem, []).register(9),
        0x4080,
      );
    });
  }

  for (const mode of POLLED_AND_INTERRUPT) {
    it(`relay takes 5 ms, on a chosen range or its own, ${mode}`, () => {
      const relay = io(0x14);
      const sample = (word) => {
        const wait = mode === 'polled' ? relay.untilReady : ' SIE,#C\n HOP $\n';
        const source = ` ORG #94\n DFC DATA\n ORG #100\n${relay.command('#A800')} LDI,3 ${word}\n${relay.write(3)}${wait}DATA${relay.read(4)} HLT`;
        const machine = new TestMachine(source, { devices: ['relay'] });
        machine.apply({ kind: 'analog', subsystem: 'relay', channel: 511, volts: 0.03 });
        assert.equal(milliseconds(machine.runToHalt()), 5);
        return machine.register(4);
      };
      // 30 mV is three eighths of range 7's 80 mV, and three quarters of range 8's 40 mV.
      assert.deepEqual([sample('#71FF'), sample('#F1FF')], [0x3007, 0x6008]);
    });
  }
});

describe('interface subsystem', () => {
  const run = (source, ...timed) =>
    new TestMachine(`${source} HLT`, { devices: ['interface'] }).expect(...timed).runToHalt();

  it('reads digital inputs, and logs digital and analog outputs, at any time', () => {
    const machine = run(io(0x21).read(3) + io(0x26).write(3) + io(0x2b).write(3) + io(0x26).read(4), [
      0,
      { kind: 'digital', channel: 1, word: 0xc00f },
    ]);
    assert.deepEqual(machine.output.signals, [
      [3200, 'digital', 2, 0xc00f],
      [4400, 'analog', 3, -5],
    ]);
    assert.equal(machine.register(4), 0xc00f);
  });

  for (const mode of POLLED_AND_INTERRUPT) {
    const take = (device, count, command = 0x8800, before = '') =>
      driving('interface', { mode, device, command, count, before });

    it(`reports each change of a digital input, ${mode}`, () => {
      const timed = [5, 5, 6].map((word, n) => [(n + 1) * 1e6, { kind: 'digital', channel: 0, word }]);
      const machine = take(0x20, 2)
        .expect(...timed)
        .runToHalt();
      assert.deepEqual([machine.words('BUF', 2), milliseconds(machine)], ['0005 0006', 3]);
    });

    it(`latches pulses, ${mode}`, () => {
      const timed = [
        [1e6, 0],
        [1e6, 15],
        [2e6, 1],
      ].map(([time, line]) => [time, { kind: 'pulse', line }]);
      assert.equal(
        take(0x2d, 2)
          .expect(...timed)
          .runToHalt()
          .words('BUF', 2),
        '8001 4000',
      );
    });

    it(`times intervals without drift, ${mode}`, () => {
      const interval = ` LDI,3 25\n${io(0x2c).write(3)}`;
      assert.equal(milliseconds(take(0x2c, 1000, 0x8800, interval).runToHalt()), 250);
      assert.equal(milliseconds(take(0x2c, 2, 0x8801, interval).runToHalt()), 50);
    });
  }

  it('has a timer that serves as a watchdog, and counts missed intervals', () => {
    const timer = io(0x2c);
    const delay = (passes) => ` LDI,5 ${passes}\n SBRB,5,15 $\n`;
    const start = ` LDI,3 10\n${timer.write(3)}${timer.command('#8800')}`;
    assert.equal(run(start + (delay(50) + timer.write(3)).repeat(4) + timer.status(9)).register(9), 0x8180);
    const late = run(start + delay(200) + timer.status(9) + timer.read(4));
    assert.deepEqual([late.register(9), late.register(4)], [0x4100, 3]);
  });
});

describe('multiplexer', () => {
  const onLine = (line, text) => codesOf(text).map((code) => (line << 8) | code);

  for (const mode of ALL_MODES) {
    it(`sends at the speed of each line, ${mode}`, () => {
      // Line 3: 300 baud, seven bits with parity, and two stop bits, so 11 bits a character.
      const words = [...onLine(31, 'OK'), ...onLine(3, '\xc1BCD')];
      const machine = driving('multiplexer', {
        mode,
        device: 0x18,
        channel: 15,
        command: 0x8000,
        words,
        before: io(0x18).command('#1583'),
      });
      assert.deepEqual(
        [machine.runToHalt().output.written, milliseconds(machine)],
        [{ line31: 'OK', line3: 'ABCD' }, 111],
      );
    });
  }

  for (const mode of POLLED_AND_INTERRUPT) {
    it(`receives from several lines in order of arrival, and echoes, ${mode}`, () => {
      const machine = driving('multiplexer', {
        mode,
        device: 0x19,
        command: 0x8800,
        count: 4,
        before: io(0x18).command('#2000+2'),
      });
      machine.expect(
        [1e6, { kind: 'line', line: 2, codes: Buffer.from('AB') }],
        [1.5e6, { kind: 'line', line: 1, codes: Buffer.from('ab') }],
      );
      assert.deepEqual(
        [machine.runToHalt().words('BUF', 4), machine.output.written],
        ['0241 0161 0242 0162', { line2: 'AB' }],
      );
    });
  }

  it('loops back a line with nothing connected', () => {
    const [sender, receiver] = [io(0x18), io(0x19)];
    const source = `${receiver.command('#8800')}${sender.command('#8000')} LDI,3 #0541\n${sender.untilReady}${sender.write(3)}${receiver.untilReady}${receiver.read(4)} HLT`;
    const machine = new TestMachine(source, { devices: ['multiplexer'] }).runToHalt();
    assert.deepEqual([machine.register(4), milliseconds(machine)], [0x0541, 1]);
  });
});
