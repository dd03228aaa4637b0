// What assembly tests cannot say of the executive. The rest is in software/tests/executive.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { machineWarnings } from '../../core/assembler/warnings';
import { configure } from '../../core/system/configuration';
import { parsePack } from '../../core/media/pack';
import { modcomp, useScratch } from '../support/command';
import { assembleSystem, loadSystem, systemOf } from '../support/executive';
import { useLanguageServer } from '../support/language-client';

const WORKLOAD = `
TTY     FILE    DV$CONSOLE
LP      FILE    DV$PRINTER
PACK    FILE    DV$DISC,0,0,50
EDGE    EVENT
DONE    EVENT
        CONNECT 8,EDGE

MAIN    TASK    1
        READ    TTY,TYPED,2
        AWAIT   DONE
        INSPECT ROGUE
        SFM,R4  FATE
        WRITE   TTY,TYPED,1
        HLT
WORKER  TASK    2
        EVERY   1
        CYCLE
        GMR,R2,0
        LFM,R8  DATA
        MESSAGE TTY,"W",IO$NOLINE
        MESSAGE LP,"TWO BURSTS"
        WRITE   PACK,DATA,16
        REWIND  PACK
        READ    PACK,COPY,16
        SFM,R8  KEPT
        TRO,R2
        STM,R2  KEPT+8
        AWAIT   EDGE,1
        NOTIFY  DONE
        EXIT
DATA    DFC     1,2,3,4,5,6,7,8
TYPED   DFC     0
FATE    RES     4,0
COPY    RES     8,0
KEPT    RES     9,0
TRAP    ABMM,15 TYPED
        HLT
        UNPROTECTED
ROGUE   TASK    3
        DELAY   1
        BRU     TRAP`;

describe('the executive', () => {
  const scratch = useScratch();

  it('survives a power failure at each instruction of a workload, under each set of active levels', function () {
    this.timeout(120_000);
    const { machine, output, at } = loadSystem(assembleSystem(WORKLOAD), { devices: ['printer', 'disc'] });
    machine.apply({ kind: 'mount', drive: 'disc', medium: parsePack(new Uint8Array(), true) });
    machine.apply({ kind: 'keys', codes: Uint8Array.of(88, 8, 75, 13) });
    machine.apply({ kind: 'stimulus', inputs: [{ time: 3e6, input: { kind: 'interrupt', level: 8 } }] });
    const words = (label, count) => [...machine.memory.words.subarray(at(label), at(label) + count)];
    const DATA = [1, 2, 3, 4, 5, 6, 7, 8];
    const expected = {
      stop: 'halt',
      output: { console: 'WK\r\n', printer: 'TWO BURSTS\n', warnings: '' },
      typed: [75 << 8],
      fate: [1, at('TRAP')],
      copy: DATA,
      kept: [...DATA, 0x8000],
    };

    const tried = new Set();
    while (machine.isRunning) {
      const { pr } = machine.processor;
      const place = `${pr.toString(16)} with levels ${(machine.interrupts.save().active >>> 0).toString(16)}`;
      if (!tried.has(place) && machine.memory.words[pr] !== 0) {
        tried.add(place);
        const [snapshot, before] = [machine.snapshot(), { ...output }];
        machine.apply({ kind: 'power', on: false });
        machine.apply({ kind: 'power', on: true });
        const { reason: stop } = machine.run({ until: 3e9 });
        const found = { stop, output, typed: words('TYPED', 1), fate: words('FATE', 2) };
        assert.deepEqual(
          { place, ...found, copy: words('COPY', 8), kept: words('KEPT', 9) },
          { place, ...expected },
        );
        machine.restore(snapshot);
        Object.assign(output, before);
      }
      machine.run({ steps: 1 });
    }
    assert.ok(tried.size > 500, `only ${tried.size} places`);
  });

  const FAULTS = {
    'A TASK 256': /priority is 0 to 255/,
    'F FILE DV$PLOTTER': /no driver/,
    'F FILE DV$TAPE,0,4': /units 0 to 3/,
    'F FILE DV$FIXEDDISC,0,0,8190,3': /not all on the disc/,
    ' CONNECT LV$CLOCK,EV$ABORT': /between the clock's and the scheduler's/,
    ' HANDLER LV$DATA,DV$CONSOLE': /does not drive itself/,
    ' UNPROTECTED 5000': /multiple of 2048/,
    ' UNPROTECTED 2048': /does not fit below/,
    ' UNPROTECTED\n UNPROTECTED': /only one/,
    ' UNPROTECTED\nE EVENT': /Move this above UNPROTECTED/,
  };
  for (const [text, message] of Object.entries(FAULTS))
    it(`refuses ${text.trim().replace(/\n\s*/, ' and then ')}`, () =>
      assert.throws(() => assembleSystem(text), message));

  it('has a profile that tells a restarted task from the one whose code lies before it', () => {
    const file = scratch(
      'restarts.mcasm',
      ` INCLUDE "executive/executive.mcasm"
BOSS TASK 1
 LDI,R10 3
.NEXT ACTIVATE SHORT
 BLM,R9 NAP
 SBRB,R10,15 .NEXT
 HLT
NAP DELAY 1
 BRX,R9
SHORT TASK 2
 EXIT
 ENDSYSTEM`,
    );
    const report = scratch('restarts.txt');
    modcomp(['run', file, '--max-instructions', '1000000', '--profile-report', report]);
    const text = fs.readFileSync(report, 'utf8');
    assert.match(text, / SHORT\b/);
    assert.doesNotMatch(text, /NAP\+/);
  });

  it('says so when ENDSYSTEM is missing', () => {
    const file = scratch('open.mcasm', ' INCLUDE "executive/executive.mcasm"\nA TASK 1\n EXIT');
    const errors = modcomp(['asm', file, '-o', scratch('out')]).stderr.match(/error: .*/g);
    assert.deepEqual(errors, [
      'error: ENDSYSTEM$TASKS is not defined. It is a label in the macro ENDSYSTEM, so a call of that may be missing.',
    ]);
  });

  it('draws no warning on a machine with no other option', () => {
    const machine = configure({
      systemProtect: false,
      multiplyDivide: false,
      floatingPoint: false,
      dmp: false,
    });
    assert.deepEqual(machineWarnings(assembleSystem('A TASK 1\n EXIT').assembly.program, machine), []);
  });

  describe('in the editor', () => {
    const { ask } = useLanguageServer();
    const hover = async (text) => (await ask('hover', systemOf(text))).contents.value;

    it('explains its macros and constants', async () => {
      assert.match(await hover('A TA¦SK 1\n EXIT'), /PRIORITY is 0, the most urgent/);
      assert.match(await hover('A TASK 1\n CYC¦LE\n EXIT'), /Periods do not drift/);
      assert.match(await hover('A TASK 1\n LDI,R2 EX$LO¦CKED\n EXIT'), /cannot be written/);
    });
  });

  it('passes the tests of its example, and of its page of the manual', () => {
    const [system, test] = fs
      .readFileSync('docs/executive.md', 'utf8')
      .split('```\n')
      .filter((_, n) => n % 2);
    const { status, stdout } = modcomp([
      'test',
      'examples/executive',
      scratch('page.test.mcasm', system + test),
    ]);
    assert.match(stdout, /\n5 passed, 0 failed\n$/);
    assert.equal(status, 0);
  });
});
