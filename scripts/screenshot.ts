// npm run screenshot: makes the README's picture from the packaged extension.
import path from 'node:path';
import { driveWorkbench } from './workbench/browser';
import { DRIVEN_SETTINGS, Editor } from './workbench/editor';

/** Moves the edge of a part of the workbench outward. */
async function drag({ page }: Editor, part: string, edge: 'right' | 'bottom', by: number): Promise<void> {
  const box = await page.locator(part).boundingBox();
  if (!box) throw new Error(`${part} is not on the screen`);
  const x = box.x + (edge === 'right' ? box.width : box.width / 2);
  const y = box.y + (edge === 'right' ? box.height / 2 : box.height);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(edge === 'right' ? x + by : x, edge === 'right' ? y : y + by, { steps: 5 });
  await page.mouse.up();
}

async function stage(editor: Editor): Promise<void> {
  const { page } = editor;
  await editor.open('clock.mcasm');
  await editor.toggleBreakpoint('ABMM,15 SECONDS');
  await page.keyboard.press('F5');
  await editor.stoppedAt('ABMM,15 SECONDS');
  await editor.toggleSection('Watch');
  for (const printed of ['1', '12', '123']) {
    await page.waitForTimeout(1000);
    await page.keyboard.press('F5');
    await editor.terminal(printed).waitFor();
  }
  await page.waitForTimeout(1500);
  await editor.toggleVariable('Registers');
  await editor.toggleVariable('Interrupts');
  await editor.toggleVariable('6 Real-time clock');
  await drag(editor, '.part.sidebar', 'right', 130);
  await drag(editor, '.pane:has(.debug-variables)', 'bottom', 260);
  await drag(editor, '.part.editor', 'bottom', 140);
  await editor.hover('SECONDS DFC', 'SECONDS', 'holds');
  await page.waitForTimeout(500);
}

async function main(): Promise<void> {
  const workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings: DRIVEN_SETTINGS });
  try {
    await workbench.page.goto(workbench.url.href);
    await stage(new Editor(workbench.page));
  } finally {
    await workbench.page.screenshot({ path: 'docs/debugging.png' });
    await workbench.close();
  }
}

void main();
