// npm run screenshot [-- NAME...]: makes the pictures in docs/ from the packaged extension.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { SCENES } from './screenshot-scenes';
import { driveWorkbench } from './workbench/browser';
import { DRIVEN_SETTINGS, Editor } from './workbench/editor';
import { requireProgram } from './workbench/system-tools';

/** Time for the last redrawing and fading. */
const SETTLE_MS = 2000;
const PATIENCE_MS = 120_000;

/** The pictures ship in the extension. With a palette they look the same, at under a third of the size. */
const withPalette = (input: Buffer): Buffer =>
  execFileSync(requireProgram('pngquant', 'pngquant'), ['--nofs', '--strip', '96', '-'], { input });

/** Each picture has a workbench of its own, so that none depends on what another has left. */
async function take(name: string): Promise<void> {
  const stage = SCENES[name];
  if (!stage) throw new Error(`The pictures are ${Object.keys(SCENES).join(', ')}.`);
  const workbench = await driveWorkbench({ vsix: path.resolve('modcomp.vsix'), settings: DRIVEN_SETTINGS });
  const { page } = workbench;
  page.setDefaultTimeout(PATIENCE_MS);
  const editor = new Editor(page);
  try {
    await page.goto(workbench.url.href);
    await editor.open('clock.mcasm');
    const part = await stage(editor, workbench.folder);
    await page.waitForTimeout(SETTLE_MS);
    fs.writeFileSync(`docs/${name}.png`, withPalette(await (part ?? page).screenshot()));
  } catch (error) {
    await page.screenshot({ path: 'out/screenshots/failed.png' });
    throw error;
  } finally {
    await workbench.close();
  }
}

async function main(names: string[]): Promise<void> {
  for (const name of names) await take(name);
}

void main(process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SCENES));
