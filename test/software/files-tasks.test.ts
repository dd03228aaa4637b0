// The file system among other tasks: several callers at once, a more urgent task, and callers that are aborted.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { readVolume } from '../../core/media/volume/reader';
import { newVolume } from '../../core/media/volume/volume';
import { volumeImage } from '../../core/media/volume/writer';
import { modcomp, useScratch } from '../support/command';
import { assembleSystem } from '../support/executive';
import { byName, imageWith, withDisc } from '../support/file-system';
import { sampleImage } from '../support/volumes';

const HEAD = `
        INCLUDE "files/files.mcasm"
DISC    FILE    DV$DISC
VOLUME  FILESYSTEM DISC,20
MUST    MACRO
        TRRB,R3,R3 FAILED
        ENDM
FAILED  HLT`;

/** It copies LONG to a file of its own, and counts itself in DONE. */
const copier = (name, priority) => `
${name}IN FILE  VOLUME
${name}OUT FILE VOLUME
${name} TASK    ${priority}
        OPEN    ${name}IN,.FROM,4
        MUST
        OPEN    ${name}OUT,.TO,${name.length},IO$NEW+IO$TEXT
        MUST
.LINE   READ    ${name}IN,.TEXT,256
        TRRB,R3,R3 .END
        TRR,R4,R2
        LDI,R2  ${name}OUT
        LDI,R3  .TEXT
        REX,REX$WRITE
        MUST
        BRU     .LINE
.END    CLOSE   ${name}OUT
        MUST
        ABMM,15 DONE
        EXIT
.FROM   DFC     "LONG"
.TO     DFC     "${name}"
.TEXT   RES     128,0`;

const COPIERS = `${HEAD}${copier('HIGH', 5)}${copier('PEER', 20)}${copier('LOW', 30)}
DONE    DFC     0`;

const LONG = byName(readVolume(sampleImage()).files).LONG;

function run(text, image, until = 60e9) {
  const system = withDisc(assembleSystem(text), image);
  const { reason, address } = system.machine.run({ until });
  assert.notEqual(address, system.at('FAILED'));
  return { ...system, reason, word: (label) => system.machine.memory.words[system.at(label)] };
}

describe('the file system among tasks', function () {
  this.timeout(60_000);
  const scratch = useScratch();

  it('serves tasks of higher, equal and lower priority at once, and delays no more urgent task', () => {
    const image = scratch('volume.img', sampleImage());
    const source = `        INCLUDE "executive/executive.mcasm"
${COPIERS}
LOOP    TASK    1
        EVERY   1
.SAMPLE CYCLE
        EXPECT  R3 == EX$OK && level(LV$CLOCK).since <= 1ms
        BRU     .SAMPLE
        TEST    "keeps time"
        ATTACH  "disc=volume.img"
        LIMIT   50000000
        UNTIL   15000ms
        BRU     EX$START
        EXPECT  [DONE] == 3
        ENDT
        ENDSYSTEM`;
    const { stdout, stderr } = modcomp(['test', scratch('loop.test.mcasm', source)]);
    assert.match(stdout + stderr, /\n1 passed, 0 failed\n$/);

    const { HIGH, PEER, LOW } = byName(readVolume(run(COPIERS, fs.readFileSync(image)).image()).files);
    assert.deepEqual([HIGH, PEER, LOW], [LONG, LONG, LONG]);
  });

  it("finishes an aborted task's request, and leaves its file open for another task to close", () => {
    const { image, reason } = run(
      `${HEAD}
OUT     FILE    VOLUME,EX$SHARED
BOSS    TASK    1
        DELAY   120
        KILL    JOB
        CLOSE   OUT
        MUST
        HLT
        UNPROTECTED
JOB     TASK    30
        OPEN    OUT,.NAME,3,IO$NEW
.LINE   WRITE   OUT,.NAME,255
        BRU     .LINE
.NAME   DFC     "JOB"
        RES     128,0`,
      imageWith([]),
    );
    const { records } = byName(readVolume(image()).files).JOB;
    assert.equal(reason, 'halt');
    assert.ok(records.length > 4);
    assert.deepEqual(new Set(records), new Set(['JOB '.padEnd(255, '\0')]));
  });

  it('forgets the open files if its own task is aborted and started again', () => {
    const { image, word } = run(
      `${HEAD}
OUT     FILE    VOLUME
BOSS    TASK    1
        OPEN    OUT,.NAME,4,IO$UPDATE
        MESSAGE OUT,"LOST"
        KILL    FS$TASK
        ACTIVATE FS$TASK
        MESSAGE OUT,"LOST"
        STM,R3  STATUS
        OPEN    OUT,.NAME,3,IO$NEW
        MESSAGE OUT,"KEPT"
        CLOSE   OUT
        HLT
.NAME   DFC     "LONG"
STATUS  DFC     0`,
      sampleImage(),
    );
    const files = byName(readVolume(image()).files);
    assert.deepEqual([word('STATUS'), files.LONG, files.LON.records], [15, LONG, ['KEPT']]);
  });

  it('keeps a small volume within a FILE that starts further on', () => {
    const text = COPIERS.replace('DV$DISC', `DV$DISC,0,0,100,${23 * 24}`);
    const volume = imageWith(readVolume(sampleImage()).files, 23);
    const { image, word } = run(text, Buffer.concat([Buffer.alloc(100 * 256), volume]));
    assert.equal(word('DONE'), 3);
    assert.deepEqual(byName(readVolume(image().subarray(100 * 256)).files).LOW, LONG);
  });

  it("runs the manual's example, also when FILL boots it from the volume that it writes", () => {
    const [text] = /^ +INCLUDE "executive.*?ENDSYSTEM\n/ms.exec(fs.readFileSync('docs/volumes.md', 'utf8'));
    const source = scratch('diary.mcasm', text);
    modcomp(['asm', source, '--format', 'fill', '--medium', 'disc', '-o', scratch('boot')]);
    const image = scratch('volume.img', volumeImage(newVolume({ boot: fs.readFileSync(scratch('boot')) })));
    const start = (...args) => modcomp(['run', ...args, '--attach', `disc=${image}`, '--writable', 'disc']);
    assert.equal(start(source).status, 0);
    assert.equal(modcomp(['disc', 'put', image, source, '--name', 'source']).status, 0);
    assert.equal(start('--fill', '1').status, 0);
    assert.equal(modcomp(['disc', 'get', image, 'diary']).stdout, 'STARTED\nSTARTED\n');
  });
});
