// The debugger's own parts in the real workbench, along the tutorial's path.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { driveWorkbench } from '../../scripts/workbench/browser';
import { DRIVEN_SETTINGS, Editor } from '../../scripts/workbench/editor';
import { modcomp } from '../support/command';
import { eventually } from '../support/eventually';

describe('the debugger in the workbench', function () {
  this.timeout(600_000);
  let workbench, page, editor;
  const picture = (name) => page.screenshot({ path: `out/screenshots/debugger-${name}.png` });
  const press = (name) =>
    page.locator('.debug-toolbar, .sidebar .title-actions').getByRole('button', { name }).first().click();
  const row = (text) =>
    page
      .locator('.disassembly-view .monaco-list-row, .monaco-table .monaco-list-row', { hasText: text })
      .first();

  async function choose(target, item) {
    await target.click({ button: 'right' });
    // A menu ignores a click that comes too soon after it opens.
    await page.getByRole('menuitem', { name: item }).click({ delay: 300 });
  }

  async function removeBreakpoints() {
    await page.getByRole('button', { name: 'Breakpoints Section' }).hover();
    await page.getByRole('button', { name: 'Remove All Breakpoints', exact: true }).click();
  }

  before(async () => {
    const settings = { ...DRIVEN_SETTINGS, 'files.simpleDialog.enable': true };
    workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings });
    ({ page } = workbench);
    editor = new Editor(page);
    fs.rmSync(path.join(workbench.folder, '.vscode'), { recursive: true });
    await page.goto(workbench.url.href);
  });
  after(async () => {
    await picture('last');
    await workbench.close();
  });

  it('steps back, and finds a race with a condition and a data breakpoint', async () => {
    await editor.open('race.mcasm');
    await page.keyboard.press('F5');
    await editor.stoppedAt('WRONG   HLT');
    await press('Step Back');
    await page.locator('.debug-call-stack, .pane-header').getByText('Paused on step').waitFor();
    await editor.toggleSection('Watch');
    await press('Step Back');
    await editor.stoppedAt('CRMB,R2 ORDER');

    await editor.goTo('MAKE    LDI');
    await editor.command('Debug: Add Conditional Breakpoint...');
    await page.locator('.breakpoint-widget .monaco-editor.focused').waitFor();
    await page.keyboard.insertText('[SHIPPED] + [WAITING] == MADE');
    await page.keyboard.press('Enter');
    await page.locator('.codicon-debug-breakpoint-conditional').first().waitFor();
    await press('Reverse');
    await editor.stoppedAt('MAKE    LDI');
    await editor.variable(/^R5 =.*8501/).waitFor();

    await editor.toggleVariable('Registers');
    await editor.toggleVariable('Symbols');
    await editor.variable(/^START/).click();
    await page.keyboard.press('End');
    await choose(editor.variable(/^WAITING/), 'Break on Value Change');
    await editor.revealDataBreakpoint();
    await page.locator('.debug-breakpoints', { hasText: 'WAITING (#011B)' }).waitFor();
    await page.keyboard.press('F5');
    const explanation = (text) => page.locator('.exception-widget', { hasText: text });
    await explanation('was changed from #0074 (116) to #0000 (0)').waitFor();
    await page.locator('.debug-call-stack', { hasText: 'TICK+7 (cause of the stop)' }).waitFor();
    await page.locator('.debug-call-stack', { hasText: 'level 6 (Real-time clock)' }).waitFor();
    await picture('data-breakpoint');
    await press('Reverse');
    await explanation('is about to be changed').waitFor();
  });

  it('steps and sets a breakpoint in the Disassembly view', async () => {
    await removeBreakpoints();
    await choose(editor.line('XOR,R2,R2'), 'Open Disassembly View');
    const current = (text) => row(text).locator('.codicon-debug-stackframe').waitFor();
    await current(/0x0+126.*STM,R2 WAITING/);
    await page.keyboard.press('F10');
    await current(/0x0+128/);
    await row(/0x0+123/)
      .locator('.codicon')
      .first()
      .click();
    await page.keyboard.press('F5');
    await current(/0x0+123.*ADMM,R2 SHIPPED/);
    await picture('disassembly');
    await press('Step Back');
    await current(/0x0+121/);
  });

  it('tells of an event, and takes commands from the palette', async () => {
    await editor.command('View: Close Editor');
    await removeBreakpoints();
    await page
      .locator('.debug-breakpoints .monaco-list-row', { hasText: 'Interrupt entry' })
      .locator('input')
      .check();
    await page.keyboard.press('F5');
    await page.locator('.exception-widget', { hasText: 'Entered level 6 (Real-time clock)' }).waitFor();
    await picture('event');
    await editor.command('MODCOMP: Raise Interrupt…');
    await page.locator('.quick-input-list .monaco-list-row', { hasText: 'Multiprocessor' }).click();
    await page.locator('.statusbar', { hasText: 'It waits: the level is disabled' }).waitFor();
    await editor.command('MODCOMP: Save Machine…');
    await page.getByRole('button', { name: 'OK' }).click();
    await eventually(() => assert.ok(fs.existsSync(path.join(workbench.folder, 'machine.mcsnap'))));
    await page.keyboard.press('Shift+F5');
  });

  it('opens the Disassembly view for a saved machine with no source', async () => {
    const saved = path.join(workbench.folder, 'machine.mcsnap');
    assert.equal(modcomp(['run', '--snapshot', saved, '--max-instructions', '1']).status, 2);
    await editor.command('View: Close All Editors');
    await editor.command('View: Show Explorer');
    await choose(page.getByRole('treeitem', { name: 'machine.mcsnap' }), 'Debug Saved Machine');
    await row(/0x0+11f.*STM,R2 #011E/i)
      .locator('.codicon-debug-stackframe')
      .waitFor();
    await editor.command('View: Show Run and Debug');
    await editor.variable(/^Registers/).waitFor();
    await picture('no-source');
  });

  it('shows code that has changed since the view read it', async () => {
    await editor.command('Debug Console: Focus on Debug Console View');
    await page.keyboard.insertText('help');
    await page.keyboard.press('Enter');
    await page.locator('.repl', { hasText: 'level(6).active' }).waitFor();
    await picture('help');
    await page.keyboard.press('F10');
    await row(/0x0+121/)
      .locator('.codicon-debug-stackframe')
      .waitFor();
    await press('Step Back');
    // The handler saves R2 in the word before it.
    await row(/0x0+11f/i)
      .locator('.codicon-debug-stackframe')
      .waitFor();
    const before = await row(/0x0+11e/i).innerText();
    await page.keyboard.press('F10');
    await eventually(async () => assert.notEqual(await row(/0x0+11e/i).innerText(), before));
  });
});
