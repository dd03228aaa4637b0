// Runs a program on a machine that has the custom device and the custom instruction of this folder.
//   in a clone:                    npx tsx examples/api/main.ts
//   with the package installed:    npx tsx node_modules/modcomp/examples/api/main.ts
import { assemble, Machine } from 'modcomp';
import { countOnes } from './count-ones.js';
import { NoiseSource } from './noise-source.js';

const text = `
        LDI,R2  #8800           start input from device #30
        OCD,R2,0
WAIT    ISD,R2,0
        TBRB,R2,8 WAIT          status bit 8 is zero when a word is ready
        IDD,R3,0
        DFC     #1023           count the ones in R3 into R2
        HLT
`;

const { words, start = 0 } = assemble({ path: 'noise.mcasm', text });
const machine = new Machine({ macros: [countOnes], devices: [(ports) => new NoiseSource(ports)] });
machine.load(words, start);
machine.run();
const { registers } = machine.processor;
console.log(`The noise source gave ${registers.get(3).toString(2)}, which has ${registers.get(2)} ones.`);
