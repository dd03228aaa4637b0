import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { downloadAndUnzipVSCode, runTests } from '@vscode/test-electron';
import { createVSIX } from '@vscode/vsce';
import { build } from 'esbuild';
import { driveWorkbench, scratchWithExamples } from '../../scripts/workbench/browser';
import { defaultRelease } from '../../scripts/workbench/install';
import { hasDesktop } from '../../scripts/workbench/system-tools';
import { eventually } from '../support/eventually';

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
    if (/\.test\.mc(asm|for)$/.test(file)) fs.rmSync(path.join(folder, file));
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

/** A released workbench takes no test path from its address, so the suite is started by an extension of its own. */
async function packageStarter() {
  const cwd = path.resolve('out/starter');
  fs.mkdirSync(cwd, { recursive: true });
  const manifest = {
    name: 'starter',
    publisher: 'test',
    version: '1.0.0',
    engines: { vscode: '^1.100.0' },
    main: 'main.js',
    files: ['main.js'],
    activationEvents: ['onStartupFinished'],
  };
  fs.writeFileSync(path.join(cwd, 'package.json'), JSON.stringify(manifest));
  fs.writeFileSync(
    path.join(cwd, 'main.js'),
    `exports.activate = () => void require(${JSON.stringify(extensionTestsPath)}).run();`,
  );
  const packagePath = path.resolve('out/starter.vsix');
  await createVSIX({
    cwd,
    packagePath,
    dependencies: false,
    allowMissingRepository: true,
    skipLicense: true,
  });
  return packagePath;
}

async function runInstalled() {
  const { page, url, folder, close } = await driveWorkbench({
    vsix: [path.resolve('modcomp.vsix'), await packageStarter()],
  });
  try {
    removeTests(folder);
    await page.goto(url.href);
    return await eventually(() => readReport(folder), 300_000);
  } finally {
    await page.screenshot({ path: 'out/screenshots/api.png' });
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
