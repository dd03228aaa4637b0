// A deck is checked and run, and what it has kept on its volume is browsed, on the packaged extension.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { textFile } from '../../core/media/volume/contents';
import { newVolume, withFile } from '../../core/media/volume/volume';
import { volumeImage } from '../../core/media/volume/writer';
import { writeWhole } from '../../host/files';
import { driveWorkbench } from '../../scripts/workbench/browser';
import { DRIVEN_SETTINGS, Editor } from '../../scripts/workbench/editor';
import { eventually } from '../support/eventually';

const DECK = fs.readFileSync('docs/batch.md', 'utf8').match(/^\$JOB HELLO\n.*?^\$\$\n/ms)[0];
const imageWith = (...files) =>
  volumeImage(files.map(([name, text]) => textFile(name, text)).reduce(withFile, newVolume()));

describe('decks and volumes in the workbench', function () {
  this.timeout(600_000);
  this.bail(true);
  let workbench, page, editor;
  const inFolder = (name) => path.join(workbench.folder, name);

  before(async () => {
    workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings: DRIVEN_SETTINGS });
    ({ page } = workbench);
    page.setDefaultTimeout(90_000);
    editor = new Editor(page);
    fs.rmSync(inFolder('.vscode'), { recursive: true });
    fs.writeFileSync(inFolder('a.mcjob'), DECK.replace('$EXECUTE', '$DELETE\n$EXECUTE'));
    fs.writeFileSync(inFolder('a.disc'), imageWith(['NOTES', 'THE FIRST VERSION']));
    fs.writeFileSync(inFolder('a.img'), 'a photograph');
    await page.goto(workbench.url.href);
    await editor.open('clock.mcasm');
  });
  afterEach(function () {
    return page.screenshot({
      path: `out/screenshots/decks-${this.currentTest.title.replace(/\W+/g, '-')}.png`,
    });
  });
  after(() => workbench.close());

  async function browse(name) {
    await page.getByRole('treeitem', { name, exact: true }).click({ button: 'right' });
    await page.getByRole('menuitem', { name: 'Browse Volume…' }).click({ delay: 300 });
  }
  const row = (text) => page.locator('.customview-tree .monaco-list-row', { hasText: text });

  it('browses a volume as it changes', async () => {
    await browse('a.img');
    await page.locator('.notification-toast', { hasText: 'a.img is not a readable volume' }).waitFor();
    await browse('a.disc');
    await row(/NOTES.*TEXT, 1 line, 17 bytes/).click();
    await editor.line('THE FIRST VERSION').waitFor();
    writeWhole(inFolder('a.disc'), imageWith(['NOTES', 'THE OTHER VERSION'], ['..', 'DOTS']));
    await editor.line('THE OTHER VERSION').waitFor();
    await row(/\.\..*TEXT/).click();
    await editor.line('DOTS').waitFor();
  });

  it('marks a bad card', async () => {
    await editor.openByName('a.mcjob');
    await page.locator('.squiggly-error').waitFor();
    await editor.hover('$DELETE', 'DELETE', 'An operand is missing');
  });

  it('runs a deck with F5', async () => {
    await editor.goTo('$DELETE');
    await page.keyboard.press('Control+Shift+K');
    await page.locator('.squiggly-error').waitFor({ state: 'detached' });
    await page.keyboard.press('F5');
    const printer = page.locator('.editor-group-container').nth(1);
    await printer.locator('.view-line', { hasText: /END\sOF\sJOB/ }).waitFor();
    assert.match(await printer.innerText(), /^HELLO\sFROM\sA\sJOB/m);
    await editor.terminal('--- ended ---').waitFor();
  });

  it('stops in the monitor', async () => {
    await editor.command('Add Function Breakpoint');
    // The new row is below the filters, and a list has only the rows that are in sight.
    const input = page.locator('.debug-breakpoints input[type=text]');
    await page.locator('.debug-breakpoints').hover();
    await eventually(async () => {
      await page.mouse.wheel(0, 200);
      assert.ok(await input.isVisible());
    }, 30_000);
    await input.fill('M$DOEXECUTE');
    await page.keyboard.press('Enter');
    await editor.openByName('a.mcjob');
    await page.keyboard.press('F5');
    await editor.stoppedAt('M$DOEXECUTE M$TAKES');
    await page.locator('.debug-call-stack', { hasText: 'M$DOEXECUTE' }).waitFor();
    await (await editor.view('interrupts')).getByText('M$MONITOR').first().waitFor();
  });
});
