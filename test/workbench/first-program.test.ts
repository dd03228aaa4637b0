// A clock-interrupt program written from an empty file, with each of the usual mistakes made and mended on the way.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { driveWorkbench } from '../../scripts/workbench/browser';
import { DRIVEN_SETTINGS, Editor } from '../../scripts/workbench/editor';
import { eventually } from '../support/eventually';

const FIRST_ATTEMPT = `START\tSIE,6
WAIT\tLDM,R2  COUNT
\tCRMB,R2 LIMIT,DONE,WAIT
DONE\tCALL\tPUTINT
TICK\tINC\tCOUNT
\tRTI
COUNT\tDW\t0
LIMIT\tDFC\t3Ch
\tEND\tSTART
`;

const FINISHED = `        INCLUDE "library.mcasm"
        ORG     #2D
        DFC     TICK
        ORG     #100
START   STACK
        SIE,6
WAIT    LDM,R2  COUNT
        CRMB,R2 LIMIT,DONE,WAIT
DONE    CALL    PUTINT
        HLT
TICK    ABMM,15 COUNT
        CIR
COUNT   DFC     0
LIMIT   DFC     #3C
        END     START
`;

const WINDOWS = [
  { width: 1440, height: 900 },
  { width: 1280, height: 720 },
];

describe('a first program', function () {
  this.timeout(600_000);
  this.bail(true);
  let workbench, page, editor, file;

  before(async () => {
    workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings: DRIVEN_SETTINGS });
    ({ page } = workbench);
    editor = new Editor(page);
    fs.rmSync(path.join(workbench.folder, '.vscode'), { recursive: true });
    fs.writeFileSync((file = path.join(workbench.folder, 'first.mcasm')), '');
    await page.goto(workbench.url.href);
    await editor.open('clock.mcasm');
    await page.getByRole('treeitem', { name: 'first.mcasm', exact: true }).dblclick();
    await page.locator('.monaco-editor.focused[data-uri$="first.mcasm"]').waitFor();
  });
  after(async () => {
    await page.screenshot({ path: 'out/screenshots/first-last.png' });
    await workbench.close();
  });

  async function retype(old, text) {
    await editor.goTo(old);
    await page.keyboard.press('Shift+Home');
    await page.keyboard.press('Backspace');
    await editor.type(text);
  }

  /** Runs the program, and sees the whole explanation at the line in both windows. */
  async function runsInto(name, line, explanation) {
    await page.locator('.squiggly-warning').first().waitFor();
    await page.keyboard.press('F5');
    const box = page.locator('.exception-widget', { hasText: explanation });
    await box.waitFor();
    await editor.stoppedAt(line);
    for (const size of WINDOWS) {
      await page.setViewportSize(size);
      await eventually(async () => {
        const [inner, outer] = [await box.boundingBox(), await page.locator('.part.editor').boundingBox()];
        assert.ok(
          inner.x + inner.width <= outer.x + outer.width + 1,
          'the explanation is cut off at the right',
        );
      });
      await page.screenshot({ path: `out/screenshots/first-${name}-${size.width}.png` });
    }
    assert.equal(await page.locator('.notification-toast').count(), 0);
    await editor.endSession();
  }

  it('is typed with habits from other machines, which quick fixes mend', async () => {
    await editor.type(FIRST_ATTEMPT);
    for (const [line, fix] of [
      ['TICK    INC', 'ABMM,15'],
      ['RTI', 'CIR'],
      ['COUNT   DW', 'DFC'],
      ['LIMIT   DFC', '#3C'],
      ['DONE    CALL', 'and STACK'],
    ])
      await editor.quickFix(line, fix);
    await page.locator('.squiggly-error').waitFor({ state: 'detached' });
  });

  it('lacks its entry word', async () => {
    await runsInto('entry', 'SIE,6', /level 6 \(Real-time clock\) through the entry word #2D/);
    await editor.quickFix('SIE,6', 'Put TICK in the entry word #2D');
  });

  it('lacks its HLT', async () => {
    await runsInto('halt', 'CALL    PUTINT', /ran on into the handler TICK/);
    await editor.quickFix('DONE    CALL', 'Add HLT');
  });

  it('leaves its level active', async () => {
    await retype('CIR', 'BRU     WAIT');
    await runsInto('level', 'BRU     WAIT', /has stayed active, and its requests are being lost/);
    await editor.quickFix('BRU     WAIT', 'Change to CIR');
  });

  it('has too small a stack', async () => {
    await retype('START   STACK', 'START   STACK   8');
    await runsInto('overrun', 'STACK   8', /stack of 8 words is full/);
  });

  it('has no stack', async () => {
    await retype('START   STACK', 'START');
    await page.keyboard.press('Delete');
    await editor.command('Format Document');
    await runsInto('stack', 'CALL    PUTINT', /Begin the program with STACK/);
    await editor.quickFix('DONE    CALL', 'Add STACK at the start');
  });

  it('works', async () => {
    await page.locator('.squiggly-error, .squiggly-warning').waitFor({ state: 'detached' });
    await page.keyboard.press('F5');
    await editor.stoppedAt('HLT');
    await editor.terminal(/first.mcasm ---\s*60\s*$/).waitFor();
    assert.equal(fs.readFileSync(file, 'utf8'), FINISHED);
  });
});
