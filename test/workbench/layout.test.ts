// The views in a small window, beside the source, with the debug side bar and the terminal showing.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { driveWorkbench } from '../../scripts/workbench/browser';
import { DRIVEN_SETTINGS, Editor } from '../../scripts/workbench/editor';
import { eventually } from '../support/eventually';

const LAYOUT_FAULTS = fs.readFileSync('test/support/layout-faults.js', 'utf8');
const SIZES = [
  { width: 1280, height: 720 },
  { width: 1440, height: 900 },
];

describe('the layout of the views', function () {
  this.timeout(600_000);
  let workbench, page, editor;

  before(async () => {
    workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings: DRIVEN_SETTINGS });
    ({ page } = workbench);
    editor = new Editor(page);
    await page.setViewportSize(SIZES[0]);
    await page.goto(workbench.url.href);
    await editor.open('sieve.mcasm');
  });
  after(() => workbench.close());

  /** Runs a check at each size, and leaves a picture of each. */
  async function atEachSize(name, check) {
    await page.mouse.move(0, 0);
    for (const size of SIZES.toReversed()) {
      await page.setViewportSize(size);
      // The workbench lays its parts out a moment later, and only then do the views.
      await page.waitForTimeout(1500);
      await page.screenshot({ path: `out/screenshots/${name}-${size.width}.png` });
      await check();
    }
  }

  /** `whole` selects what must be in sight without scrolling. */
  async function checkView(name, whole) {
    const view = await editor.view(name);
    await view.locator(whole).first().waitFor();
    await atEachSize(name, async () => {
      for (const part of ['sidebar', 'panel']) assert.ok(await page.locator(`.part.${part}`).isVisible());
      assert.ok((await view.evaluate('innerWidth')) < 0.4 * page.viewportSize().width);
      assert.deepEqual(await view.evaluate(LAYOUT_FAULTS), []);
      const spare = await view.evaluate(
        `innerHeight - document.querySelector(${JSON.stringify(whole)}).getBoundingClientRect().bottom`,
      );
      assert.ok(spare >= 0, `${whole} is cut off below`);
    });
    return view;
  }

  it('shows the work of a program that mostly waits, in the side bar and the margin', async () => {
    await editor.command('MODCOMP: Profile File');
    await editor.terminal('ended').waitFor();
    const row = (text) => page.locator('.pane .monaco-list-row', { hasText: text }).first();
    const marginOf = (line) =>
      editor
        .line(line)
        .locator('span[class*="TextEditorDecorationType"]')
        .first()
        .evaluate((span) => span.ownerDocument.defaultView.getComputedStyle(span, '::before').content);
    // 77 characters at ten a second, of which the first does not wait. PUTC's ODA and BRX take 2 µs for each.
    await row(/^Waiting7\.[56]\d* s/).waitFor();
    await row(/^PUTC.*154\.0 µs · 77 calls/).waitFor();
    await row(/^PUTC.* for Console Teletype/).click();
    await eventually(async () => assert.match(await marginOf('PUTC    ISA'), /waiting/));
    assert.match(await marginOf('ODA,R3,TTY'), /77×\s+92\.4\sµs/);
    await atEachSize('profile', async () => {
      const cut = await page
        .locator('.part.sidebar .monaco-list-row .monaco-icon-label-container')
        .evaluateAll((labels) =>
          labels.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.textContent),
        );
      assert.deepEqual(cut, []);
    });
    await editor.command('MODCOMP: Clear Profile');
  });

  describe('under the executive', () => {
    before(async () => {
      await editor.launch('Real-time executive');
      await editor.command('View: Show Run and Debug');
    });
    after(() => editor.endSession());

    it("keeps the tasks' states up to date while the machine runs", async () => {
      const callStack = page.locator('.debug-call-stack');
      // The job is aborted after a fifth of a second, and the prompt comes some ten seconds later.
      for (const state of ['JOB: aborted', 'CONSOLE: waiting for READ'])
        await callStack.getByText(state).waitFor();
      await page.getByRole('button', { name: /^Pause/ }).click();
    });

    it('fits the control panel', () => checkView('panel', '.faceplate'));

    it('fits the latches, the timeline and the statistics', async () => {
      const view = await checkView('interrupts', '.latches:last-child');
      const rows = await view.locator('.statistics tr:has(td)').allInnerTexts();
      const total = rows.reduce((sum, text) => sum + Number(/([\d.]+) %/.exec(text)[1]), 0);
      assert.ok(Math.abs(total - 100) < 0.02, `${total}`);
      assert.ok(
        rows.some((text) => /^JOB\s+1\s/.test(text)),
        rows.join('\n'),
      );
    });

    it('fits memory', () => checkView('memory', '.at-pr'));

    it('fits the analog channels', () => checkView('analog', '.legend label:last-child'));

    it("gives the printer's paper the width of its editor", async () => {
      await editor.command('MODCOMP: Show Line Printer');
      await atEachSize('printer', async () => {
        const line = await editor.line('THE JOB HAS STARTED').boundingBox();
        const group = await page.locator('.editor-group-container.locked').boundingBox();
        assert.ok(line.x - group.x < 20, `The margin takes ${line.x - group.x} pixels`);
      });
    });
  });

  describe('after the other views', () => {
    it('fits the plot', async () => {
      await editor.command('View: Focus First Editor Group');
      await editor.openByName('plot.mcasm');
      await editor.launch('Debug the open file');
      await checkView('plot', '.sheet');
      await editor.endSession();
    });

    it("gives each view's tab its own icon, in a dark and a light theme", async () => {
      const icons = () =>
        page.locator('.editor-group-container.locked .tab .monaco-icon-label').evaluateAll((labels) =>
          labels.map((label) => {
            const { backgroundImage } = label.ownerDocument.defaultView.getComputedStyle(label, '::before');
            return /([a-z]+-[a-z]+)\.svg/.exec(backgroundImage)?.[1];
          }),
        );
      const names = ['analog', 'interrupts', 'memory', 'panel', 'plot', 'printer'];
      for (const theme of ['dark', 'light']) {
        await editor.setTheme(theme);
        await eventually(async () =>
          assert.deepEqual(
            (await icons()).sort(),
            names.map((name) => `${name}-${theme}`),
          ),
        );
      }
      await editor.view('analog');
      await editor.command('View: Toggle Maximize Editor Group');
      await page.screenshot({ path: 'out/screenshots/tab-icons.png' });
    });
  });
});
