import assert from 'node:assert/strict';
import { debugInfoOf } from '../../../../core/assembler/debug';
import { describedSpans, perfettoText } from '../../../../core/analysis/trace/perfetto';
import { Trace } from '../../../../core/analysis/trace/trace';
import { readProgram } from '../../../../host/program-file';
import { assembleSystem, loadSystem } from '../../../support/executive';

function traced(file, settings?) {
  const system = loadSystem(file, settings);
  const { machine, program } = system;
  const trace = new Trace(machine.computers[0], machine.events).withTasksOf(debugInfoOf(program));
  return {
    ...system,
    trace,
    statisticsOf: (task) => trace.tasks.statistics.find(({ name }) => name === task),
    spansOf: (name) => describedSpans(trace, machine.time).filter(({ task }) => task === name),
  };
}

/** Runs to a time, and gives each moment at which the processor came to an address. */
function arrivals(machine, address, until) {
  const times = [];
  machine.processor.breakpoints[address] = 1;
  while (machine.run({ until }).reason === 'breakpoint') {
    times.push(machine.time);
    machine.processor.passBreakpoint = true;
  }
  return times;
}

describe('the trace of tasks', () => {
  it("gives the example's loop the worst latency that a breakpoint finds", () => {
    const { machine, program, statisticsOf, spansOf } = traced(readProgram('examples/executive/plant.mcasm'));
    const { address } = program.lines.find(({ statement }) => statement.text.includes('since <= 1ms'));
    const times = arrivals(machine, address, 1.005e9);
    const latencies = times.map((time, tick) => time - ((tick + 1) * 1e9) / 120);
    const worst = Math.max(...latencies);
    const { count, lost, worstLatency, worstAt } = statisticsOf('CONTROL');
    // It runs once at the start, to ask for its period, and then at each tick.
    assert.deepEqual([times.length, count, lost], [120, 121, 0]);
    assert.ok(Math.abs(worstLatency - worst) < 1, `${worstLatency} is not ${worst}`);
    assert.equal(worstAt, times[latencies.indexOf(worst)]);
    const wait = spansOf('CONTROL').find(({ to }) => to === worstAt);
    assert.deepEqual([wait.kind, wait.from], ['waiting', worstAt - worstLatency]);
  });

  it('counts the start of a task that never waits, and gives it no latency', () => {
    const { machine, statisticsOf } = traced(assembleSystem('HOG     TASK    1\n.SPIN   BRU     .SPIN'));
    machine.run({ until: 100e6 });
    const { count, worstLatency, meanLatency, share } = statisticsOf('HOG');
    // Twelve ticks have interrupted it, which starts nothing.
    assert.deepEqual([count, worstLatency, meanLatency], [1, 0, 0]);
    assert.ok(share > 0.9, `${share}`);
  });

  const SYSTEM = `
EDGE    EVENT
        CONNECT 8,EDGE
URGENT  TASK    1
        AWAIT   EDGE,50
WOKEN   LDI,R2  12500           20 ms
.SPIN   SBRB,R2,15 .SPIN
        EXIT
STEADY  TASK    2
        EVERY   1
.AGAIN  CYCLE
        BRU     .AGAIN`;

  function interrupted() {
    const system = traced(assembleSystem(SYSTEM));
    system.machine.apply({
      kind: 'stimulus',
      inputs: [{ time: 12e6, input: { kind: 'interrupt', level: 8 } }],
    });
    return system;
  }

  it('times an event from its interrupt, and a task that is kept waiting from its own tick', () => {
    const { machine, at, statisticsOf } = interrupted();
    const [woken] = arrivals(machine, at('WOKEN'), 40e6);
    assert.equal(statisticsOf('URGENT').worstLatency, woken - 12e6);
    assert.ok(Math.abs(statisticsOf('URGENT').share - 20 / 40) < 0.001);
    // The tick at 16.7 ms releases it, that at 25 ms finds it still waiting, and URGENT ends soon after 32 ms.
    const { worstLatency, lost } = statisticsOf('STEADY');
    assert.ok(worstLatency > 15.4e6 && worstLatency < 16.6e6, `${worstLatency}`);
    assert.equal(lost, 1);
  });

  it('never has two tasks running, and names their lanes in an export', () => {
    const { machine, trace } = interrupted();
    machine.run({ until: 40e6 });
    const spans = describedSpans(trace, machine.time);
    const busy = spans
      .filter(({ kind }) => kind === 'running' || kind === 'service')
      .sort((a, b) => a.from - b.from);
    assert.ok(busy.filter(({ task }) => task).length > 8);
    busy.slice(1).forEach(({ from }, last) => assert.ok(from >= busy[last].to));
    assert.match(perfettoText([spans]), /"name":"Task URGENT"/);
  });

  it('is the same after going back and replaying', () => {
    const { machine, trace } = interrupted();
    const all = () => [describedSpans(trace, 40e6), trace.tasks.statistics];
    machine.run({ until: 12.1e6 });
    const [snapshot, state] = [machine.snapshot(), trace.save()];
    machine.run({ until: 40e6 });
    const first = all();
    machine.restore(snapshot);
    trace.restore(state);
    machine.run({ until: 40e6 });
    assert.deepEqual(all(), first);
  });
});
