// The FORTRAN program of docs/fortran-start.md, typed into an empty file and debugged, on the packaged extension.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { driveWorkbench } from '../../scripts/workbench/browser';
import { DRIVEN_SETTINGS, Editor } from '../../scripts/workbench/editor';
import { eventually } from '../support/eventually';

/** With CONTINUE misspelt. */
const TYPED = `\tCOMMON /TABLE/ KSQ(5), LIMIT
\tLIMIT = 100
\tCALL SQUARE(6)
\tWRITE (6, 10) LIMIT
10\tFORMAT (9H LIMIT IS, I4)
\tEND
\tSUBROUTINE SQUARE(N)
\tCOMMON /TABLE/ KSQ(5), LIMIT
\tDO 25 I = 1, N
\tKSQ(I) = I*I
25\tCONTINU
\tRETURN
\tEND
`;

const IN_COLUMNS = TYPED.replace(/^(\d*)\t/gm, (_, label) => label.padEnd(6));

describe('FORTRAN in the workbench', function () {
  this.timeout(600_000);
  this.bail(true);
  let workbench, page, editor, file;

  before(async () => {
    workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings: DRIVEN_SETTINGS });
    ({ page } = workbench);
    page.setDefaultTimeout(90_000);
    editor = new Editor(page);
    fs.rmSync(path.join(workbench.folder, '.vscode'), { recursive: true });
    fs.writeFileSync((file = path.join(workbench.folder, 'squares.mcfor')), '');
    fs.writeFileSync(
      path.join(workbench.folder, 'wrong.test.mcfor'),
      "      INCLUDE 'tests/numbers.mcfor'\n      SUBROUTINE TEST WRONG\n      CALL EXPECT(IGCD(12, 18), 3)\n      END\n",
    );
    await page.goto(workbench.url.href);
    await editor.open('clock.mcasm');
    await editor.openByName('squares.mcfor');
  });
  afterEach(function () {
    return page.screenshot({
      path: `out/screenshots/fortran-${this.currentTest.title.replace(/\W+/g, '-')}.png`,
    });
  });
  after(() => workbench.close());

  const saves = (check) =>
    eventually(async () => {
      await page.keyboard.press('Control+S');
      check(fs.readFileSync(file, 'utf8'));
    }, 60_000);
  const savesWith = (text) => saves((saved) => assert.ok(saved.includes(text), saved));
  const group = (place) => page.locator('.editor-group-container').nth(place);

  it('is typed with Tab', async () => {
    await editor.type(TYPED);
    await saves((saved) => assert.equal(saved, IN_COLUMNS));
    assert.equal(await page.locator('.editor-instance .view-ruler').count(), 2);
  });

  it('has an error that a quick fix mends', async () => {
    await page.locator('.squiggly-error').first().waitFor();
    await editor.quickFix('CONTINU', 'CONTINUE', 12);
    await savesWith('25    CONTINUE\n');
    await page.locator('.squiggly-error').first().waitFor({ state: 'detached' });
  });

  it('stops in the subroutine', async () => {
    await editor.toggleBreakpoint('RETURN');
    await page.keyboard.press('F5');
    await editor.stoppedAt('RETURN');
    await page.locator('.debug-call-stack', { hasText: /SQUARE.*MAIN/s }).waitFor();
  });

  it('runs back to what overwrote COMMON', async () => {
    await editor.breakOnChange(/TABLE/, /^LIMIT = ?36/);
    await page.getByRole('button', { name: /^Reverse/ }).click();
    await editor.stoppedAt('KSQ(I) = I*I');
    await editor.variable(/^LIMIT = ?100/).waitFor();
    await editor.expandVariable('Locals');
    await editor.variable(/^I = ?6/).waitFor();
  });

  it('shows its assembly', async () => {
    await editor.endSession();
    await editor.goTo('LIMIT = 100');
    await editor.command('MODCOMP: Show Assembly');
    // LDI and STM have two words each, and take 1.6 and 2.4 µs.
    const cost = /4\swords,\s4\.0\sµs/;
    await group(1)
      .locator('.view-line', { hasText: /LDI,R\d+\s+100/ })
      .filter({ hasText: cost })
      .waitFor();
    await eventually(async () => assert.match(await markedIn(1), /^\s*LDI,R\d+ 100.* STM,R\d+ .LIMIT\s*$/));
    await group(1)
      .locator('.view-line', { hasText: /BLM,R15\s+SQUARE/ })
      .click();
    await eventually(async () => assert.match(await markedIn(0), /^\s*CALL SQUARE\(6\)\s*$/));
    assert.equal(await group(1).locator('.squiggly-error, .squiggly-warning').count(), 0);
  });

  /** The text of the lines in an editor group that are tinted from edge to edge. */
  function markedIn(place) {
    return group(place).evaluate((element) => {
      const tops = [...element.querySelectorAll('.view-overlays [class*=TextEditorDecorationType]')].map(
        (mark) => mark.parentElement.style.top,
      );
      return [...element.querySelectorAll('.view-line')]
        .filter((line) => tops.includes(line.style.top))
        .sort((one, other) => parseFloat(one.style.top) - parseFloat(other.style.top))
        .map((line) => line.textContent.replace(/\s+/g, ' '))
        .join('');
    });
  }

  it('keeps the assembly current', async () => {
    await editor.goTo('LIMIT = 100');
    await editor.type('+');
    await editor.line('This is out of date').waitFor();
    await editor.type('23');
    await group(1)
      .locator('.view-line', { hasText: /LDI,R\d+\s+123/ })
      .waitFor();
  });

  it('continues a line, and toggles a comment', async () => {
    for (let back = 0; back < 3; back++) await page.keyboard.press('ArrowLeft');
    await page.keyboard.press('Escape');
    await page.keyboard.press('Shift+Enter');
    await savesWith('      LIMIT = 100\n     1   +23\n');
    await page.keyboard.press('Control+/');
    await savesWith('      LIMIT = 100\nC    1   +23\n');
  });

  it('inserts a loop in the right columns, and renumbers', async () => {
    await editor.goTo('CALL SQUARE');
    await editor.type('\n\tdo');
    await page.locator('.suggest-widget .monaco-list-row', { hasText: 'A loop' }).click();
    await editor.type('J\t2\t3\t');
    await savesWith('      DO 20 J = 2, 3\n      \n   20 CONTINUE\n');
    await editor.command('MODCOMP: Renumber Statements');
    await saves((saved) => assert.match(saved, /DO 10 J.*10 +CONTINUE.*\(6, 20\).*20 +FORMAT/s));
  });

  it('runs tests from the Testing view', async () => {
    const row = (text) => page.locator('.test-explorer .monaco-list-row', { hasText: text }).first();
    await editor.command('View: Close All Editors');
    await editor.command('Testing: Focus on Test Explorer View');
    await row('numbers.test.mcfor').waitFor();
    await row('wrong.test.mcfor').waitFor();
    await editor.command('Test: Run All Tests');
    await row('numbers.test.mcfor').locator('.codicon-testing-passed-icon').waitFor();
    await row('wrong.test.mcfor').locator('.codicon-testing-failed-icon').waitFor();
    await editor.openByName('wrong.test.mcfor');
    await editor.goTo('CALL EXPECT');
    await editor.command('Test: Peek Output');
    await page
      .locator('.test-output-peek')
      .getByText('Expected IGCD(12, 18) to be 3, but it is 6.')
      .first()
      .waitFor();
  });

  it('debugs a test with F5', async () => {
    await page.keyboard.press('Escape');
    await editor.goTo('CALL EXPECT');
    await page.keyboard.press('F5');
    await page.locator('.exception-widget', { hasText: 'but it is 6' }).waitFor();
    await editor.stoppedAt('CALL EXPECT');
    await page.keyboard.press('Shift+F5');
    await page.locator('.exception-widget').waitFor({ state: 'detached' });
  });

  it('profiles a program', async () => {
    await editor.openByName('squares.mcfor');
    await editor.command('MODCOMP: Profile File');
    await editor.terminal(/LIMIT IS\s+36/).waitFor();
    await page.locator('.sidebar .monaco-list-row', { hasText: 'SQUARE' }).first().waitFor();
  });
});
