// npm start: opens examples/ in VS Code with the extension loaded.
import { execSync } from 'node:child_process';
import path from 'node:path';
import { CACHE } from './workbench/install';
import { startWorkbench } from './workbench/server';
import { findProgram, hasDesktop } from './workbench/system-tools';

async function openInBrowser(): Promise<void> {
  execSync('npm run --silent package', { stdio: ['ignore', 'ignore', 'inherit'] });
  const workbench = await startWorkbench({
    profile: path.join(CACHE, 'profile'),
    vsix: path.resolve('modcomp.vsix'),
  });
  const url = new URL(workbench.url);
  url.searchParams.set('folder', path.resolve('examples'));
  console.log(`\nOpen      ${url.href}\nPassword  ${workbench.password}\n\nCtrl-C stops the workbench.`);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => void workbench.stop());
  await workbench.exited;
}

if (hasDesktop() && findProgram('code')) {
  // Through a shell because `code` is a batch file on Windows; the path travels in a variable, unparsed.
  const root = process.platform === 'win32' ? '%MODCOMP_ROOT%' : '$MODCOMP_ROOT';
  execSync(`code --new-window --extensionDevelopmentPath="${root}" examples`, {
    stdio: 'inherit',
    env: { ...process.env, MODCOMP_ROOT: process.cwd() },
  });
} else {
  openInBrowser().catch((error: unknown) => {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  });
}
