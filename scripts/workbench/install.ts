// Installs code-server, which holds the real VS Code workbench, from the npm registry.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { runQuietly, step } from '../progress.mjs';
import { findProgram, requireProgram, tryInstall } from './system-tools';

interface Release {
  readonly version: string;
  readonly nativeModules: readonly string[];
  /** The Node that it needs, which npm supplies too; without one it runs on ours. */
  readonly node?: string;
  /** Whether it searches files with the system's ripgrep. Later releases bring their own. */
  readonly needsRipgrep?: boolean;
}

/** code-server 4.N holds VS Code 1.N. The oldest is the one that package.json's `engines` names. */
export const RELEASES = {
  oldest: {
    version: '4.100.3',
    nativeModules: ['@vscode/spdlog', 'native-watchdog', 'node-pty'],
    needsRipgrep: true,
  },
  newest: {
    version: '4.139.1',
    nativeModules: ['@vscode/spdlog', '@vscode/native-watchdog'],
    node: '24.21.0',
  },
} satisfies Record<string, Release>;

type ReleaseName = keyof typeof RELEASES;

/** Outside the checkout, so that clones share one 300 MB installation. */
export const CACHE = path.join(process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'), 'modcomp');

function run(cwd: string, program: string, ...words: string[]): Promise<string> {
  // Settings that `npm run` exports would point a nested npm back at this project.
  const env = { ...process.env, npm_config_local_prefix: undefined, npm_config_build_from_source: 'true' };
  return runQuietly(program, words, { cwd, env });
}

async function download(folder: string, { version }: Release): Promise<void> {
  const archive = (await run(folder, 'npm', 'pack', '--loglevel=error', `code-server@${version}`)).trim();
  await run(folder, 'tar', 'xzf', archive, '--strip-components=1');
  fs.rmSync(path.join(folder, archive));
}

async function installDependencies(folder: string, { node }: Release): Promise<void> {
  // Install scripts stay off because some download binaries; buildNativeModules does their work.
  for (const tree of ['.', 'lib/vscode', 'lib/vscode/extensions']) {
    await run(path.join(folder, tree), 'npm', 'install', '--omit=dev', '--ignore-scripts', '--no-audit');
  }
  if (node) await run(folder, 'npm', 'install', '--prefix', 'runtime', '--no-audit', `node@${node}`);
}

/** They use Node-API, so they load in a later Node than the one that builds them. */
async function buildNativeModules(folder: string, { nativeModules }: Release): Promise<void> {
  await run(folder, 'npm', 'rebuild', 'argon2');
  const vscode = path.join(folder, 'lib/vscode');
  for (const name of nativeModules) {
    await run(vscode, 'npm', 'explore', name, '--', 'node-gyp', 'rebuild', '-j', 'max');
  }
}

async function install(folder: string, release: Release): Promise<void> {
  // Any questions come first, so that the rest can be left to run.
  requireProgram('build-essential', 'g++', 'clang++');
  requireProgram('python3', 'python3');
  if (release.needsRipgrep && !findProgram('rg')) tryInstall('ripgrep');
  if (release.needsRipgrep && !findProgram('rg'))
    console.warn('Without ripgrep, VS Code cannot search files.');
  console.error(`Installing code-server ${release.version} into ${folder}.`);
  console.error('This is done once, and takes a few minutes.');
  fs.mkdirSync(CACHE, { recursive: true });
  const staging = fs.mkdtempSync(`${folder}-partial-`);
  // Ctrl-C also ends the running step, so outlive it to remove the partial installation.
  const outliveStep = () => undefined;
  process.once('SIGINT', outliveStep);
  try {
    await step('[1/3] Downloading code-server', () => download(staging, release));
    await step('[2/3] Installing its dependencies', () => installDependencies(staging, release));
    await step('[3/3] Compiling its native modules', () => buildNativeModules(staging, release));
    fs.renameSync(staging, folder);
  } finally {
    process.off('SIGINT', outliveStep);
    fs.rmSync(staging, { recursive: true, force: true });
  }
}

/** Tried at every start, so that a ripgrep that was installed later is found. */
function linkRipgrep(folder: string): void {
  const link = path.join(folder, 'lib/vscode/node_modules/@vscode/ripgrep/bin/rg');
  const ripgrep = findProgram('rg');
  if (!ripgrep || fs.existsSync(link)) return;
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.rmSync(link, { force: true });
  fs.symlinkSync(ripgrep, link);
}

export function defaultRelease(): ReleaseName {
  const name = process.env.MODCOMP_WORKBENCH ?? 'oldest';
  if (name === 'oldest' || name === 'newest') return name;
  throw new Error(`MODCOMP_WORKBENCH is "oldest" or "newest", not "${name}".`);
}

/** Returns code-server's entry script and the Node to run it, installing them on first use. */
export async function installWorkbench(): Promise<{ node: string; entry: string }> {
  const release: Release = RELEASES[defaultRelease()];
  const folder = path.join(CACHE, `code-server-${release.version}`);
  if (!fs.existsSync(folder)) await install(folder, release);
  if (release.needsRipgrep) linkRipgrep(folder);
  return {
    node: release.node ? path.join(folder, 'runtime/node_modules/node/bin/node') : process.execPath,
    entry: path.join(folder, 'out/node/entry.js'),
  };
}
