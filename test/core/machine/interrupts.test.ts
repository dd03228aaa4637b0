import assert from 'node:assert/strict';
import { describeFault } from '../../../core';
import { TestMachine } from '../../support/assembly';

const entry = (level, label) => ` ORG #21+2*${level}\n DFC ${label}\n`;
const program = (entries, code) => new TestMachine(`${entries} ORG #100\n${code}`);
/** Appends a hex digit to R5, which so records the order of events. */
const mark = (digit) => ` LLS,5,4\n ORI,5 ${digit}`;

describe('interrupts', () => {
  it('store PR, enter in 2.4 µs and are not an instruction', () => {
    const machine = program(entry(7, 'H'), ' SIE,7\n SIR,7\nBACK NOP\nH HLT').runToHalt();
    assert.equal(machine.memory.read(0x2e), machine.at('BACK'));
    assert.deepEqual([machine.time, machine.processor.instructions], [1200 + 1200 + 2400 + 800, 3]);
    assert.deepEqual(
      ['request', 'enable', 'active'].map((latch) => machine.interrupts.is(latch, 7)),
      [true, true, true],
    );
  });

  it('reach every level through its own words', () => {
    for (let level = 0; level < 32; level++) {
      const vector = { 12: 0x80, 13: 0xc0 }[level] ?? 0x21 + 2 * level;
      const machine = program(
        ` ORG ${vector}\n DFC H\n`,
        ` SIE,${level}\n SIR,${level}\n HLT\nH ABR,2,15\n CIR`,
      ).runToHalt();
      assert.deepEqual(
        [machine.register(2), machine.memory.read(0x20 + 2 * level)],
        [1, 0x102],
        `level ${level}`,
      );
    }
  });

  it('keep a request until the level is enabled, unless RIR withdraws it', () => {
    const run = (between) =>
      program(entry(7, 'H'), ` SIR,7\n${mark(1)}\n ${between}\n SIE,7\n HLT\nH${mark(2)}\n CIR`)
        .runToHalt()
        .register(5);
    assert.equal(run('NOP'), 0x12);
    assert.equal(run('RIR,7'), 0x1);
  });

  it('nest for a higher priority and wait for a lower', () => {
    const machine = program(
      entry(7, 'HIGH') + entry(8, 'MID') + entry(9, 'LOW'),
      ` SIE,7\n SIE,8\n SIE,9\n SIR,8\n HLT\nMID${mark(1)}\n SIR,9\n SIR,7\n${mark(3)}\n CIR\nHIGH${mark(2)}\n CIR\nLOW${mark(4)}\n CIR`,
    );
    assert.equal(machine.runToHalt().register(5), 0x1234);
  });

  it('are held off by SIA until RIA', () => {
    const machine = program(
      entry(9, 'H'),
      ` SIE,9\n SIA,8\n SIR,9\n${mark(1)}\n RIA,8\n${mark(3)}\n HLT\nH${mark(2)}\n CIR`,
    );
    assert.equal(machine.runToHalt().register(5), 0x123);
  });

  it('let exactly one instruction run after CAR', () => {
    const machine = program(
      entry(7, 'H'),
      ' SIE,7\n SIR,7\n ABR,2,15\n ABR,2,15\n ABR,2,15\n HLT\nH ABR,3,15\n CAR',
    ).runToHalt();
    assert.deepEqual([machine.register(2), machine.register(3)], [3, 4]);
  });

  it('cannot be disabled on levels 0, 1, 2, 4 and 5, nor activated on 0', () => {
    const levels = [0, 1, 2, 3, 4, 5, 6];
    const machine = program(
      '',
      `${levels.map((n) => ` SIE,${n}\n RIE,${n}\n`).join('')} SIA,0\n HLT`,
    ).runToHalt();
    assert.deepEqual(
      levels.filter((level) => machine.interrupts.is('enable', level)),
      [0, 1, 2, 4, 5],
    );
    assert.equal(machine.interrupts.is('active', 0), false);
  });

  it("give REX's own address to level 4", () => {
    const machine = program(
      entry(4, 'H'),
      ' NOP\n REX,#42\n HLT\nH LDM*,2 #28\n ABMM,15 #28\n CIR',
    ).runToHalt();
    assert.deepEqual([machine.register(2), machine.processor.pr], [0x2342, 0x103]);
  });

  for (const [cause, operation, R2, R4] of [
    ['overflow', 'FMR', 0x7fe0, 0x7fe0],
    ['underflow', 'FMR', 0x0020, 0x0020],
    ['a zero divisor', 'FDR', 0x4060, 0],
  ]) {
    it(`trap floating ${cause} to level 5 and change no register`, () => {
      const machine = program(entry(5, 'H'), ` ${operation},2,4\n NOP\nH HLT`).set({ R2, R4 }).runToHalt();
      assert.deepEqual(
        [machine.memory.read(0x2a), machine.register(2), machine.processor.instructions],
        [0x100, R2, 2],
      );
    });
  }

  it('stop with an explanation when an active level blocks a trap', () => {
    assert.equal(
      describeFault(program('', ' SIA,3\n REX,1').run()),
      'Blocked trap: REX at #0101 traps to level 4 (Unimplemented instruction), which cannot interrupt while level 3 (Multiprocessor) is active.',
    );
    assert.equal(program('', ' SIA,5\n FDR,2,4').run().reason, 'blocked-trap');
  });

  it('tick 120 times a second, without drift', () => {
    const machine = program(entry(6, 'H'), ' SIE,6\n HOP $\nH ABR,2,15\n CIR');
    machine.run({ until: 8_333_000 });
    assert.equal(machine.register(2), 0);
    machine.run({ until: 100e9 - 1000 });
    assert.equal(machine.register(2), 11_999);
    machine.run({ until: 100e9 + 10_000 });
    assert.equal(machine.register(2), 12_000);
  });

  it('serve the party lines in the order of Table 5-1, data before service', () => {
    const machine = program(
      ' ORG #81\n DFC DISC\n ORG #8A\n DFC TTY,SLOW\n ORG #C1\n DFC SERVICE\n',
      ` SIA,#B\n SIE,#C\n SIE,#D\n RIA,#B\n HLT\nDISC${mark(1)}\n CIR\nSLOW${mark(2)}\n CIR\nTTY${mark(3)}\n CIR\nSERVICE${mark(4)}\n CIR`,
    );
    machine.bus.service.set(0x01, true);
    for (const device of [0x0a, 0x0b, 0x01]) machine.bus.data.set(device, true);
    assert.equal(machine.runToHalt().register(5), 0x1234);
  });
});
