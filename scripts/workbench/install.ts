// Installs code-server, which holds the real VS Code workbench, from the npm registry.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { findProgram, requireProgram, tryInstall } from './system-tools';

interface Release {
  readonly version: string;
  readonly nativeModules: readonly string[];
  /** The Node that it needs, which npm supplies too; without one it runs on ours. */
  readonly node?: string;
}

/** code-server 4.N holds VS Code 1.N. The oldest is the one that package.json's `engines` names. */
export const RELEASES = {
  oldest: { version: '4.100.3', nativeModules: ['@vscode/spdlog', 'native-watchdog', 'node-pty'] },
  newest: {
    version: '4.139.1',
    nativeModules: ['@vscode/spdlog', '@vscode/native-watchdog'],
    node: '24.21.0',
  },
} satisfies Record<string, Release>;

type ReleaseName = keyof typeof RELEASES;

/** Outside the checkout, so that clones share one 300 MB installation. */
export const CACHE = path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'), 'modcomp');

function run(cwd: string, program: string, ...words: string[]): string {
  // Settings that `npm run` exports would point a nested npm back at this project.
  const env = { ...process.env, npm_config_local_prefix: undefined, npm_config_build_from_source: 'true' };
  return execFileSync(program, words, { cwd, env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 1 << 26 });
}

function unpack(folder: string, { version }: Release): void {
  const archive = run(folder, 'npm', 'pack', '--silent', `code-server@${version}`).trim();
  run(folder, 'tar', 'xzf', archive, '--strip-components=1');
  fs.rmSync(path.join(folder, archive));
  // Install scripts stay off because some download binaries; buildNativeModules does their work.
  for (const tree of ['.', 'lib/vscode', 'lib/vscode/extensions']) {
    run(path.join(folder, tree), 'npm', 'install', '--omit=dev', '--ignore-scripts', '--no-audit');
  }
}

function installNode(folder: string, version: string): void {
  run(folder, 'npm', 'install', '--prefix', 'runtime', '--no-audit', `node@${version}`);
}

/** They use Node-API, so they load in a later Node than the one that builds them. */
function buildNativeModules(folder: string, { nativeModules }: Release): void {
  run(folder, 'npm', 'rebuild', 'argon2');
  for (const name of nativeModules) {
    run(path.join(folder, 'lib/vscode'), 'npm', 'explore', name, '--', 'node-gyp', 'rebuild', '-j', 'max');
  }
}

function linkRipgrep(folder: string): void {
  const home = path.join(folder, 'lib/vscode/node_modules/@vscode/ripgrep');
  // Later releases bring their own.
  if (!fs.existsSync(home)) return;
  if (!findProgram('rg')) tryInstall('ripgrep');
  const ripgrep = findProgram('rg');
  if (!ripgrep) {
    console.warn('ripgrep is not on PATH, so the workbench cannot search files.');
    return;
  }
  const bin = path.join(home, 'bin');
  fs.mkdirSync(bin, { recursive: true });
  fs.symlinkSync(ripgrep, path.join(bin, 'rg'));
}

export function defaultRelease(): ReleaseName {
  const name = process.env.MODCOMP_WORKBENCH ?? 'oldest';
  if (name === 'oldest' || name === 'newest') return name;
  throw new Error(`MODCOMP_WORKBENCH is "oldest" or "newest", not "${name}".`);
}

/** Returns code-server's entry script and the Node to run it, installing them on first use. */
export function installWorkbench(): { node: string; entry: string } {
  const release: Release = RELEASES[defaultRelease()];
  const folder = path.join(CACHE, `code-server-${release.version}`);
  if (!fs.existsSync(folder)) {
    requireProgram('build-essential', 'g++', 'clang++');
    requireProgram('python3', 'python3');
    console.log(`Installing code-server ${release.version} into ${folder} (once; a minute or two)`);
    fs.mkdirSync(CACHE, { recursive: true });
    const staging = fs.mkdtempSync(`${folder}-partial-`);
    try {
      unpack(staging, release);
      if (release.node) installNode(staging, release.node);
      buildNativeModules(staging, release);
      linkRipgrep(staging);
      fs.renameSync(staging, folder);
    } finally {
      fs.rmSync(staging, { recursive: true, force: true });
    }
  }
  return {
    node: release.node ? path.join(folder, 'runtime/node_modules/node/bin/node') : process.execPath,
    entry: path.join(folder, 'out/node/entry.js'),
  };
}
