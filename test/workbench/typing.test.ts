// Typing a program in the packaged extension, and what the editor shows beside it.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { driveWorkbench } from '../../scripts/workbench/browser';
import { DRIVEN_SETTINGS, Editor } from '../../scripts/workbench/editor';
import { eventually } from '../support/eventually';

/** Most of its words are also the start, or the whole, of some suggestion. */
const PROGRAM = `* Count (to three.
        INCLUDE "library.mcasm"
START   STACK
        LDI,R2  "("
LOOP\tCALL\tPUTC\t'tis a note
        BRU     ST
ST
        ZRR,R1
        NOP
* A loop
        HLT
END
`;

describe('typing', function () {
  this.timeout(1_200_000);
  let workbench, page, editor;
  let files = 0;
  const picture = (name) => page.screenshot({ path: `out/screenshots/typing-${name}.png` });
  const suggestions = () => page.locator('.suggest-widget.visible .monaco-list-row');

  before(async () => {
    workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings: DRIVEN_SETTINGS });
    ({ page } = workbench);
    editor = new Editor(page);
    await page.setViewportSize({ width: 1280, height: 720 });
    await page.goto(workbench.url.href);
    // The language server is running once a file has its outline.
    await editor.open('clock.mcasm');
  });
  after(async () => {
    await picture('last');
    await workbench.close();
  });

  async function type(text) {
    for (const key of text)
      await page.keyboard.press({ '\n': 'Enter', '\t': 'Tab' }[key] ?? key, { delay: 80 });
  }

  /** Opens a new file, and gives a function that saves it and checks what it holds. */
  async function newFile(text = '') {
    const name = `a${++files}.mcasm`;
    const file = path.join(workbench.folder, name);
    fs.writeFileSync(file, text);
    await page.getByRole('treeitem', { name, exact: true }).dblclick();
    await page.locator(`.monaco-editor.focused[data-uri$="${name}"]`).waitFor();
    return async (expected) => {
      await eventually(async () => {
        await page.keyboard.press('Control+S');
        assert.equal(fs.readFileSync(file, 'utf8'), expected);
      });
    };
  }

  it('gives exactly the text that was typed', async () => {
    const holds = await newFile();
    const offeredBefore = new Set();
    for (const key of PROGRAM) {
      if (key === '\n' || key === '\t') {
        await page.waitForTimeout(700);
        if (await suggestions().first().isVisible()) offeredBefore.add(key);
      }
      await type(key);
    }
    assert.equal(offeredBefore.size, 2, 'Enter and Tab were each to be pressed with suggestions open');
    // Tab gives blanks up to the next multiple of eight columns.
    await holds(PROGRAM.replace(/(\w+)\t/g, (_, word) => word.padEnd(8)));
  });

  it('offers instructions by meaning, commonest first', async () => {
    await newFile();
    for (const [word, expected] of [
      ['load', /^LDI LDM LDS /],
      ['add', /^(A[BD]\w+ ){3}/],
      ['jump', /^BRU BRX HOP /],
      ['compare', /^CRMB /],
      ['call', /^CALL BLM /],
      ['shift', /^([LR][LA][SD] ){8}/],
      ['STORE', /^STM /],
      ['return', /^BRX CIR /],
    ]) {
      await type(`\n        ${word}`);
      await eventually(async () => {
        const labels = await suggestions().evaluateAll((rows) =>
          rows
            .sort((a, b) => a.dataset.index - b.dataset.index)
            .map((row) => row.querySelector('.label-name').textContent),
        );
        assert.match(labels.join(' '), expected);
      });
      await picture(word);
    }
  });

  it('accepts a selected suggestion, and takes its operands as typed', async () => {
    const holds = await newFile();
    await type('        load');
    await editor.selectSuggestion('LDI');
    await page.keyboard.press('Enter');
    await type('R1');
    await suggestions().filter({ hasText: 'R10' }).waitFor();
    await type('\t"A"\n\tHLT');
    await holds('        LDI,R1 "A"\n        HLT');
  });

  it('inserts what Find Instruction finds, after a label or on a line of its own', async () => {
    const holds = await newFile('WAIT');
    for (const [query, syntax, operands] of [
      ['test bit', 'TBRB,a,n B', 'R2\t8\tWAIT'],
      ['return from interrupt', 'CIR', ''],
    ]) {
      await editor.command('MODCOMP: Find Instruction');
      await page.getByPlaceholder('What should it do?').pressSequentially(query);
      await page.waitForTimeout(700);
      await page.locator('.quick-input-list .monaco-list-row.focused', { hasText: syntax }).waitFor();
      await picture('find');
      await page.keyboard.press('Enter');
      await editor.line(syntax.split(',')[0]).waitFor();
      await type(operands);
    }
    await holds('WAIT    TBRB,R2,8 WAIT\n        CIR');
  });

  it('makes CALL PUTINT work with one quick fix', async () => {
    const holds = await newFile('START   LDI,R2  42\n        CALL    PUTINT\n        HLT\n');
    await page.locator('.squiggly-error').waitFor();
    await page.keyboard.press('ArrowDown');
    await page.keyboard.press('Home');
    await page.keyboard.press('Control+.');
    await page.locator('.action-widget', { hasText: 'and STACK' }).waitFor();
    await page.keyboard.press('Enter');
    await holds(
      '        INCLUDE "library.mcasm"\nSTART   STACK\n        LDI,R2  42\n        CALL    PUTINT\n        HLT\n',
    );
    await page.locator('.squiggly-error, .squiggly-warning').waitFor({ state: 'detached' });
  });

  it('keeps the values of a stopped machine in sight beside a view', async () => {
    /** The values are CSS content, and count only if they end inside the editor. */
    const visibleValues = () =>
      page
        .locator('.editor-instance .view-line span[class*="TextEditorDecorationType"]')
        .evaluateAll((spans) =>
          spans
            .filter((span) => {
              const { marginRight } = getComputedStyle(span, '::after');
              const end = span.getBoundingClientRect().right - parseFloat(marginRight);
              return end <= span.closest('.monaco-editor').getBoundingClientRect().right;
            })
            .map((span) => getComputedStyle(span, '::after').content),
        );
    const shows = (text) =>
      eventually(async () =>
        assert.ok((await visibleValues()).includes(`"${text}"`), `${await visibleValues()}`),
      );

    await editor.command('File: Save All Files');
    await editor.command('View: Close All Editors');
    await editor.open('clock.mcasm');
    await editor.toggleBreakpoint('START   LDI');
    await editor.toggleBreakpoint('TICK    ABMB');
    await page.keyboard.press('F5');
    await editor.stoppedAt('START   LDI');
    await editor.view('panel');
    await editor.command('View: Focus First Editor Group');
    // This line and the handler's first both have a comment that runs out of the editor.
    await shows('R2=0');
    for (const line of ['OCA,R2,TTY', 'LDI,R4  1', 'SIE,RTC', 'WAIT    CRMB']) {
      await page.keyboard.press('F10');
      await editor.stoppedAt(line);
    }
    await shows('R4=1 SECONDS=0');
    await picture('values');
    await page.keyboard.press('F5');
    await shows('TICKS=-120');
    await picture('values-comment');

    await editor.command('Remove All Breakpoints');
    await page.keyboard.press('F5');
    await eventually(async () => assert.deepEqual(await visibleValues(), []));
    await editor.endSession();
  });

  it('shows addresses, words and times only when they are switched on', async () => {
    await editor.command('View: Close All Editors');
    await editor.command('View: Show Explorer');
    await editor.open('hello.mcasm');
    await editor.line('START   LDI').waitFor();
    const hinted = editor.line('0100: ED20 8000 1.6 µs START');
    assert.equal(await hinted.count(), 0);
    await editor.command('MODCOMP: Toggle Address, Words and Time Hints');
    await hinted.waitFor();
    await picture('hints');
    await editor.command('MODCOMP: Toggle Address, Words and Time Hints');
    await hinted.waitFor({ state: 'detached' });
  });
});
