// npm run bench:views: how much the views slow a running program.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { parsePack } from '../../core/media/pack';
import { Profiler } from '../../core/profile/profiler';
import { OutputTrace } from '../../core/trace/output-trace';
import { Trace } from '../../core/trace/trace';
import { CHANGED_EVENT, VIEW_REQUEST } from '../../debugger/views/protocol';
import { TestMachine } from '../support/assembly';
import { startModcomp } from '../support/command';
import { OURS_ALONE, PAIRED, programOf } from './loads';

const PAIRS = 15;
const SPELL_MS = 1000;
const LOADS = {
  sieve: PAIRED.sieve.modcomp,
  calls: OURS_ALONE.calls,
  'interrupts and DMP': OURS_ALONE['interrupts and DMP'],
};
const DEVICES = ['disc', 'interface', 'printer', 'plotter'];

/** What each view asks when told of a change. The timeline shows all that it holds, which costs most. */
const QUESTIONS = {
  panel: {},
  interrupts: { window: 'whole', pixels: 1200 },
  memory: { first: 0x100, count: 80 },
  printer: { drive: 'printer' },
  plot: {},
  analog: { window: 'whole', pixels: 1200, choices: {} },
  devices: {},
};

/** The median of the speed with something over the speed without, taken in turns. */
async function speedRatio(speed) {
  const ratios = [];
  for (let pair = 0; pair <= PAIRS; pair++) ratios.push((await speed(true)) / (await speed(false)));
  // The first pair is the warm-up.
  return ratios.slice(1).sort((a, b) => a - b)[PAIRS >> 1];
}

const TOOLS = {
  none: () => undefined,
  recording(machine) {
    new Trace(machine.computers[0], machine.events);
    machine.listen(new OutputTrace());
  },
  profile: (machine) => new Profiler(machine.program, machine.computers[0]),
};

/** Runs a bare machine for a spell at each message, and answers with its speed. */
function serveSpells(name, tool) {
  const machine = new TestMachine(programOf(LOADS[name]), { devices: DEVICES });
  TOOLS[tool](machine.mount('disc', parsePack(new Uint8Array(), true)));
  process.on('message', () => {
    const [start, { time }] = [performance.now(), machine];
    while (performance.now() - start < SPELL_MS / 4) machine.run({ until: machine.time + 20e6 });
    process.send((machine.time - time) / (performance.now() - start));
  });
}

/** Each side has its own process: in one, both would run code compiled for the tool, which would hide its cost. */
async function toolRatio(name, tool) {
  const [plain, heard] = ['none', tool].map((each) => fork(process.argv[1], [name, each]));
  const ratio = await speedRatio(async (isHeard) => {
    const child = isHeard ? heard : plain;
    child.send('run');
    return (await once(child, 'message'))[0];
  });
  for (const child of [plain, heard]) child.kill();
  return ratio;
}

async function watchingRatio(load, folder) {
  const program = path.join(folder, 'load.mcasm');
  fs.writeFileSync(program, programOf(load));
  const child = startModcomp('dap');
  const client = new DebugClient('', '', 'modcomp');
  const ask = async (name) =>
    (await client.send(VIEW_REQUEST + name, { processor: 0, ...QUESTIONS[name] })).body;
  const update = () => Promise.all(Object.keys(QUESTIONS).map(ask));
  let isWatched = false;
  let updates = 0;
  client.connect(child.stdout, child.stdin);
  client.on(CHANGED_EVENT, () => isWatched && (updates++, update()));
  try {
    await client.initializeRequest();
    const attach = { disc: { path: path.join(folder, 'blank.disc'), writable: true } };
    await client.send('launch', { program, attach, machine: { devices: DEVICES } });
    await client.send('configurationDone');
    const ratio = await speedRatio(async (watches) => {
      const [{ status }, start] = [await ask('devices'), performance.now()];
      isWatched = watches;
      await sleep(SPELL_MS);
      isWatched = false;
      return ((await ask('devices')).status.time - status.time) / (performance.now() - start);
    });
    return { ratio, rate: (1000 * updates) / ((PAIRS + 1) * SPELL_MS) };
  } finally {
    child.kill('SIGKILL');
  }
}

async function main() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'modcomp-bench-'));
  const rows = {};
  for (const [name, load] of Object.entries(LOADS)) {
    const { ratio, rate } = await watchingRatio(load, folder);
    rows[name] = {
      'speed with all views open': ratio.toFixed(2),
      'updates a second': rate.toFixed(1),
      'speed when recorded': (await toolRatio(name, 'recording')).toFixed(2),
      'speed when profiled': (await toolRatio(name, 'profile')).toFixed(2),
    };
  }
  console.table(rows);
  fs.rmSync(folder, { recursive: true });
}

if (process.send) serveSpells(...process.argv.slice(2));
else void main();
