// F5 in the packaged extension: on each example, from a view, with a device absent, and into the past.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { driveWorkbench } from '../../scripts/workbench/browser';
import { DRIVEN_SETTINGS, Editor } from '../../scripts/workbench/editor';
import { eventually } from '../support/eventually';

describe('running from the editor', function () {
  this.timeout(600_000);
  let workbench, page, editor;
  const picture = (name) => page.screenshot({ path: `out/screenshots/running-${name}.png` });
  const inFolder = (name) => path.join(workbench.folder, name);
  const toasts = () => page.locator('.notification-toast');

  before(async () => {
    const settings = { ...DRIVEN_SETTINGS, 'files.simpleDialog.enable': true };
    workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings });
    ({ page } = workbench);
    editor = new Editor(page);
    for (const output of ['spiral.svg', 'outputs.csv', 'to.disc'])
      fs.rmSync(inFolder(output), { force: true });
    // Made now, because the workbench's search by name is slow to notice a new file.
    fs.writeFileSync(inFolder('deck.txt'), 'CARD\n');
    fs.writeFileSync(
      inFolder('uses.mcasm'),
      ' LDI,R2 #8000\n OCA,R2,7\n LDI,R2 #8800\n OCA,R2,5\n ISA,R3,5\n HLT\n',
    );
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.goto(workbench.url.href);
    await editor.open('hello.mcasm');
  });
  afterEach(async () => {
    await picture('last');
    await editor.endSession();
    await editor.command('View: Close All Editors');
  });
  after(() => workbench.close());

  async function run(file) {
    await editor.openByName(file);
    await page.keyboard.press('F5');
  }

  for (const [example, output] of [
    ['plot.mcasm', 'spiral.svg'],
    ['control.mcasm', 'outputs.csv'],
    ['disc-copy.mcasm', 'to.disc'],
  ]) {
    it(`gives ${example} its media`, async () => {
      await run(example);
      await eventually(() => assert.ok(fs.statSync(inFolder(output)).size > 100));
      await page.locator('.debug-top-stack-frame-line').waitFor({ state: 'attached' });
      assert.equal(await toasts().count(), 0);
    });
  }

  for (const example of ['dual-main.mcasm', 'dual-helper.mcasm']) {
    it(`gives ${example} its partner`, async () => {
      await run(example);
      await editor.terminal(new RegExp(`${example} ---\\s*149`)).waitFor();
    });
  }

  it('runs the tests of a file that has only routines', async () => {
    await run('arithmetic.mcasm');
    await editor.terminal(/(arithmetic.test.mcasm ---\s*--- ended ---\s*(--- )?){4}/).waitFor();
    await editor.openByName('arithmetic.test.mcasm');
    await page.locator('.testing-run-glyph.codicon-testing-passed-icon').first().waitFor();
  });

  async function runsFromView() {
    await editor.openByName('hello.mcasm');
    await (await editor.view('interrupts')).locator('body').click();
    await page.keyboard.press('F5');
    await editor.stoppedAt('HLT');
  }

  it('runs the open source while a view has the focus', runsFromView);

  it('does so from the manual too', async () => {
    await editor.openByName('hello.mcasm');
    await editor.command('MODCOMP: Open Manual');
    await page
      .frameLocator('iframe.webview')
      .frameLocator('#active-frame')
      .getByRole('heading', { name: 'Manual' })
      .click();
    await page.keyboard.press('F5');
    await editor.stoppedAt('HLT');
  });

  it('and with no launch.json', async () => {
    fs.rmSync(inFolder('.vscode'), { recursive: true });
    await page.getByRole('button', { name: 'Run and Debug', exact: true }).waitFor();
    await runsFromView();
  });

  it('adds the absent devices with one button, and runs again', async () => {
    await run('uses.mcasm');
    await toasts()
      .filter({ hasText: /#07 \(Line printer\).*also uses the card reader/ })
      .waitFor();
    assert.equal(await toasts().count(), 1);
    await picture('absent');
    await page.getByRole('button', { name: 'Add these devices and run again' }).click();
    await editor.chooseFile(inFolder('deck.txt'));
    await page.locator('.tab', { hasText: 'Line Printer' }).waitFor();
    // The card reader now answers: no error, and busy.
    await editor.variable(/^R3 =#81/).waitFor();
    assert.equal(await toasts().count(), 0);
    assert.match(
      fs.readFileSync(inFolder('modcomp.json'), 'utf8'),
      /"uses.mcasm"[^]*"printer"[^]*"cards": "deck.txt"/,
    );
  });

  it('says that the machine is in the past, until it returns', async () => {
    const past = page.locator('.statusbar-item', { hasText: 'In the past' });
    await run('hello.mcasm');
    await editor.stoppedAt('HLT');
    assert.equal(await past.count(), 0);
    await page.getByRole('button', { name: 'Reverse', exact: true }).click();
    await past.filter({ hasText: /[\d,]+ steps \([\d.]+ s\) back\. An edit discards the future/ }).waitFor();
    await editor.stoppedAt('START');
    await picture('past');
    await page.locator('.statusbar-item', { hasText: 'Return to Present' }).click();
    await editor.stoppedAt('HLT');
    await past.waitFor({ state: 'detached' });
  });

  it('shows address 0 in the Disassembly view, beside the panel of an empty machine', async () => {
    await editor.command('MODCOMP: Power On an Empty Machine');
    const row = page.locator('.disassembly-view .monaco-list-row', { hasText: /0x0+\s.*HLT/ });
    await row.locator('.codicon-debug-stackframe').waitFor();
    await eventually(async () => {
      const [inner, outer] = [await row.boundingBox(), await page.locator('.disassembly-view').boundingBox()];
      assert.ok(inner.y >= outer.y && inner.y < outer.y + outer.height);
    });
    await page.locator('.tab.active', { hasText: 'Control Panel' }).waitFor();
    await (await editor.view('panel')).locator('.faceplate').waitFor();
    await picture('power-on');
  });
});
