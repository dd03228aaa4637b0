// Times are the manual's: ISA 2.0 µs; LDI, BLM, BRU, SBRB and TBRB 1.6; OCA, ODA and SIE 1.2; BRX, HOP, NOP and HLT 0.8.
import assert from 'node:assert/strict';
import { debugInfoOf } from '../../../../core/assembler/debug';
import { Profiler } from '../../../../core/analysis/profile/profiler';
import { profileOf, shareText, waitingOf } from '../../../../core/analysis/profile/report';
import { Sampler } from '../../../../core/analysis/profile/sampler';
import { cpuProfileOf, profileText } from '../../../../host/profile-files';
import { TestMachine } from '../../../support/assembly';
import { sourceOf } from '../../../support/assembly-tests';

function profiled(text, limits = { instructions: 200_000 } as object) {
  const machine = new TestMachine(sourceOf(text));
  const profiler = new Profiler(debugInfoOf(machine.program), machine.computers[0]);
  machine.run(limits);
  return profileOf([profiler], machine.time);
}

const waitsIn = (text) => profiled(text).waits.map(({ name, awaited }) => `${name}: ${awaited}`);

/** MAIN works for 6.8 µs and PUT for twice 2.0. The second character waits a tenth of a second for the first. */
const PRINTING = `@MAIN LDI,R2 #8000 | OCA,R2,#A | BLM,R8 PUT | BLM,R8 PUT | HLT
  @PUT ISA,R2,#A | TBRB,R2,8 PUT | ODA,R3,#A | BRX,R8`;

describe('waiting in a profile', () => {
  const TELETYPE = ['MAIN: Console Teletype'];
  const LOOPS = {
    'a branch to itself': ['@MAIN HOP MAIN', ['MAIN: an interrupt']],
    'a register that a handler would set': [
      '@MAIN TRRB,R2,R2 OUT | BRU MAIN | @OUT HLT',
      ['MAIN: an interrupt'],
    ],
    'a flag in memory': ['@MAIN TBMB,15 FLAG,,MAIN | HLT | @FLAG DFC 1', ['MAIN: a change in memory']],
    'a word that is loaded and then changed': [
      '@MAIN LDM,R2 FLAG | ETI,R2 #F0 | SBRB,R2,15 MAIN | HLT | @FLAG DFC 7',
      ['MAIN: a change in memory'],
    ],
    'a switch': ['@MAIN TBRB,R0,3 OUT | BRU MAIN | @OUT HLT', ['MAIN: the switches']],
    'a poll with a timeout': [
      '@MAIN ISA,R2,#A | TBRB,R2,8 LATER | HLT | @LATER ABRB,R3,15 MAIN | HLT',
      TELETYPE,
    ],
    'a poll through a subroutine': [
      '@MAIN BLM,R8 ASK | TBRB,R2,8 MAIN | HLT | @ASK ISA,R2,#A | BRX,R8',
      TELETYPE,
    ],
    'a poll that the program has patched in': [
      'LDI,R2 #482A | STM,R2 MAIN | @MAIN HLT | TBRB,R2,8 MAIN | HLT',
      TELETYPE,
    ],
    'a counted delay': ['@MAIN SBRB,R2,15 MAIN | HLT', []],
    'a count in memory': ['@MAIN ABMB,15 N,,MAIN | HLT | @N DFC 0', []],
    'a walk along a list': [
      'LDI,R2 LINK | @MAIN LDX,R2,R2 | TRRB,R2,R2 MAIN | HLT | @LINK DFC $+1,$+1,0',
      [],
    ],
    'registers that change places': ['@MAIN TRR,R4,R2 | TRR,R2,R3 | TRR,R3,R4 | BRU MAIN', []],
    'a computation that looks out for a key': ['@MAIN ADR,R3,R4 | ISA,R2,#A | TBRB,R2,8 MAIN | HLT', []],
    'a loop that stores': ['@MAIN STM,R2 N | BRU MAIN | @N DFC 0', []],
    'a loop that could branch round its work, but never does': [
      '@MAIN TRRB,R2,R2 SKIP | ABR,R3,15 | @SKIP BRU MAIN',
      [],
    ],
  };
  for (const [name, [text, waits]] of Object.entries(LOOPS)) {
    it(`is ${waits.length > 0 ? '' : 'not '}found in ${name}`, () => {
      assert.deepEqual(waitsIn(text), waits);
    });
  }

  it('leaves the work of each routine and line', () => {
    const profile = profiled(PRINTING);
    const work = profile.routines.map(({ name, selfWork, totalWork }) => [name, selfWork, totalWork]);
    assert.deepEqual(work, [
      ['PUT', 4000, 4000],
      ['MAIN', 6800, 10_800],
    ]);
    assert.deepEqual([profile.work, profile.work + waitingOf(profile)], [10_800, profile.nanoseconds]);
    assert.ok(waitingOf(profile) >= 100e6);
    const waiting = profile.lines.filter((line) => line.work === 0).map(({ line }) => line);
    assert.deepEqual(waiting, [6, 7]);
  });

  it("is apart from the work that a main loop does for a handler's flag", () => {
    // Each of 12 ticks costs an entry of 2.4 µs, OBMM 3.4 and CIR 1.8, and then ZBMM 3.4 in the main loop.
    const profile = profiled(
      `SIE,6 | @MAIN TBMB,15 IDLE,,NEXT | OBMM,15 IDLE | @NEXT BRU MAIN | @IDLE DFC 1
      @TICK ZBMM,15 IDLE | CIR | ORG #2D | DFC TICK`,
      { until: 104e6 },
    );
    assert.equal(profile.work, 1200 + 12 * 11_000);
  });

  it('is estimated by a sampled profile', () => {
    const machine = new TestMachine(
      // Each character takes 100 ms, of which 15,625 passes of the delay take 25.
      sourceOf(`LDI,R2 #8000 | OCA,R2,#A | @POLL ISA,R2,#A | TBRB,R2,8 POLL | ODA,R3,#A
        LDI,R4 15625 | @DELAY SBRB,R4,15 DELAY | BRU POLL`),
    );
    const [computer] = machine.computers;
    const sampler = new Sampler(machine, [{ info: debugInfoOf(machine.program), computer }]);
    sampler.interval = 16;
    machine.run({ until: 4e9 });
    const profile = sampler.profile();
    assert.ok(profile.sampled < 1e9);
    assert.equal(profile.waits[0].name, 'POLL');
    // Four standard errors of a share from 2,500 windows.
    assert.ok(Math.abs(profile.work / profile.nanoseconds - 0.25) < 0.04, `${profile.work}`);
  });

  it('is a callee of its own in a .cpuprofile', () => {
    const { nodes } = JSON.parse(cpuProfileOf(profiled(PRINTING)));
    const named = (name) => nodes.find(({ callFrame }) => callFrame.functionName === name);
    const linesOf = (name) => named(name).positionTicks.map(({ line }) => line);
    assert.deepEqual([named('PUT').hitCount, named('PUT').children], [4, [named('(waiting)').id]]);
    assert.deepEqual(linesOf('PUT'), [8, 9]);
    assert.deepEqual(linesOf('(waiting)'), [6, 7]);
  });

  it('has tables of its own at the end of the text report', () => {
    const [heading, , routines, , waits, work] = profileText(profiled(PRINTING)).split('\n\n');
    assert.match(heading, /\n10\.8 µs of work and 100\.0\d+ ms of waiting/);
    assert.match(routines, /^ *Own time.*\n100\.0\d+ ms .* PUT\n/);
    assert.match(waits, /PUT \(\S+:6\), for Console Teletype$/);
    assert.match(work, /\n +6\.8 µs +63\.0% +10\.8 µs +100\.0% +0 +MAIN\n +4\.0 µs +37\.0%.* 2 +PUT$/);
  });

  it('is never rounded up to all of the time', () => {
    assert.deepEqual(
      [shareText(9999, 10_000), shareText(1, 10_000), shareText(5, 5)],
      ['>99.9%', '<0.1%', '100.0%'],
    );
  });
});
