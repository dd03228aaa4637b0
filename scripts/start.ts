// npm start [-- --browser]: opens VS Code with the extension loaded, on hello.mcasm and the walkthrough.
import { execSync } from 'node:child_process';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { SHOW_WALKTHROUGH } from '../extension/help/catalogue';
import { runQuietly, step } from './progress.mjs';
import { CACHE, installWorkbench } from './workbench/install';
import { startWorkbench } from './workbench/server';
import { findProgram, hasDesktop } from './workbench/system-tools';

const FOLDER = 'examples';
const FIRST_FILE = 'examples/hello.mcasm';

const build = (script: 'build' | 'package') =>
  step('Building the extension', () => runQuietly(`npm run --silent ${script}`, [], { shell: true }));

async function openOnDesktop(): Promise<void> {
  await build('build');
  console.log('Opening VS Code');
  // Through a shell because `code` is a batch file on Windows; the path travels in a variable, unparsed.
  const root = process.platform === 'win32' ? '%MODCOMP_ROOT%' : '$MODCOMP_ROOT';
  execSync(`code --new-window --extensionDevelopmentPath="${root}" ${FOLDER} ${FIRST_FILE}`, {
    stdio: 'inherit',
    env: { ...process.env, MODCOMP_ROOT: process.cwd() },
  });
}

function addressOfExamples(workbench: string): string {
  const url = new URL(workbench);
  const file = `vscode-remote://${url.host}${pathToFileURL(FIRST_FILE).pathname}`;
  url.searchParams.set('folder', path.resolve(FOLDER));
  url.searchParams.set('payload', JSON.stringify([['openFile', file]]));
  // Slashes need no escape in a query, and the address is easier to read without.
  return url.href.replaceAll('%2F', '/');
}

async function openInBrowser(): Promise<void> {
  await installWorkbench();
  await build('package');
  const workbench = await step('Starting VS Code', () =>
    startWorkbench({
      profile: path.join(CACHE, 'profile'),
      vsix: path.resolve('modcomp.vsix'),
      settings: { 'editor.minimap.enabled': false },
      environment: { [SHOW_WALKTHROUGH]: '1' },
    }),
  );
  const address = addressOfExamples(workbench.url);
  console.log(`\nOpen      ${address}\nPassword  ${workbench.password}\n\nCtrl-C stops the workbench.`);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => void workbench.stop());
  await workbench.exited;
}

async function start(): Promise<void> {
  const { browser } = parseArgs({ options: { browser: { type: 'boolean' } } }).values;
  await (!browser && hasDesktop() && findProgram('code') ? openOnDesktop() : openInBrowser());
}

start().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
