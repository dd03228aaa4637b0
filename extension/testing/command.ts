// Starts the `modcomp` command with VS Code's own Node, so that nothing need be installed. No shell is involved.
import { spawn } from 'node:child_process';
import path from 'node:path';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';

export function startCommand(words: readonly string[], cwd: string, signal: AbortSignal) {
  const child = spawn(process.execPath, [path.join(__dirname, 'modcomp.js'), ...words], {
    cwd,
    env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
    stdio: ['ignore', 'pipe', 'pipe'],
    signal,
  });
  const status = new Promise<number>((resolve, reject) => {
    child.on('error', reject).on('close', (code) => {
      resolve(code ?? 1);
    });
  });
  // The caller reads the output first.
  status.catch(() => undefined);
  return { child, status };
}

export const linesOf = (input: Readable): AsyncIterable<string> => createInterface({ input });
