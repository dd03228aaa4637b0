import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Pack } from '../../core';
import { History } from '../../debugger/history/history';
import { Ledger } from '../../debugger/history/ledger';
import { encode } from '../../host/snapshots/encoding';
import { assembleCleanly, TestMachine } from '../support/assembly';
import { blankDisc, BUSY, BUSY_DEVICES, BUSY_PARTNER } from '../support/busy-program';

const MEGABYTE = 2 ** 20;

function busyMachine(isDual, extras = {}) {
  const machine = new TestMachine(
    BUSY,
    { devices: BUSY_DEVICES, model: isDual ? 'III/70' : 'III/15' },
    extras,
  );
  machine.apply(blankDisc());
  if (isDual) {
    machine.apply({ kind: 'memory', processor: 1, address: 0, words: assembleCleanly(BUSY_PARTNER).words });
    machine.apply({ kind: 'pr', processor: 1, address: 0x100 });
    machine.apply({ kind: 'start', processor: 1 });
  }
  return machine;
}

/** Discs by their contents. */
const stateOf = (machine) => JSON.stringify(encode(machine.snapshot()));

function replayTo(history, moment) {
  while (history.isReplaying && !history.hasReached(moment)) history.stretch(Infinity, moment);
}

function seek(history, moment) {
  history.rewind(moment);
  replayTo(history, moment);
}

const INPUTS = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.uint8Array({ minLength: 1, maxLength: 2 }).map((codes) => ({ kind: 'keys', codes })),
  },
  fc.record({ kind: fc.constant('register'), register: fc.constantFrom(0, 4, 7), word: fc.nat(0xffff) }),
  fc.record({ kind: fc.constant('interrupt'), level: fc.constant(6) }),
  fc.constant(undefined),
);

describe('history', () => {
  it('forward N, back M and forward M is a straight run, with the clock, DMP and keyboard active', () => {
    const stretches = fc.array(fc.tuple(fc.integer({ min: 1, max: 60e6 }), INPUTS, fc.boolean()), {
      minLength: 8,
      maxLength: 14,
    });
    const seen = { ticks: 0, keys: 0, blocks: 0 };
    const property = fc.property(
      fc.boolean(),
      stretches,
      fc.double({ min: 0, max: 1, noNaN: true }),
      (isDual, script, share) => {
        const machine = busyMachine(isDual);
        const history = new History(machine, { mostBytes: 256 * MEGABYTE });
        const inputs = [];
        for (const [duration, input, takesCheckpoint] of script) {
          history.stretch(machine.time + duration);
          history.charge(takesCheckpoint ? 10 : 0);
          if (input) inputs.push({ steps: machine.steps, input: machine.apply(input).input });
        }
        const end = history.now;
        const back = Math.floor(end.steps * share);
        for (const name of Object.keys(seen)) seen[name] += Math.sign(machine.word(name.toUpperCase()));

        // The straight run has no history and no translator.
        const straight = busyMachine(isDual, { translateAfter: Infinity });
        const runStraight = (steps) => {
          while (inputs[0]?.steps <= steps) {
            straight.run({ steps: inputs[0].steps - straight.steps });
            straight.apply(inputs.shift().input);
            straight.events.fireDue();
          }
          straight.run({ steps: steps - straight.steps });
          return stateOf(straight);
        };
        seek(history, history.momentAt(back));
        assert.equal(stateOf(machine), runStraight(back));
        replayTo(history, end);
        assert.equal(stateOf(machine), runStraight(end.steps));
        assert.equal(history.isReplaying, false);
      },
    );
    fc.assert(property, { seed: 1972, numRuns: 25 });
    for (const [name, runs] of Object.entries(seen)) assert.ok(runs > 12, `Only ${runs} runs had ${name}`);
  });

  it('goes back through a power failure and the time without steps', () => {
    const machine = new TestMachine(' ORG #21\n DFC UP\n ORG #100\n HOP $\nUP ABMM,15 N\n HOP $\nN DFC 0');
    const history = new History(machine, { mostBytes: MEGABYTE });
    machine.expect([1e6, { kind: 'power', on: false }], [9e6, { kind: 'power', on: true }]);
    history.stretch(5e6);
    machine.apply({ kind: 'memory', address: 0x200, words: [7] });
    const dark = history.now;
    history.stretch(12e6);
    const [end, state] = [history.now, stateOf(machine)];
    seek(history, dark);
    assert.deepEqual([machine.time, machine.word('N'), machine.isRunning], [5e6, 1, false]);
    replayTo(history, end);
    assert.deepEqual([machine.word('N'), stateOf(machine)], [2, state]);
  });

  it('replays a fault, which lights the parity lamp and takes no step', () => {
    const machine = new TestMachine(' LDM,2 N\n HOP $\nN DFC 0', { systemProtect: false });
    const history = new History(machine, { mostBytes: MEGABYTE });
    machine.apply({ kind: 'parity', address: machine.at('N') });
    assert.equal(history.stretch(1e6).reason, 'parity-error');
    machine.apply({ kind: 'pr', address: 0x102 });
    history.stretch(1e6);
    const end = history.now;
    seek(history, history.earliest);
    assert.equal(machine.memory.parityLamp, false);
    replayTo(history, end);
    assert.equal(machine.memory.parityLamp, true);
  });

  it('thins its checkpoints before it drops any, and stays within its limit', () => {
    // Each pass changes every page of memory.
    const machine = new TestMachine('L ADMM,4 #400,3\n ADI,3 #7C1\n ETI,3 #8000\n ADI,4 3\n BRU L');
    const history = new History(machine, { mostBytes: 2 * MEGABYTE });
    const work = (times) => {
      for (let n = 0; n < times; n++) {
        history.stretch(machine.time + 1e6);
        history.charge(5);
        assert.ok(history.bytes <= 2 * MEGABYTE);
      }
    };
    // A thousand checkpoints of 64 KB are thirty times the limit.
    work(1000);
    assert.equal(history.isWhole, true);
    work(7000);
    assert.equal(history.isWhole, false);
    const [end, state] = [history.now, stateOf(machine)];
    seek(history, history.momentAt(0));
    assert.ok(machine.steps > 0);
    assert.deepEqual(history.now, history.earliest);
    // A search may have to come back, so its checkpoints push out none of the past.
    const { earliest } = history;
    while (history.isReplaying) {
      history.stretch(machine.time + 5e6, end);
      history.charge(2000, true);
      assert.ok(history.bytes <= 2 * MEGABYTE);
    }
    assert.deepEqual([history.earliest, stateOf(machine)], [earliest, state]);
  });

  it('drops no history for the size of a medium that is in its drive', () => {
    const machine = new TestMachine('L ABR,2,15\n BRU L', { devices: ['disc'] });
    const history = new History(machine, { mostBytes: MEGABYTE });
    machine.apply({ kind: 'mount', drive: 'disc', medium: new Pack(true, new Uint8Array(2 * MEGABYTE)) });
    for (let n = 0; n < 10; n++) {
      history.stretch(machine.time + 1e6);
      history.charge(5);
    }
    assert.deepEqual([history.isWhole, history.bytes < MEGABYTE], [true, true]);
  });

  it('counts what is checkpointed with the machine', () => {
    const machine = new TestMachine('L ABR,2,15\n BRU L');
    let saves = 0;
    const keeper = { save: () => saves++, restore: () => undefined, bytesOf: () => MEGABYTE / 16 };
    const history = new History(machine, { mostBytes: MEGABYTE, checkpointed: [keeper] });
    for (let n = 1; n < 100; n++) {
      history.stretch(machine.time + 1e5);
      history.charge(5);
      assert.ok(history.bytes <= MEGABYTE && history.bytes >= (Math.min(saves, 4) * MEGABYTE) / 16);
    }
  });

  it('counts what versions of a disc share only once', () => {
    const ledger = new Ledger();
    const first = new Pack(true, new Uint8Array(MEGABYTE));
    const second = first.withSector(3, new Uint16Array(128));
    ledger.hold(first);
    ledger.hold(second);
    assert.ok(ledger.bytes > MEGABYTE && ledger.bytes < 1.01 * MEGABYTE);
    ledger.release(first);
    assert.ok(ledger.bytes > MEGABYTE);
    ledger.release(second);
    assert.equal(ledger.bytes, 0);
  });
});
