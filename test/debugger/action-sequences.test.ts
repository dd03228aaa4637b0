import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { Machine } from '../../core';
import { readSnapshot } from '../../host/snapshot-file';
import { encode } from '../../host/snapshots/encoding';
import { BUSY, BUSY_PARTNER } from '../support/busy-program';
import { useDebugger } from '../support/debug-client';

const MOTIONS = [
  'continue',
  'continue',
  'reverseContinue',
  'next',
  'stepIn',
  'stepOut',
  'stepBack',
  'stepBack',
];
const ACTIONS = fc.record({
  name: fc.constantFrom(...MOTIONS, 'goTo', 'type', 'edit', 'interrupt', 'watch'),
  granularity: fc.constantFrom('line', 'instruction'),
  number: fc.nat(999),
});

/** A machine with no debugger, history or translator, given the inputs that have not been discarded. */
class StraightRun {
  inputs = [];
  /** How many of them lie behind the debugger's present moment. */
  past = 0;

  constructor(readonly start) {
    this.machine = new Machine({ configuration: start.configuration, translateAfter: Infinity });
  }

  give(input) {
    this.inputs.splice(this.past++, Infinity, { steps: this.machine.steps, input });
  }

  /** At the very step of an input, the debugger may stand before it or after. */
  reaches(state) {
    const { machine } = this;
    const end = state.computers.reduce(
      (sum, { processor }) => sum + processor.instructions + processor.entries,
      0,
    );
    const matches = () =>
      machine.steps === end && isDeepStrictEqual(encode(machine.snapshot()), encode(state));
    let found = -1;
    machine.restore(this.start.state);
    for (const [count, next] of [
      ...this.inputs.filter(({ steps }) => steps <= end),
      { steps: end },
    ].entries()) {
      machine.run({ steps: next.steps - machine.steps });
      if (matches()) found = count;
      if (next.input) machine.apply(next.input);
      machine.events.fireDue();
    }
    this.past = found;
    return found >= 0;
  }
}

describe("a user's actions in any order", () => {
  let client;
  useDebugger((made) => (client = made));

  async function saved() {
    await client.value(`save ${client.scratch('now.mcsnap')}`, 'repl');
    return readSnapshot(client.scratch('now.mcsnap'));
  }

  async function act({ name, granularity, number }, straight, threads) {
    switch (name) {
      case 'type':
        await client.ask('modcomp/type', { text: 'K' });
        return straight.give({ kind: 'keys', codes: Uint8Array.of(0xcb) });
      case 'edit':
        await client.ask('setExpression', { expression: 'R4', value: `${number}` });
        return straight.give({ kind: 'register', register: 4, word: number });
      case 'interrupt':
        await client.value('interrupt clock', 'repl');
        return straight.give({ kind: 'interrupt', level: 6 });
      case 'watch':
        return client.watch(['BLOCKS', 'KEYS', 'BUFFER', 'level(6).active'][number % 4], {
          hitCondition: `%${1 + (number % 3)}`,
        });
      case 'goTo':
        return client.go('modcomp/view/goTo', { time: number * 50_000 });
      default:
        return client.go(name, { granularity, threadId: 1 + (number % threads) });
    }
  }

  for (const [threads, model] of [
    [1, 'III/15'],
    [2, 'III/70'],
  ]) {
    it(`leave a ${model} as a straight run would, with hit counts true`, async () => {
      await client.enter(BUSY, {
        machine: { model, devices: ['printer'] },
        second: threads === 2 ? client.scratch('second', BUSY_PARTNER) : undefined,
        attach: { disc: { path: client.scratch('pack', ''), writable: true } },
        speed: 'unthrottled',
      });
      await client.ask('setFunctionBreakpoints', { breakpoints: [{ name: 'TICK', hitCondition: '%2' }] });
      const straight = new StraightRun(await saved());
      const reasons = new Set();
      for (const [place, action] of fc.sample(ACTIONS, { seed: 1972 + threads, numRuns: 60 }).entries()) {
        await act(action, straight, threads);
        const what = `action ${place}, ${action.name}`;
        assert.ok(straight.reaches((await saved()).state), what);
        reasons.add(client.stop.reason);
        // The handler counts its own passes, and is about to count an even one.
        if (client.stop.reason === 'function breakpoint')
          assert.equal((await client.number('[TICKS]')) % 2, 1, what);
      }
      for (const reason of ['step', 'goto', 'function breakpoint', 'data breakpoint'])
        assert.ok(reasons.has(reason), reason);
    });
  }
});
