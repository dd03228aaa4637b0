// Programs that npm cannot supply: found on PATH, or installed where the system lets us.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { isatty } from 'node:tty';
import which from 'which';

const STDIN = 0;
const STDERR = 2;

export function findProgram(...names: string[]): string | undefined {
  return names.map((name) => which.sync(name, { nothrow: true })).find((found) => found !== null);
}

/** Whether someone is there to see a question and answer it. */
function isAttended(): boolean {
  const isCi = !['', '0', 'false'].includes(process.env.CI ?? '');
  return isatty(STDIN) && isatty(STDERR) && !isCi;
}

function confirm(question: string): boolean {
  process.stderr.write(`${question} [y/N] `);
  // A terminal hands over one line for each read.
  const line = Buffer.alloc(4096);
  const length = fs.readSync(STDIN, line);
  return /^y(es)?$/i.test(line.toString('utf8', 0, length).trim());
}

/**
 * Installs a Debian package. At a terminal it asks first, and sudo may ask for a password. Unattended, it
 * goes ahead if that takes no password.
 */
export function tryInstall(debianPackage: string): void {
  if (!findProgram('apt-get')) return;
  const attended = isAttended();
  if (attended && !confirm(`The system package ${debianPackage} is needed. Install it with apt-get?`)) return;
  const sudo = attended ? ['sudo'] : ['sudo', '-n'];
  const asRoot = process.getuid?.() === 0 ? [] : sudo;
  // apt-get's own output shows the progress.
  const aptGet = (...words: string[]) =>
    execFileSync('env', [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-q', ...words], {
      stdio: ['ignore', STDERR, STDERR],
    });
  console.error(`Installing the system package ${debianPackage}`);
  try {
    aptGet('update');
    aptGet('install', '-y', '--no-install-recommends', debianPackage);
  } catch {
    console.warn(`Could not install ${debianPackage}.`);
  }
}

export function requireProgram(debianPackage: string, ...names: string[]): string {
  if (!findProgram(...names)) tryInstall(debianPackage);
  const found = findProgram(...names);
  if (!found) throw new Error(`Install ${debianPackage}: none of ${names.join(', ')} is on PATH.`);
  return found;
}

export function hasDesktop(): boolean {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY);
}
