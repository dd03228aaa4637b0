// npm run screenshot [-- NAME...]: makes the pictures in docs/ from the packaged extension.
import path from 'node:path';
import { SCENES } from './screenshot-scenes';
import { driveWorkbench } from './workbench/browser';
import { DRIVEN_SETTINGS, Editor } from './workbench/editor';

/** Time for the last redrawing and fading. */
const SETTLE_MS = 2000;

async function main(names: string[]): Promise<void> {
  const workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings: DRIVEN_SETTINGS });
  const { page } = workbench;
  const editor = new Editor(page);
  try {
    await page.goto(workbench.url.href);
    await editor.open('clock.mcasm');
    for (const name of names) {
      const stage = SCENES[name];
      if (!stage) throw new Error(`The pictures are ${Object.keys(SCENES).join(', ')}.`);
      const part = await stage(editor);
      await page.waitForTimeout(SETTLE_MS);
      await (part ?? page).screenshot({ path: `docs/${name}.png` });
      await editor.command('View: Show Run and Debug');
      await editor.endSession();
      await editor.command('Remove All Breakpoints');
      await editor.command('View: Close All Editor Groups');
      await page.keyboard.press('Control+P');
      await page.keyboard.type('clock.mcasm');
      await editor.pick('clock.mcasm');
    }
  } catch (error) {
    await page.screenshot({ path: 'out/screenshots/failed.png' });
    throw error;
  } finally {
    await workbench.close();
  }
}

void main(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENES));
