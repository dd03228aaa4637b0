// What it costs to start, and to wait.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { startModcomp } from '../support/command';
import { TestClient } from '../support/debug-client';
import { command, middle, modcomp, rounded, scratch, timed } from './measuring';

const STARTS = 31;
const WAIT_SECONDS = 5;
const POLLING = ' LDI,2 #8C00\n OCA,2,10\nL ISA,2,10\n TBRB,2,8 L\n HLT';

/** Only Linux tells this of another process. */
function processorSeconds({ pid }) {
  const threads = `/proc/${pid}/task`;
  if (!fs.existsSync(threads)) return NaN;
  const nanoseconds = (id) => parseInt(fs.readFileSync(`${threads}/${id}/schedstat`, 'utf8'));
  return fs.readdirSync(threads).reduce((sum, id) => sum + nanoseconds(id), 0) / 1e9;
}

async function percentOfCore(child) {
  await sleep(2000);
  const before = processorSeconds(child);
  await sleep(1000 * WAIT_SECONDS);
  const used = processorSeconds(child) - before;
  child.kill();
  return rounded((100 * used) / WAIT_SECONDS, 1);
}

async function waiting(source) {
  const client = new TestClient(scratch);
  await client.load(source);
  await client.ask('configurationDone');
  return {
    'adapter, % of a core': await percentOfCore(client.child),
    'run, % of a core': await percentOfCore(startModcomp('run', client.program)),
  };
}

export async function footprint() {
  const [bare, hello] = [[], []];
  for (let round = 0; round < STARTS; round++) {
    bare.push(await timed(() => command(0, process.execPath, scratch('empty.js', ''))));
    hello.push(await timed(() => modcomp(0, 'run', 'examples/hello.mcasm')));
  }
  console.table({
    'bare Node, ms': rounded(middle(bare), 0),
    'modcomp run hello, ms': rounded(middle(hello), 0),
    // By pairs, because a shared host is fast and slow by spells.
    'difference, ms': rounded(middle(hello.map((time, round) => time - bare[round])), 0),
    ...(fs.existsSync('modcomp.vsix') && {
      'modcomp.vsix, KB': rounded(fs.statSync('modcomp.vsix').size / 1024, 0),
    }),
  });
  console.table({
    'polling for a key': await waiting(POLLING),
    'idle until a key interrupts': await waiting(fs.readFileSync('examples/echo.mcasm', 'utf8')),
  });
}
