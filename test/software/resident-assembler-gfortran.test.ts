// The resident assembler as gfortran builds it. That build is fast and checks subscripts, so it takes the long trials.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { seeded } from './random';
import { damaged, randomModules } from './resident-assembler/random-source';
import {
  assertRefusesAsHost,
  assertSameAsHost,
  builtByGfortran,
  compiled,
  messagesIn,
  onMachine,
  SOURCES,
} from './resident-assembler/running';

describe('the resident assembler under gfortran', function () {
  // The first run may have to install gfortran.
  this.timeout(600_000);
  let folder;
  let run;
  before(() => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), 'modcomp-test-'));
    run = builtByGfortran(folder);
  });
  after(() => {
    fs.rmSync(folder, { recursive: true, force: true });
  });

  it("gives the machine's object and listing", () => {
    const text = randomModules(seeded('both'), 5).join('');
    const { hasFailed, listing, object } = onMachine(text, folder);
    assert.deepEqual(run(text), { hasFailed, listing, object });
    assert.equal(hasFailed, false);
  });

  it("gives the machine's errors, and leaves no object", () => {
    const random = seeded('faults');
    const text = randomModules(random, 5)
      .map((source) => damaged(random, source))
      .join('');
    const { listing } = onMachine(text, folder);
    assert.deepEqual(run(text), { hasFailed: true, listing, object: undefined });
  });

  it("gives the host's words for random sources", () => {
    const sources = randomModules(seeded('many'), 120);
    assertSameAsHost(run(sources.join('')), sources);
  });

  it('refuses the damaged sources that the host refuses', () => {
    const random = seeded('much damage');
    const sources = randomModules(random, 80);
    assertRefusesAsHost(
      run,
      [...sources, ...sources, ...sources].map((source) => damaged(random, source)),
    );
  });

  it('survives noise', () => {
    const random = seeded('noise');
    const parts = `( ) ? : - * , " ' ; @ # $ . 1 9E A .B R1 DFC DFD LDM,1 RES EQU LEN( \t \0 \xff`.split(' ');
    const line = () =>
      Array.from({ length: random.below(160) }, () => random.oneOf([...parts, ' '])).join('');
    const text = Array.from({ length: 3000 }, () => random.oneOf(['', ' DFC ', ' DFD ']) + line()).join('\n');
    assert.match(run(text).listing.at(-1), /^ Lines +3000 /);
  });

  it("gives the host's words for its own compiled source", () => {
    const sources = SOURCES.map((file) => compiled(file));
    assertSameAsHost(run(sources.join('')), sources);
  });

  it('takes 32,000 lines and 1,023 externals, and no more', () => {
    assert.equal(run(' NOP\n'.repeat(32_000)).hasFailed, false);
    assert.match(messagesIn(run(' NOP\n'.repeat(32_001)).listing)[0], /at most 32000 lines/);
    const externals = (count) => Array.from({ length: count }, (_, n) => ` EXT E${n}\n DFC E${n}\n`).join('');
    assertSameAsHost(run(externals(1023)), [externals(1023)]);
    assert.match(messagesIn(run(externals(1024)).listing)[1], /at most 1023 externals/);
  });
});
