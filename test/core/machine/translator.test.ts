// The translator against the interpreter, which the other tests hold to the manual.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mock } from 'node:test';
import { CallTracker } from '../../../core/analysis/calls/call-tracker';
import { CoverageMeter } from '../../../core/analysis/coverage';
import { debugInfoOf } from '../../../core/assembler/debug';
import fc from 'fast-check';
import { INSTRUCTIONS, Machine } from '../../../core';
import { decode } from '../../../core/machine/decoder';
import { Form } from '../../../core/machine/operations';
import { Profiler } from '../../../core/analysis/profile/profiler';
import { TestMachine } from '../../support/assembly';
import { modcomp } from '../../support/command';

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
const isTransfer = ({ code }) => [Form.Branch, Form.Call, Form.Compare].includes(decode(code).form);
const SIEVE = 'examples/sieve.mcasm';

/** Of each way out of each address. Asking for the lines brings them up to date. */
const countsOf = (meter) =>
  meter.lines && [...meter.counter.counts].flatMap((count, cell) => (count > 0 ? `${cell} ${count}` : []));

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
      const [ours, theirs] = machines.map(({ memory: { words } }) =>
        Buffer.from(words.buffer, 0, words.byteLength),
      );
      assert.ok(ours.equals(theirs), `${row}`);
    }
    assert.ok(translated(machines[0]) > 25_000);
    assert.equal(translated(machines[1]), 0);
  });

  it('equals it in floating point, on ties and at the ends of the range', () => {
    // Runs of ones and zeros make ties, both true ones and those of the host's own rounding.
    const bit = fc.nat(37).map((n) => 1n << BigInt(n));
    const fraction = fc.oneof(
      fc.bigInt(0n, 2n ** 38n - 1n),
      fc.tuple(bit, bit, bit).map(([x, y, z]) => (2n ** 37n + x - y + z) % 2n ** 38n),
      bit.map((x) => 2n ** 38n - x),
    );
    const exponent = fc.oneof(fc.constantFrom(0, 1, 128, 217, 218, 233, 234, 256, 384, 511), fc.nat(511));
    const float = fc.tuple(exponent, fraction, fc.constantFrom(1n, -1n)).map(([power, digits, sign]) => {
      const pattern = sign * ((BigInt(power) << 38n) | digits);
      return [32n, 16n, 0n].map((shift) => Number((pattern >> shift) & 0xffffn));
    });
    const floats = fc.sample(float, { seed: 1972, numRuns: 250 });
    for (const mnemonic of ['FAR', 'FSR', 'FMR', 'FDR', 'FARD', 'FSRD', 'FMRD', 'FDRD']) {
      const outcomes = pair((options) => {
        const machine = new TestMachine(` ${mnemonic},4,8\n HLT`, {}, options);
        const { processor } = machine;
        const { pr, registers } = processor;
        const results = floats.flatMap((left) =>
          floats.map((right) => {
            registers.words.set([...left, 0, ...right], 4);
            processor.pr = pr;
            processor.runUntil = processor.instructions + 1;
            if (!processor.translator.run(Infinity)) processor.execute(machine.memory.words[pr]);
            return `${left} ${right}: ${registers.words.subarray(4, 7)} ${processor.pr}`;
          }),
        );
        assert.equal(translated(machine) > results.length / 2, options.translateAfter === 0);
        return results;
      });
      const at = outcomes[0].findIndex((outcome, n) => outcome !== outcomes[1][n]);
      assert.equal(outcomes[0][at], outcomes[1][at], `${mnemonic} ${outcomes[0][at]}`);
    }
  });

  it('equals it on random loops that branch, call, overwrite themselves, are interrupted and violate protection, and in their profiles and coverage', function () {
    this.timeout(240_000);
    const LENGTH = 24;
    const BOUNDARY = 0x800;
    // Lines, then words on both sides of the boundary, and then a table of lines on each side.
    const DATA = [0x200, 0x204, 0x700, 0xa00, 0xa04, 0xa08, 0xfffc];
    const TABLES = [0x300, 0xb00];
    const PLACES = LENGTH + DATA.length + TABLES.length;
    // Branches are few among the instructions, and have the most to go wrong.
    const instruction = fc.oneof(
      { weight: 5, arbitrary: fc.constantFrom(...DATA_INSTRUCTIONS) },
      { weight: 1, arbitrary: fc.constantFrom(...DATA_INSTRUCTIONS.filter(isTransfer)) },
    );
    const line = fc.tuple(
      instruction,
      fc.oneof(
        fc.nat(0xffff),
        fc.nat(0xffff).map((fields) => fields & ~7),
      ),
      fc.array(fc.nat(PLACES - 1), { minLength: 3, maxLength: 3 }),
    );
    const setting = fc.record({
      lines: fc.array(line, { minLength: LENGTH, maxLength: LENGTH }),
      slices: fc.array(fc.integer({ min: 2, max: 900 }), { minLength: 8, maxLength: 8 }),
      configuration: fc.record({ memory: fc.constantFrom('4K', '64K'), floatingPoint: fc.boolean() }),
      // The loop lies above the boundary, across it or below it.
      origin: fc.constantFrom(BOUNDARY, BOUNDARY - 20, BOUNDARY - 100),
      boundaries: fc.oneof(fc.constant([0]), fc.constantFrom([1], [1], [1, 0, 2])),
      blocksTraps: fc.nat(9).map((n) => n === 9),
      tool: fc.constantFrom('none', 'profile', 'coverage'),
      watched: fc.option(fc.nat(PLACES - 1)),
      hot: fc.constantFrom(0, 3),
    });
    const total = { none: 0, profile: 0, coverage: 0, protected: 0, violations: 0 };
    const alike = ({ lines, slices, configuration, origin, boundaries, blocksTraps, tool, watched, hot }) => {
      const starts = lines.reduce((all, [{ length }]) => [...all, all.at(-1) + length], [origin]);
      const addresses = [...starts.slice(0, LENGTH), ...DATA, ...TABLES];
      const body = lines.flatMap(([{ code, operandMask, length }, fields, places]) => [
        code | (fields & operandMask),
        ...places.slice(1, length).map((place) => addresses[place]),
      ]);
      const results = [hot, Infinity].map((translateAfter) => {
        // Traps and the clock start the loop again; so does a stray HLT.
        const ends = [2, 4, 5, 6].map((level) => ` RIR,${level}\n RIA,${level}\n`).join('');
        const machine = new TestMachine(
          ` ORG #25\n DFC H,0,0,0,H,0,H,0,H\n ORG #F0\nS SIE,6\n BRU ${origin}\nH${ends} BRU ${origin}\n END S`,
          configuration,
          { translateAfter },
        );
        const { processor, computers } = machine;
        processor.keyOn = true;
        const heard = [];
        const info = debugInfoOf(machine.program);
        const profiler = tool === 'profile' && new Profiler(info, computers[0]);
        const meter = tool === 'coverage' && new CoverageMeter(info);
        if (meter) meter.watch(computers[0]);
        machine.apply({ kind: 'memory', address: origin, words: [...body, 0xe700, origin] });
        for (const address of TABLES) machine.apply({ kind: 'memory', address, words: starts.slice(2) });
        processor.registers.words.set(
          slices.map((size) => addresses[size % PLACES]),
          8,
        );
        if (watched !== null)
          machine.memory.watchWords([{ address: addresses[watched], count: 2, reads: true, writes: true }]);
        computers[0].monitors.add({
          accessed: (...access) => heard.push(`${access} ${processor.site}`),
          trapped: (level, site) => {
            if (level === 2 && translateAfter === hot) total.violations++;
            heard.push(`trap ${level} ${site} ${processor.pr} ${machine.instructions} ${machine.time}`);
          },
        });
        const calls = processor.observer;
        if (!meter || hot === 0)
          processor.observer = Object.fromEntries(
            ['called', 'jumped', 'entered', 'left', 'cleared'].map((name) => [
              name,
              (...details) => {
                heard.push(`${name} ${details}`);
                calls?.[name](...details);
              },
            ]),
          );
        for (let round = 0; round < 5; round++) {
          processor.protectBoundary = boundaries[round % boundaries.length];
          machine.interrupts.set('active', 1, blocksTraps && round === 3);
          for (const [n, size] of slices.entries()) {
            const before = translated(machine);
            const stop = machine.run(n % 2 ? { instructions: size } : { until: machine.time + 1000 * size });
            heard.push(`${stop.reason} ${machine.time} after ${processor.site}`);
            if (stop.reason !== 'limit') machine.load([], starts[size % LENGTH]);
            if (processor.protectedBelow > 0) total.protected += translated(machine) - before;
          }
        }
        total[tool] += translated(machine);
        const counts = { profile: profiler && samplesOf(profiler), coverage: meter && countsOf(meter) };
        return { heard, state: machine.snapshot(), ...counts };
      });
      assert.deepEqual(results[0], results[1]);
    };
    fc.assert(fc.property(setting, alike), { seed: 1972, numRuns: 400, endOnFailure: true });
    assert.ok(Math.min(...Object.values(total)) > 20_000, `Too little was tried: ${JSON.stringify(total)}`);
  });

  it('gives the same call stack, though it tells only of the calls that are still open', () => {
    const source = `
LOOP    BLM,6   OUTER
        DFC     1,2
        ABR,2,15
        LDM,3   TABLE,7
        BLM,9   0,3             one routine or the other
        XBR,7,15
        LDI,3   LEAF
        BLI,9
        BRX,3
        BLM,9   ABANDON
        TBRB,2,7 LEAK           for 256 passes in every 512
        BRU     LOOP
OUTER   BLM,9   LEAF
        BLM,9   SKIP
        NOP
        LDI,3   .ON
        BRX,3                   no return
        RES     8,#6600
.ON     BRU     2,6
SKIP    STM,9   LINK
        ABMM,15 LINK
        BRU*    LINK
ABANDON BLM,10  LEAF
        HLT
LEAF    BRX,9
        RES     8
OTHER   BRX,9
LEAK    BLM,11  LOOP
TABLE   DFC     LEAF,OTHER
LINK    DFC     0`;
    for (const isStepping of [false, true]) {
      const [ours, theirs] = [100, Infinity].map((translateAfter) => {
        const machine = new TestMachine(source, {}, { translateAfter });
        const calls = new CallTracker(debugInfoOf(machine.program), machine.memory);
        const called = mock.method(calls, 'called');
        let changes = 0;
        if (isStepping) calls.onChange = () => changes++;
        machine.processor.observer = calls;
        const stacks = Array.from({ length: 300 }, (_, n) => {
          machine.run({ instructions: 300 + n });
          const frames = calls.frames.map((frame) => `${frame.site} ${frame.entry} ${frame.lastReturn}`);
          return `${calls.depth} ${changes} ${frames}`;
        });
        assert.ok(calls.depth > calls.frames.length, 'The pool of frames never filled.');
        return { stacks, told: called.mock.callCount() };
      });
      assert.deepEqual(ours.stacks, theirs.stacks);
      assert.equal(ours.told < 0.75 * theirs.told, !isStepping);
    }
  });

  it('traps a write or a branch at the very word where protection begins to apply', () => {
    // R2 counts down from 5,000 above the boundary, and each of these uses it as an address.
    const uses = {
      'STX,3,2': [1, 'USE'],
      'SFX,4,2': [1, 'USE'],
      'ABMM,15 0,2': [1, 'USE'],
      'SBX,3,2': [1, 'USE'],
      // The whole stretch returns at once.
      'BLM,8 0,2': [2, 0x7ff],
    };
    for (const [use, [eachPass, stored]] of Object.entries(uses)) {
      const machine = new TestMachine(
        ` ORG #25\n DFC H\n ORG #100\nS SPR,1\n LDI,2 #800+5000\n BRU LOOP\nH HLT\n ORG #800\n RES 5000,#FF08\n` +
          ` ORG #4000\nLOOP SBR,2,15\nUSE ${use}\n BRU LOOP\n END S`,
      );
      machine.processor.keyOn = true;
      assert.equal(machine.run({ instructions: 100_000 }).reason, 'halt', use);
      assert.ok(translated(machine) > 5000, use);
      assert.equal(machine.register(2), 0x7ff, use);
      assert.equal(machine.memory.words[0x24], machine.program.symbols.get(stored)?.value ?? stored, use);
      // Three to begin, 5,000 whole passes, two of the last, and the HLT.
      assert.equal(machine.instructions, 3 + 5000 * (2 + eachPass) + 2 + 1, use);
    }
  });

  it('traps a branch into protected code that has been compiled, wherever it expected that branch to lead', () => {
    // Each leads to ONE and TWO in turn, whose ISA keeps them from having a copy of it in their own regions.
    // The last lies below the boundary, and its pointer above.
    const branches = {
      'BRX,3': '#900',
      'BLM,8 0,3': '#900',
      'BRU* POINTER': '#900',
      'STM,3 $+3\n BRU ONE': '#900',
      'STM,3 $+3\n TRRB,3,3 ONE': '#900',
      'BLM*,8 POINTER': '#300',
    };
    for (const [branch, origin] of Object.entries(branches)) {
      for (const [from, to] of [
        ['ONE', 'TWO'],
        ['TWO', 'ONE'],
      ]) {
        const machine = new TestMachine(
          ` ORG #25\n DFC H\n ORG #100\nS SPR,1\n LDI,3 ONE\nONE ABR,4,15\n ISA,6,1\n BRU LOOP\nTWO ABR,4,15\n ISA,6,1\n BRU LOOP\nH HLT\n` +
            ` ORG #880\nPOINTER DFC 0\n ORG ${origin}\nLOOP XOI,3 #103^#107\n STM,3 POINTER\n ${branch}\n END S`,
        );
        machine.run({ instructions: 50_000 });
        machine.processor.keyOn = true;
        // From the routine itself, so that its compiled code has run since the host last had its turn.
        machine.processor.pr = machine.at(to);
        machine.processor.registers.words.set([machine.at(from), 0], 3);
        const before = translated(machine);
        assert.equal(machine.run({ instructions: 100 }).reason, 'halt', branch);
        assert.ok(translated(machine) - before >= 3, branch);
        assert.deepEqual([machine.memory.words[0x24], machine.register(4)], [machine.at(to), 1], branch);
      }
    }
  });

  const STORER =
    ' ORG #25\n DFC H\n ORG #100\nS SPR,1\nLOW BRU LOOP\nH HLT\n ORG #4000\nLOOP ABR,2,15\nUSE STM,2 #900\n';

  it('follows the protect boundary when it moves under compiled code', () => {
    const machine = new TestMachine(`${STORER} BRU LOOP\n END S`);
    machine.processor.keyOn = true;
    machine.run({ instructions: 2 + 3 * 10_000 });
    assert.ok(translated(machine) > 20_000);
    machine.processor.protectBoundary = 2;
    assert.equal(machine.run({ instructions: 100 }).reason, 'halt');
    assert.deepEqual([machine.memory.words[0x24], machine.memory.words[0x900]], [machine.at('USE'), 10_000]);
  });

  it('does not count a forbidden branch whose trap is blocked', () => {
    const machine = new TestMachine(`${STORER} BRU LOW\n END S`);
    const meter = new CoverageMeter(debugInfoOf(machine.program));
    meter.watch(machine.computers[0]);
    machine.run({ instructions: 1 + 4 * 10_000 });
    assert.ok(translated(machine) > 20_000);
    machine.processor.keyOn = true;
    machine.interrupts.set('active', 1, true);
    assert.equal(machine.run({ instructions: 100 }).reason, 'blocked-trap');
    assert.deepEqual(
      meter.lines.slice(-2).map(({ count }) => count),
      [10_001, 10_000],
    );
  });

  it('counts lines and the ways out of branches for coverage', () => {
    const machine = new TestMachine(
      ' LDI,2 9000\nLOOP CRMB,2 LIMIT,SAME,LESS\n ABR,3,15\nLESS ABR,4,15\nSAME SBRB,2,15 LOOP\n HLT\nLIMIT DFC 3000',
    );
    const meter = new CoverageMeter(debugInfoOf(machine.program));
    meter.watch(machine.computers[0]);
    machine.run();
    assert.ok(translated(machine) > 15_000);
    assert.deepEqual(
      meter.lines.map(({ count, branches }) => [count, branches]),
      [
        [1, {}],
        [9000, { equal: 1, less: 2999, greater: 6000 }],
        [6000, {}],
        [8999, {}],
        [9000, { taken: 8999, 'not taken': 1 }],
        [1, {}],
      ],
    );
  });

  it('tells those ways apart by the words that the branch has as it runs', () => {
    const [ours, theirs] = [100, Infinity].map((translateAfter) => {
      const source =
        ' LDI,2 9000\nLOOP CRMB,3 ZERO,SAME,LESS\nLESS NOP\nSAME SBRB,2,15 LOOP\n HLT\nZERO DFC 0';
      const machine = new TestMachine(source, {}, { translateAfter });
      const meter = new CoverageMeter(debugInfoOf(machine.program));
      meter.watch(machine.computers[0]);
      machine.run({ instructions: 6001 });
      machine.apply({ kind: 'memory', address: machine.at('LOOP') + 3, words: [machine.at('SAME')] });
      machine.run();
      return countsOf(meter);
    });
    assert.deepEqual(ours, theirs);
  });

  it('leaves all to the interpreter on a host without WebAssembly', () => {
    const { stdout } = spawnSync(process.execPath, ['--jitless', 'dist/modcomp.js', 'run', SIEVE]);
    assert.match(`${stdout}`, /\d/);
    assert.equal(`${stdout}`, modcomp(['run', SIEVE]).stdout);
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
