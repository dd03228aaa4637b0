// One file is one file to the command, by whatever path it is reached.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { isSamePath } from '../../host/build-plan';
import { useScratch } from '../support/command';
import { lay } from '../support/project-server';

describe('the command and symbolic links', () => {
  const scratch = useScratch();
  const inScratch = (...args) =>
    spawnSync(process.execPath, [path.resolve('dist/modcomp.js'), ...args], {
      cwd: scratch('.'),
      encoding: 'utf8',
    });
  const errorsOf = (...args) => inScratch('asm', ...args, '-o', 'out.bin').stderr;
  /** The words from #0100, where a program without an ORG is placed. */
  function wordsOf(...args) {
    assert.equal(errorsOf(...args), '');
    const bytes = fs.readFileSync(scratch('out.bin')).subarray(0x200);
    return Array.from({ length: bytes.length / 2 }, (_, n) => bytes.readUInt16BE(2 * n));
  }
  /** `app/lib/..` is `far`, where the text of the path suggests `app`. */
  const TWO_PARENTS = {
    'app/lib': '-> ../far/lib',
    'far/lib/part.mcasm': ' INCLUDE "../value.mcasm"',
    'far/value.mcasm': ' DFC 1',
    'app/value.mcasm': ' DFC 2',
  };

  for (const [place, files, ...args] of [
    ['an INCLUDE', { 'app/main.mcasm': ' INCLUDE "lib/../value.mcasm"' }, 'app/main.mcasm'],
    ['a file included through it', { 'app/main.mcasm': ' INCLUDE "lib/part.mcasm"' }, 'app/main.mcasm'],
    ['a file named through it', {}, 'app/lib/part.mcasm'],
    ['the named path', { 'far/main.mcasm': ' INCLUDE "value.mcasm"' }, 'app/lib/../main.mcasm'],
    ['--include', { 'main.mcasm': ' INCLUDE "value.mcasm"' }, 'main.mcasm', '--include', 'app/lib/..'],
    [
      'modcomp.json',
      {
        'app/main.mcasm': '',
        'app/modcomp.json': '{"programs":[{"modules":["main.mcasm","lib/../value.mcasm"]}]}',
      },
      'app/main.mcasm',
    ],
  ])
    it(`takes \`..\` after a link from where the link leads, in ${place}`, () => {
      lay(scratch, { ...TWO_PARENTS, ...files });
      assert.deepEqual(wordsOf(...args), [1]);
    });

  it('looks for an include beside the real file, and then beside the link', () => {
    lay(scratch, {
      'far/main.mcasm': ' INCLUDE "both.mcasm"\n INCLUDE "near.mcasm"',
      'far/both.mcasm': ' DFC 1',
      'app/both.mcasm': ' DFC 2',
      'app/near.mcasm': ' DFC 3',
      'app/main.mcasm': '-> ../far/main.mcasm',
    });
    assert.deepEqual(wordsOf('app/main.mcasm'), [1, 3]);
  });

  it('builds the listed program from any path to one of its modules', () => {
    lay(scratch, {
      'app/modcomp.json': '{"programs":[{"modules":["one.mcasm","alias.mcasm","lib/three.mcasm"]}]}',
      'app/one.mcasm': ' DFC 1',
      'app/two.mcasm': ' DFC 2',
      'app/alias.mcasm': '-> two.mcasm',
      'app/lib': '-> ../shared',
      'shared/three.mcasm': ' DFC 3',
      'elsewhere/one.mcasm': '-> ../app/one.mcasm',
      'modcomp.json': '{}',
      work: '-> app',
    });
    for (const file of ['app/two.mcasm', 'work/one.mcasm', 'elsewhere/one.mcasm', 'app/lib/three.mcasm'])
      assert.deepEqual(wordsOf(file), [1, 2, 3], file);
  });

  it('links a module once when it is named by two paths', () => {
    lay(scratch, { 'a.mcasm': ' INT A\nA DFC 1', 'b.mcasm': '-> a.mcasm' });
    assert.deepEqual(wordsOf('a.mcasm', 'b.mcasm'), [1]);
  });

  it('sees that a file includes itself through a link', () => {
    lay(scratch, { 'a.mcasm': ' INCLUDE "here/a.mcasm"', here: '-> .' });
    assert.match(errorsOf('a.mcasm'), /^a.mcasm:1:\d+: error: here\/a.mcasm includes itself/);
  });

  it('reports a fault once, under the first short path that reached the file', () => {
    lay(scratch, {
      ...TWO_PARENTS,
      'far/lib/bad.mcasm': ' FROB',
      'far/value.mcasm': ' FROB',
      'app/main.mcasm':
        ' INCLUDE "lib/bad.mcasm"\n INCLUDE "../far/lib/bad.mcasm"\n INCLUDE "lib/part.mcasm"',
    });
    const faulty = errorsOf('app/main.mcasm').match(/^[^:]+(?=:.*error:)/gm);
    assert.deepEqual([...new Set(faulty)], ['app/lib/bad.mcasm', 'far/value.mcasm']);
  });

  it('runs a file of tests once, with the attachments beside it', () => {
    lay(scratch, {
      'app/lib': '-> ../far/lib',
      'far/lib/z.test.mcasm': ' TEST "t"\n ATTACH "reader=../tape.bin"\n NOP\n ENDT',
      'far/lib/link.test.mcasm': '-> z.test.mcasm',
      'far/tape.bin': 'x',
    });
    const { stdout, status } = inScratch('test', 'app/lib', '--json');
    const results = stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    assert.deepEqual(
      results.filter(({ event }) => event === 'result').map(({ file, status }) => [file, status]),
      [['app/lib/z.test.mcasm', 'passed']],
    );
    assert.equal(status, 0);
  });

  it('has an isSamePath that is true for just the paths to one file', () => {
    lay(scratch, TWO_PARENTS);
    const viaLink = (name) => `${scratch('app/lib')}/../${name}`;
    assert.ok(isSamePath(scratch('app/lib/part.mcasm'), scratch('far/lib/part.mcasm')));
    assert.ok(isSamePath(viaLink('value.mcasm'), scratch('far/value.mcasm')));
    assert.ok(isSamePath(viaLink('absent.mcasm'), scratch('far/absent.mcasm')));
    assert.ok(!isSamePath(viaLink('value.mcasm'), scratch('app/value.mcasm')));
  });
});
