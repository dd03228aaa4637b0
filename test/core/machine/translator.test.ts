// The translator against the interpreter, which the other tests hold to the manual.
import assert from 'node:assert/strict';
import { debugInfoOf } from '../../../core/assembler/debug';
import fc from 'fast-check';
import { INSTRUCTIONS, Machine } from '../../../core';
import { decode } from '../../../core/machine/decoder';
import { Form } from '../../../core/machine/operations';
import { Profiler } from '../../../core/analysis/profile/profiler';
import { TestMachine } from '../../support/assembly';

const pair = (make) => [make({ translateAfter: 0 }), make({ translateAfter: Infinity })];
const translated = (machine) => machine.processor.translator.instructions;
const chainOf = (node) => (node?.parent ? `${chainOf(node.parent)}>${node.entry}` : node?.level);
const samplesOf = ({ samples }) =>
  samples
    .map(
      ({ node, site, callee, count, nanoseconds }) =>
        `${chainOf(node)} ${site} ${chainOf(callee)} ${count} ${nanoseconds}`,
    )
    .sort();
const DATA_INSTRUCTIONS = INSTRUCTIONS.filter(({ code }) => decode(code).form !== Form.Control);

describe('the translator', () => {
  it('equals the interpreter on every first word', function () {
    this.timeout(120_000);
    const machines = pair((options) => new Machine(options));
    const edges = fc.constantFrom(0, 1, 0x7fff, 0x8000, 0xffff, 0x4060, 0xbfa0);
    const random = Uint16Array.from(
      fc.sample(fc.oneof(fc.nat(0xffff), edges), { seed: 1972, numRuns: 0x10000 }),
    );
    for (const machine of machines) machine.load(random, 0);
    // Sixteen words with one code and one Ra run as a row. Wherever one branches, the run ends.
    for (let row = 0; row < 0x10000; row += 16) {
      const words = Array.from({ length: 16 }, (_, b) => row + b).filter(
        (word) => decode(word).form !== Form.Control,
      );
      const program = words.flatMap((word) => [
        word,
        random[word ^ 1],
        random[word ^ 2],
        random[word ^ 3],
        0,
      ]);
      const outcomes = machines.map((machine) => {
        const { processor, memory } = machine;
        const base = 0x100 + 80 * ((row >> 4) % 800);
        return words.map((word, n) => {
          const site = base + 5 * n;
          const { length } = decode(word);
          const attempt = () => {
            memory.words.set(program.slice(5 * n, 5 * n + length), site);
            processor.registers.words.set(random.subarray(word & 0xff0f, (word & 0xff0f) + 16));
            processor.registers.overflow = word % 3 === 0;
            processor.breakpoints.fill(1, site + 1, site + 17);
            processor.breakpoints[site] = 0;
            processor.pr = site;
            processor.runUntil = processor.instructions + 1;
            processor.stop = undefined;
            machine.interrupts.clear();
            if (!processor.translator.run(Infinity)) processor.execute(word);
          };
          processor.translator.distrust();
          attempt();
          attempt();
          const { pr, registers, instructions } = processor;
          return `${word} ${pr} ${registers.words} ${registers.overflow} ${instructions} ${machine.time}`;
        });
      });
      assert.deepEqual(outcomes[0], outcomes[1]);
      assert.ok(
        Buffer.from(machines[0].memory.words.buffer).equals(Buffer.from(machines[1].memory.words.buffer)),
        `${row}`,
      );
    }
    assert.ok(translated(machines[0]) > 25_000);
    assert.equal(translated(machines[1]), 0);
  });

  it('equals it on random loops that branch, call, overwrite themselves and are interrupted, and in their profiles', () => {
    const LENGTH = 24;
    const line = fc.tuple(
      fc.constantFrom(...DATA_INSTRUCTIONS),
      fc.nat(0xffff),
      fc.array(fc.nat(LENGTH + 8), { minLength: 3, maxLength: 3 }),
    );
    const setting = fc.record({
      lines: fc.array(line, { minLength: LENGTH, maxLength: LENGTH }),
      slices: fc.array(fc.integer({ min: 2, max: 900 }), { minLength: 8, maxLength: 8 }),
      configuration: fc.record({ memory: fc.constantFrom('4K', '64K'), floatingPoint: fc.boolean() }),
      profiled: fc.boolean(),
      watched: fc.option(fc.integer({ min: 0x100, max: 0x140 })),
    });
    const total = { plain: 0, profiled: 0 };
    const alike = ({ lines, slices, configuration, profiled, watched }) => {
      const starts = lines.reduce((all, [{ length }]) => [...all, all.at(-1) + length], [0x100]);
      const body = lines.flatMap(([{ code, operandMask, length }, fields, places]) => [
        code | (fields & operandMask),
        ...places.slice(1, length).map((place) => starts[place] ?? 0x200 + place),
      ]);
      const results = pair((options) => {
        // Traps and the clock start the loop again; so does a stray HLT.
        const machine = new TestMachine(
          ' ORG #29\n DFC H,0,H,0,H\n ORG #F0\nS SIE,6\n BRU #100\nH RIR,4\n RIR,5\n RIR,6\n RIA,4\n RIA,5\n RIA,6\n BRU #100\n END S',
          configuration,
          options,
        );
        const heard = [];
        const profiler = profiled && new Profiler(debugInfoOf(machine.program), machine.computers[0]);
        machine.apply({ kind: 'memory', address: 0x100, words: [...body, 0xe700, 0x100] });
        if (watched !== null)
          machine.memory.watchWords([{ address: watched, count: 2, reads: true, writes: true }]);
        machine.computers[0].monitors.add({
          accessed: (...access) => heard.push(`${access} ${machine.processor.site}`),
        });
        const calls = machine.processor.observer;
        machine.processor.observer = Object.fromEntries(
          ['called', 'jumped', 'entered', 'left', 'cleared'].map((name) => [
            name,
            (...details) => {
              heard.push(`${name} ${details}`);
              calls?.[name](...details);
            },
          ]),
        );
        for (let round = 0; round < 5; round++) {
          for (const [n, size] of slices.entries()) {
            const stop = machine.run(n % 2 ? { instructions: size } : { until: machine.time + 1000 * size });
            heard.push(`${stop.reason} ${machine.time} after ${machine.processor.site}`);
            if (stop.reason !== 'limit') machine.load([], starts[size % LENGTH]);
          }
        }
        total[profiled ? 'profiled' : 'plain'] += translated(machine);
        return { heard, state: machine.snapshot(), profile: profiler && samplesOf(profiler) };
      });
      assert.deepEqual(results[0], results[1]);
    };
    fc.assert(fc.property(setting, alike), { seed: 1972, numRuns: 500 });
    assert.ok(Math.min(total.plain, total.profiled) > 150_000, `${JSON.stringify(total)} were translated`);
  });

  const COUNTER = 'LOOP ABR,2,15\nMID ADR,3,2\n STM,3 #200\n BRU LOOP';
  const hot = (source) => {
    const machine = new TestMachine(source);
    machine.run({ instructions: 40_000 });
    assert.ok(translated(machine) > 20_000);
    return machine;
  };

  it('stops at a breakpoint that is set in compiled code', () => {
    const machine = hot(COUNTER);
    machine.processor.breakpoints[machine.at('MID')] = 1;
    assert.equal(machine.run({ instructions: 1000 }).reason, 'breakpoint');
    assert.equal(machine.instructions, 40_001);
  });

  it('tells of each watched word of a floating operand, even one that wraps round memory', () => {
    for (const address of [0xfffe, 0xffff, 0]) {
      const machine = new TestMachine('LOOP FAMD,4 #FFFE\n ABR,2,15\n BRU LOOP');
      const heard = [];
      machine.memory.watchWords([{ address, count: 1, reads: true, writes: false }]);
      machine.computers[0].monitors.add({ accessed: (at) => heard.push(at) });
      machine.run({ instructions: 30_000 });
      assert.ok(translated(machine) > 10_000);
      assert.deepEqual(heard, Array(10_000).fill(address));
    }
  });

  it('runs the words that a snapshot brings back, not those that it compiled', () => {
    const other = new TestMachine(COUNTER.replace('ABR', 'SBR')).snapshot();
    const machine = hot(COUNTER);
    machine.restore(other);
    machine.run({ instructions: 400 });
    assert.equal(machine.register(2), 0x10000 - 100);
  });

  it('follows a loop that rewrites one of its own instructions on every pass', () => {
    // The two forms take turns: add 2, subtract 1.
    const source =
      ' LDM,4 FLIP\n XOM,4 OTHER\nLOOP LDM,5 FLIP\nFLIP ABR,2,14\n XOR,5,4\n STM,5 FLIP\n BRU LOOP\nOTHER SBR,2,15';
    const machine = new TestMachine(source);
    machine.run({ instructions: 2 + 5 * 60_000 });
    assert.equal(machine.register(2), 30_000);
    assert.ok(translated(machine) > 100_000);
  });
});
