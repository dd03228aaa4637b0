// Four small routines, each in FORTRAN and in assembly that was written by hand for the same method, without unrolling.
// One main program calls either, between two halts, so the simulated time between those is the routine's own.
import assert from 'node:assert/strict';
import { assembleSources } from '../../host/program-file';
import { cards, runProgram } from '../support/fortran';

const range = (count) => Array.from({ length: count }, (_, at) => at + 1);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const isPrime = (n) => n > 1 && range(Math.floor(Math.sqrt(n))).every((d) => d === 1 || n % d !== 0);
const WEIGHTS = [1, 1, 2, 3, 4, 6, 7, 8, 8, 7, 6, 4, 3, 2, 1, 1];
const sample = (i) => ((i * 37) % 201) - 100;

export const KERNELS = {
  sieve: {
    before: 'DIMENSION IFLAGS(8000), IRES(1)',
    call: 'IFLAGS,8000,IRES(1)',
    results: [range(8000).filter(isPrime).length],
  },
  sort: {
    before: `DIMENSION IRES(400)
      DO 10 I=1,400
      10 IRES(I) = MOD(I*37,201)-100`,
    call: 'IRES,400',
    results: range(400)
      .map(sample)
      .sort((a, b) => a - b),
  },
  matrix: {
    before: `REAL A(20,20), B(20,20), IRES(20,20)
      DO 10 I=1,20
      DO 10 J=1,20
      A(I,J) = I+2*J
      10 B(I,J) = I-J`,
    call: 'A,B,IRES,20',
    results: range(20).flatMap((j) => range(20).map((i) => sum(range(20).map((k) => (i + 2 * k) * (k - j))))),
  },
  filter: {
    before: `DIMENSION IN(515), IRES(500), IWGHT(16)
      DATA IWGHT/${WEIGHTS}/
      DO 10 I=1,515
      10 IN(I) = MOD(I*37,201)-100`,
    call: 'IN,IRES,500,IWGHT,16',
    results: range(500).map((i) => Math.trunc(sum(WEIGHTS.map((w, k) => w * sample(i + k))) / 64) + 0),
  },
};

const HALT = '      INLINE\n        HLT\n      FINI\n';

/** The routine's simulated nanoseconds, and the words of its instructions. Its results are checked. */
export function measureKernel(name, ending: 'for' | 'mcasm', fortran = {}) {
  const { before, call, results } = KERNELS[name];
  const text = [cards(before), cards(`CALL KERNEL(${call})`), cards('PRINT *, IRES\nEND')].join(HALT);
  const file = `test/benchmarks/fortran/${name}.${ending}`;
  const program = assembleSources({ path: '/nowhere/main.for', text }, [file], { fortran });
  const { printed, halts } = runProgram(program, { restarts: 2 });
  assert.deepEqual(printed.trim().split(/\s+/).map(Number), results);
  const { lines } = program.assembly.program.modules[1];
  return {
    nanoseconds: halts[1] - halts[0],
    words: sum(lines.map(({ instruction }) => instruction?.length ?? 0)),
  };
}
