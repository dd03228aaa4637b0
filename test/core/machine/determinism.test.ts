import assert from 'node:assert/strict';
import fs from 'node:fs';
import fc from 'fast-check';
import { Machine, Pack, parseDeck, Reel } from '../../../core';
import { PERIPHERALS } from '../../../core/devices/settings';
import { TestMachine } from '../../support/assembly';

const example = (name) => fs.readFileSync(`examples/${name}.mcasm`, 'utf8');

/** One instruction a run is too few for the idle detector to act on. */
function runSingly(machine, instructions) {
  for (let n = 0; n < instructions && machine.run({ instructions: 1 }).reason === 'limit'; n++);
}

describe('determinism', () => {
  const WAITING = {
    hello: example('hello'),
    clock: example('clock'),
    echo: example('echo'),
    'a CAR into an idle loop': ' ORG #2F\n DFC H\n ORG #100\n SIE,7\n SIR,7\n HOP $\nH ABR,2,15\n CAR',
  };
  for (const [name, source] of Object.entries(WAITING)) {
    it(`skipping idle loops changes nothing in ${name}`, () => {
      const [skipping, plodding] = [new TestMachine(source), new TestMachine(source)];
      for (const machine of [skipping, plodding]) machine.type('A\r');
      skipping.run({ instructions: 500_001 });
      runSingly(plodding, 500_001);
      assert.equal(plodding.idleTime, 0);
      assert.equal(skipping.idleTime > skipping.time / 2, !name.includes('CAR'));
      assert.deepEqual(skipping.snapshot(), plodding.snapshot());
      assert.equal(skipping.output.printed, plodding.output.printed);
    });
  }

  it('skips the ticks of a clock that nobody answers, but none that a reset has made matter', () => {
    const [skipping, plodding] = [0, 1].map(() => new TestMachine(' HOP $'));
    const reset = { kind: 'latch', latch: 'request', level: 6, on: false };
    // The clock ticks at each 8 1/3 ms: so again at 75 ms, and not from then to 83 ms.
    for (const machine of [skipping, plodding])
      machine.expect([70e6, reset], [75e6, reset], [100.1e6, reset]);
    for (const [until, isRequested] of [
      [69e6, true],
      [74e6, false],
      [83e6, false],
      [84e6, true],
      [101e6, false],
      [150e6, true],
    ]) {
      skipping.run({ until });
      runSingly(plodding, skipping.instructions - plodding.instructions);
      assert.equal(skipping.interrupts.is('request', 6), isRequested, `${until}`);
      assert.deepEqual(skipping.snapshot(), plodding.snapshot());
    }
  });

  it('tells a monitor of each tick that is lost', () => {
    const machine = new TestMachine(' HOP $');
    let lost = 0;
    machine.computers[0].monitors.add({ requestLost: () => lost++ });
    machine.run({ until: 1.001e9 });
    assert.equal(lost, 119);
  });

  it('a snapshot and the stamped inputs after it repeat a run', () => {
    const machine = new TestMachine(example('echo'));
    machine.type('AB');
    machine.run({ until: 150_000_000 });
    const snapshot = machine.snapshot();
    const log = [];
    for (const key of 'C\rDE\r') {
      machine.run({ instructions: 171_717 });
      log.push(machine.type(key));
    }
    machine.run({ until: 3e9 });
    assert.equal(machine.output.printed, 'ABC\r\nDE\r\n');

    const replay = new Machine();
    replay.restore(snapshot);
    for (const { time, input } of log) {
      replay.run({ until: time });
      replay.apply(input);
    }
    replay.run({ until: 3e9 });
    assert.deepEqual(replay.snapshot(), machine.snapshot());
  });

  it('random commands and data to every device repeat from a snapshot', () => {
    const devices = [
      1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 0x10, 0x11, 0x12, 0x13, 0x14, 0x18, 0x19, 0x20, 0x24, 0x2c, 0x2d,
    ];
    const word = fc.oneof(
      fc.nat(0xffff),
      fc.constantFrom(0x8000, 0x8800, 0xc000, 0xc800, 0x4400, 0x4210, 0x4280, 0x421c),
    );
    const step = fc.tuple(
      fc.constantFrom(...devices),
      fc.constantFrom('OC', 'OC', 'OD', 'ID'),
      word,
      fc.nat(3000),
    );
    const repeats = (steps) => {
      const lines = steps.map(
        ([device, io, value, wait]) =>
          ` LDI,2 ${value}\n ${io}${'ABCD'[device >> 4]},2,${device & 15}\n LDI,3 ${wait + 1}\n SBRB,3,15 $`,
      );
      const machine = new TestMachine(
        ` ORG #60\n RES 16,-300\n RES 16,#8000\n ORG #100\n${lines.join('\n')}\n HOP $`,
        { devices: PERIPHERALS },
      );
      machine
        .mount('disc', new Pack(true))
        .mount('fixeddisc', new Pack(true))
        .mount('tape', new Reel(true))
        .mount('fasttape', new Reel(true));
      machine.mount('cards', { kind: 'deck', cards: parseDeck('A\nB') }).run({ until: 40_000_000 });
      const middle = machine.snapshot();
      machine.run({ until: 300_000_000 });
      const end = machine.snapshot();
      machine.restore(middle);
      for (let until = 41e6; until <= 300e6; until += 1e6) machine.run({ until });
      assert.deepEqual(machine.snapshot(), end);
    };
    fc.assert(fc.property(fc.array(step, { minLength: 60, maxLength: 60 }), repeats), {
      seed: 1972,
      numRuns: 100,
    });
  });

  it('random memory runs alike however the run is sliced', () => {
    const alike = (pattern) => {
      const words = Uint16Array.from({ length: 0x10000 }, (_, address) => pattern[address % pattern.length]);
      const [whole, sliced] = [new Machine(), new Machine()];
      for (const machine of [whole, sliced]) machine.load(words, 0);
      whole.run({ instructions: 2000 });
      runSingly(sliced, 2000);
      assert.deepEqual(whole.snapshot(), sliced.snapshot());
    };
    fc.assert(fc.property(fc.uint16Array({ minLength: 40, maxLength: 200, min: 0x2000 }), alike), {
      seed: 1972,
      numRuns: 200,
    });
  });
});
