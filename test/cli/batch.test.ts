// `modcomp batch` and `modcomp disc new --system`, the example, and the decks of docs/batch.md.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { volumeImage } from '../../core/media/volume/writer';
import { shippedVolume } from '../support/batch';
import { modcomp, useScratch } from '../support/command';

const BLOCKS = fs
  .readFileSync('docs/batch.md', 'utf8')
  .split(/^```.*\n/m)
  .filter((_, n) => n % 2);
const block = (start) => BLOCKS.find((text) => text.trimStart().startsWith(start));

/** Building the system takes seconds, and a whole deck as many again. */
const slowly = (args) => modcomp(args, '', 240_000);

describe('modcomp batch', function () {
  this.timeout(300_000);
  const scratch = useScratch();
  const systemDisc = (name = 'system.disc') => scratch(name, volumeImage(shippedVolume()));
  const example = () => {
    for (const folder of ['batch', 'executive'])
      fs.cpSync(`examples/${folder}`, scratch(folder), { recursive: true });
    return systemDisc('batch/system.disc');
  };

  it("builds a system for the run, and runs the manual's first deck", () => {
    const { status, stdout, stderr } = slowly(['batch', scratch('hello.mcjob', block('$JOB HELLO'))]);
    assert.deepEqual([status, stderr], [0, '']);
    assert.match(stdout, /^00:00:00 \$JOB HELLO\n.*\nHELLO FROM A JOB\n.* END OF JOB\n$/s);
  });

  it("builds a volume with the example's system, which FILL boots and which keeps the jobs' files", () => {
    const disc = scratch('plant.disc');
    assert.equal(
      slowly(['disc', 'new', disc, '--system', '--source', 'examples/batch/system.mcasm']).status,
      0,
    );
    const options = [
      '--attach',
      'stimulus=examples/executive/plant.csv',
      '--attach',
      `log=${scratch('log.csv')}`,
    ];
    const { status, stdout, stderr } = slowly([
      'batch',
      'examples/batch/jobs.mcjob',
      '--disc',
      disc,
      ...options,
    ]);
    assert.deepEqual([status, stderr], [4, '']);
    assert.deepEqual(stdout.match(/^-?\d+ SQUARED.*|JOB FAILED.*/gm), [
      '12 SQUARED IS 144',
      '-7 SQUARED IS 49',
      'JOB FAILED: THE PROGRAM: PROTECT VIOLATION AT #4004',
      'JOB FAILED: THE PROGRAM: TIME LIMIT',
      '181 SQUARED IS 32761',
    ]);
    assert.match(fs.readFileSync(scratch('log.csv'), 'utf8'), /analog/);
    assert.match(modcomp(['disc', 'get', disc, 'TABLE']).stdout, /" SQUARED IS "/);
    assert.match(modcomp(['disc', 'list', disc]).stdout, /^SQUARES +PROGRAM/m);
  });

  it("keeps the example's loop within its latency behind the whole deck", () => {
    example();
    const test = scratch('batch/deck.test.mcasm', block('INCLUDE "system.mcasm"'));
    assert.match(slowly(['test', test]).stdout, /\n1 passed, 0 failed\n$/);
  });

  it('keeps it so while the operator loads a task', () => {
    const disc = example();
    const source = scratch('spin.mcasm', 'A BRU A\n RES 3000,7\n END A');
    modcomp(['asm', source, '--format', 'object', '-o', scratch('spin.obj')]);
    modcomp(['disc', 'put', disc, scratch('spin.obj')]);
    const test = ` INCLUDE "system.mcasm"
 TEST "loads"
 ATTACH "disc=system.disc"
 KEYS "/LOAD SPIN",13,"/TASKS",13
 UNTIL 30s
 BRU EX$START
 EXPECT [SAMPLES] >= 30*120-1
 PRINTS any(),"LOADED AT #F444",any(),"CONTROL      1    PERIODIC",13,10,"SPIN         230  READY",any()
 ENDT`;
    assert.match(slowly(['test', scratch('batch/load.test.mcasm', test)]).stdout, /\n1 passed, 0 failed\n$/);
  });

  it('runs FORTRAN that the host has compiled, with strict devices', () => {
    const disc = systemDisc();
    const source = scratch(
      'sum.mcfor',
      '      WRITE (7,1) 6*7\n      WRITE (0,1) 1\n    1 FORMAT (I3)\n      END\n',
    );
    modcomp(['asm', source, '--format', 'module', '-o', scratch('sum.obj')]);
    modcomp(['disc', 'put', disc, scratch('sum.obj')]);
    const deck = scratch('sum.mcjob', block('$INCLUDE SUM'));
    const { status, stderr } = slowly(['batch', deck, '--disc', disc, '--machine', 'strictDevices=true']);
    assert.deepEqual([status, stderr], [0, ' 1\n']);
    assert.equal(modcomp(['disc', 'get', disc, 'TOTALS']).stdout, ' 42\n');
  });

  it('makes a tape that runs without a disc', () => {
    const tape = scratch('system.tap');
    assert.equal(modcomp(['disc', 'tape', systemDisc(), '-o', tape]).status, 0);
    const { status, stdout } = slowly(['batch', scratch('hello.mcjob', block('$JOB HELLO')), '--tape', tape]);
    assert.equal(status, 0);
    assert.match(stdout, /\nHELLO FROM A JOB\n/);
  });

  it('holds a session at the console of modcomp run', () => {
    const options = [
      '--attach',
      `disc=${systemDisc()}`,
      '--writable',
      'disc',
      '--machine',
      'protectKey=true',
    ];
    const { status, stdout } = modcomp(['run', '--fill', '1', ...options], '$EDIT NOTE\nINSERT\nA\n$$\n');
    assert.equal(status, 0);
    assert.match(stdout, /READY.*EDITOR HAS ENDED/s);
  });

  it('says so if a foreground task halts the machine', () => {
    const source = scratch('halts.mcasm', ' INCLUDE "batch/batch.mcasm"\nA TASK 1\n HLT\n EXIT\n ENDBATCH');
    const { status, stderr } = slowly([
      'batch',
      scratch('deck', '$$'),
      '--disc',
      systemDisc(),
      '--source',
      source,
    ]);
    assert.equal(status, 3);
    assert.match(stderr, /halts\.mcasm:3.*before the end of the deck/);
  });

  it('refuses what it cannot run', () => {
    const [deck, disc, empty] = [scratch('deck', '$$\n'), systemDisc(), scratch('empty.disc')];
    modcomp(['disc', 'new', empty]);
    const large = scratch('large.mcasm', ' INCLUDE "batch/batch.mcasm"\n RES #3FF0-$\n ENDBATCH');
    const REFUSALS: [string[], RegExp][] = [
      [['batch', deck, '--disc', empty], /has no system on it/],
      [['batch', deck, '--disc', deck], /not of a disc/],
      [['batch', deck, '--disc', disc, '--tape', disc], /only one/],
      [['batch', deck, '--disc', disc, '--attach', `cards=${deck}`], /uses that drive/],
      [['batch', scratch('wide', 'X'.repeat(81)), '--disc', disc], /line 1, column 81/],
      [['batch', deck, '--source', 'examples/hello.mcasm'], /is not a batch system/],
      [['batch', deck, '--source', large], /jobs have the memory from #4000/],
      [['disc', 'tape', empty, '-o', scratch('tape')], /has no system on it/],
      [['disc', 'new', scratch('new'), '--source', large], /goes with --system/],
    ];
    for (const [args, message] of REFUSALS) {
      const { status, stderr } = slowly(args);
      assert.match(stderr, message);
      assert.equal(status, 1);
    }
  });
});
