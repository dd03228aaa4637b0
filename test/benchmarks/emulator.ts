// Instructions a second: `modcomp run` beside SIMH's Nova, and the debug adapter beside `modcomp run`.
// Each figure is of a whole process less its start-up, so warming up counts against us. The passes of an idle loop
// that the emulator skips are not counted.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import which from 'which';
import { readProgram } from '../../host/program-file';
import { Runner } from '../../host/runner';
import { setUp } from '../../host/setup';
import { TestClient } from '../support/debug-client';
import { NOVA_CONSTANTS } from './loads';
import { command, modcomp, printTable, scratch, timed } from './measuring';
import { WORKLOADS } from './workloads';

const ROUNDS = 5;
/** How long each measurement should take. */
const SECONDS = 2;
/** The instructions of a run that only finds how many to time. */
const TRIAL = 3e7;
const MOST_INSTRUCTIONS = 2e9;
const MOST_PASSES = 32_767;
/** No workload reaches this address. */
const UNUSED = 0xd000;
export const DEVICES = { devices: ['interface'] };
export const discFile = () => scratch('disc', Buffer.alloc(24 * 256, 1));

/** What to launch, in the form of the debugger's settings. */
function launchOf({ source, output, machine, hasDevices, isOnBoth }, passes) {
  const program = scratch(output ? 'load.for' : 'load.mcasm', source);
  return {
    program,
    second: isOnBoth && program,
    machine: { ...machine, ...(hasDevices && DEVICES) },
    attach: {
      ...(hasDevices && { disc: discFile() }),
      ...(output && { keyboard: scratch('keys', `${passes}\r`) }),
    },
  };
}

/** Runs a little of a workload in this process, where the instructions that are skipped can be counted. */
async function rehearse(load, passes) {
  const { program, second, machine: settings, attach } = launchOf(load, passes);
  const first = readProgram(program, {});
  const drives = Object.entries(attach).map(([drive, path]) => [drive, { path, writable: false }]);
  const { machine } = setUp(
    { first, second: second && first, machine: settings, attach: Object.fromEntries(drives), switches: 0 },
    {},
  );
  let skipped = 0;
  machine.computers[0].monitors.add({ repeated: (length, passes) => (skipped += length * passes) });
  await new Runner(machine, { flush: () => undefined }).run({ instructions: load.output ? Infinity : 1e6 });
  assert.equal(machine.processor.protectedBelow > 0, settings.protectKey === true);
  const resultAt = first.assembly.program.symbols.get('RESULT')?.value;
  return { resultAt, skipped };
}

/** Only a FORTRAN program waits, for the console, and it does so alike on each pass. */
async function survey(load) {
  const { resultAt, skipped } = await rehearse(load, 1);
  if (!load.output) assert.equal(skipped, 0);
  const eachPass = load.output ? (await rehearse(load, 2)).skipped - skipped : 0;
  return { ...load, resultAt, skippedIn: (passes) => skipped + (passes - 1) * eachPass };
}

function checkOutput(load, passes, text) {
  assert.equal(
    text
      .split(/[\r\n]+/)
      .filter(Boolean)
      .join('\n'),
    load.output(passes).join('\n'),
  );
}

/** Each of these makes a function that times one run, of some instructions or passes. Of 0, it times the start-up. */
const ours = (load) => async (size) => {
  const { program, second, machine, attach } = launchOf(load, size);
  const options = (name, settings) => Object.entries(settings).flatMap((each) => [name, each.join('=')]);
  const isLimited = !load.output || size === 0;
  const args = [
    ...['run', program, '--state', scratch('state'), ...(second ? ['--second', second] : [])],
    ...[...options('--machine', machine), ...options('--attach', attach)],
    ...(isLimited ? ['--max-instructions', `${size || 1}`] : []),
  ];
  let text;
  const milliseconds = await timed(() => (text = modcomp(isLimited ? 2 : 0, ...args)));
  const state = JSON.parse(fs.readFileSync(scratch('state'), 'utf8'));
  const processors = second ? [state, state.second] : [state];
  if (size > 0 && load.output) checkOutput(load, size, text);
  if (size > 0 && load.result)
    for (const { memory, instructions } of processors)
      assert.equal(memory[load.resultAt], load.result(instructions));
  return {
    milliseconds,
    count: state.instructions + (state.second?.instructions ?? 0) - load.skippedIn(size),
  };
};

const nova = (load) => async (count) => {
  const deposits = [
    ...NOVA_CONSTANTS.map((word, n) => `d ${(0o50 + n).toString(8)} ${word.toString(8)}`),
    ...load.nova.map((line, n) => `d ${(0o100 + n).toString(8)} ${line}`),
  ];
  const script = scratch(
    'nova.ini',
    [...deposits, 'd pc 100', `step ${count || 1}`, 'e 53', 'quit', ''].join('\n'),
  );
  let text;
  const milliseconds = await timed(() => (text = command(0, 'dgnova', script)));
  if (count > 0) assert.equal(parseInt(/^53:\s+(\d+)/m.exec(text)[1], 8), load.result(count));
  return { milliseconds, count };
};

export async function instructionsOf(client) {
  return Number((await client.variables('Registers')).Instructions);
}

/** Sets 100 breakpoints and 10 data breakpoints, half of them on reads too, that are never hit. */
async function setIdleBreakpoints(client) {
  const places = Array.from({ length: 100 }, (_, n) => ({
    instructionReference: `0x${(UNUSED + n).toString(16)}`,
  }));
  const watches = [];
  for (const [n, { instructionReference: name }] of places.slice(0, 10).entries()) {
    const { dataId } = await client.ask('dataBreakpointInfo', { name, asAddress: true });
    watches.push({ dataId, accessType: n % 2 ? 'write' : 'readWrite' });
  }
  const set = [
    await client.ask('setInstructionBreakpoints', { breakpoints: places }),
    await client.ask('setDataBreakpoints', { breakpoints: watches }),
  ];
  assert.equal(set.flatMap(({ breakpoints }) => breakpoints).filter(({ verified }) => verified).length, 110);
}

/** With history on. An endless program is paused after a time, and another makes the passes of `plain`. */
async function underDebugger(load, plain, arm?) {
  const client = new TestClient(scratch);
  try {
    const launch = launchOf(load, plain.size);
    await client.enter(load.source, { ...launch, speed: 'unthrottled' });
    await setIdleBreakpoints(client);
    await arm?.(client, launch.program);
    const milliseconds = await timed(async () => {
      if (load.output) return client.go('continue');
      await client.ask('continue', { threadId: 1 });
      await sleep(1000 * SECONDS);
      assert.match(await client.go('pause'), /^pause/);
    });
    if (load.output) {
      checkOutput(load, plain.size, client.output.stdout);
      return plain.count / milliseconds / 1000;
    }
    const count = await instructionsOf(client);
    if (load.result) assert.equal(await client.number('[RESULT]'), load.result(count));
    // Two processors in one loop keep pace.
    return (count * (load.isOnBoth ? 2 : 1)) / milliseconds / 1000;
  } finally {
    client.child.kill();
  }
}

/** Keeps the best of each measurement: a busy host only ever slows a run, and is busy for long spells. */
class Timing {
  size;
  count;
  startUp = Infinity;
  whole = Infinity;

  constructor(readonly run) {}

  /** Finds the size of a run that takes long enough. */
  static async of(run, trial, most) {
    const timing = new Timing(run);
    for (timing.size = trial; ;) {
      await timing.measure();
      const spent = Math.max(timing.whole - timing.startUp, 50);
      timing.size = Math.min(Math.ceil((timing.size * 1000 * SECONDS) / spent), most);
      timing.whole = Infinity;
      if (spent > 250 * SECONDS || timing.size === most) return timing;
    }
  }

  async measure() {
    this.startUp = Math.min(this.startUp, (await this.run(0)).milliseconds);
    const { milliseconds, count } = await this.run(this.size);
    this.whole = Math.min(this.whole, milliseconds);
    this.count = count;
  }

  /** Millions a second. */
  get rate() {
    return this.count / (this.whole - this.startUp) / 1000;
  }
}

/** What else the debugger does while it runs the five-instruction loop. */
const BURDENS = {
  'The loop, with a register watched': (client) => client.watch('R9'),
  'The loop, with a false condition': async (client, path) => {
    const breakpoints = [{ line: client.lineOf('ADR'), condition: 'R9 == 1' }];
    assert.ok(
      (await client.ask('setBreakpoints', { source: { path }, breakpoints })).breakpoints[0].verified,
    );
  },
};

const figure = (value) => (value ? value.toFixed(value >= 20 ? 0 : value >= 0.1 ? 2 : 4) : '');

export async function emulator(workloads = WORKLOADS, rounds = ROUNDS) {
  const hasNova = which.sync('dgnova', { nothrow: true }) !== null;
  if (!hasNova)
    console.log('dgnova is not on PATH, so there is no baseline. It is in the Debian package simh.');
  const rows = [];
  for (const [name, workload] of Object.entries(workloads)) {
    const load = await survey(workload);
    const plain = await (load.output
      ? Timing.of(ours(load), 20, MOST_PASSES)
      : Timing.of(ours(load), TRIAL, 10 * MOST_INSTRUCTIONS));
    const baseline = hasNova && load.nova ? await Timing.of(nova(load), TRIAL, MOST_INSTRUCTIONS) : undefined;
    rows.push({ name, load, plain, baseline, debugged: 0 });
  }
  const [loop] = rows;
  for (const [name, arm] of Object.entries(BURDENS)) rows.push({ ...loop, name, arm, baseline: undefined });

  // In turns, so that each row has its share of the host's quiet spells.
  for (let round = 0; round < rounds; round++) {
    for (const row of rows) {
      if (!row.arm) await row.plain.measure();
      await row.baseline?.measure();
      row.debugged = Math.max(row.debugged, await underDebugger(row.load, row.plain, row.arm));
    }
  }
  printTable(
    [
      'Workload',
      '`modcomp run`',
      '`dgnova`',
      "Ratio to `dgnova`'s loop",
      'Debugger',
      'Ratio to `modcomp run`',
    ],
    rows.map(({ name, plain: { rate }, baseline, debugged, arm }) => [
      name,
      ...[
        !arm && rate,
        baseline?.rate,
        (arm ? debugged : rate) / loop.baseline?.rate,
        debugged,
        debugged / rate,
      ].map(figure),
    ]),
  );
}
