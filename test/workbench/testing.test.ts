// Tests, coverage, the profile, building and getting started, on the packaged extension.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { driveWorkbench } from '../../scripts/workbench/browser';
import { DRIVEN_SETTINGS, Editor } from '../../scripts/workbench/editor';
import { eventually } from '../support/eventually';

const FAILING = `        INCLUDE "tests/arithmetic.mcasm"
        TEST    "$(bug) <b>\${wrong}</b>"
        LDI,R2  12
        LDI,R3  18
        BLM,R8  GCD
        EXPECT  R2 == 3,"[why](command:x) <i>so</i>"
        NOP
        ENDT
`;

const LONG = `MAIN    BLM,R8  OUTER
        BRU     MAIN

OUTER   BLM,R9  INNER
        BLM,R9  INNER
        BRX,R8

INNER   ABR,R2,15
        MPR,R5,R2
        BRX,R9
`;

describe('testing and getting started in the workbench', function () {
  this.timeout(600_000);
  let workbench, page, editor;
  const inFolder = (name) => path.join(workbench.folder, name);
  const row = (view, text) => page.locator(`${view} .monaco-list-row`, { hasText: text }).first();

  const inWebview = (text) =>
    page.frameLocator('iframe.webview').last().frameLocator('#active-frame').getByText(text).first();

  /** Leaves a picture in dark, and in light or each theme that MODCOMP_THEMES lists. */
  async function pictures(name) {
    for (const theme of [...(process.env.MODCOMP_THEMES ?? 'light').split(','), 'dark']) {
      await editor.setTheme(theme);
      await page.screenshot({ path: `out/screenshots/${name}-${theme}.png` });
    }
  }

  async function pick(text) {
    await page.locator('.quick-input-list .monaco-list-row', { hasText: text }).first().click();
  }

  async function open(file, line) {
    await page.keyboard.press('F1');
    await page.locator('.quick-input-box input').fill(inFolder(file));
    await pick(path.basename(file));
    await editor.line(line).waitFor();
  }

  before(async () => {
    workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings: DRIVEN_SETTINGS });
    ({ page } = workbench);
    editor = new Editor(page);
    await page.goto(workbench.url.href);
    await editor.open('hello.mcasm');
  });
  beforeEach(() => fs.writeFileSync(inFolder('wrong.test.mcasm'), FAILING));
  afterEach(async function () {
    if (this.currentTest.state === 'failed')
      await page.screenshot({ path: `out/screenshots/failed-${this.currentTest.title.split(' ')[0]}.png` });
    await page.keyboard.press('Escape');
    await editor.command('View: Close All Editors');
  });
  after(() => workbench.close());

  it('runs every test, and shows expected against actual at the failing line', async () => {
    await editor.command('Testing: Focus on Test Explorer View');
    await row('.test-explorer', 'clock.test.mcasm').waitFor();
    await editor.command('Test: Run All Tests');
    await row('.test-explorer', 'clock.test.mcasm').locator('.codicon-testing-passed-icon').waitFor();
    await row('.test-explorer', 'wrong.test.mcasm').locator('.codicon-testing-failed-icon').waitFor();
    await open('wrong.test.mcasm', 'EXPECT');
    await editor.goTo('EXPECT');
    await editor.command('Test: Peek Output');
    const peek = page.locator('.test-output-peek');
    await peek.locator('.editor.original', { hasText: /#0003\s\(3\)/ }).waitFor();
    await peek.locator('.editor.modified', { hasText: /#0006\s\(6\)/ }).waitFor();
    await peek.getByText('[why](command:x) <i>so</i>').first().waitFor();
    await row('.test-explorer', /\(bug\) <b>\${wrong}<\/b>/).waitFor();
    await pictures('test-failure');
  });

  it('follows a source as it is broken and mended, and cancels a test that does not end', async () => {
    const file = inFolder('wrong.test.mcasm');
    const shows = (state) =>
      row('.test-explorer', 'wrong.test.mcasm').locator(`.codicon-testing-${state}-icon`).waitFor();
    await open('wrong.test.mcasm', 'EXPECT');
    await row('.test-explorer', 'wrong.test.mcasm').hover();
    await row('.test-explorer', 'wrong.test.mcasm')
      .locator('.codicon-testing-turn-continuous-run-on')
      .click();
    fs.writeFileSync(file, FAILING.replace('NOP', 'FROB'));
    await shows('error');
    fs.writeFileSync(file, ' FROB');
    await row('.test-explorer', 'assembly').locator('.codicon-testing-error-icon').waitFor();
    fs.writeFileSync(file, FAILING.replace('== 3', '== 6'));
    await shows('passed');
    await editor.command('Test: Stop Continuous Run');
    fs.writeFileSync(file, ' TEST "endless"\n LIMIT 1e15\nL ABR,R2,15\n BRU L\n ENDT\n');
    await row('.test-explorer', 'endless').waitFor();
    await editor.command('Test: Run Tests in Current File');
    await row('.test-explorer', 'endless').locator('.codicon-loading').waitFor();
    await page.locator('.sidebar .codicon-testing-cancel-icon:visible').click();
    await row('.test-explorer', 'endless').locator('.codicon-loading').waitFor({ state: 'detached' });
  });

  it('profiles one test', async () => {
    await open('tests/arithmetic.test.mcasm', 'INCLUDE');
    await editor.command('Testing: Focus on Test Explorer View');
    await row('.test-explorer', 'arithmetic.test.mcasm').locator('.monaco-tl-twistie').click();
    await row('.test-explorer', 'GCD finds').click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Execute Using Profile' }).hover();
    await page.keyboard.press('Enter');
    await pick(/^Profile/);
    await row('.pane', /GCD.*3 calls/).waitFor();
    await editor.command('MODCOMP: Clear Profile');
  });

  it('marks the lines and branches that tests miss', async () => {
    await editor.command('Testing: Focus on Test Explorer View');
    await open('tests/arithmetic.test.mcasm', 'INCLUDE');
    await editor.command('Test: Run Tests with Coverage in Current File');
    // All but the two lines at .UNDER, of 14, and all but two of the 7 ways out of branches.
    await row('.pane', /arithmetic\.mcasm\s*80\.95%/).click();
    const missed = page.locator('.editor-instance .line-numbers.coverage-deco-miss:not(.coverage-deco-hit)');
    await eventually(async () => assert.deepEqual(await missed.allTextContents(), ['19', '20']));
    await pictures('coverage');
    await editor.command('Test: Clear Coverage');
  });

  it('debugs a test to its failure', async () => {
    await open('wrong.test.mcasm', 'EXPECT');
    await editor.toggleBreakpoint('BLM,R8');
    await editor.command('Test: Debug Test at Cursor');
    await editor.stoppedAt('BLM,R8');
    await page.keyboard.press('F5');
    await page.locator('.exception-widget', { hasText: 'but it is #0006 (6)' }).waitFor();
    await editor.stoppedAt('EXPECT');
    await pictures('test-debugging');
    await page.keyboard.press('F5');
    await page.locator('.exception-widget').waitFor({ state: 'detached' });
    await editor.command('Remove All Breakpoints');
  });

  it('profiles a program beside its source, and exports that', async () => {
    await open('clock.mcasm', 'PGM');
    await editor.command('MODCOMP: Profile File');
    await editor.terminal(/clock\.mcasm ---\s*12345\s*--- ended/).waitFor();
    // Five seconds of a 120 Hz clock.
    await row('.pane', /Level 6.*600 entries/).waitFor();
    await row('.pane', /TICK.*600 calls/).click();
    const margin = await editor
      .line('TICK    ABMB')
      .locator('span[class*="TextEditorDecorationType"]')
      .first()
      .evaluate((span) => span.ownerDocument.defaultView.getComputedStyle(span, '::before').content);
    assert.match(margin, /600×/);
    await pictures('profile');
    await editor.command('MODCOMP: Export Profile…');
    await page.locator('.quick-input-widget').getByRole('button', { name: 'OK' }).click();
    await page.locator('.tab.active', { hasText: 'clock.cpuprofile' }).waitFor();
    await inWebview('(waiting)').waitFor();
    await pictures('cpuprofile');
    await editor.command('MODCOMP: Clear Profile');
    await page.getByRole('button', { name: 'Profile the Open File' }).waitFor();
  });

  it('estimates the profile of a long run while it goes on, and can count exactly instead', async () => {
    fs.writeFileSync(inFolder('long.mcasm'), LONG);
    await open('long.mcasm', 'OUTER');
    await editor.command('MODCOMP: Profile File');
    const estimate = page.locator('.pane .message', { hasText: 'Estimated from samples' });
    await estimate.waitFor();
    await row('.pane', /INNER.*≈[\d.]+[MB] calls/).waitFor();
    const first = await estimate.textContent();
    await eventually(async () => assert.notEqual(await estimate.textContent(), first));
    await editor.command('Debug: Stop');
    await pictures('profile-sampled');
    await editor.command('MODCOMP: Profile File Exactly');
    await row('.pane', /INNER.* · [\d,]{9,} calls/).waitFor();
    assert.equal(await estimate.isVisible(), false);
    await editor.command('Debug: Stop');
    await editor.command('MODCOMP: Clear Profile');
  });

  it('walks a new user from a template to a tape', async () => {
    await page.keyboard.press('Control+B');
    await page.keyboard.press('Control+J');
    await editor.command('MODCOMP: Get Started');
    await inWebview('A label starts in column 1').waitFor();
    await pictures('walkthrough');
    await page.getByRole('button', { name: 'New Program', exact: true }).click();
    await pick('Console program');
    await page.locator('.quick-input-box input').fill('hello');
    await page.locator('.quick-input-message', { hasText: 'exists already' }).waitFor();
    await page.locator('.quick-input-box input').fill('new/my ${file}');
    await page.keyboard.press('Enter');
    await editor.line('YOUR NAME').waitFor();
    await page.locator('.getting-started-step', { hasText: 'Run it' }).click();
    await page.getByRole('button', { name: 'Run the Open File' }).click();
    await page.locator('.terminal.xterm.focus').waitFor();
    await page.keyboard.type('ADA\n');
    await editor.terminal('HELLO, ADA').waitFor();
    await page.locator('.getting-started-step', { hasText: 'Build for a real' }).click();
    await page.getByRole('button', { name: 'Run Build Task' }).click();
    await pick('as a FILL tape');
    await editor.terminal('Wrote').waitFor();
    assert.ok(fs.statSync(inFolder('new/my ${file}.fill')).size > 0);
    await pictures('build');
  });

  it("builds a task's program, and lists the errors of a closed file", async () => {
    const task = {
      type: 'modcomp',
      label: 'tape',
      program: 'bad.mcasm',
      output: 'out.bin',
      problemMatcher: '$modcomp',
    };
    const tasks = [{ ...task, group: { kind: 'build', isDefault: true } }];
    fs.writeFileSync(inFolder('bad.mcasm'), ' NOP\n FROB\n');
    fs.writeFileSync(inFolder('.vscode/tasks.json'), JSON.stringify({ version: '2.0.0', tasks }));
    await open('.vscode/tasks.json', 'tasks');
    await editor.command('Tasks: Run Build Task');
    await editor.terminal('FROB is not an operation').waitFor();
    await editor.command('Problems: Focus on Problems View');
    await row('.markers-panel', /FROB is not an operation.*Ln 2, Col 2/).waitFor();
    fs.writeFileSync(inFolder('bad.mcasm'), ' NOP\n HLT\n');
    await editor.command('Tasks: Run Build Task');
    await eventually(() => assert.equal(fs.statSync(inFolder('out.bin')).size, 2 * 0x102));
  });
});
