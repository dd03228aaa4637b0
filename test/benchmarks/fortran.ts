// The FORTRAN compiler: the simulated time and size of its code, which are exact, and its own time on the host.
import fs from 'node:fs';
import { cards, linked, runProgram } from '../support/fortran';
import { KERNELS, measureKernel } from './fortran-kernels';
import { medianTime, modcomp, rounded, scratch } from './measuring';

function kernels() {
  const rows = Object.keys(KERNELS).map((name) => {
    const [byHand, optimised] = [measureKernel(name, 'mcasm'), measureKernel(name, 'for')];
    const plain = measureKernel(name, 'for', { optimize: false });
    const row = {
      'assembly, ms': rounded(byHand.nanoseconds / 1e6),
      'optimised, ms': rounded(optimised.nanoseconds / 1e6),
      'optimised / assembly': rounded(optimised.nanoseconds / byHand.nanoseconds),
      'unoptimised / assembly': rounded(plain.nanoseconds / byHand.nanoseconds),
      'words: assembly, optimised, unoptimised': [byHand, optimised, plain]
        .map(({ words }) => words)
        .join(', '),
    };
    return [name, row];
  });
  console.table(Object.fromEntries(rows));
}

/** The difference between two passes and one leaves out the input and output. */
function whetstone() {
  const source = fs.readFileSync('test/benchmarks/fortran/whetstone.for', 'utf8');
  const rating = (optimize) => {
    const program = linked(source, { optimize });
    const [one, two] = [1, 2].map((passes) => runProgram(program, { keys: `${passes}\n` }).machine.time);
    return { 'thousand Whetstone instructions a simulated second': rounded(1e12 / (two - one), 1) };
  };
  console.table({ optimised: rating(true), unoptimised: rating(false) });
}

/** Twenty lines, of which sixteen are statements. Ten thousand such lines nearly fill memory. */
const routine = (number) => `C
C     Adds the larger elements of a row to a total.
C
${cards(`SUBROUTINE S${number}(A, N)
  DIMENSION A(N)
  COMMON /SUMS/ TOTAL, LIMIT, NCALLS, NLARGE
  NCALLS = NCALLS + 1
  IF (N .LE. 0) RETURN
  K = 0
  DO 10 I = 1, N
  IF (I .GT. LIMIT) GO TO 20
  IF (A(I) .LE. 1.0) GO TO 10
  TOTAL = TOTAL + A(I)
  K = K + 1
  10 CONTINUE
  20 NLARGE = NLARGE + K
  CALL S${number + 1}(A, N)
  RETURN
  END`)}C
`;

async function building() {
  const rows = {};
  for (const lines of [2500, 5000, 10_000]) {
    const count = lines / 20;
    const routines = Array.from({ length: count }, (_, number) => routine(number));
    const rest = cards(`SUBROUTINE S${count}(A, N)\nEND\nDIMENSION A(9)\nCALL S0(A, 9)\nPRINT *, A\nEND`);
    const file = scratch('large.for', routines.join('') + rest);
    const time = await medianTime(5, () => modcomp(0, 'asm', file, '-o', scratch('large.bin')));
    rows[`${lines} lines`] = { 'modcomp asm, s': rounded(time / 1000), 'ms a line': rounded(time / lines) };
  }
  console.table(rows);
}

export async function fortran() {
  kernels();
  whetstone();
  await building();
}
