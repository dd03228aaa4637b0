// The measured rows of docs/software.md. Each takes a number of calls, and gives its worst error and time.
import { CONVERSIONS, measureConversion } from './conversions';
import { FUNCTIONS } from './functions';
import { compareWithHardware, OPTIONAL } from './level4';
import { measure } from './measure';

export const ROUTINES = Object.fromEntries([
  ...Object.keys(FUNCTIONS).flatMap((name) => [
    [name, (count) => measure(name, 2, count)],
    [`D${name}`, (count) => measure(name, 3, count)],
  ]),
  ...Object.keys(CONVERSIONS).map((name) => [name, (count) => measureConversion(name, count)]),
]);

export const EMULATED = Object.fromEntries(
  OPTIONAL.map((instruction) => [instruction.mnemonic, (count) => compareWithHardware(instruction, count)]),
);
