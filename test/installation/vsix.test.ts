import assert from 'node:assert/strict';
import fs from 'node:fs';
import manifest from '../../package.json';
import { RELEASES } from '../../scripts/workbench/install';

describe('the .vsix', () => {
  it('is under 2 MB', () => {
    const { size } = fs.statSync('modcomp.vsix');
    assert.ok(size < 2_000_000, `It has ${size} bytes.`);
  });

  it('asks to be activated only by events that name it or its files', () => {
    assert.deepEqual(
      manifest.activationEvents.filter((event) => !/:.*(modcomp|\.mcasm)/.test(event)),
      [],
    );
  });

  it('claims no VS Code older than the one that it is tested in', () => {
    assert.equal(manifest.engines.vscode, `^1.${RELEASES.oldest.version.split('.')[1]}.0`);
  });
});
