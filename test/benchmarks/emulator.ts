// Instructions a second: `modcomp run` beside SIMH's Nova, and the debug adapter beside `modcomp run`.
// Each figure is of a whole process less its start-up, so warming up counts against us.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import which from 'which';
import { assembleCleanly } from '../support/assembly';
import { TestClient } from '../support/debug-client';
import { NOVA_CONSTANTS, OURS_ALONE, PAIRED, programOf } from './loads';
import { command, modcomp, rounded, scratch, timed } from './measuring';

const ROUNDS = 7;
/** How long each measurement should take. */
const SECONDS = 2;
export const DEVICES = { devices: ['interface'] };
export const discFile = () => scratch('disc', Buffer.alloc(24 * 256, 1));

/** Millions a second, from a function that runs a given count. */
async function rateOf(run, count) {
  const idle = await timed(() => run(1));
  return count / ((await timed(() => run(count))) - idle) / 1000;
}

function ours(load, result?) {
  const source = programOf(load);
  const options = [
    '--machine',
    'devices=interface',
    '--attach',
    `disc=${discFile()}`,
    '--state',
    scratch('state'),
  ];
  return (count) => {
    modcomp(2, 'run', scratch('load.mcasm', source), '--max-instructions', `${count}`, ...options);
    if (!result || count === 1) return;
    const { memory } = JSON.parse(fs.readFileSync(scratch('state'), 'utf8'));
    assert.equal(memory[assembleCleanly(source).symbols.get('RESULT').value], result(count));
  };
}

function nova({ nova: program, result }) {
  const deposits = [
    ...NOVA_CONSTANTS.map((word, n) => `d ${(0o50 + n).toString(8)} ${word.toString(8)}`),
    ...program.map((line, n) => `d ${(0o100 + n).toString(8)} ${line}`),
  ];
  return (count) => {
    const script = scratch(
      'nova.ini',
      [...deposits, 'd pc 100', `step ${count}`, 'e 53', 'quit', ''].join('\n'),
    );
    const [, word] = /^53:\s+(\d+)/m.exec(command(0, 'dgnova', script));
    if (count > 1) assert.equal(parseInt(word, 8), result(count));
  };
}

export async function instructionsOf(client) {
  return Number((await client.variables('Registers')).Instructions);
}

/** With history on, and 100 breakpoints and 10 data breakpoints, half of them on reads too, set but never hit. */
async function underDebugger(load, arm?) {
  const client = new TestClient(scratch);
  await client.enter(programOf(load), {
    machine: DEVICES,
    attach: { disc: discFile() },
    speed: 'unthrottled',
  });
  const lines = Array.from({ length: 100 }, (_, n) => ({ line: client.lineOf('HLT') + n }));
  const watches = [];
  for (let n = 0; n < 10; n++) {
    const { dataId } = await client.ask('dataBreakpointInfo', { name: `[SPARE+${n}]` });
    watches.push({ dataId, accessType: n % 2 ? 'write' : 'readWrite' });
  }
  const set = [
    await client.ask('setBreakpoints', { source: { path: client.program }, breakpoints: lines }),
    await client.ask('setDataBreakpoints', { breakpoints: watches }),
  ];
  assert.equal(set.flatMap(({ breakpoints }) => breakpoints).filter(({ verified }) => verified).length, 110);
  await arm?.(client);
  const milliseconds = await timed(async () => {
    await client.ask('continue', { threadId: 1 });
    await sleep(1000 * SECONDS);
    assert.match(await client.go('pause'), /^pause/);
  });
  const count = await instructionsOf(client);
  client.child.kill();
  return count / milliseconds / 1000;
}

/** Takes turns, and keeps the best of each: a busy host only ever slows a run, and is busy for long spells. */
async function bests(measures) {
  const rates = measures.map(() => []);
  for (let round = 0; round < ROUNDS; round++)
    for (const [n, measure] of measures.entries()) rates[n].push(await measure());
  return rates.map((each) => Math.max(...each));
}

async function measurer(run) {
  const count = Math.min(Math.round((await rateOf(run, 1e8)) * 1e6 * SECONDS), 2e9);
  return () => rateOf(run, count);
}

export async function emulator() {
  const hasNova = which.sync('dgnova', { nothrow: true }) !== null;
  if (!hasNova)
    console.log('dgnova is not on PATH, so there is no baseline. It is in the Debian package simh.');
  const rows = {};
  const loads = {
    ...PAIRED,
    ...Object.fromEntries(Object.entries(OURS_ALONE).map(([name, modcomp]) => [name, { modcomp }])),
  };
  const measures = [];
  for (const load of Object.values(loads))
    measures.push(
      await measurer(ours(load.modcomp, load.result)),
      () => underDebugger(load.modcomp),
      hasNova && load.nova ? await measurer(nova(load)) : () => 0,
    );
  const rates = await bests(measures);
  for (const name of Object.keys(loads)) {
    const [plain, debugged, baseline] = rates.splice(0, 3);
    rows[name] = {
      'run, M/s': rounded(plain, 0),
      ...(baseline && { 'dgnova, M/s': rounded(baseline, 0), 'run/dgnova': rounded(plain / baseline) }),
      'adapter/run': rounded(debugged / plain),
      'run/loop': rounded(plain / (Object.values(rows)[0]?.['run, M/s'] ?? plain), 3),
    };
  }
  console.table(rows);

  const loop = PAIRED['five-instruction loop'].modcomp;
  const [plain, register, condition] = await bests([
    () => underDebugger(loop),
    () => underDebugger(loop, (client) => client.watch('R9')),
    () => underDebugger(loop, (client) => client.breakIf('ADR', { condition: 'R9 == 1' })),
  ]);
  console.table({
    'a register watched': { 'share of the adapter on the loop': rounded(register / plain, 3) },
    'a false condition in the loop': { 'share of the adapter on the loop': rounded(condition / plain, 3) },
  });
}
