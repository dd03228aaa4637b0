import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { Runner } from '../../host/runner';
import { TestMachine } from '../support/assembly';

const LISTEN = ' LDI,2 #8C00\n OCA,2,#A\n';
const KEY_INTERRUPT =
  ' ORG #2D\n DFC TICK\n ORG #8A\n DFC KEY\n ORG #100\n LDI,2 #AC00\n OCA,2,#A\n SIE,#C\n';
const WAITERS = {
  polling: `${LISTEN}W ISA,2,#A\n TBRB,2,8 W\n HLT`,
  'polling and counting': `${LISTEN}W ABR,3,15\n ISA,2,#A\n TBRB,2,8 W\n HLT`,
  'switching the keyboard on for each look': `W${LISTEN} ISA,3,#A\n LDI,2 #4400\n OCA,2,#A\n TBRB,3,8 W\n HLT`,
  idling: `${KEY_INTERRUPT} HOP $\nTICK CIR\nKEY HLT`,
  'idling under the clock': `${KEY_INTERRUPT} SIE,6\n HOP $\nTICK ABR,3,15\n CIR\nKEY HLT`,
};

const runWithoutInput = (machine) => new Runner(machine, { flush() {}, feedKeys: async () => false }).run();

describe('runner', () => {
  afterEach(() => mock.restoreAll());

  for (const [name, source] of Object.entries(WAITERS)) {
    it(`rests between slices while ${name}, and wakes for a key`, async () => {
      const machine = new TestMachine(source);
      const turns = [];
      // By the real clock, a busy host would be late and hurry to catch up.
      let now = 0;
      mock.method(process, 'uptime', () => (now += 0.002));
      const flush = () => turns.push(machine.time) === 4 && machine.type('A');
      assert.equal((await new Runner(machine, { flush }).run()).reason, 'halt');
      // A runner that rests gives the host a turn after every 20 ms slice.
      assert.deepEqual(
        turns.slice(0, 4).map((time) => Math.round(time / 1e6)),
        [20, 40, 60, 80],
      );
    });

    it(`gives up on ended input while ${name}`, async () => {
      assert.equal((await runWithoutInput(new TestMachine(source))).reason, 'input-ended');
    });
  }

  it('lets a program time out by its own clock after input ends', async () => {
    const machine = new TestMachine(
      `${KEY_INTERRUPT} LDI,3 120*30\n SIE,6\n HOP $\nTICK SBRB,3,15 BACK\nKEY HLT\nBACK CIR`,
    );
    assert.equal((await runWithoutInput(machine)).reason, 'halt');
    assert.equal(Math.round(machine.time / 1e9), 30);
  });

  it('gives up on a used-up tape, even under the clock or in a loop that counts', async () => {
    for (const waiter of ['polling and counting', 'idling under the clock']) {
      const machine = new TestMachine(WAITERS[waiter].replace('#8C00', '#8800').replace('#AC00', '#A800'));
      assert.deepEqual(await runWithoutInput(machine), {
        reason: 'input-ended',
        lack: 'the paper tape reader is empty',
      });
    }
  });

  it('plays a stimulus to its end with the keyboard open', async () => {
    const machine = new TestMachine(WAITERS['idling under the clock']);
    machine.apply({
      kind: 'stimulus',
      inputs: [{ time: 100e9, input: { kind: 'keys', codes: Uint8Array.of(65) } }],
    });
    assert.equal((await runWithoutInput(machine)).reason, 'halt');
  });

  it('lets a program compute with the keyboard open after input ends', async () => {
    const machine = new TestMachine(`${LISTEN} LDI,3 700\nL SBRB,4,15 L\n ISA,2,#A\n SBRB,3,15 L\n HLT`);
    assert.equal((await runWithoutInput(machine)).reason, 'halt');
    assert.ok(machine.time > 70e9);
  });

  it('ends, at a new speed, the wait that the old one had begun', async () => {
    const machine = new TestMachine(' HOP $');
    let speed = 1e-6;
    const runner = new Runner(machine, {
      flush() {
        setImmediate(() => (speed = 1e6));
      },
      speed: () => speed,
      // A simulated second is eleven days at the first speed.
      run: () =>
        machine.time < 2e9 ? machine.run({ until: machine.time + 1e9 }) : { reason: 'not-running' },
    });
    assert.deepEqual(await runner.run(), { reason: 'not-running' });
  });
});
