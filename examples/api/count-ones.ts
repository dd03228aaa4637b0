// A custom macro instruction. Give it to `new Machine({ macros: [countOnes] })`, and write it in
// assembly as a constant: `DFC #1023` counts the ones in R3 into R2.
import type { MacroInstruction } from 'modcomp';

export const countOnes: MacroInstruction = {
  code: 0x10,
  nanoseconds: 3200,
  execute({ registers, a, b }) {
    let ones = 0;
    for (let word = registers.get(b); word !== 0; word >>= 1) ones += word & 1;
    registers.set(a, ones);
    return undefined;
  },
};
