// The library's text routines against the host's own conversions, and against the calling convention.
import assert from 'node:assert/strict';
import { floatWords } from '../../core/assembler/float-constant';
import { floatIn, floatOf, LibraryMachine } from './library-machine';
import { seeded } from './random';

const BUFFER = 0x6000;
const POINTER = { 12: BUFFER, 13: 0 };
/** As docs/software.md says. */
const MOST_STACK = 110;
const CALLS = 400;

function textIn({ memory }, length) {
  const bytes = Array.from(memory.words.subarray(BUFFER, BUFFER + 128)).flatMap((word: number) => [
    word >> 8,
    word & 0xff,
  ]);
  assert.equal(bytes[length], 0);
  return String.fromCharCode(...bytes.slice(0, length));
}

function putText(machine, text) {
  const bytes = Buffer.from(`${text}\0\0`);
  const words = Array.from({ length: bytes.length >> 1 }, (_, n) => bytes.readUInt16BE(2 * n));
  machine.apply({ kind: 'memory', address: BUFFER, words });
}

/** The host's digits are exact too, and its ties also go away from zero. */
function hostText(value, form) {
  if (form < 0)
    return value
      .toExponential(-form - 1)
      .replace(/e(.)(\d+)/, (_, sign, tens) => `E${sign}${tens.padStart(2, '0')}`);
  return Math.abs(value) < 1e21 ? value.toFixed(form) : `${BigInt(value)}${(0).toFixed(form).slice(1)}`;
}

describe('library text', () => {
  for (const [kind, length] of Object.entries({ FLOAT: 2, DOUBLE: 3 })) {
    it(`FMT${kind} gives the host's digits`, () => {
      const machine = new LibraryMachine(`FMT${kind}`, [13]);
      const random = seeded(kind);
      for (let n = 0; n < CALLS; n++) {
        const size = random.oneOf([
          2 ** random.between(-257, 254),
          2 ** random.between(-12, 24),
          random.below(9999) / 64,
        ]);
        const given = floatIn(4, length, random.oneOf([size, -size]));
        const form = random.oneOf([random.below(199) - 99, random.below(13) - 6]);
        const after = machine.call({ ...given, ...POINTER, 2: form });
        assert.equal(textIn(machine, after[13]), hostText(floatOf(after, length), form));
      }
      assert.ok(machine.stackUsed <= MOST_STACK);
    });

    it(`SCAN${kind} gives the assembler's float`, () => {
      const machine = new LibraryMachine(`SCAN${kind}`, [3, 13, ...[4, 5, 6].slice(0, length)]);
      const random = seeded(kind);
      const digits = (most) =>
        Array.from({ length: 1 + random.below(most) }, () => random.below(10)).join('');
      for (let n = 0; n < CALLS; n++) {
        const [text, sign] = [`${digits(8)}.${digits(16)}E${random.below(180) - 95}`, random.oneOf([1, -1])];
        putText(machine, `${sign < 0 ? '-' : '+'}${text}`);
        const after = machine.call(POINTER);
        const words = floatWords(length, text, sign);
        const status = !words && Number(text) > 1 ? 2 : 0;
        assert.deepEqual(
          [text, after[13], ...after.slice(3, 4 + length)],
          [text, text.length + 1, status, ...(words ?? Array(length).fill(0))],
        );
      }
      assert.ok(machine.stackUsed <= MOST_STACK);
    });
  }

  const RESULTS = {
    PUTC: [],
    PUTS: [],
    NEWLINE: [],
    PUTINT: [],
    PUTLONG: [],
    PUTHEX: [],
    PUTFLOAT: [],
    PUTDOUBLE: [],
    SETOUT: [3],
    GETC: [2],
    GETLINE: [2, 3],
    FMTC: [13],
    FMTS: [13],
    FMTINT: [13],
    FMTLONG: [13],
    FMTHEX: [13],
    SCANINT: [2, 3, 13],
    SCANLONG: [3, 4, 5, 13],
  };
  for (const [routine, results] of Object.entries(RESULTS)) {
    it(`${routine} changes only its results, and keeps within its stack`, () => {
      const machine = new LibraryMachine(routine, results);
      putText(machine, '-123');
      machine.apply({ kind: 'keys', codes: Buffer.from('ab\r') });
      machine.call({
        2: BUFFER,
        ...floatIn(4, 3, -1e-70),
        12: routine === 'FMTS' ? BUFFER + 9 : BUFFER,
        13: 0,
      });
      assert.ok(machine.stackUsed <= MOST_STACK, `${machine.stackUsed} words`);
    });
  }
});
