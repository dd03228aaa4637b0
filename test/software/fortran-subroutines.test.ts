// The subroutines that FORTRAN programs call by name, on the bare machine and under the executive.
import assert from 'node:assert/strict';
import { rounded, SMALLEST_MACHINE } from './fortran-math/arithmetic-machine';
import { array, call, errorAtLine7, out, run, runBare } from './fortran-subroutines/calls';

const [TICKS, MILLISECONDS, SECONDS, MINUTES] = [0, 1, 2, 3];
const [SUCCESS, UNTIMELY, BAD_VALUE, NO_DEVICE, UNKNOWN] = [1, 2, 3, 4, 5];
const TICK = 1 / 120;

const near = (actual, expected, tolerance) =>
  assert.ok(Math.abs(actual - expected) <= tolerance, `${actual} is not within ${tolerance} of ${expected}`);
const fails = (statements, cause, surroundings?) =>
  assert.equal(runBare(statements, surroundings).printed, errorAtLine7(cause));
const statuses = (result, count) => Array.from({ length: count }, (_, n) => result.integer(`S${n}`));
const volts = (subsystem, channel, value) =>
  [0, { kind: 'analog', subsystem, channel, volts: value }] as const;

let marks = 0;
/** Leaves the time, and a number, in the run's signals. */
const mark = (value = 0) => call('DOUT', 0, value, out(`MARK${++marks}`));

/** Each entry of `tasks` is a priority with any options, and the statements of the task's subroutine. */
const runTasks = (tasks, surroundings?) =>
  run(
    [
      ' INCLUDE "executive/executive.mcasm"\n INCLUDE "fortran/tasks.mcasm"',
      'TTY FILE DV$CONSOLE\nREADY EVENT\n UNITS TTY\n ENDUNITS',
      ...Object.entries(tasks).map(([name, [options]]) => `${name}$TASK FORTRAN ${name},${options}`),
      ...Object.entries(tasks).map(
        ([name, [, ...statements]]) => `${name} ENTER\n${statements.join('')} LEAVE`,
      ),
      ' ENDSYSTEM',
    ].join('\n'),
    surroundings,
  );
const HALT = ' HLT\n';

describe('FORTRAN subroutines', () => {
  for (const [place, runThere] of Object.entries({
    'on the bare machine': runBare,
    'under the executive': (statements, surroundings?) =>
      runTasks({ FIRST: [1, ...statements, HALT] }, surroundings),
  })) {
    describe(place, () => {
      it('delays for at least the time, and less than two ticks more', () => {
        const waits = [
          [1, MILLISECONDS, 0.001],
          [250, MILLISECONDS, 0.25],
          [2, SECONDS, 2],
          [10, MINUTES, 600],
        ];
        const result = runThere([
          mark(),
          ...waits.flatMap(([n, units], at) => [call('DELAY', n, units, out(`S${at}`)), mark()]),
        ]);
        waits.forEach(([, , seconds], n) =>
          near(result.signals[n + 1].seconds - result.signals[n].seconds, seconds + TICK, TICK),
        );
        assert.deepEqual(statuses(result, 4), Array(4).fill(SUCCESS));
      });

      it('refuses intervals that are out of range', () => {
        const result = runThere([
          call('DELAY', -1, TICKS, out('S0')),
          call('DELAY', 1, 4, out('S1')),
          call('EVERY', 10, MINUTES, out('S2')),
          call('CYCLE', out('S3')),
          call('DELAY', 0, SECONDS, out('S4')),
        ]);
        assert.deepEqual(statuses(result, 5), [...Array(4).fill(BAD_VALUE), SUCCESS]);
      });

      it('keeps a period without drift, even after missing two', () => {
        const cycle = (n, work) => [
          call('CYCLE', out(`S${n}`)),
          mark(),
          call('DELAY', work, TICKS, out(`D${n}`)),
        ];
        const result = runThere([
          call('EVERY', 100, MILLISECONDS, out('E')),
          ...[5, 30, 0, 1, 0].flatMap((work, n) => cycle(n, work)),
        ]);
        assert.deepEqual(statuses(result, 5), [SUCCESS, SUCCESS, UNTIMELY, SUCCESS, SUCCESS]);
        [0.1, 0.2, 0.45, 0.5, 0.6].forEach((seconds, n) => near(result.signals[n].seconds, seconds, 0.002));
      });

      it('tells the time', () => {
        const result = runThere([
          call('DELAY', 3725, SECONDS, out('S')),
          call('TIME', out('HMS')),
          call('CLOCK', out('SECS')),
        ]);
        assert.deepEqual(
          [0, 1, 2].map((n) => result.integer('HMS', n)),
          [1, 2, 5],
        );
        near(result.real('SECS'), 3725 + TICK, 0.001);
      });

      it('reads volts from each analog subsystem', () => {
        const readings = [
          ['AIN', 'analog', 127, -2.5, 0],
          ['AINW', 'widerange', 3, 0.0123, 0.00001],
          ['AINR', 'relay', 511, 0.75, 0],
          ['AIN', 'analog', 0, 0, 0],
        ] as const;
        const result = runThere(
          readings.map(([name, , channel], n) => call(name, channel, out(`V${n}`), out(`S${n}`))),
          { inputs: readings.map(([, subsystem, channel, value]) => volts(subsystem, channel, value)) },
        );
        readings.forEach(([, , , value, tolerance], n) => near(result.real(`V${n}`), value, tolerance));
        assert.deepEqual(statuses(result, 4), Array(4).fill(SUCCESS));
      });
    });
  }

  it("keeps a bare program's overflow through the clock's interrupts", () => {
    const spin = (n) => ` LDI,R2 20000\nSPIN${n} SBRB,R2,15 SPIN${n}\n TRO,R2\nS${n} STI,R2\n`;
    const result = runBare([
      call('CLOCK', out('T0')),
      ' GMR,R2,0\n',
      spin(0),
      spin(1),
      call('CLOCK', out('T1')),
    ]);
    assert.deepEqual([result.integer('S0', 1), result.integer('S1', 1)], [-32768, 0]);
    near(result.real('T1'), 0.064, TICK);
  });

  describe('tasks', () => {
    it('starts a task by its subroutine, unless it has not ended', () => {
      const result = runTasks({
        FIRST: [
          1,
          call('START', 'OTHER', out('S0')),
          call('START', 'OTHER', out('S1')),
          call('START', 'READY', out('S2')),
          mark(1),
          call('DELAY', 1, TICKS, out('D0')),
          call('START', 'OTHER', out('S3')),
          call('DELAY', 1, TICKS, out('D1')),
          HALT,
        ],
        OTHER: ['2,EX$DORMANT', mark(2)],
      });
      assert.deepEqual(statuses(result, 4), [SUCCESS, UNTIMELY, UNKNOWN, SUCCESS]);
      assert.deepEqual(
        result.signals.map(({ value }) => value),
        [1, 2, 2],
      );
    });

    it('waits for an event, with or without a limit', () => {
      const result = runTasks({
        FIRST: [
          1,
          call('WAIT', 'READY', 100, MILLISECONDS, out('S0')),
          mark(),
          call('WAIT', 'READY', 0, SECONDS, out('S1')),
          mark(),
          call('WAIT', 'OTHER', 0, TICKS, out('S2')),
          call('WAIT', 'READY', 10, MINUTES, out('S3')),
          call('SIGNAL', 'READY', out('S4')),
          HALT,
        ],
        OTHER: [2, call('DELAY', 60, TICKS, out('D')), call('SIGNAL', 'READY', out('G'))],
      });
      assert.deepEqual(statuses(result, 5), [UNTIMELY, SUCCESS, UNKNOWN, BAD_VALUE, SUCCESS]);
      near(result.signals[0].seconds, 0.1 + TICK, 0.002);
      near(result.signals[1].seconds, 0.5, 0.002);
    });

    it('gives each task its own reading when one interrupts the conversion of another', () => {
      const result = runTasks(
        {
          FIRST: [1, call('DELAY', 1, TICKS, out('D')), mark(), call('AINR', 1, out('V0'), out('S0'))],
          OTHER: [2, call('AINR', 2, out('V1'), out('S1')), call('AINR', 3, out('V2'), out('S2')), HALT],
        },
        { inputs: [1, 2, 3].map((n) => volts('relay', n, n)) },
      );
      assert.deepEqual(
        [0, 1, 2].map((n) => result.real(`V${n}`)),
        [1, 2, 3],
      );
      near(result.signals[0].seconds, TICK, 0.001);
    });

    it('says what needs the executive, or its clock', () => {
      fails([call('START', 'MAIN', out('S'))], 'CALL START needs the executive');
      fails([call('WAIT', 'MAIN', 0, 0, out('S'))], 'CALL WAIT needs the executive');
      fails([call('SIGNAL', 'MAIN', out('S'))], 'CALL SIGNAL needs the executive');
      fails([call('CLOCK', out('S'))], 'this machine has no clock, which comes with the executive option', {
        configuration: { executive: false, systemProtect: false },
      });
    });
  });

  describe('process signals', () => {
    it('sets analog outputs to the nearest count, and limits them', () => {
      const asked = [2.5, -1, 10, -10, 12, -1e30];
      const result = runBare(asked.map((value, n) => call('AOUT', n % 4, value, out(`S${n}`))));
      assert.deepEqual(
        result.signals.map(({ channel, value }) => [channel, (value * 2048) / 10]),
        [512, -205, 2047, -2048, 2047, -2048].map((count, n) => [n % 4, count]),
      );
      assert.deepEqual(statuses(result, 6), [...Array(4).fill(SUCCESS), BAD_VALUE, BAD_VALUE]);
    });

    it('moves digital words', () => {
      const result = runBare([call('DIN', 2, out('W'), out('S0')), call('DOUT', 3, -2, out('S1'))], {
        inputs: [[0, { kind: 'digital', channel: 2, word: 0x1234 }]],
      });
      assert.deepEqual([result.integer('W'), ...statuses(result, 2)], [0x1234, SUCCESS, SUCCESS]);
      assert.deepEqual(
        result.signals.map(({ channel, value }) => [channel, value]),
        [[3, 0xfffe]],
      );
    });

    it('reports bad channels, clipped readings and missing devices by status', () => {
      const reading = (name, channel, n) => call(name, channel, out(`V${n}`), out(`S${n}`));
      const refused = runBare(
        [reading('AIN', 128, 0), reading('DIN', -1, 1), reading('AIN', 1, 2), reading('AINR', 0, 3)],
        {
          inputs: [volts('analog', 1, 11), [0, { kind: 'device', drive: 'relay', condition: 'offline' }]],
        },
      );
      assert.deepEqual(statuses(refused, 4), [BAD_VALUE, BAD_VALUE, BAD_VALUE, NO_DEVICE]);
      near(refused.real('V2'), 10.235, 1e-5);
      const absent = runBare([reading('AINW', 0, 0), reading('DIN', 0, 1)], {
        configuration: { devices: [] },
      });
      assert.deepEqual(statuses(absent, 2), [NO_DEVICE, NO_DEVICE]);
    });
  });

  describe('indicators', () => {
    it('reads the switches by their numbers on the panel', () => {
      const result = runBare(
        [0, 1, 14, 15].map((number, n) => call('SSWTCH', number, out(`S${n}`))),
        { switches: 0x4001 },
      );
      assert.deepEqual(statuses(result, 4), [2, 1, 2, 1]);
      fails([call('SSWTCH', 16, out('S'))], 'the sense switches are 0 to 15');
    });

    it('keeps a light on until it is tested, or all are turned off', () => {
      const result = runBare([
        ...[1, 4, 16].map((light) => call('SLITE', light)),
        ...[16, 16, 2, 1].map((light, n) => call('SLITET', light, out(`S${n}`))),
        call('SLITE', 0),
        call('SLITET', 4, out('S4')),
        call('OVERFL', out('S5')),
        call('DVCHK', out('S6')),
      ]);
      assert.deepEqual(statuses(result, 7), [1, 2, 2, 1, 2, 2, 2]);
      fails([call('SLITE', 17)], 'the sense lights are 1 to 16');
    });
  });

  describe('plotting', () => {
    const drawn = (statements, surroundings?) =>
      runBare([call('PLOTS'), ...statements], surroundings).strokes;
    const ends = (strokes) => strokes.map((stroke) => [...stroke[0], ...stroke.at(-1)]);
    const boundsOf = (strokes) =>
      [Math.min, Math.max].flatMap((extreme) =>
        [0, 1].map((axis) => extreme(...strokes.flat().map((point) => point[axis]))),
      );
    const text = (words, x = 0, y = 0, height = 0.1) => call('SYMBOL', x, y, height, words, 0, words.length);

    it('keeps within half a step of a line in any direction', () => {
      const targets = Array.from({ length: 24 }, (_, n) =>
        [Math.cos, Math.sin].map((f) => Math.round(57 * f((n * Math.PI) / 12))),
      );
      const strokes = drawn(
        targets.flatMap(([x, y]) => [call('PLOT', 0, 0, 3), call('PLOT', x / 100, y / 100, 2)]),
      );
      targets.forEach(([x, y], n) => {
        const steps = Math.max(Math.abs(x), Math.abs(y));
        assert.equal(strokes[n].length, steps + 1);
        strokes[n].forEach((point, at) =>
          [x, y].forEach((end, axis) => near(point[axis], (end * at) / steps, 0.5)),
        );
      });
    });

    it('moves the origin, scales and says where the pen is', () => {
      const result = runBare([
        call('PLOT', 1, 0.5, -3),
        call('PLOT', 0.2, 0, 2),
        call('FACTOR', 2),
        call('WHERE', out('X'), out('Y'), out('F')),
        call('PLOT', 0.1, -0.1, 1),
        call('NEWPEN', 2),
        call('PLOT', 0.2, -0.1, -2),
        call('PLOT', 1, 0, 999),
        call('PLOT', 0, 0.1, 2),
      ]);
      assert.deepEqual(ends(result.strokes), [
        [100, 50, 120, 30],
        [120, 30, 140, 30],
        [340, 30, 340, 50],
      ]);
      assert.deepEqual(
        ['X', 'Y', 'F'].map((name) => result.real(name)),
        [rounded('single', 0.1), 0, 2],
      );
    });

    it('draws text at any angle, and goes on from its end', () => {
      assert.deepEqual(
        ends(drawn([text('L', 1, 2, 0.5), text(' L', 999, 999, 0.2), call('SYMBOL', 0, 0, 0.5, 76, 90, 0)])),
        [
          [100, 250, 130, 200],
          [170, 220, 182, 200],
          [-50, 0, 0, 30],
        ],
      );
    });

    it('has a glyph of its own for each printing character, within its cell', () => {
      const characters = Array.from({ length: 94 }, (_, n) => String.fromCharCode(33 + n));
      const strokes = drawn([text(characters.join(''))]);
      const glyphs = characters.map((_, n) =>
        strokes
          .filter(([[x]]) => Math.floor(x / 10) === n)
          .map((stroke) => stroke.map(([x, y]) => [x - 10 * n, y])),
      );
      assert.equal(new Set(glyphs.map(String)).size, characters.length);
      assert.deepEqual(boundsOf(glyphs.flat()), [0, -3, 6, 11]);
    });

    it('centres markers, and may draw to them', () => {
      assert.deepEqual(boundsOf(drawn([call('SYMBOL', 1, 1, 0.2, 0, 0, -1)])), [90, 90, 110, 110]);
      assert.deepEqual(ends(drawn([call('SYMBOL', 1, 1, 0.2, 13, 0, -2)])), [
        [0, 0, 100, 100],
        [100, 90, 100, 110],
      ]);
    });

    it('draws a number as the text that it should be', () => {
      const numbers = [
        [-3.14159, 3, '-3.142'],
        [99.6, 0, '100.'],
        [1234.5, -1, '1235'],
        [1234.5, -3, '12'],
        [-0.001, 2, '0.00'],
        [0.5, 20, '0.500000000'],
      ] as const;
      assert.deepEqual(
        drawn(numbers.map(([value, decimals], n) => call('NUMBER', 0, n, 0.1, value, 0, decimals))),
        drawn(numbers.map(([, , words], n) => text(words, 0, n))),
      );
    });

    it('scales data to round numbers', () => {
      // The data, the length of the axis, INC, and then FIRSTV and DELTAV.
      const cases = [
        [[301, 912, 500], 10, 1, 240, 80],
        [[301, 912, 500], 10, -1, 960, -80],
        [[0.3, 0.8], 5, 1, 0.3, 0.1],
        [[-1, 1], 4, 1, -1, 0.5],
        [[-0.9, 1.1], 4, 1, -1.6, 0.8],
        [[2e-9, 1e30, 9e-9, 1e30], 4, 2, 2e-9, 2e-9],
        [[0, 0], 5, 1, 0, 0.2],
        [[-3, 4], 1, 1, -3, 8],
      ] as const;
      const result = runBare(
        cases.map(([data, inches, inc], n) =>
          call('SCALE', array(`A${n}`, [...data, 0, 0, 0]), inches, data.length / Math.abs(inc), inc),
        ),
      );
      cases.forEach(([data, , inc, ...answers], n) =>
        assert.deepEqual(
          [0, Math.abs(inc)].map((at) => result.real(`A${n}`, data.length + at)),
          answers.map((answer) => rounded('single', answer)),
        ),
      );
    });

    it('labels an axis at each inch, with a power of ten if it needs one', () => {
      assert.deepEqual(
        drawn([call('AXIS', 1, 1, 'OHMS', -4, 1.5, 0, -500, 500)]),
        drawn([
          text('-5.00', 0.9, 0.78),
          text('0.00', 1.82, 0.78),
          call('PLOT', 2.5, 1, 3),
          ...[2, 1].flatMap((x) => [1, 0.93, 1].map((y) => call('PLOT', x, y, 2))),
          text('OHMS *10', 1.078, 0.54, 0.14),
          text('2', 2.198, 0.62),
        ]),
      );
    });

    it('draws data as a line, as markers or as both', () => {
      const line = (type) =>
        drawn([
          call('LINE', array('XS', [10, 20, 30, 10, 10]), array('YS', [5, 4, 7, 4, 2]), 3, 1, type, 13),
        ]);
      const markers = [
        [0, 46, 0, 54],
        [200, 146, 200, 154],
      ];
      assert.deepEqual(ends(line(0)), [[0, 50, 200, 150]]);
      assert.deepEqual(ends(line(-2)), markers);
      assert.deepEqual(ends(line(2)), [markers[0], [0, 50, 200, 150], markers[1]]);
    });

    it('draws the same on a machine with no options', () => {
      const statements = [call('AXIS', 0, 0, 'T', 1, 1, 90, 0, 0.002)];
      const configuration = { ...SMALLEST_MACHINE, executive: false, systemProtect: false };
      assert.deepEqual(drawn(statements, { configuration }), drawn(statements));
    });

    it('reports errors at the line of the call', () => {
      fails([call('PLOTS')], 'the plotter is not attached', { configuration: { devices: [] } });
      fails([text('A')], 'the plotter is offline', {
        inputs: [[0.2, { kind: 'device', drive: 'plotter', condition: 'offline' }]],
      });
      fails([text('A', -200)], 'the pen would go 160 inches or more from the origin');
      fails([call('FACTOR', 0)], "a plot's factor must be above zero");
      fails(
        [call('AXIS', 0, 0, 'T', 1, -1, 0, 0, 1)],
        'the length of an axis must be at least 0 and less than 1024',
      );
      fails(
        [call('SCALE', array('A', [1, 2, 0, 0]), 0, 2, 1)],
        'SCALE needs AXLEN and NPTS above zero, and an INC that is not zero',
      );
      fails(
        [call('LINE', array('A', [1, 2, 0, 0]), array('A'), 2, 1, 0, 0)],
        'LINE needs a first value and a step after the data of each array, as SCALE leaves them',
      );
    });
  });
});
