// Prints the figures of docs/fortran-routines.md.
import { measure, ROUTINES } from './measure';

const CALLS = 50_000;

for (const each of ROUTINES) {
  const { error, microseconds, stack } = measure(each, Number(process.argv[2] ?? CALLS));
  const worst = (Math.ceil(error * 100) / 100).toFixed(2);
  console.log(
    `${each.routine.padEnd(8)} ${worst} ulp  ${Math.ceil(microseconds)} µs  ${stack} words of stack`,
  );
}
