// In Restricted Mode editing works, and nothing runs.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { driveWorkbench } from '../../scripts/workbench/browser';
import { DRIVEN_SETTINGS, Editor } from '../../scripts/workbench/editor';

describe('an untrusted workspace', function () {
  this.timeout(600_000);
  let workbench, page, editor;

  before(async () => {
    const settings = {
      ...DRIVEN_SETTINGS,
      'security.workspace.trust.startupPrompt': 'never',
      'testing.automaticallyOpenTestResults': 'neverOpen',
    };
    workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings, trust: true });
    ({ page } = workbench);
    editor = new Editor(page);
    const source = '* Five.\nSTART   LDI,R2  5\n        HLT\n        TEST    "loads"\n        ENDT\n';
    fs.writeFileSync(path.join(workbench.folder, 'a.mcasm'), source);
    await page.goto(workbench.url.href);
    await page.locator('.statusbar', { hasText: 'Restricted Mode' }).waitFor();
  });
  after(async () => {
    await page.screenshot({ path: 'out/screenshots/untrusted.png' });
    await workbench.close();
  });

  it('can be edited, and lists its tests', async () => {
    await editor.open('a.mcasm');
    await editor.hover('LDI,R2', 'LDI', 'Load register');
    await page.locator('.glyph-margin-widgets .testing-run-glyph').waitFor();
  });

  it('asks for trust before anything runs, and takes no for an answer', async () => {
    for (const command of [
      'MODCOMP: Run File',
      'MODCOMP: Debug File',
      'MODCOMP: Profile File',
      'Test: Run Tests in Current File',
      'Test: Debug Tests in Current File',
      'Test: Run Tests with Coverage in Current File',
      'Tasks: Run Build Task',
      'MODCOMP: Power On an Empty Machine',
    ]) {
      await editor.line('HLT').click();
      await editor.command(command);
      await page
        .locator('.monaco-dialog-box', { hasText: /trust/i })
        .getByRole('button', { name: 'Cancel' })
        .click();
      await page.locator('.monaco-dialog-box').waitFor({ state: 'detached' });
    }
    assert.equal(await page.locator('.xterm, .codicon-testing-passed-icon').count(), 0);
    assert.ok(!fs.existsSync(path.join(workbench.folder, 'a.bin')));
  });
});
