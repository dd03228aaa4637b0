// A workbench on loopback. It gives a shell to whoever reaches it, so it always has a random password.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { runQuietly } from '../progress.mjs';
import { installWorkbench } from './install';

const START_TIMEOUT_MS = 60_000;

const QUIET_SETTINGS = {
  'workbench.startupEditor': 'none',
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'git.openRepositoryInParentFolders': 'never',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
};

export interface WorkbenchOptions {
  /** Holds settings, state and extensions. */
  readonly profile: string;
  readonly vsix?: string | readonly string[];
  /** The first settings of a new profile. */
  readonly settings?: object;
  /** Leaves workspace trust on, so that a folder opens in Restricted Mode. */
  readonly trust?: boolean;
  /** Further environment variables, which extensions see. */
  readonly environment?: Record<string, string>;
}

export interface Workbench {
  readonly url: string;
  readonly password: string;
  readonly exited: Promise<unknown>;
  stop(): Promise<void>;
}

function writeFirstSettings({ profile, settings }: WorkbenchOptions): void {
  const file = path.join(profile, 'data/User/settings.json');
  if (fs.existsSync(file)) return;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, JSON.stringify({ ...QUIET_SETTINGS, ...settings }, undefined, 2));
}

export async function startWorkbench(options: WorkbenchOptions): Promise<Workbench> {
  const { profile, vsix } = options;
  const password = randomBytes(12).toString('hex');
  const { node, entry } = await installWorkbench();
  const command = [
    entry,
    `--config=${path.join(profile, 'config.yaml')}`,
    `--user-data-dir=${path.join(profile, 'data')}`,
    `--extensions-dir=${path.join(profile, 'extensions')}`,
  ];
  // Inherited variables could move the port, replace the password or hand the work to another VS Code.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VSCODE_|CODE_SERVER_|CS_|PORT$|HASHED_PASSWORD$)/.test(name),
  );
  // An empty gallery keeps the workbench from contacting a marketplace.
  const env = {
    ...Object.fromEntries(inherited),
    ...options.environment,
    EXTENSIONS_GALLERY: '{}',
    PASSWORD: password,
    XDG_DATA_HOME: profile,
  };
  writeFirstSettings(options);
  const installing = [vsix ?? []].flat().flatMap((file) => ['--install-extension', file]);
  if (installing.length > 0) await runQuietly(node, [...command, ...installing, '--force'], { env });

  const flags = ['telemetry', 'update-check', 'proxy', 'getting-started-override'];
  if (!options.trust) flags.push('workspace-trust');
  const server = spawn(
    node,
    [...command, '--bind-addr=127.0.0.1:0', '--auth=password', ...flags.map((flag) => `--disable-${flag}`)],
    { env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] },
  );
  const exited = once(server, 'exit');
  // Its process group holds the extension host and our two servers as well.
  const kill = () => {
    if (server.pid && server.exitCode === null && server.signalCode === null) process.kill(-server.pid);
  };
  process.once('exit', kill);

  let log = '';
  const url = await new Promise<string>((resolve, reject) => {
    const fail = () => {
      kill();
      reject(new Error(`The workbench did not start:\n${log}`));
    };
    const timer = setTimeout(fail, START_TIMEOUT_MS).unref();
    const read = (chunk: Buffer) => {
      log = (log + chunk.toString()).slice(-4000);
      const address = /listening on (http:\S+)\s/.exec(log)?.[1];
      if (address === undefined) return;
      clearTimeout(timer);
      resolve(address);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    exited.then(fail, fail);
  });
  const stop = async () => {
    process.off('exit', kill);
    kill();
    await exited;
  };
  return { url, password, exited, stop };
}
