// Installs the dependencies unless those of the current lock file are in place. It runs before they
// exist, so it is plain JavaScript.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { runQuietly, step } from './progress.mjs';

const STAMP = 'node_modules/.installed-lock';
// A nested npm would otherwise inherit the option of `npm pack --dry-run`, and install nothing.
const INSTALL = 'npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-dry-run';
const wanted = createHash('sha256').update(fs.readFileSync('package-lock.json')).digest('hex');

if (!fs.existsSync(STAMP) || fs.readFileSync(STAMP, 'utf8') !== wanted) {
  await step('Installing the dependencies', () => runQuietly(INSTALL, [], { shell: true }));
  fs.writeFileSync(STAMP, wanted);
}
