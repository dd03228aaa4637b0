import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { listFiles, PackageManager } from '@vscode/vsce';
import manifest from '../../package.json';
import { RELEASES } from '../../scripts/workbench/install';

/** The page without its code, in which brackets make no link and `#` no heading. */
const proseOf = (page) => fs.readFileSync(page, 'utf8').replace(/^```.*?^```/gms, '');

const anchorsOf = (page) =>
  proseOf(page)
    .match(/(?<=^#+ ).*/gm)
    .map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    );

describe('the .vsix', () => {
  it('is under 2 MB', () => {
    const { size } = fs.statSync('modcomp.vsix');
    assert.ok(size < 2_000_000, `It has ${size} bytes.`);
  });

  it('holds every page, heading and picture that the manual links to', async () => {
    const files = await listFiles({ packageManager: PackageManager.None });
    const links = files
      .filter((file) => file.endsWith('.md'))
      .flatMap((page) =>
        [...proseOf(page).matchAll(/(?<=\]\()(?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => ({
          page,
          target: file ? path.posix.join(path.dirname(page), file) : page,
          anchor,
        })),
      );
    assert.ok(links.some(({ target }) => target.endsWith('.png')) && links.some(({ anchor }) => anchor));
    assert.deepEqual(
      links.filter(
        ({ target, anchor }) => !files.includes(target) || (anchor && !anchorsOf(target).includes(anchor)),
      ),
      [],
    );
  });

  it('asks to be activated only by events that name it or its files', () => {
    assert.deepEqual(
      manifest.activationEvents.filter((event) => !/:.*(modcomp|\.mcasm|\.mcfor)/.test(event)),
      [],
    );
  });

  it('claims no VS Code older than the one that it is tested in', () => {
    assert.equal(manifest.engines.vscode, `^1.${RELEASES.oldest.version.split('.')[1]}.0`);
  });
});
