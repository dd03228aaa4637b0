import assert from 'node:assert/strict';
import fs from 'node:fs';
import { countOnes } from '../examples/api/count-ones';
import { NoiseSource } from '../examples/api/noise-source';
import { TestMachine } from './support/assembly';
import { DEVICE_MANNERS, modcomp, useScratch } from './support/command';
import { ALL_MODES, driver } from './support/driver';

const isPrime = (n) => n > 1 && Array.from({ length: n - 2 }, (_, d) => n % (d + 2)).every(Boolean);
const primes = Array.from({ length: 100 }, (_, n) => n).filter(isPrime);

const EXAMPLES = {
  clock: { prints: '12345\r\n' },
  echo: { typed: `Hello\n${'x'.repeat(80)}\n\n`, prints: `Hello\r\n${'x'.repeat(72)}\r\n` },
  float: { prints: `${Math.SQRT2.toFixed(5)}\r\n` },
  hello: { prints: 'HELLO, WORLD\r\n' },
  sieve: { prints: `${primes.map((n) => `${n}`.padStart(3)).join('')}\r\n` },
};

function describeRuns(settings) {
  for (const [name, { typed, prints }] of Object.entries(EXAMPLES)) {
    it(name, () =>
      assert.deepEqual(modcomp(['run', `examples/${name}.mcasm`, ...settings], typed), {
        status: 0,
        stdout: prints,
        stderr: '',
      }),
    );
  }

  const scratch = useScratch();
  const run = (name, ...options) => {
    const { status, stdout, stderr } = modcomp(['run', `examples/${name}.mcasm`, ...options, ...settings]);
    assert.deepEqual([status, stderr], [0, '']);
    return stdout;
  };

  it('need no options, because modcomp.json has them', () => {
    fs.cpSync('examples', scratch(''), {
      recursive: true,
      filter: (file) => !/\.(svg|disc)$|outputs/.test(file),
    });
    const printed = (name) => {
      const { status, stdout, stderr } = modcomp(['run', scratch(`${name}.mcasm`), ...settings]);
      assert.deepEqual([status, stderr], [0, ''], name);
      return stdout;
    };
    assert.deepEqual(['dual-main', 'dual-helper'].map(printed), ['149', '149']);
    ['plot', 'control', 'disc-copy'].forEach(printed);
    assert.match(fs.readFileSync(scratch('spiral.svg'), 'utf8'), /points="0 0 10 0 10 20 /);
    // A header and five samples.
    assert.equal(fs.readFileSync(scratch('outputs.csv'), 'utf8').trim().split('\n').length, 6);
    // Three cylinders of 48 sectors.
    assert.equal(fs.statSync(scratch('to.disc')).size, 3 * 48 * 256);
  });

  it('disc-copy', () => {
    const CYLINDER = 48 * 256;
    const from = Buffer.alloc(4 * CYLINDER).map((_, at) => at % 251);
    run(
      'disc-copy',
      '--switches',
      '3',
      '--attach',
      `disc=${scratch('from', from)}`,
      '--attach',
      `disc1=${scratch('to')}`,
      '--writable',
      'disc1',
    );
    assert.ok(fs.readFileSync(scratch('to')).equals(from.subarray(0, 3 * CYLINDER)));
  });

  it('plot', () => {
    run('plot', '--attach', `plotter=${scratch('svg')}`);
    // Sides of 10, 20, ... 400 steps: each full turn moves 20 left and 20 down.
    assert.match(
      fs.readFileSync(scratch('svg'), 'utf8'),
      /points="0 0 10 0 10 20 -20 20 -20 -20 30 -20 .* -200 200 -200 -200"/,
    );
  });

  it('control', () => {
    run('control', '--attach', 'stimulus=examples/control.csv', '--attach', `log=${scratch('log')}`);
    const rows = fs
      .readFileSync(scratch('log'), 'utf8')
      .trim()
      .split('\n')
      .slice(1)
      .map((row) => row.split(','));
    assert.deepEqual(
      rows.map(([time, , , volts]) => `${Number(time).toFixed(3)} s ${Number(volts).toFixed(1)} V`),
      ['0.100 s 5.0 V', '0.200 s 2.5 V', '0.300 s 0.0 V', '0.400 s 10.0 V', '0.500 s -7.5 V'],
    );
  });

  it('dual-main and dual-helper', () => {
    assert.equal(
      run('dual-main', '--machine', 'model=III/70', '--second', 'examples/dual-helper.mcasm'),
      '149',
    );
  });

  it('the tests', () => {
    const { status, stderr } = modcomp(['test', 'examples', ...settings]);
    assert.deepEqual([status, stderr], [0, '']);
  });
}

describe('examples', () => {
  for (const [manner, settings] of Object.entries(DEVICE_MANNERS))
    describe(`with ${manner}`, () => describeRuns(settings));

  it('the custom macro instruction', () => {
    const machine = new TestMachine(
      ' LDI,3 #F00E\n DFC #1023\n HLT',
      {},
      { macros: [countOnes] },
    ).runToHalt();
    assert.deepEqual([machine.register(2), machine.time], [7, 1600 + 3200 + 800]);
    assert.throws(
      () => new TestMachine(' HLT', {}, { macros: [{ ...countOnes, code: 0x20 }] }),
      /0x10 to 0x1F/,
    );
  });

  for (const mode of ALL_MODES) {
    it(`the custom device, ${mode}`, () => {
      const source = driver({ mode, device: 0x30, channel: 7, command: 0x8800, count: 3 });
      const machine = new TestMachine(
        source,
        {},
        { devices: [(ports) => new NoiseSource(ports)] },
      ).runToHalt();
      assert.deepEqual([machine.words('BUF', 4), machine.register(9)], ['B400 5A00 2D00 EEEE', 0x8080]);
    });
  }

  it('are all run here', () => {
    const files = fs.readdirSync('examples').filter((file) => file.endsWith('.mcasm'));
    // The tutorial's test runs race.
    const names = [
      ...Object.keys(EXAMPLES),
      'control',
      'disc-copy',
      'dual-helper',
      'dual-main',
      'plot',
      'race',
    ];
    assert.deepEqual(
      files,
      names.sort().map((name) => `${name}.mcasm`),
    );
  });
});
