// What npm start asks of a desktop VS Code, and how it reports its steps. test/workbench has it in a browser.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { useScratch } from '../support/command';
import { run } from './install';

describe('npm start', function () {
  this.timeout(300_000);
  const scratch = useScratch();

  it('gives a desktop code the extension, the examples and hello', () => {
    const code = scratch('code', '#!/bin/sh\nprintf "%s\\n" "$@" > "$0.log"\n');
    fs.chmodSync(code, 0o755);
    run('.', 'npm', ['start'], {
      DISPLAY: 'stand-in',
      PATH: scratch('') + path.delimiter + process.env.PATH,
    });
    assert.deepEqual(fs.readFileSync(`${code}.log`, 'utf8').trimEnd().split('\n'), [
      '--new-window',
      `--extensionDevelopmentPath=${process.cwd()}`,
      'examples',
      'examples/hello.mcasm',
    ]);
  });

  it('keeps reporting through a long step, and shows what a failed one printed', () => {
    const script = `
      import { mock } from 'node:test';
      mock.timers.enable({ apis: ['setInterval', 'Date'] });
      (await import('node:module')).syncBuiltinESMExports();
      const { runQuietly, step } = await import('./scripts/progress.mjs');
      await step('Waiting', async () => [10_000, 10_000, 5000].forEach((ms) => mock.timers.tick(ms)));
      await step('Failing', () => runQuietly('sh', ['-c', 'echo $((6 * 7)) >&2; exit 1']));`;
    const words = ['--no-warnings', '--input-type=module', '--eval', script];
    const { status, stderr } = spawnSync(process.execPath, words, { encoding: 'utf8' });
    assert.deepEqual(stderr.split('\n').slice(0, 6), [
      'Waiting... ',
      'Waiting... 10 s',
      'Waiting... 20 s',
      'Waiting... done in 25 s',
      'Failing... ',
      'Failing... failed after 0 s',
    ]);
    assert.match(stderr, /^42$/m);
    assert.equal(status, 1);
  });
});
