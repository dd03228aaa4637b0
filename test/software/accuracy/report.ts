// npm run accuracy [-- CALLS]: prints the figures of docs/software.md.
import { EMULATED, ROUTINES } from './rows';

const calls = Number(process.argv[2] ?? 250_000);
const roundedUp = (value, decimals) => (Math.ceil(value * 10 ** decimals) / 10 ** decimals).toFixed(decimals);

console.log(`Worst error in units of the last place, and longest time in µs, of ${calls} calls`);
for (const [name, run] of Object.entries(ROUTINES)) {
  const { error, microseconds } = run(calls);
  console.log(`${name.padEnd(12)}${roundedUp(error, 2)}${roundedUp(microseconds, 0).padStart(6)}`);
}

const instructions = Math.ceil(calls / 10);
console.log(`\nLongest time in µs of ${instructions} instructions at level 4, all equal to the hardware`);
for (const [name, run] of Object.entries(EMULATED))
  console.log(`${name.padEnd(12)}${roundedUp(run(instructions).microseconds, 0).padStart(10)}`);
