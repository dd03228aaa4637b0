// A new user's first hour, on the packaged extension in a folder with no launch.json.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { driveWorkbench } from '../../scripts/workbench/browser';
import { DRIVEN_SETTINGS, Editor } from '../../scripts/workbench/editor';

describe('the packaged extension', function () {
  this.timeout(1_200_000);
  let workbench, page, editor;
  const picture = (name) => page.screenshot({ path: `out/screenshots/${name}.png` });

  before(async () => {
    workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings: DRIVEN_SETTINGS });
    ({ page } = workbench);
    editor = new Editor(page);
    fs.rmSync(path.join(workbench.folder, '.vscode'), { recursive: true });
    const clock = fs.readFileSync('examples/clock.mcasm', 'utf8');
    fs.writeFileSync(path.join(workbench.folder, 'mine.mcasm'), clock.replace('SIE,RTC', 'NOP     to do'));
    await page.goto(workbench.url.href);
  });
  after(async () => {
    await picture('last');
    await workbench.close();
  });

  async function complete(typed, offered) {
    await page.keyboard.type(typed, { delay: 60 });
    await editor.selectSuggestion(offered);
    await picture(`complete-${typed}`);
    await page.keyboard.press('Tab');
  }

  it('takes a person from writing a line to inspecting an interrupt', async () => {
    await editor.open('mine.mcasm');
    await editor.hover('CRMB,R4 SECONDS', 'CRMB', 'Compare memory and register');
    await picture('hover');

    await editor.line('to do').click();
    await page.keyboard.press('Home');
    await page.keyboard.press('Shift+End');
    await complete('SIE', 'Set interrupt enable');
    await page.locator('.squiggly-error').first().waitFor();
    await page.keyboard.press('F5');
    await page.locator('.markers-panel', { hasText: 'level is not defined' }).waitFor();
    await picture('problems');

    await page.keyboard.press('Shift+End');
    await complete('clo', 'Real-time clock');
    await editor.line('SIE,6').waitFor();
    await page.locator('.squiggly-error').waitFor({ state: 'detached' });

    await editor.toggleBreakpoint('START   LDI');
    await page.keyboard.press('F5');
    await editor.stoppedAt('START   LDI');
    await page.keyboard.press('F10');
    await editor.stoppedAt('OCA,R2,TTY');
    await editor.variable(/^R2 =#8000 \(32768, -32768\)/).waitFor();
    // The line's inline value has R2 in it too.
    await editor.hover('OCA,R2,TTY', /^R2$/, '#8000');
    await picture('registers');

    await editor.toggleBreakpoint('TICK    ABMB');
    await page.keyboard.press('F5');
    await editor.stoppedAt('TICK    ABMB');
    await editor.variable(/^PR =.* TICK$/).waitFor();
    for (const section of ['Watch', 'Breakpoints', 'Call Stack']) await editor.toggleSection(section);
    await editor.toggleVariable('Registers');
    await editor.toggleVariable('Interrupts');
    await editor.toggleVariable(/6 Real-time clock =active, requested, enabled/);
    await editor.variable(/entry =#\w+ \(\d+\) TICK/).waitFor();
    await picture('interrupts');
    await editor.toggleVariable('Interrupts');
    await editor.toggleVariable('Dedicated memory');
    await editor.toggleVariable('Interrupt linkage');
    await editor.variable(/Power fail return/).waitFor();
    await picture('dedicated');

    await editor.command('Remove All Breakpoints');
    await page.keyboard.press('F5');
    await editor.stoppedAt('HLT');
    await editor.terminal('12345').waitFor();
    await picture('halted');
    await page.keyboard.press('F5');
    await editor.terminal('ended').waitFor();
  });

  it('runs without debugging, with the terminal as the Teletype', async () => {
    await page.keyboard.press('Control+Shift+E');
    await editor.open('echo.mcasm');
    await editor.line('PGM     ECHO').click();
    await page.keyboard.press('Control+F5');
    await page.locator('.terminal.xterm.focus').waitFor();
    await page.keyboard.type('Marco\n');
    await editor.terminal(/Marco\s*Marco/).waitFor();
    await page.keyboard.type('\n');
    await editor.terminal(/Marco\s*--- ended/).waitFor();
    assert.equal(await page.locator('.notification-toast', { hasText: /error/i }).count(), 0);
  });

  it('edits and steps through a program of macros and modules', async () => {
    await editor.command('View: Show Explorer');
    await page.getByRole('treeitem', { name: 'modules', exact: true }).click();
    await editor.open('main.mcasm');
    await editor.line('START   OPEN').waitFor();
    await editor.hover('CALL    PUTNUM', 'CALL', 'BLM,R8');
    await picture('macro-hover');

    await editor.goTo('EXT     POWERS,COUNT');
    await page.keyboard.press('F2');
    await page.locator('.rename-input:focus').fill('HOWMANY');
    await page.keyboard.press('Enter');
    await editor.line('LENGTH  DFC     HOWMANY').waitFor();

    await editor.toggleBreakpoint('START   OPEN');
    await page.keyboard.press('F5');
    await editor.stoppedAt('START   OPEN');
    await editor.command('Debug: Step Into');
    await editor.stoppedAt('LDI,R2  #8000');
    await picture('macro-step');
    await page.keyboard.press('F5');
    await editor.terminal(/THREE:\s+1\s+3\s+9\s+27/).waitFor();
  });
});
