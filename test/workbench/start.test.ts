// From npm start to the manual, as a new user goes: the printed address, the password, and then links.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { Editor } from '../../scripts/workbench/editor';
import { installWorkbench } from '../../scripts/workbench/install';
import { requireProgram } from '../../scripts/workbench/system-tools';
import { eventually } from '../support/eventually';

const KEYS = { 'ctrl+alt+1': 'primer#idioms', 'ctrl+alt+2': '../readme' };

/** A cache with the shared code-server, and a new profile whose keys open pages of the manual. */
async function makeCache() {
  const installed = path.resolve((await installWorkbench()).entry, '../../..');
  const cache = fs.mkdtempSync(path.join(os.tmpdir(), 'modcomp-'));
  const user = path.join(cache, 'modcomp/profile/data/User');
  fs.mkdirSync(user, { recursive: true });
  fs.symlinkSync(installed, path.join(cache, 'modcomp', path.basename(installed)));
  const bindings = Object.entries(KEYS).map(([key, args]) => ({ key, command: 'modcomp.openManual', args }));
  fs.writeFileSync(path.join(user, 'keybindings.json'), JSON.stringify(bindings));
  return cache;
}

describe('npm start in a browser', function () {
  this.timeout(600_000);
  let cache, command, closed, browser, page, editor;
  let output = '';

  const sourceHasFocus = () =>
    page.locator('.editor-group-container.active .monaco-editor.focused').waitFor();

  /** Waits until the manual is scrolled to a heading, and gives its frame. */
  const manualAt = (heading) =>
    eventually(async () => {
      for (const frame of page.frames()) {
        const found = frame.locator('nav + main').getByRole('heading', { name: heading, exact: true });
        if ((await found.count()) === 0) continue;
        const top = await found.evaluate((element) => element.getBoundingClientRect().top);
        assert.ok(top > 0 && top < 120, `"${heading}" is ${top} pixels from the top.`);
        return frame;
      }
      assert.fail(`The manual does not show "${heading}".`);
    }, 60_000);

  const showsItsPictures = (frame) =>
    eventually(async () => {
      const widths = await frame.locator('img').evaluateAll((all) => all.map((each) => each.naturalWidth));
      assert.ok(widths.length > 0 && !widths.includes(0), `The pictures' widths are ${widths}.`);
    });

  before(async () => {
    cache = await makeCache();
    const env = { ...process.env, XDG_CACHE_HOME: cache };
    command = spawn('npm', ['start', '--', '--browser'], { env, detached: true });
    closed = once(command, 'close');
    for (const stream of [command.stdout, command.stderr]) stream.on('data', (text) => (output += text));
    await eventually(() => assert.match(output, /Ctrl-C stops/), 300_000);
    const executablePath =
      process.env.MODCOMP_BROWSER ??
      requireProgram('chromium', 'chromium', 'chromium-browser', 'google-chrome');
    browser = await chromium.launch({ executablePath });
    page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    editor = new Editor(page);
    await page.goto(/^Open +(\S+)/m.exec(output)[1]);
    await page.locator('input[type=password]').fill(/^Password +(\S+)/m.exec(output)[1]);
    await page.keyboard.press('Enter');
  });
  afterEach(async function () {
    await page?.screenshot({
      path: `out/screenshots/start-${this.currentTest.title.replace(/\W+/g, '-')}.png`,
    });
  });
  after(async () => {
    await browser?.close();
    // As Ctrl-C does, to the whole process group.
    if (command.exitCode === null) process.kill(-command.pid, 'SIGINT');
    await closed;
    fs.rmSync(cache, { recursive: true, force: true, maxRetries: 10 });
  });

  it('reports its steps, and opens on hello and the walkthrough', async () => {
    assert.match(output, /Building the extension\.\.\. done.*Starting VS Code\.\.\. done/s);
    await page.locator('.getting-started-step', { hasText: 'Write a program' }).waitFor({ timeout: 90_000 });
    await editor.line('HELLO, WORLD').waitFor();
    // The page of the first step loads after the walkthrough has taken the focus.
    await page
      .frameLocator('iframe.webview')
      .frameLocator('#active-frame')
      .getByText('A label starts')
      .waitFor();
    await sourceHasFocus();
  });

  it('opens the primer from the walkthrough, and follows a link to a heading of another page', async () => {
    await page.locator('.getting-started-step').getByText('primer', { exact: true }).click();
    const manual = await manualAt('The machine in one page');
    await manual.getByRole('link', { name: 'Building' }).click();
    await manualAt('Building');
  });

  it('opens the table of contents, and from it the top of a page with its pictures', async () => {
    await editor.command('MODCOMP: Open Manual');
    const manual = await manualAt('Manual');
    await manual.getByRole('link', { name: 'Views', exact: true }).click();
    await manualAt('Views of the machine');
    await showsItsPictures(manual);
  });

  it('opens a named section in the same tab, and comes back to it from the contents', async () => {
    await editor.line('HLT').getByText('HLT').click();
    await page.keyboard.press('Control+Alt+1');
    const manual = await manualAt('Idioms');
    assert.equal(await page.getByRole('tab', { name: 'MODCOMP Manual' }).count(), 1);
    await manual.getByRole('button', { name: 'Contents' }).click();
    await manualAt('Manual');
    await manual.getByRole('button', { name: 'Back' }).click();
    await manualAt('Idioms');
    assert.ok(await editor.line('HLT').isVisible());
  });

  it('says so when there is no such page', async () => {
    await editor.line('HLT').getByText('HLT').click();
    await page.keyboard.press('Control+Alt+2');
    await page.locator('.notification-toast', { hasText: 'has no page "../readme"' }).waitFor();
  });
});
