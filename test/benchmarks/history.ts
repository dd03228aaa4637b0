// How long a step back takes after a billion instructions, and the memory that history needs for it.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { TestClient } from '../support/debug-client';
import { DEVICES, discFile, instructionsOf } from './emulator';
import { OURS_ALONE, PAIRED, programOf } from './loads';
import { middle, rounded, scratch, timed } from './measuring';

const LOADS = {
  sieve: PAIRED.sieve.modcomp,
  'all memory changing': 'L ADMM,4 #400,3\n ADMM,4 #7C00,3\n ADI,3 #7C1\n ETI,3 #8000\n ADI,4 3\n BRU L',
  'interrupts and DMP': OURS_ALONE['interrupts and DMP'],
};

/** Only Linux tells this of another process. */
function residentMegabytes({ pid }) {
  const status = `/proc/${pid}/status`;
  return fs.existsSync(status)
    ? Number(/VmRSS:\s+(\d+)/.exec(fs.readFileSync(status, 'utf8'))[1]) / 1024
    : NaN;
}

/** From the request to the stop and its stack trace. */
async function stepBack(client) {
  const before = await instructionsOf(client);
  const milliseconds = await timed(() => client.go('stepBack'));
  assert.ok((await instructionsOf(client)) < before);
  return milliseconds;
}

async function measure(load) {
  const client = new TestClient(scratch);
  await client.enter(programOf(load), {
    machine: DEVICES,
    attach: { disc: discFile() },
    speed: 'unthrottled',
  });
  const resident = residentMegabytes(client.child);
  const times = [];
  // Each of the last twenty pauses falls at another distance from a checkpoint.
  while (times.length < 100) {
    await client.ask('continue', { threadId: 1 });
    await sleep(times.length > 0 ? 10 : 500);
    await client.go('pause');
    if ((await instructionsOf(client)) >= 1e9) for (let n = 0; n < 5; n++) times.push(await stepBack(client));
  }
  const [, from, megabytes] = /from (.*) to .* takes ([\d.]+) of/.exec(await client.value('history', 'repl'));
  const grown = residentMegabytes(client.child) - resident;
  client.child.kill();
  return {
    'median, ms': rounded(middle(times), 1),
    'worst of 100, ms': rounded(Math.max(...times), 1),
    'history, MB': Number(megabytes),
    'process grew, MB': rounded(grown, 0),
    'whole run kept': parseFloat(from) === 0,
  };
}

export async function history() {
  const rows = {};
  for (const [name, load] of Object.entries(LOADS)) rows[name] = await measure(load);
  console.table(rows);
}
