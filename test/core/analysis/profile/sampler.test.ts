// Times are the manual's: LDI, BLM, BRU and SBRB 1.6 µs; ABR, BRX and HOP 0.8.
// A share from n windows has a standard error of at most 0.5/√n, and each tolerance allows four of those.
import assert from 'node:assert/strict';
import { debugInfoOf } from '../../../../core/assembler/debug';
import fc from 'fast-check';
import { Profiler } from '../../../../core/analysis/profile/profiler';
import { profileOf } from '../../../../core/analysis/profile/report';
import { Sampler } from '../../../../core/analysis/profile/sampler';
import { Windows } from '../../../../core/analysis/profile/windows';
import { TestMachine } from '../../../support/assembly';
import { sourceOf } from '../../../support/assembly-tests';

function samplerOn(machine, interval = 1) {
  const processors = machine.computers.map((computer) => ({ info: debugInfoOf(machine.program), computer }));
  const sampler = new Sampler(machine, processors);
  sampler.interval = interval;
  return sampler;
}

function sampled(text, interval, until) {
  const machine = new TestMachine(sourceOf(text));
  const sampler = samplerOn(machine, interval);
  machine.run({ until });
  return { machine, sampler, profile: sampler.profile() };
}

const routine = (profile, wanted) => profile.routines.find(({ name }) => name === wanted);
const shareOf = (profile, name) => routine(profile, name).self / profile.nanoseconds;
const near = (actual, expected, tolerance) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);

/** A round takes 7.2 µs: 3.2 in MAIN, 2.4 in OUTER and 1.6 in INNER. */
const NESTED = `@MAIN BLM,R8 OUTER | BRU MAIN
  @OUTER BLM,R9 INNER | BRX,R8
  @INNER ABR,R2,15 | BRX,R9`;

/** The clock's handler swaps two tasks. The second begins at the first tick. */
const TASKS = `@MAIN SIE,6 | @.LOOP BLM,R8 WORK | BRU .LOOP
  @WORK ABR,R4,15 | BRX,R8
  @SWAP LDM,R2 #2C | LDM,R3 OTHER | STM,R2 OTHER | STM,R3 #2C | CIR
  @OTHER DFC SECOND | RES 40
  @SECOND ABR,R5,15 | BRU SECOND
  ORG #2D | DFC SWAP`;

describe('a sampled profile', () => {
  const WHOLE = {
    calls: NESTED,
    'tasks that a handler swaps': TASKS,
    'a handler that moves to a lower level': `@MAIN SIE,6 | BLM,R8 WORK | @WORK ABR,R4,15 | BRU WORK
      @TICK LDM,R2 #2C | STM,R2 #30 | SIA,8 | RIR,6 | RIA,6 | @TAIL NOP | CIR | ORG #2D | DFC TICK`,
    'a waiting loop': '@MAIN SIE,6 | HOP $ | @TICK CIR | ORG #2D | DFC TICK',
    'a trap that returns past its arguments': `@MAIN BLM,R8 ASK | BRU MAIN | @ASK REX,1 | DFC 1,2 | BRX,R8
      @SERVE LDM,R2 #28 | ADI,R2 3 | STM,R2 #28 | CIR | ORG #29 | DFC SERVE`,
  };
  for (const [name, text] of Object.entries(WHOLE)) {
    it(`equals the exact one while it hears all: ${name}`, () => {
      const machine = new TestMachine(sourceOf(text));
      const profiler = new Profiler(debugInfoOf(machine.program), machine.computers[0]);
      machine.run({ until: 50e6 });
      const byPlace = ({ lines, ...rest }) => ({ ...rest, lines: lines.toSorted((a, b) => a.line - b.line) });
      assert.ok(machine.time >= 50e6);
      assert.deepEqual(byPlace(sampled(text, 1, 50e6).profile), byPlace(profileOf([profiler], machine.time)));
    });
  }

  // The clock ticks 6 times in 54 ms. The handler's entry, RIR and RIA take 4.8 µs, and what follows takes 3.2.
  for (const [name, gap] of Object.entries({ near: 0, 'far away': 40 })) {
    it(`counts what a handler does after RIA as a routine of its own, and then the interrupted call again: ${name}`, () => {
      const { profile } = sampled(
        `@MAIN SIE,6 | BLM,R8 WORK | @WORK ABR,R4,15 | BRU WORK | RES ${gap}
        @TICK RIR,6 | RIA,6 | @TAIL NOP | BRU* #2C | ORG #2D | DFC TICK`,
        1,
        54e6,
      );
      const [below] = profile.levels;
      assert.deepEqual(
        below.children.map(({ name, children }) => [name, ...children.map((each) => each.name)]),
        [['MAIN', 'WORK'], ['TAIL']],
      );
      assert.deepEqual([routine(profile, 'TICK').self, routine(profile, 'TAIL').self], [6 * 4800, 6 * 3200]);
    });
  }

  it('estimates times and calls, and leaves the rest of the run to translated code', () => {
    const { machine, profile } = sampled(NESTED, 64, 7.2e9);
    near(shareOf(profile, 'MAIN'), 3.2 / 7.2, 0.01);
    near(shareOf(profile, 'INNER'), 1.6 / 7.2, 0.01);
    near(routine(profile, 'OUTER').total / profile.nanoseconds, 4 / 7.2, 0.01);
    near(routine(profile, 'INNER').calls, 1e6, 1e4);
    near(profile.sampled, 7.2e9 / 64, 1e6);
    near(profile.levels[0].total, profile.nanoseconds, 100);
    assert.equal(profile.levels.length, 1);
    assert.ok(machine.processor.translator.instructions > 0.95 * machine.instructions);
  });

  it('does not keep step with a loop as long as a row of windows', () => {
    // A round takes 1.6 ms, which is 16 windows: 4.8 µs in MAIN, 402.4 in SHORT and 1192.8 in LONG.
    const { profile } = sampled(
      `@MAIN BLM,R8 SHORT | BLM,R8 LONG | BRU MAIN
      @SHORT LDI,R2 250 | @.WAIT SBRB,R2,15 .WAIT | BRX,R8
      @LONG LDI,R2 744 | @.WAIT SBRB,R2,15 .WAIT | BRX,R8`,
      16,
      4e9,
    );
    near(shareOf(profile, 'SHORT'), 402.4 / 1600, 0.04);
  });

  it('knows a task that began, and a call that was made, while it did not listen', () => {
    const { profile } = sampled(TASKS, 32, 8e9);
    const [below, clock] = profile.levels;
    assert.deepEqual(
      below.children.map(({ name, children }) => [name, ...children.map((each) => each.name)]).sort(),
      [['MAIN', 'WORK'], ['SECOND']],
    );
    near(shareOf(profile, 'SECOND'), 0.5, 0.04);
    // Of 960 ticks about 30 are heard.
    near(clock.calls, 960, 4 * 32 * Math.sqrt(30));
  });

  it('weighs each stretch by the interval that it had', () => {
    const machine = new TestMachine(sourceOf('@MAIN TRRB,R2,R2 $+4 | BRU MAIN | HOP $'));
    const sampler = samplerOn(machine);
    machine.run({ until: 1e9 });
    sampler.interval = 128;
    machine.set({ R2: 1 }).run({ until: 4e9 });
    const { lines } = sampler.profile();
    near(lines.find(({ line }) => line === 3).nanoseconds, 3e9, 0.02e9);
  });

  it('shows the time of a processor that stands still', () => {
    const machine = new TestMachine(sourceOf(NESTED), { model: 'III/70' });
    const sampler = samplerOn(machine, 16);
    machine.run({ until: 1e9 });
    const halted = sampler.profile().levels.find(({ name }) => name.startsWith('Halted'));
    near(halted.total, 1e9, 1e4);
  });

  it('leaves the machine as it would have been', () => {
    const plain = new TestMachine(sourceOf(TASKS));
    plain.run({ until: 1e9 });
    assert.deepEqual(sampled(TASKS, 4, 1e9).machine.snapshot(), plain.snapshot());
  });

  it('hears the same windows in a replay, until the future is forgotten', () => {
    const { machine, sampler } = sampled(TASKS, 1, 20e6);
    const { observer: calls } = machine.processor;
    const saved = [machine.snapshot(), calls.save(), sampler.save()];
    const goBack = () => [machine, calls, sampler].forEach((each, at) => each.restore(saved[at]));
    for (const [interval, until] of [
      [1, 30e6],
      [8, 200e6],
      [64, 900e6],
    ]) {
      sampler.interval = interval;
      machine.run({ until });
    }
    const first = sampler.profile();
    goBack();
    assert.equal(sampler.profile().sampled, undefined);
    while (machine.time < 900e6) machine.run({ until: 900e6, instructions: 9973 });
    assert.deepEqual(sampler.profile(), first);
    goBack();
    sampler.forgetFuture();
    machine.run({ until: 100e6 });
    assert.equal(sampler.profile().sampled, undefined);
  });
});

describe('the windows of a sampled profile', () => {
  it('weigh as much as the time that they stand for, in any whole row', () => {
    fc.assert(
      fc.property(fc.integer({ min: 0, max: 20 }), fc.nat(1e4), (power, row) => {
        const windows = new Windows();
        const length = 2 ** power * 100_000;
        windows.change(0, 2 ** power);
        let weighed = 0;
        for (let time = row * length; time < (row + 1) * length;) {
          const { weight, until } = windows.periodAt(time);
          assert.ok(until > time);
          weighed += weight * (Math.min(until, (row + 1) * length) - time);
          time = until;
        }
        assert.equal(weighed, length);
      }),
    );
  });
});
