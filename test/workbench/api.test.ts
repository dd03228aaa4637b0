import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { driveWorkbench, scratchWithExamples } from '../../scripts/workbench/browser';
import { hasDesktop } from '../../scripts/workbench/system-tools';

const extensionDevelopmentPath = process.cwd();
const extensionTestsPath = path.resolve('out/api-entry.js');
const readReport = (folder) => JSON.parse(fs.readFileSync(path.join(folder, '../report.json'), 'utf8'));

async function findDesktop() {
  try {
    if (!hasDesktop()) throw new Error('there is no display');
    return await downloadAndUnzipVSCode({ timeout: 15_000 });
  } catch (error) {
    console.log(
      `  Desktop VS Code cannot be had (${error.message}), so the API suite runs under code-server.`,
    );
    return undefined;
  }
}

async function runOnDesktop(vscodeExecutablePath) {
  const { scratch, folder } = scratchWithExamples();
  try {
    const launchArgs = [folder, '--disable-extensions', `--user-data-dir=${path.join(scratch, 'profile')}`];
    await runTests({ vscodeExecutablePath, extensionDevelopmentPath, extensionTestsPath, launchArgs });
    return readReport(folder);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

async function runInBrowser() {
  const { page, url, folder, close } = await driveWorkbench();
  try {
    let exit;
    const exited = new Promise((resolve) => (exit = resolve));
    await page.exposeFunction(
      'codeAutomationLog',
      (type, parts) => type === 'error' && console.log(...parts),
    );
    await page.exposeFunction('codeAutomationExit', exit);
    const remote = (file) => `vscode-remote://${url.host}${file}`;
    const payload = {
      extensionDevelopmentPath: remote(extensionDevelopmentPath),
      extensionTestsPath: remote(extensionTestsPath),
    };
    url.searchParams.set('payload', JSON.stringify(Object.entries(payload)));
    await page.goto(url.href);
    assert.equal(await Promise.race([exited, page.waitForTimeout(300_000).catch(() => {})]), 0);
    return readReport(folder);
  } finally {
    await close();
  }
}

describe('the suite on the vscode API', () => {
  it('passes', async () => {
    const entryPoints = ['test/workbench/api-entry.ts'];
    await build({
      entryPoints,
      outfile: extensionTestsPath,
      bundle: true,
      platform: 'node',
      packages: 'external',
    });
    const desktop = await findDesktop();
    const { passed, failed } = await (desktop ? runOnDesktop(desktop) : runInBrowser());
    for (const title of passed) console.log(`    ✔ ${title}`);
    assert.deepEqual(failed, []);
    assert.notEqual(passed.length, 0);
  }).timeout(1_200_000);
});
