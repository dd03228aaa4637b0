// What each of the manual's pictures shows.
import fs from 'node:fs';
import path from 'node:path';
import type { Frame, Locator } from 'playwright-core';
import type { PageName } from '../extension/views/catalogue';
import type { Editor } from './workbench/editor';

/** Starts with clock.mcasm open in a copy of examples/. Stages the workbench, and gives the part of it to take, if not the whole. */
type Scene = (editor: Editor, folder: string) => Promise<Locator | undefined>;

/** Moves the edge of a part of the workbench outward. */
async function drag({ page }: Editor, part: string, edge: 'right' | 'bottom', by: number): Promise<void> {
  const box = await page.locator(part).first().boundingBox();
  if (!box) throw new Error(`${part} is not on the screen`);
  const x = box.x + (edge === 'right' ? box.width : box.width / 2);
  const y = box.y + (edge === 'right' ? box.height / 2 : box.height);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(edge === 'right' ? x + by : x, edge === 'right' ? y : y + by, { steps: 5 });
  await page.mouse.up();
  // An edge under the pointer stays lit.
  await page.mouse.move(0, 0);
}

async function debugging(editor: Editor): Promise<undefined> {
  const { page } = editor;
  await stoppedInHandler(editor);
  for (const section of ['Watch', 'Breakpoints']) await editor.toggleSection(section);
  for (const seconds of [1, 2, 3]) {
    await page.getByRole('button', { name: /^Continue/ }).click();
    await editor.terminal(new RegExp(`${seconds}\\s*$`)).waitFor();
    await editor.stoppedAt('ABMM,15 SECONDS');
  }
  await editor.toggleVariable('Registers');
  await editor.toggleVariable('Interrupts');
  await editor.toggleVariable('6 Real-time clock');
  await drag(editor, '.part.sidebar', 'right', 130);
  await drag(editor, '.pane:has(.debug-variables)', 'bottom', 260);
  await drag(editor, '.part.editor', 'bottom', 140);
  await editor.goTo('LDI,R3  #0A');
  await editor.hover('SECONDS DFC', 'SECONDS', 'holds');
}

/** Leaves the source on the left, and gives most of the window to the view beside it. */
async function besideSource(editor: Editor, name: PageName, sourceWidth: number): Promise<Frame> {
  const { page } = editor;
  for (const [part, command] of Object.entries({
    panel: 'Toggle Panel Visibility',
    sidebar: 'Toggle Primary Side Bar Visibility',
  }))
    if (await page.locator(`.part.${part}`).isVisible()) await editor.command(`View: ${command}`);
  const view = await editor.view(name);
  const group = '.editor-group-container';
  await drag(
    editor,
    group,
    'right',
    sourceWidth - ((await page.locator(group).first().boundingBox())?.width ?? 0),
  );
  return view;
}

async function stoppedInHandler(editor: Editor): Promise<void> {
  await editor.toggleBreakpoint('ABMM,15 SECONDS');
  await editor.launch('Debug the open file');
  await editor.stoppedAt('ABMM,15 SECONDS');
}

async function panel(editor: Editor): Promise<Locator> {
  await stoppedInHandler(editor);
  const view = await besideSource(editor, 'panel', 500);
  await view.getByRole('switch', { name: 'Run', exact: true }).click();
  await view.getByLabel('Selected register').selectOption({ index: 0x17 });
  await view.getByLabel('Data switches in hexadecimal').fill('2C5A');
  await editor.page.keyboard.press('Tab');
  return view.locator('.faceplate');
}

async function memory(editor: Editor): Promise<Locator> {
  await editor.setTheme('light');
  await stoppedInHandler(editor);
  const view = await besideSource(editor, 'memory', 560);
  await view.getByLabel('Go to', { exact: true }).fill('TICKS-10');
  await editor.page.keyboard.press('Enter');
  await view.locator('.changed', { hasText: 'SAVED' }).waitFor();
  return editor.page.locator('.part.editor');
}

async function interrupts(editor: Editor): Promise<Locator> {
  const { page } = editor;
  await editor.command('View: Close All Editors');
  await editor.launch('Real-time executive');
  await editor.terminal('ABORTED').waitFor();
  await page.getByRole('button', { name: /^Pause/ }).click();
  await page.locator('.debug-top-stack-frame-line').waitFor({ state: 'attached' });
  const view = await besideSource(editor, 'interrupts', 500);
  await view.locator('.statistics tr', { hasText: 'CONTROL' }).getByRole('button').click();
  await editor.stoppedAt('LDI,R2  CM$INITIATE+CM$INPUT');
  return page.locator('.part.editor');
}

/** The last program of docs/fortran-start.md, run backward to the statement that overwrites LIMIT. */
async function fortran(editor: Editor, folder: string): Promise<undefined> {
  const { page } = editor;
  const programs = fs.readFileSync('docs/fortran-start.md', 'utf8').match(/(?<=```modcomp-fortran\n)[^`]+/g);
  fs.writeFileSync(path.join(folder, 'squares.mcfor'), programs?.at(-1) ?? '');
  await editor.command('View: Close All Editors');
  await page.getByRole('treeitem', { name: 'squares.mcfor', exact: true }).dblclick();
  await page.locator('.monaco-breadcrumbs', { hasText: 'MAIN' }).waitFor();
  await editor.toggleBreakpoint('END');
  await editor.launch('Debug the open file');
  await editor.terminal('LIMIT IS').waitFor();
  await editor.breakOnChange(/TABLE/, /^LIMIT/);
  await page.getByRole('button', { name: /^Reverse/ }).click();
  await editor.stoppedAt('KSQ(I) = I*I');
  await editor.command('MODCOMP: Show Assembly');
  await editor.toggleSection('Watch');
  await editor.expandVariable(/TABLE/);
  await editor.expandVariable(/^KSQ/);
  await drag(editor, '.pane:has(.debug-variables)', 'bottom', 140);
  await drag(editor, '.part.editor', 'bottom', 160);
}

export const SCENES: Readonly<Record<string, Scene>> = { debugging, fortran, interrupts, panel, memory };
