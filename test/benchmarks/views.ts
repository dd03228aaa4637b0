// npm run bench:views: how much the views slow a running program.
import { fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { parsePack } from '../../core/media/pack';
import { OutputTrace } from '../../core/analysis/trace/output-trace';
import { Trace } from '../../core/analysis/trace/trace';
import { CHANGED_EVENT, VIEW_REQUEST } from '../../debugger/views/protocol';
import { TestMachine } from '../support/assembly';
import { startModcomp } from '../support/command';
import { OURS_ALONE, PAIRED, programOf } from './loads';

const PAIRS = 15;
const WARM_UP_MS = 2000;
/** Views are open for long enough to update. Other turns are short, so that both sides meet the same load on the host. */
const [VIEWS_MS, TURN_MS] = [1000, 125];
/** Where each side has its own process, so many pairs of them are tried: the host compiles each a little differently. */
const PROCESSES = 5;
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

const medianOf = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The cores of a virtual machine can differ twofold, so the two sides share one where `taskset` exists. */
const pin = ({ pid }) => spawnSync('taskset', ['-apc', '0', `${pid}`]);

async function overProcesses(measure) {
  const ratios = [];
  while (ratios.length < PROCESSES) ratios.push(await measure());
  return `${medianOf(ratios).toFixed(2)} (${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)})`;
}

/** The median of the speed with something over the speed without, taken in turns. */
async function speedRatio(period, speed) {
  const ratios = [];
  for (const side of [true, false]) await speed(side, WARM_UP_MS);
  while (ratios.length < PAIRS) ratios.push((await speed(true, period)) / (await speed(false, period)));
  return medianOf(ratios);
}

/** Runs a bare machine for a period at each message, and answers with its speed. */
function serveSpells(name, side) {
  const machine = new TestMachine(programOf(LOADS[name]), { devices: DEVICES });
  machine.mount('disc', parsePack(new Uint8Array(), true));
  if (side === 'recorded') {
    new Trace(machine.computers[0], machine.events);
    machine.listen(new OutputTrace());
  }
  process.on('message', (ms: number) => {
    const [start, { time }] = [performance.now(), machine];
    while (performance.now() - start < ms) machine.run({ until: machine.time + 20e6 });
    process.send((machine.time - time) / (performance.now() - start));
  });
}

/** Each side has its own process: in one, both would run code compiled for recording, which would hide its cost. */
async function recordingRatio(name) {
  const [plain, heard] = ['plain', 'recorded'].map((each) => fork(process.argv[1], [name, each]));
  [plain, heard].forEach(pin);
  const ratio = await speedRatio(TURN_MS, async (isHeard, ms) => {
    const child = isHeard ? heard : plain;
    child.send(ms);
    return (await once(child, 'message'))[0];
  });
  for (const child of [plain, heard]) child.kill();
  return ratio;
}

/** Launches a load in an adapter of its own. `speed` times the machine while something goes on. */
async function launch(load, folder, settings = {}) {
  const program = path.join(folder, 'load.mcasm');
  fs.writeFileSync(program, programOf(load));
  const child = startModcomp('dap');
  const client = new DebugClient('', '', 'modcomp');
  const ask = async (name) =>
    (await client.send(VIEW_REQUEST + name, { processor: 0, ...QUESTIONS[name] })).body;
  const speed = async (during) => {
    const [{ status }, start] = [await ask('devices'), performance.now()];
    await during();
    return ((await ask('devices')).status.time - status.time) / (performance.now() - start);
  };
  const untilStop = (command) =>
    Promise.all([once(client, 'stopped'), client.send(command, { threadId: 1 })]);
  client.connect(child.stdout, child.stdin);
  await client.initializeRequest();
  const attach = { disc: { path: path.join(folder, 'blank.disc'), writable: true } };
  await client.send('launch', { program, attach, machine: { devices: DEVICES }, ...settings });
  return { client, ask, speed, untilStop, child };
}

async function watchingRatio(load, folder) {
  const { client, ask, speed, child } = await launch(load, folder);
  const update = () => Promise.all(Object.keys(QUESTIONS).map(ask));
  let isWatched = false;
  let updates = 0;
  client.on(CHANGED_EVENT, () => isWatched && (updates++, update()));
  await client.send('configurationDone');
  const ratio = await speedRatio(VIEWS_MS, (watches, ms) =>
    speed(async () => {
      isWatched = watches;
      await sleep(ms);
      isWatched = false;
    }),
  );
  child.kill('SIGKILL');
  return { ratio, rate: (1000 * updates) / (WARM_UP_MS + PAIRS * VIEWS_MS) };
}

/** Two adapters run in turns. The pause that ends each turn brings a report, which is timed with it. */
async function profilingRatio(load, folder, profile) {
  const sides = [];
  for (const settings of [{}, { profile }]) {
    sides.push(await launch(load, folder, { ...settings, stopOnEntry: true }));
    pin(sides.at(-1).child);
    await sides.at(-1).untilStop('configurationDone');
  }
  const ratio = await speedRatio(TURN_MS, (isProfiled, ms) => {
    const { client, speed, untilStop } = sides[Number(isProfiled)];
    return speed(async () => {
      await client.send('continue', { threadId: 1 });
      await sleep(ms);
      await untilStop('pause');
    });
  });
  for (const { child } of sides) child.kill('SIGKILL');
  return ratio;
}

/** A sampled profile begins by counting everything, which the turns above leave out. Each side's best run is taken. */
async function firstSecondRatio(load, folder) {
  const bests = [0, 0];
  for (let run = 0; run < 2 * PAIRS; run++) {
    const side = run % 2;
    const { client, speed, child } = await launch(load, folder, { profile: side === 1 && 'sampled' });
    const rate = await speed(() => Promise.all([client.send('configurationDone'), sleep(1000)]));
    bests[side] = Math.max(bests[side], rate);
    child.kill('SIGKILL');
  }
  return bests[1] / bests[0];
}

async function main() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'modcomp-bench-'));
  const rows = {};
  for (const [name, load] of Object.entries(LOADS)) {
    const { ratio, rate } = await watchingRatio(load, folder);
    rows[name] = {
      'speed with all views open': ratio.toFixed(2),
      'updates a second': rate.toFixed(1),
      'speed when recorded': await overProcesses(() => recordingRatio(name)),
      'speed when profiled': await overProcesses(() => profilingRatio(load, folder, 'sampled')),
      'first second, profiled': (await firstSecondRatio(load, folder)).toFixed(2),
      'speed when profiled exactly': await overProcesses(() => profilingRatio(load, folder, true)),
    };
  }
  console.table(rows);
  fs.rmSync(folder, { recursive: true });
}

if (process.send) serveSpells(...process.argv.slice(2));
else void main();
