// Programs that npm cannot supply: found on PATH, or installed where the system lets us.
import { execFileSync } from 'node:child_process';
import which from 'which';

export function findProgram(...names: string[]): string | undefined {
  return names.map((name) => which.sync(name, { nothrow: true })).find((found) => found !== null);
}

/** Installs a Debian package if that takes no password. */
export function tryInstall(debianPackage: string): void {
  if (!findProgram('apt-get')) return;
  const asRoot = process.getuid?.() === 0 ? [] : ['sudo', '-n'];
  const aptGet = (...words: string[]) =>
    execFileSync('env', [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...words], {
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  console.log(`Installing the system package ${debianPackage}`);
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
