// Times are the manual's: LDI, BLM and SBRB 1.6 µs; NOP, BRX, HOP and HLT 0.8; SIE and SIR 1.2; CIR 1.8.
import assert from 'node:assert/strict';
import { debugInfoOf } from '../../../../core/assembler/debug';
import { Profiler } from '../../../../core/analysis/profile/profiler';
import { profileOf } from '../../../../core/analysis/profile/report';
import { cpuProfileOf } from '../../../../host/profile-files';
import { TestMachine } from '../../../support/assembly';
import { sourceOf } from '../../../support/assembly-tests';

function profiled(text, limits = { instructions: 100_000 } as object) {
  const machine = new TestMachine(sourceOf(text));
  const profiler = new Profiler(debugInfoOf(machine.program), machine.computers[0]);
  machine.run(limits);
  return profileOf([profiler], machine.time);
}

const routines = (profile) =>
  Object.fromEntries(profile.routines.map(({ name, self, total, calls }) => [name, [self, total, calls]]));
const lineOf = (profile, number) => profile.lines.find(({ line }) => line === number);

const NESTED = `@MAIN LDI,R2 10
  @.LOOP BLM,R8 OUTER | SBRB,R2,15 .LOOP | HLT
  @OUTER BLM,R9 INNER | BRX,R8
  @INNER NOP | BRX,R9`;

describe('the profile', () => {
  it('gives each routine its own time, and that with its calls', () => {
    const profile = profiled(NESTED);
    assert.deepEqual(routines(profile), {
      MAIN: [34_400, 74_400, 0],
      OUTER: [24_000, 40_000, 10],
      INNER: [16_000, 16_000, 10],
    });
    const { count, nanoseconds } = lineOf(profile, 3);
    assert.deepEqual([count, nanoseconds, profile.nanoseconds], [10, 16_000, 74_400]);
  });

  it('has the same figures for code that has been translated, also after going back', () => {
    const machine = new TestMachine(sourceOf(NESTED.replace('R2 10', 'R2 50000')));
    const profiler = new Profiler(debugInfoOf(machine.program), machine.computers[0]);
    machine.run({ instructions: 100_003 });
    const [snapshot, state] = [machine.snapshot(), profiler.save()];
    machine.run({ instructions: 50_000 });
    machine.restore(snapshot);
    profiler.restore(state);
    machine.runToHalt();
    assert.ok(machine.processor.translator.instructions > 300_000);
    assert.deepEqual(routines(profileOf([profiler], machine.time)), {
      MAIN: [2400 + 160e6, 2400 + 360e6, 0],
      OUTER: [120e6, 200e6, 50_000],
      INNER: [80e6, 80e6, 50_000],
    });
  });

  it('loses no count when the chains of calls outnumber the room for counting', () => {
    // Each of 14 routines calls the next by two ways, which makes 16,384 chains to the last.
    const levels = Array.from(
      { length: 14 },
      (_, n) =>
        `@S${n} BLM,R${n + 1} A${n} | BLM,R${n + 1} B${n} | BRX,R${n === 0 ? 15 : n} | @A${n} BRU S${n + 1} | @B${n} BRU S${n + 1}`,
    );
    const text = `@MAIN BLM,R15 S0 | BRU MAIN | ${levels.join(' | ')} | @S14 NOP | BRX,R14`;
    const profile = profiled(text, { instructions: 1_000_000 });
    assert.equal(
      profile.lines.reduce((sum, { count }) => sum + count, 0),
      1_000_000,
    );
    assert.equal(
      profile.lines.reduce((sum, { nanoseconds }) => sum + nanoseconds, 0),
      profile.nanoseconds,
    );
  });

  it("keeps a handler's time, its entry included, out of the routine that it cuts into", () => {
    const profile = profiled(`@MAIN SIE,8 | BLM,R8 WORK | HLT
      @WORK SIR,8 | NOP | NOP | BRX,R8
      @SERVE NOP | CIR | ORG #31 | DFC SERVE`);
    assert.deepEqual(routines(profile), {
      MAIN: [3600, 7200, 0],
      WORK: [3600, 3600, 1],
      SERVE: [5000, 5000, 1],
    });
    assert.deepEqual(
      profile.levels.map(({ total, calls }) => [total, calls]),
      [
        [7200, 0],
        [5000, 1],
      ],
    );
  });

  it('counts a waiting loop that the machine skips', () => {
    const profile = profiled('@MAIN HOP MAIN', { until: 8e9 });
    assert.deepEqual([lineOf(profile, 1).count, profile.levels.length], [10_000_000, 1]);
  });

  it("adds a macro's calls up in its body, and shows each at its call", () => {
    const profile = profiled('@TWO MACRO | NOP | NOP | ENDM | TWO | TWO | HLT');
    assert.deepEqual(
      [2, 5, 6].map((line) => [lineOf(profile, line).count, lineOf(profile, line).nanoseconds]),
      [
        [2, 1600],
        [1, 1600],
        [1, 1600],
      ],
    );
  });

  it('follows a return past arguments', () => {
    const profile = profiled('@MAIN BLM,R7 SUB | DFC 1,2 | NOP | HLT | @SUB BRU 2,R7');
    assert.deepEqual(routines(profile), { MAIN: [3200, 4800, 0], SUB: [1600, 1600, 1] });
  });

  it('exports a tree whose samples add up to the times', () => {
    const { nodes, samples, timeDeltas, endTime } = JSON.parse(cpuProfileOf(profiled(NESTED)));
    const named = (name) => nodes.find(({ callFrame }) => callFrame.functionName === name);
    const timeIn = (name) =>
      samples.reduce((sum, id, at) => sum + (id === named(name).id ? timeDeltas[at] : 0), 0);
    assert.deepEqual([timeIn('MAIN'), timeIn('OUTER'), timeIn('INNER'), endTime], [34, 24, 16, 74]);
    assert.deepEqual(named('OUTER').children, [named('INNER').id]);
    // The protocol counts a frame's line from 0, and the lines of its ticks from 1.
    assert.equal(named('INNER').callFrame.lineNumber, 6);
    assert.deepEqual(named('INNER').positionTicks, [
      { line: 7, ticks: 8 },
      { line: 8, ticks: 8 },
    ]);
  });
});
