// A saved machine is checked as it is decoded, so the heap that it takes is bounded by what a machine can hold.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Machine } from '../../core';
import { blankFrame } from '../../core/analysis/calls/call-frames';
import { PERIPHERALS } from '../../core/devices/settings';
import { parseStimulus } from '../../host/media/stimulus';
import { parseSnapshot, snapshotBytes } from '../../host/snapshot-file';
import { encode, jsonPieces } from '../../host/snapshots/encoding';
import { COSTLY_MACHINES } from '../benchmarks/costly-machines';
import { useScratch } from '../support/command';

const HEADER = Buffer.from('MODCOMP III snapshot 2\n');
const jsonIn = (file) => gunzipSync(file.subarray(HEADER.length)).toString();
const fileOf = (json) => Buffer.concat([HEADER, gzipSync(json, { level: 1 })]);
const fullMachine = () => new Machine({ configuration: { model: 'III/70', devices: PERIPHERALS } });
const repeated = (item, count) => `[${`${item},`.repeat(count - 1)}${item}]`;

const EMPTY = jsonIn(snapshotBytes(fullMachine()));
/** Puts JSON in the place of the first empty list of this name. */
const withList = (name, json, into = EMPTY) => into.replace(`"${name}":[]`, () => `"${name}":${json}`);
const open = (json) => parseSnapshot('saved', fileOf(json));

const HALT =
  '{"time":9000000000000000,"input":{"kind":"panel","action":{"set":"run","on":false},"processor":1}}';

describe('a saved machine, in a small heap,', function () {
  this.timeout(300_000);
  const scratch = useScratch();
  const run = (json, megabytes) =>
    spawnSync(
      process.execPath,
      [
        `--max-old-space-size=${megabytes}`,
        'dist/modcomp.js',
        'run',
        '--snapshot',
        scratch('saved', fileOf(json)),
      ],
      { encoding: 'utf8' },
    );

  const EXCESSES = {
    'its content': () => repeated('{}', 4_000_000),
    'configuration.devices': () => `{"configuration":{"devices":${repeated('"tape"', 4_000_000)}}}`,
    'state.computers[0].memory.badParity': () => withList('badParity', repeated(0, 20_000_000)),
    'state.computers[0].bus.devices[5].cards': () => withList('cards', repeated('{"$words":""}', 4_000_000)),
    'state.stimulus.inputs[0]': () => withList('inputs', '['.repeat(9_000_000)),
    'state.stimulus.inputs[0].time': () => withList('inputs', repeated('{}', 4_000_000)),
    'threads[0].extra': () => withList('threads', `[{"extra":${repeated('{}', 4_000_000)}}]`),
  };
  for (const [place, make] of Object.entries(EXCESSES)) {
    it(`is refused for too much in ${place}`, () => {
      const { status, stderr } = run(make(), 64);
      assert.ok(stderr.endsWith(`saved is damaged: ${place} is not as a machine would have it.\n`), stderr);
      assert.equal(status, 1);
    });
  }

  it('opens with a million halts for each of two processors, and the longest deck', () => {
    const cards = repeated(`{"$words":"${Buffer.alloc(160).toString('base64')}"}`, 100_000);
    const { status, stderr } = run(
      withList('cards', cards, withList('inputs', repeated(HALT, 2_000_000))),
      512,
    );
    assert.deepEqual([status, stderr], [0, '']);
  });

  it('opens with a million records on each of eight tapes', () => {
    const { status, stderr } = run(COSTLY_MACHINES['tapes of records'](), 256);
    assert.deepEqual([status, stderr], [0, '']);
  });

  it('opens with more media than the heap could hold', () => {
    const keys = `"keys":{"$queue":"${'AAAA'.repeat(25_000_000)}"}`;
    const { status, stderr } = run(EMPTY.replace('"keys":{"$queue":""}', keys), 64);
    assert.deepEqual([status, stderr], [0, '']);
  });
});

describe('a saved machine', () => {
  it('opens with any voltage that a stimulus can give', () => {
    const machine = fullMachine();
    const inputs = parseStimulus('0,analog,1,1e300\n5,analog,2,-1.2345678901234567e-6\n6,analog,2,-1e20');
    machine.apply({ kind: 'stimulus', inputs });
    const { state } = parseSnapshot('saved', snapshotBytes(machine));
    assert.equal((state.computers[0].bus.devices[0x11] as { volts }).volts[1], 1e300);
    assert.deepEqual(state.stimulus.inputs, inputs.slice(1));
  });

  it('opens with the deepest stacks that the debugger keeps, and no more', () => {
    const stack = Array(1024).fill(blankFrame());
    const withParked = (count) => {
      const parked = Array.from({ length: count }, (_, address) => [address, stack] as const);
      const calls = { stack, parked, depth: 5000, interruptDepth: 0, task: -1, hasTrapped: false };
      return parseSnapshot('saved', snapshotBytes(fullMachine(), [{ calls }]));
    };
    assert.equal(withParked(64).threads[0].calls.parked[63][1].length, 1024);
    assert.throws(() => withParked(65), /threads\[0\]\.calls\.parked is not/);
  });

  it('opens when a JSON tool has indented it and sorted its keys', () => {
    const json = jsonIn(fs.readFileSync('test/host/version-2.mcsnap'));
    const sorted = (_, value) =>
      value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value;
    assert.deepEqual(encode(open(JSON.stringify(JSON.parse(json), sorted, 2))), encode(open(json)));
  });

  it('is refused if a field is repeated or missing, or its JSON is malformed', () => {
    const edits = [
      ['"pr":0', '"pr":0,"pr":0', /processor\.pr is not/],
      ['"pr":0,', '', /processor\.pr is not/],
      ['"pr":0,', '"pr":0 ', /processor is not/],
      ['"pr":0', '"pr":0,"\x1b":0', /processor\.\\x1B is not/],
      ['"request":0', '"request":1e', /interrupts\.request is not/],
      ['"held":{}', `"held":{${'"1":null,'.repeat(100)}"2":0}`, /held\.1 is not/],
      [/}$/, '}}', /its content is not/],
      [/\$words.*/, '$words":"AA', /memory\.words is not/],
      [/"configuration":.*?},/, '', /it has no configuration/],
    ] as const;
    for (const [from, to, message] of edits)
      assert.throws(() => open(EMPTY.replace(from, () => to)), message);
  });

  it('is written in pieces that make up the same JSON', () => {
    const value = {
      none: [],
      sparse: Array(2),
      long: Array(2001).fill({ due: Infinity }),
      bytes: Uint8Array.of(1),
    };
    assert.deepEqual(JSON.parse([...jsonPieces(value)].join('')), {
      none: [],
      sparse: [null, null],
      long: Array(2001).fill({ due: { $never: '' } }),
      bytes: { $bytes: 'AQ==' },
    });
  });
});
