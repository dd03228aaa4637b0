// Installs code-server, which holds the real VS Code workbench, from the npm registry.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findProgram, requireProgram, tryInstall } from './system-tools';

/** VS Code 1.100: the oldest that package.json allows, and one that runs on Node 20. */
const VERSION = '4.100.3';

/** Outside the checkout, so that clones share one 300 MB installation. */
export const CACHE = path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'), 'modcomp');

function run(cwd: string, program: string, ...words: string[]): string {
  // Settings that `npm run` exports would point a nested npm back at this project.
  const env = { ...process.env, npm_config_local_prefix: undefined, npm_config_build_from_source: 'true' };
  return execFileSync(program, words, { cwd, env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 26 });
}

function unpack(folder: string): void {
  const archive = run(folder, 'npm', 'pack', '--silent', `code-server@${VERSION}`).trim();
  run(folder, 'tar', 'xzf', archive, '--strip-components=1');
  fs.rmSync(path.join(folder, archive));
  // Install scripts stay off because some download binaries; buildNativeModules does their work.
  for (const tree of ['.', 'lib/vscode', 'lib/vscode/extensions']) {
    run(path.join(folder, tree), 'npm', 'install', '--omit=dev', '--ignore-scripts', '--no-audit');
  }
}

function buildNativeModules(folder: string): void {
  run(folder, 'npm', 'rebuild', 'argon2');
  for (const name of ['@vscode/spdlog', 'native-watchdog', 'node-pty']) {
    run(path.join(folder, 'lib/vscode'), 'npm', 'explore', name, '--', 'node-gyp', 'rebuild', '-j', 'max');
  }
}

function linkRipgrep(folder: string): void {
  if (!findProgram('rg')) tryInstall('ripgrep');
  const ripgrep = findProgram('rg');
  if (!ripgrep) {
    console.warn('ripgrep is not on PATH, so the workbench cannot search files.');
    return;
  }
  const bin = path.join(folder, 'lib/vscode/node_modules/@vscode/ripgrep/bin');
  fs.mkdirSync(bin, { recursive: true });
  fs.symlinkSync(ripgrep, path.join(bin, 'rg'));
}

/** Returns code-server's entry script, installing it on first use. */
export function installWorkbench(): string {
  const folder = path.join(CACHE, `code-server-${VERSION}`);
  if (!fs.existsSync(folder)) {
    requireProgram('build-essential', 'g++', 'clang++');
    requireProgram('python3', 'python3');
    console.log(`Installing code-server ${VERSION} into ${folder} (once; a minute or two)`);
    fs.mkdirSync(CACHE, { recursive: true });
    const staging = fs.mkdtempSync(`${folder}-partial-`);
    try {
      unpack(staging);
      buildNativeModules(staging);
      linkRipgrep(staging);
      fs.renameSync(staging, folder);
    } finally {
      fs.rmSync(staging, { recursive: true, force: true });
    }
  }
  return path.join(folder, 'out/node/entry.js');
}
