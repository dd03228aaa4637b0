// A headless browser on a throw-away workbench, for tests and screenshots.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium, type Page } from 'playwright-core';
import { startWorkbench, type WorkbenchOptions } from './server';
import { requireProgram } from './system-tools';

const OFFLINE_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

export interface DrivenWorkbench {
  /** Logged in, and still blank. */
  readonly page: Page;
  /** A copy of examples/, free to change. */
  readonly folder: string;
  /** Opens the workbench on that folder. */
  readonly url: URL;
  close(): Promise<void>;
}

export function scratchWithExamples(): { scratch: string; folder: string } {
  const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'modcomp-')));
  const folder = path.join(scratch, 'examples');
  fs.cpSync('examples', folder, { recursive: true });
  return { scratch, folder };
}

export async function driveWorkbench(
  options: Omit<WorkbenchOptions, 'profile'> = {},
): Promise<DrivenWorkbench> {
  const executablePath =
    process.env.MODCOMP_BROWSER ??
    requireProgram('chromium', 'chromium', 'chromium-browser', 'google-chrome');
  const { scratch, folder } = scratchWithExamples();
  const workbench = await startWorkbench({ ...options, profile: path.join(scratch, 'profile') });
  const browser = await chromium.launch({ executablePath, args: OFFLINE_FLAGS });
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  await context.request.post(`${workbench.url}login`, {
    form: { password: workbench.password },
    maxRedirects: 0,
  });
  const url = new URL(workbench.url);
  url.searchParams.set('folder', folder);
  const close = async () => {
    await browser.close();
    await workbench.stop();
    fs.rmSync(scratch, { recursive: true, force: true, maxRetries: 10 });
  };
  return { page: await context.newPage(), folder, url, close };
}
