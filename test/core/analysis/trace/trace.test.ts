// Times are from the manual: SIE, SIR, SIA and RIA 1.2 µs; NOP, HOP and HLT 0.8; CIR and CAR 1.8; an entry 2.4.
import assert from 'node:assert/strict';
import { debugInfoOf } from '../../../../core/assembler/debug';
import fs from 'node:fs';
import fc from 'fast-check';
import { AddressNames } from '../../../../core/debug-info/address-names';
import { parsePack } from '../../../../core/media/pack';
import { describedSpans, perfettoText } from '../../../../core/analysis/trace/perfetto';
import { dmpLane, PROGRAM_LANE } from '../../../../core/analysis/trace/spans';
import { Trace } from '../../../../core/analysis/trace/trace';
import { NESTED } from '../../../support/interrupt-programs';
import { TestMachine } from '../../../support/assembly';

function traced(source, configuration = {}, capacity?) {
  const machine = new TestMachine(source, configuration);
  const trace = new Trace(
    machine.computers[0],
    machine.events,
    new AddressNames(debugInfoOf(machine.program)),
    capacity,
  );
  const spans = (end = machine.time) => describedSpans(trace, end);
  const lane = (number, end?) =>
    spans(end)
      .filter((span) => span.lane === number)
      .map(({ kind, from, to }) => `${kind} ${from}-${to}`);
  return { machine, trace, spans, lane, of: (level) => trace.latches.statisticsOf(level) };
}

const withHandler = (level, main, handler) => ` ORG #21+2*${level}\n DFC H\n ORG #100\n${main}\nH${handler}`;
const TICKING = withHandler(6, ' SIE,6\nIDLE HOP IDLE', ' CIR');

describe('the trace of interrupts', () => {
  it('shows waiting, service and nesting', () => {
    const { machine, lane } = traced(NESTED);
    machine.runToHalt();
    assert.deepEqual(lane(PROGRAM_LANE), ['program 0-4800', 'program 20600-21400']);
    assert.deepEqual(lane(7), ['service 9600-13800']);
    assert.deepEqual(lane(8), ['service 4800-9600', 'preempted 9600-13800', 'service 13800-15600']);
    assert.deepEqual(lane(9), ['waiting 8400-15600', 'service 15600-20600']);
  });

  it('counts entries, latency and the share of time', () => {
    const { machine, of } = traced(NESTED);
    machine.runToHalt();
    const once = { count: 1, lost: 0 };
    assert.deepEqual(of(8), {
      ...once,
      worstLatency: 2400,
      meanLatency: 2400,
      worstAt: 7200,
      share: 6600 / 21400,
    });
    assert.deepEqual(of(9), {
      ...once,
      worstLatency: 9600,
      meanLatency: 9600,
      worstAt: 18000,
      share: 5000 / 21400,
    });
  });

  it('names the handler and the place that it interrupted', () => {
    const { machine, spans } = traced(NESTED);
    machine.runToHalt();
    assert.equal(
      spans().find(({ lane }) => lane === 7).detail,
      'HIGH cut in at MID+2, 2.4 µs after the request',
    );
  });

  it('counts the time for which a request was disabled, and takes the mean of unlike waits', () => {
    const { machine, lane, of } = traced(withHandler(7, ' SIR,7\n NOP\n SIE,7\n SIR,7\n HLT', ' CIR'));
    machine.runToHalt();
    assert.deepEqual(lane(7), ['disabled 1200-3200', 'service 3200-7400', 'service 8600-12800']);
    assert.deepEqual([of(7).count, of(7).worstLatency, of(7).meanLatency], [2, 4400, 3400]);
  });

  it('dates a request that comes during an instruction from its signal', () => {
    const { machine, lane, of } = traced(withHandler(7, ' SIE,7\n NOP\n HLT', ' CIR'));
    machine.expect([1500, { kind: 'interrupt', level: 7 }]).runToHalt();
    assert.deepEqual(lane(7), ['waiting 1500-2000', 'service 2000-6200']);
    assert.equal(of(7).worstLatency, 2900);
  });

  it('dates the request of a console that has long been idle from its start', () => {
    // The initiate, at the end of 1 ms of NOPs, connects the data interrupt.
    const { machine, of } = traced(
      ' ORG #8A\n DFC H\n ORG #100\n SIE,#C\n REPT 1250\n NOP\n ENDR\n LDI,2 #A000\n OCA,2,#A\nIDLE HOP IDLE\nH HLT',
    );
    machine.runToHalt();
    assert.deepEqual([of(12).count, of(12).worstLatency], [1, 2400]);
  });

  it('counts a request that finds the last one pending as lost', () => {
    const { machine, of } = traced(withHandler(7, ' SIE,7\n NOP\n HLT', ' CIR'));
    machine.expect(...[1500, 3000, 4000].map((time) => [time, { kind: 'interrupt', level: 7 }])).runToHalt();
    assert.deepEqual([of(7).count, of(7).lost], [1, 2]);
  });

  it('parts two services with no gap between, and lets a request wait anew after CAR', () => {
    const { machine, lane, of } = traced(withHandler(7, ' SIE,7\n SIR,7\nIDLE HOP IDLE', ' CAR'));
    machine.run({ until: 11_600 });
    // CAR lets one instruction through.
    assert.deepEqual(lane(7), [
      'service 2400-6600',
      'waiting 6600-7400',
      'service 7400-11600',
      'waiting 11600-11600',
    ]);
    assert.equal(of(7).worstLatency, 3200);
  });

  it('shows a level made active by SIA, without counting an entry', () => {
    const { machine, trace, lane, of } = traced(' SIA,7\n NOP\n RIA,7\n HLT');
    machine.runToHalt();
    assert.deepEqual(lane(7), ['service 1200-3200']);
    assert.deepEqual([of(7).count, of(7).share], [0, 0.5]);
    assert.equal(trace.latches.activationsOf(7), 1);
  });

  it('does not count an interrupt as an SIA', () => {
    const { machine, trace, of } = traced(TICKING);
    machine.run({ until: 20e6 });
    assert.deepEqual([of(6).count, trace.latches.activationsOf(6)], [2, 0]);
  });

  it('keeps the latest events when full, and the statistics of all', () => {
    const { machine, trace, spans, of } = traced(TICKING, {}, 16);
    machine.run({ until: 1.004e9 });
    assert.equal(of(6).count, 120);
    assert.ok(trace.completeFrom > 0.9e9);
    assert.ok(spans().every(({ from }) => from >= trace.completeFrom));
    assert.equal(Math.round(spans().findLast(({ entry }) => entry).from / 1e6), 1000);
  });

  it('gives each moment to exactly one lane, whatever the signals', () => {
    const signals = fc.array(fc.tuple(fc.integer({ min: 0, max: 60_000 }), fc.integer({ min: 7, max: 9 })));
    fc.assert(
      fc.property(signals, (list) => {
        const { machine, spans } = traced(NESTED.replace(/ +HLT/, 'IDLE HOP IDLE'));
        machine.expect(
          ...list.sort(([a], [b]) => a - b).map(([time, level]) => [time, { kind: 'interrupt', level }]),
        );
        machine.run({ until: 200_000 });
        const running = spans()
          .filter(({ kind, from, to }) => (kind === 'service' || kind === 'program') && to > from)
          .sort((a, b) => a.from - b.from);
        assert.deepEqual(
          [...running.map(({ from }) => from), machine.time],
          [0, ...running.map(({ to }) => to)],
        );
        assert.equal(spans().filter(({ entry }) => entry).length, machine.processor.entries);
      }),
      { numRuns: 40 },
    );
  });
});

describe('a trace that goes back in time', () => {
  function goneBack() {
    const run = traced(TICKING);
    run.machine.run({ until: 20e6 });
    const [snapshot, state] = [run.machine.snapshot(), run.trace.save()];
    run.machine.run({ until: 55e6 });
    const [end, whole] = [run.machine.time, run.spans()];
    run.machine.restore(snapshot);
    run.trace.restore(state);
    return { ...run, end, whole };
  }

  it('has the statistics of then, and still shows what came after', () => {
    const { of, spans, end, whole } = goneBack();
    assert.equal(of(6).count, 2);
    assert.deepEqual(spans(end), whole);
  });

  it('records nothing twice on the way forward', () => {
    const { machine, of, spans, end, whole } = goneBack();
    machine.run({ until: 30e6 });
    assert.deepEqual(spans(end), whole);
    machine.run({ until: end });
    assert.deepEqual([of(6).count, spans()], [6, whole]);
  });

  it('drops a future that will not come', () => {
    const { trace, spans } = goneBack();
    trace.forgetFuture();
    assert.equal(spans().filter(({ entry }) => entry).length, 2);
  });
});

describe('the trace of DMP transfers', () => {
  function copying() {
    const run = traced(fs.readFileSync('examples/disc-copy.mcasm', 'utf8'), { devices: ['disc'] });
    for (const drive of ['disc', 'disc1']) run.machine.mount(drive, parsePack(new Uint8Array(), true));
    run.machine.set({ R0: 1 });
    return run;
  }

  it('shows the same blocks from any moment that it goes back to, and on the way forward', () => {
    const whole = copying();
    whole.machine.runToHalt();
    const end = whole.machine.time;
    const times = fc
      .array(fc.nat(end), { minLength: 3, maxLength: 3 })
      .map((all) => all.sort((a, b) => a - b));
    fc.assert(
      fc.property(times, ([back, onward, furthest]) => {
        const { machine, trace, lane } = copying();
        machine.run({ until: back });
        const [snapshot, state, then] = [machine.snapshot(), trace.save(), lane(dmpLane(1))];
        machine.run({ until: furthest });
        const seen = lane(dmpLane(1), end);
        const goBack = () => (machine.restore(snapshot), trace.restore(state));
        for (const until of [onward, furthest]) {
          goBack();
          assert.deepEqual(lane(dmpLane(1), end), seen);
          machine.run({ until });
          assert.deepEqual(lane(dmpLane(1), end), seen);
        }
        goBack();
        trace.forgetFuture();
        assert.deepEqual(lane(dmpLane(1)), then);
        machine.run();
        assert.deepEqual(lane(dmpLane(1)), whole.lane(dmpLane(1)));
      }),
      { seed: 1972, numRuns: 25 },
    );
  });

  it('can also be heard word by word', () => {
    const { machine } = copying();
    const words = { in: 0, out: 0, last: 0 };
    machine.computers[0].monitors.add({
      transferred(channel, address, isInput, endsBlock) {
        words[isInput ? 'in' : 'out']++;
        if (endsBlock && address === machine.at('BUFFER') + 3071) words.last++;
      },
    });
    machine.runToHalt();
    assert.deepEqual(words, { in: 6144, out: 6144, last: 4 });
  });

  it('has one span for each block, and names the device of a party line', () => {
    const { machine, spans } = copying();
    machine.runToHalt();
    const [read, write] = ['3072 words to BUFFER', '3072 words from BUFFER'];
    assert.deepEqual(
      spans().flatMap(({ lane, name }) => (lane === dmpLane(1) ? name : [])),
      [read, write, read, write],
    );
    assert.match(spans().find(({ entry }) => entry).detail, /^SERVICE for .*disc cut in at IDLE/i);
  });
});

describe('the export for Perfetto', () => {
  it('has a named thread for each lane, and slices in microseconds', () => {
    const { machine, spans } = traced(NESTED);
    machine.runToHalt();
    const { traceEvents } = JSON.parse(perfettoText([spans()]));
    const [{ pid, tid, ts, ph, args }, end] = traceEvents.filter(({ name }) => name === 'LOW');
    assert.deepEqual([ph, ts, args.latency_us, end.ph, end.ts], ['B', 15.6, 9.6, 'E', 20.6]);
    const thread = traceEvents.find(
      (each) => each.name === 'thread_name' && each.pid === pid && each.tid === tid,
    );
    assert.match(thread.args.name, /^9 /);
  });

  it('keeps any name as text', () => {
    const name = '"}]</script>\\\n';
    const { traceEvents } = JSON.parse(
      perfettoText([[{ lane: 7, kind: 'service', from: 0, to: 1, name, detail: '' }]]),
    );
    assert.equal(traceEvents.at(-1).name, name);
  });
});
