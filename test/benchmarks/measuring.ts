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
  const result = spawnSync(file, args, {
    encoding: 'latin1',
    stdio: ['ignore', 'pipe', 'pipe'],
    maxBuffer: Infinity,
  });
  if (result.status !== status)
    throw new Error(`${file} ${args.join(' ')}: ${result.error ?? result.stderr}`);
  return result.stdout;
}

export const modcomp = (status, ...args) => command(status, process.execPath, 'dist/modcomp.js', ...args);

/** Prints a table as the docs have it: the first column to the left, and the figures to the right. */
export function printTable(heads, rows) {
  const widths = heads.map((head, n) => Math.max(head.length, ...rows.map((row) => row[n].length)));
  const rule = widths.map((width, n) => '-'.repeat(width - 1) + (n === 0 ? '-' : ':'));
  for (const row of [heads, rule, ...rows])
    console.log(
      `| ${row.map((cell, n) => (n === 0 ? cell.padEnd(widths[n]) : cell.padStart(widths[n]))).join(' | ')} |`,
    );
}
