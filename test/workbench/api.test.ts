import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { build } from 'esbuild';
import { driveWorkbench, scratchWithExamples } from '../../scripts/workbench/browser';
import { defaultRelease } from '../../scripts/workbench/install';
import { hasDesktop } from '../../scripts/workbench/system-tools';

const extensionTestsPath = path.resolve('out/api-entry.js');
const readReport = (folder) => JSON.parse(fs.readFileSync(path.join(folder, '../report.json'), 'utf8'));

async function findDesktop() {
  try {
    if (!hasDesktop()) throw new Error('there is no display');
    return await downloadAndUnzipVSCode({ timeout: 15_000 });
  } catch (error) {
    console.log(
      `  Desktop VS Code cannot be had (${error.message}), so the API suite runs under code-server alone.`,
    );
    return undefined;
  }
}

/** A folder with tests in it activates the extension, which the suite must first see unloaded. */
function removeTests(folder) {
  for (const file of fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }))
    if (file.endsWith('.test.mcasm')) fs.rmSync(path.join(folder, file));
}

async function runOnDesktop(vscodeExecutablePath) {
  const { scratch, folder } = scratchWithExamples();
  try {
    removeTests(folder);
    const launchArgs = [folder, '--disable-extensions', `--user-data-dir=${path.join(scratch, 'profile')}`];
    await runTests({
      vscodeExecutablePath,
      extensionDevelopmentPath: process.cwd(),
      extensionTestsPath,
      launchArgs,
    });
    return readReport(folder);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** VS Code runs tests only for an extension under development, so an empty one stands beside the real one. */
function emptyExtensionIn(folder) {
  fs.mkdirSync(folder);
  const manifest = {
    name: 'empty',
    publisher: 'test',
    version: '1.0.0',
    engines: { vscode: '*' },
    main: 'main.js',
    activationEvents: [],
  };
  fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(manifest));
  fs.writeFileSync(path.join(folder, 'main.js'), '');
  return folder;
}

async function runInstalled() {
  const { page, url, folder, close } = await driveWorkbench({ vsix: path.resolve('modcomp.vsix') });
  try {
    removeTests(folder);
    let exit;
    const exited = new Promise((resolve) => (exit = resolve));
    await page.exposeFunction(
      'codeAutomationLog',
      (type, parts) => type === 'error' && console.log(...parts),
    );
    await page.exposeFunction('codeAutomationExit', exit);
    const remote = (file) => `vscode-remote://${url.host}${file}`;
    const payload = {
      extensionDevelopmentPath: remote(emptyExtensionIn(path.join(folder, '../empty'))),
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

function check({ passed, failed }) {
  for (const title of passed) console.log(`    ✔ ${title}`);
  assert.deepEqual(failed, []);
  assert.notEqual(passed.length, 0);
}

describe('the suite on the vscode API', function () {
  this.timeout(1_200_000);

  before(async () => {
    const entryPoints = ['test/workbench/api-entry.ts'];
    await build({
      entryPoints,
      outfile: extensionTestsPath,
      bundle: true,
      platform: 'node',
      packages: 'external',
    });
  });

  it(`passes on the installed .vsix in the ${defaultRelease()} workbench`, async () => {
    check(await runInstalled());
    const desktop = await findDesktop();
    if (desktop) check(await runOnDesktop(desktop));
  });
});
