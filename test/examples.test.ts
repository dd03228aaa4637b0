import assert from 'node:assert/strict';
import fs from 'node:fs';
import { modcomp } from './support/command';

const isPrime = (n) => n > 1 && Array.from({ length: n - 2 }, (_, d) => n % (d + 2)).every(Boolean);
const primes = Array.from({ length: 100 }, (_, n) => n).filter(isPrime);

const EXAMPLES = {
  clock: { prints: '12345\r\n' },
  echo: { typed: `Hello\n${'x'.repeat(80)}\n\n`, prints: `Hello\r\n${'x'.repeat(72)}\r\n` },
  float: { prints: `${Math.SQRT2.toFixed(5)}\r\n` },
  hello: { prints: 'HELLO, WORLD\r\n' },
  sieve: { prints: `${primes.map((n) => `${n}`.padStart(3)).join('')}\r\n` },
};

describe('examples', () => {
  for (const [name, { typed, prints }] of Object.entries(EXAMPLES)) {
    it(name, () =>
      assert.deepEqual(modcomp(['run', `examples/${name}.mcasm`], typed), {
        status: 0,
        stdout: prints,
        stderr: '',
      }),
    );
  }

  it('are all run here', () => {
    const files = fs.readdirSync('examples').filter((file) => file.endsWith('.mcasm'));
    assert.deepEqual(
      files,
      Object.keys(EXAMPLES).map((name) => `${name}.mcasm`),
    );
  });
});
