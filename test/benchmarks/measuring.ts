import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'modcomp-bench-'));
process.once('exit', () => fs.rmSync(folder, { recursive: true }));

/** Names a file that goes when the benchmark ends, and writes it if given content. */
export function scratch(name, content?) {
  const file = path.join(folder, name);
  if (content === undefined) return file;
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content);
  return file;
}

export const middle = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const rounded = (value, places = 2) => Number(value.toFixed(places));

/** Milliseconds. */
export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export async function medianTime(rounds, work) {
  const times = [];
  for (let round = 0; round < rounds; round++) times.push(await timed(work));
  return middle(times);
}

/** Runs a command that must end with a given status, and gives what it printed. */
export function command(status, file, ...args) {
  const result = spawnSync(file, args, { encoding: 'latin1', stdio: ['ignore', 'pipe', 'pipe'] });
  if (result.status !== status)
    throw new Error(`${file} ${args.join(' ')}: ${result.error ?? result.stderr}`);
  return result.stdout;
}

export const modcomp = (status, ...args) => command(status, process.execPath, 'dist/modcomp.js', ...args);
