import assert from 'node:assert/strict';
import fs from 'node:fs';
import { modcomp, useScratch } from './support/command';

const rowsOf = (text, separator = /\s+/) =>
  text
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((row) => row.trim().split(separator).map(Number));

/** The period as a multiple of that of a small swing, by the series of the elliptic integral. */
function periodAt(degrees) {
  const square = Math.sin((degrees * Math.PI) / 360) ** 2;
  let sum = 0;
  for (let n = 1, term = 1; term > 1e-16; term *= square * (1 - 0.5 / n++) ** 2) sum += term;
  return sum;
}

describe('the FORTRAN examples', () => {
  const scratch = useScratch();
  beforeEach(() =>
    fs.cpSync('examples/fortran', scratch(''), {
      recursive: true,
      filter: (file) => !/\.(svg|disc)$|heater/.test(file),
    }),
  );
  const run = (name, typed = '') => {
    const { status, stdout, stderr } = modcomp(
      ['run', scratch(`${name}.mcfor`), '--machine', 'strictDevices=true'],
      typed,
    );
    assert.deepEqual([status, stderr], [0, '']);
    return stdout;
  };

  it('pendulum', () => {
    const rows = rowsOf(run('pendulum'));
    assert.equal(rows.length, 5);
    for (const [degrees, simpson, mean] of rows) {
      assert.ok(Math.abs(simpson - periodAt(degrees)) < 1e-4, `${degrees}: ${simpson}`);
      assert.ok(Math.abs(mean - periodAt(degrees)) < 1e-8, `${degrees}: ${mean}`);
    }
  });

  it('ringing', () => {
    run('ringing');
    const strokes = Array.from(fs.readFileSync(scratch('ringing.svg'), 'utf8').matchAll(/points="(.*?)"/g));
    const heights = (points) => points.split(' ').filter((_, at) => at % 2 === 1);
    const curve = strokes
      .map(([, points]) => heights(points).map(Number))
      .sort((a, b) => b.length - a.length)[0];
    // The first peak is 1.66 V, on an axis of 0.5 V an inch and a plotter of 100 steps an inch.
    assert.ok(Math.abs(Math.max(...curve) - Math.min(...curve) - 332) <= 2);
  });

  it('nim is lost by a slip, and won by perfect play', () => {
    // From 3 5 7, these leave 2 5 7, 2 4 6, 1 4 5, 0 4 4, 0 3 3, 0 2 2, 0 1 1 and nothing.
    const perfect = ['1 1', '2 1', '1 1', '1 1', '3 1', '3 1', '3 1', '3 1'];
    assert.match(run('nim', ['x', '9 9', ...perfect, ''].join('\n')), /(TYPE A HEAP.*){2}STOP YOU WIN\r\n$/s);
    assert.match(run('nim', '1 3\n2 5\n'), /I TAKE 2 FROM HEAP 3.*I TAKE 5 FROM HEAP 3.*STOP I WIN/s);
  });

  it('stock keeps its counts from one run to the next', () => {
    assert.match(run('stock', '7 50\n7 -60\n100 3\n0 0\n'), /THERE ARE ONLY +50/);
    assert.deepEqual(rowsOf(run('stock', '7 -5\n0 0\n')), [
      [7, 45, 2],
      [100, 3, 1],
    ]);
  });

  it('bits', () => {
    // 1972 is 0000 0111 1011 0100.
    const bits = [5, 6, 7, 8, 10, 11, 13].map((bit) => `BIT${`${bit}`.padStart(3)}`);
    assert.deepEqual(run('bits').trimEnd().split('\r\n'), [
      '1972 HAS  7 ONES, AND -1 HAS 16',
      'NONES WAS CALLED 2 TIMES',
      ...bits,
      'IN HEXADECIMAL IT IS 07B4',
    ]);
  });

  it('oven keeps its period while the other task prints', () => {
    const reports = rowsOf(run('oven')).map(([, degrees, , late]) => [degrees, late]);
    assert.deepEqual(reports, [
      [120, 0],
      [180, 0],
      [205, 0],
      [200, 0],
    ]);
    const outputs = rowsOf(fs.readFileSync(scratch('heater.csv'), 'utf8'), ',');
    assert.equal(outputs.length, 270);
    for (const [at, [time]] of outputs.entries()) assert.ok(time - at / 10 < 0.002, `${time}`);
    // An error of 180 degrees, and then that and its sum.
    assert.deepEqual(
      outputs.slice(0, 2).map(([, , , volts]) => volts.toFixed(2)),
      ['9.00', '9.36'],
    );
  });

  it('are all run here', () =>
    assert.deepEqual(
      fs.readdirSync('examples/fortran').filter((name) => name.endsWith('.mcfor')),
      ['bits', 'nim', 'oven', 'pendulum', 'ringing', 'stock'].map((name) => `${name}.mcfor`),
    ));
});
