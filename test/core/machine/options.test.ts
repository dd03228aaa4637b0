// Configuration, system protect, parity, power failure and the second processor.
import assert from 'node:assert/strict';
import { describeFault, Machine } from '../../../core';
import { assembleCleanly, TestMachine } from '../../support/assembly';

const entry = (level, label) => ` ORG #21+2*${level}\n DFC ${label}\n`;

describe('configuration', () => {
  it('refuses machines that were never sold, by the name of the setting', () => {
    for (const [configuration, message] of [
      [{ memory: '6K' }, /"memory" takes 4K to 64K in steps of 4K; not 6K/],
      [{ model: 'IV' }, /"model" takes III\/5, III\/15, III\/70/],
      [{ dmp: 'maybe' }, /"dmp" takes true, false/],
      [{ sharedSections: [0] }, /"sharedSections"/],
      [{ colour: 1 }, /"colour" is not a machine setting/],
      [{ model: 'III/5', directChannels: [1] }, /no direct memory channels/],
      [{ directChannels: '1,2,3,4,5' }, /at most four/],
      [{ model: 'III/70', systemProtect: false }, /level 3/],
    ]) {
      assert.throws(() => new Machine({ configuration }), message);
    }
  });

  it('reads zero and ignores writes beyond the memory', () => {
    const machine = new TestMachine(
      ' LDI,2 7\n STM,2 #1FFF\n STM,2 #2000\n LDM,3 #1FFF\n LDM,2 #2000\n HLT',
      { memory: '8k' },
    ).runToHalt();
    assert.deepEqual([machine.register(3), machine.register(2)], [7, 0]);
  });

  for (const [option, instruction, time] of [
    ['multiplyDivide', 'DVM,2 0', 12_200],
    ['multiplyDivide', 'MPR,2,3', 6000],
    ['floatingPoint', 'FAR,2,2', 12_600],
  ]) {
    it(`traps ${instruction} to level 4 without ${option}`, () => {
      const machine = new TestMachine(`${entry(4, 'H')} ORG #100\n ${instruction}\n NOP\nH HLT`, {
        [option]: false,
      })
        .set({ R2: 0x4060, R3: 2 })
        .runToHalt();
      assert.deepEqual(
        [machine.memory.read(0x28), machine.register(2), machine.time],
        [0x100, 0x4060, time + 2400 + 800],
      );
    });
  }

  it('has only the levels of its options', () => {
    const levels = (configuration) => {
      const all = Array.from({ length: 32 }, (_, level) => level);
      const { interrupts } = new TestMachine(
        `${all.map((level) => ` SIE,${level}\n`).join('')} HLT`,
        configuration,
      ).runToHalt();
      return all
        .filter((level) => interrupts.is('enable', level))
        .map((level) => level.toString(16))
        .join(' ');
    };
    const bare = { executive: false, systemProtect: false, interruptGroups: [] };
    assert.equal(levels(bare), '0 4 c d');
    assert.equal(levels({ ...bare, executive: true }), '0 4 5 6 c d e f');
    assert.equal(
      levels({ ...bare, systemProtect: true, interruptGroups: ['1C-1F'] }),
      '0 1 2 3 4 7 c d 1c 1d 1e 1f',
    );
  });

  it('drops a floating result that has no level 5 to trap to', () => {
    assert.equal(
      new TestMachine(' FDR,2,4\n HLT', { executive: false }).set({ R2: 0x4060 }).runToHalt().register(2),
      0x4060,
    );
  });
});

describe('system protect', () => {
  function task(code, { key = true, executive = '' } = {}) {
    const machine = new TestMachine(
      `${entry(2, 'TRAP')}${entry(4, 'SERVICE')} ORG #100\n SPR,1\n LDI,2 #5555\n${executive} BRU #800\nTRAP HLT\nSERVICE HLT\nINSIDE HLT\n ORG #800\n${code}\n REX,0`,
    );
    machine.apply({ kind: 'panel', action: { set: 'lock', on: key } });
    machine.runToHalt();
    return { machine, stored: machine.interrupts.is('active', 2) ? machine.memory.read(0x24) : undefined };
  }

  for (const code of [
    ' STM,2 #7FF',
    ' ADMB,2 #7FF,#900',
    ' SFM,2 #7FF',
    ' OBMM,0 #7FF',
    ' LDI,4 #7FF\n SBX,2,4',
  ]) {
    it(`aborts the write of ${code.trim().split('\n').at(-1)}`, () => {
      const { machine, stored } = task(code);
      assert.deepEqual([stored, machine.memory.read(0x7ff)], [code.includes('LDI') ? 0x802 : 0x800, 0]);
      assert.equal(machine.memory.read(0x800), machine.program.words[0x800]);
    });
  }

  for (const code of ['HLT', 'SPR,0', 'SIE,6', 'RIA,2', 'RMI', 'CIR', 'CAR', 'ISA,2,10', 'OCA,2,10']) {
    it(`refuses ${code}`, () => {
      const { machine, stored } = task(` ${code}`);
      assert.deepEqual([stored, machine.register(2), machine.processor.protectBoundary], [0x800, 0x5555, 1]);
    });
  }

  for (const code of ['BRU INSIDE', 'BLM,8 INSIDE', 'TRRB,2,2 INSIDE', 'LDI,3 INSIDE\n BRX,3']) {
    it(`stores the target of ${code.split('\n').at(-1)}`, () => {
      const { machine, stored } = task(` ${code}`);
      assert.equal(stored, machine.at('INSIDE'));
    });
  }

  it('catches protected code that branches through an unprotected pointer', () => {
    const { machine, stored } = task(' DFC INSIDE', { executive: ' BRU* #800\n' });
    assert.equal(stored, machine.at('INSIDE'));
  });

  it('allows reads, writes above the boundary, NOP and REX', () => {
    const { machine, stored } = task(' LDM,3 #100\n STM,2 #900\n NOP');
    assert.deepEqual(
      [stored, machine.register(3), machine.memory.read(0x900), machine.memory.read(0x28)],
      [undefined, 0x0201, 0x5555, 0x805],
    );
  });

  it('restricts nothing while the key is off', () => {
    const { machine, stored } = task(' STM,2 #7FF\n SIE,7', { key: false });
    assert.deepEqual([stored, machine.memory.read(0x7ff)], [undefined, 0x5555]);
  });
});

describe('memory parity', () => {
  function spoiled(code, address, configuration = {}) {
    const machine = new TestMachine(
      `${entry(1, 'H')} ORG #100\n${code}\n HLT\nH HLT\n ORG #200\n DFC 1,2,3`,
      configuration,
    );
    machine.apply({ kind: 'parity', address });
    return machine;
  }

  it('aborts the whole instruction, whether the bad word is data or part of it', () => {
    for (const address of [0x202, 0x100, 0x101]) {
      const machine = spoiled(' LFM,5 #200', address).runToHalt();
      assert.deepEqual(
        [machine.memory.read(0x22), machine.register(5), machine.time],
        [0x100, 0, 4600 + 2400 + 800],
      );
    }
  });

  it('is mended by a store, but not by an add to memory', () => {
    assert.equal(spoiled(' STM,0 #200\n LDM,2 #200', 0x200).runToHalt().interrupts.is('active', 1), false);
    const machine = spoiled(' ABMM,15 #200', 0x200).runToHalt();
    assert.deepEqual(
      [machine.interrupts.is('active', 1), machine.memory.read(0x200), [...machine.memory.badParity]],
      [true, 1, [0x200]],
    );
  });

  it('lights the lamp until level 1 is entered', () => {
    const machine = spoiled(' LDM,2 #200', 0x200);
    machine.run({ instructions: 1 });
    assert.deepEqual(
      [machine.computers[0].panel.lamps.parity, machine.runToHalt().computers[0].panel.lamps.parity],
      [true, false],
    );
  });

  it('stops a machine that has no level 1', () => {
    assert.match(
      describeFault(spoiled(' LDM,2 #200', 0x200, { systemProtect: false }).run()),
      /instruction at #0100 read the bad word at #0200/,
    );
  });
});

describe('power fail', () => {
  const OFF = [1_000_000, { kind: 'power', on: false }];
  const ON = [5e9, { kind: 'power', on: true }];

  it('leaves 200 cycles', () => {
    const machine = new TestMachine(`${entry(0, 'H')} ORG #100\n HOP $\nH ABMB,15 N,H\nN DFC 0`).expect(OFF);
    assert.equal(machine.run().reason, 'power-off');
    // After 2.4 µs of entry, 38 instructions of 4.2 µs start within 160 µs.
    assert.deepEqual([machine.word('N'), machine.computers[0].panel.lamps.power], [38, false]);
  });

  it('starts again through word #21, with memory kept and all else cleared', () => {
    const machine = new TestMachine(
      `${entry(0, 'FAIL')} ORG #100\n LDI,5 77\n SIE,9\n HOP $\nFAIL STM,5 KEPT\n LDI,2 BACK\n STM,2 #21\n HLT\nBACK LDM,6 KEPT\n HLT\nKEPT RES 1`,
    );
    machine.expect(OFF, ON).runToHalt();
    assert.deepEqual(
      [machine.register(5), machine.register(6), machine.time],
      [0, 77, 5e9 + 2400 + 2400 + 800],
    );
    assert.deepEqual([machine.interrupts.is('enable', 9), machine.interrupts.is('active', 0)], [false, true]);
  });

  it('does not start by itself with the switch at HLT', () => {
    const machine = new TestMachine(`${entry(0, 0x100)} ORG #100\n HOP $`).expect(
      OFF,
      [2e6, { kind: 'panel', action: { set: 'run', on: false } }],
      ON,
    );
    assert.deepEqual([machine.run().reason, machine.time], ['not-running', 5e9]);
  });
});

describe('signals from outside', () => {
  it('reach the console and external levels on time', () => {
    const machine = new TestMachine(
      `${entry(14, 'C')}${entry(16, 'X')} ORG #100\n SIE,14\n SIE,16\n HOP $\nC ABR,2,15\n CIR\nX HLT`,
    );
    machine
      .expect(
        [1e6, { kind: 'panel', action: { press: 'consoleInterrupt' } }],
        [2e6, { kind: 'interrupt', level: 16 }],
      )
      .runToHalt();
    assert.deepEqual([machine.register(2), Math.floor(machine.time / 1e4)], [1, 200]);
  });
});

describe('III/70', () => {
  function pair(first, second, configuration = {}) {
    const machine = new TestMachine(first, { model: 'III/70', ...configuration });
    const { words, start } = assembleCleanly(second);
    for (const input of [
      { kind: 'memory', address: 0, words },
      { kind: 'pr', address: start },
      { kind: 'start' },
    ])
      machine.apply({ ...input, processor: 1 });
    return machine;
  }
  function toTheEnd(machine, limits = {}) {
    while (machine.run(limits).reason !== 'not-running');
    return machine;
  }

  it('shares only the chosen sections, even beyond the private memory', () => {
    const machine = toTheEnd(
      pair(' LDI,2 5\n STM,2 #0F00\n STM,2 #4000\n STM,2 #6000\n HLT', ' HLT', {
        memory: '4K',
        sharedSections: [2],
      }),
    );
    assert.deepEqual(
      machine.computers.map(({ memory }) => [0xf00, 0x4000, 0x6000].map((at) => memory.read(at))),
      [
        [5, 5, 0],
        [0, 5, 0],
      ],
    );
  });

  it('runs both in step with time, the first winning a tie', () => {
    const machine = toTheEnd(
      pair(' LDI,2 1\n STM,2 #E000\n LDM,3 #E000\n HLT', ' LDI,2 2\n STM,2 #E000\n HLT'),
    );
    assert.deepEqual(
      [machine.register(3), machine.time, machine.instructions],
      [2, 1600 + 2400 + 2400 + 800, 7],
    );
  });

  it('interrupts the other processor on RMI', () => {
    const machine = toTheEnd(
      pair(
        `${entry(3, 'H')} ORG #100\n SIE,3\n RMI\n HOP $\nH HLT`,
        `${entry(3, 'H')} ORG #100\n SIE,3\n HOP $\nH RMI\n HLT`,
      ),
    );
    assert.deepEqual(
      machine.computers.map(({ interrupts }) => interrupts.is('active', 3)),
      [true, true],
    );
  });

  it('loses updates in a race, and the same ones however the run is sliced', () => {
    const counter = (pause) =>
      ` LDI,3 500\nL LDM,2 #E000\n${pause} ABR,2,15\n STM,2 #E000\n SBRB,3,15 L\n HLT`;
    const [whole, sliced] = [{}, { instructions: 7 }].map((limits) =>
      toTheEnd(pair(counter(''), counter(' NOP\n')), limits),
    );
    assert.ok(whole.memory.read(0xe000) < 1000);
    assert.deepEqual(whole.snapshot(), sliced.snapshot());
  });
});
