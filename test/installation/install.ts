// Installs the project as a user would, in a folder outside the checkout.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** Without the checkout's own tools, which `npm run` adds and which would hide a missing dependency. */
const PATH_OF_A_USER = process.env.PATH.split(path.delimiter)
  .filter((folder) => !folder.endsWith(path.join('node_modules', '.bin')))
  .join(path.delimiter);

export function run(cwd, program, args, env = {}) {
  // What `npm run` exports would point a nested npm back at the checkout.
  const options = {
    cwd,
    env: { ...process.env, npm_config_local_prefix: undefined, PATH: PATH_OF_A_USER, ...env },
    timeout: 600_000,
  };
  const { status, stdout, stderr, error } = spawnSync(program, args, { ...options, encoding: 'utf8' });
  assert.equal(status, 0, `${program} ${args.join(' ')}\n${error ?? ''}${stdout}${stderr}`);
  return stdout;
}

/** A folder for a whole suite, with a blank and a non-ASCII letter in its name. */
export function useFolder() {
  const folder = path.join(fs.realpathSync(os.tmpdir()), `modcomp ünpacked ${crypto.randomUUID()}`);
  before(() => fs.mkdirSync(folder));
  after(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const npmInstall = (cwd, ...args) =>
  run(cwd, 'npm', ['install', '--no-audit', '--no-fund', '--prefer-offline', ...args]);

export function packInto(folder, clone = '.') {
  const name = run(clone, 'npm', ['pack', '--silent', '--pack-destination', folder]).trim();
  return path.join(folder, name);
}

/** The first block of a language on the installation page, so that the tests run what the page shows. */
export const documented = (language) =>
  fs.readFileSync('docs/installation.md', 'utf8').split(`\`\`\`${language}\n`)[1].split('```')[0];
