// An instruction in words and pictures, for hover and the reference page.
import { alwaysBranches } from './behaviour';
import { type Instruction, Mode } from './instructions';
import { Operation } from './operation';
import { INDIRECT_BIT, slotMask } from './slots';
import { describeTiming, INDIRECT_TIME, microseconds } from './timing';

/** In an effect, {1} and {2} stand for the first and second operand, and {at} for the second's address. */
type Meaning = readonly [effect: string, affects: string];

const PAIR = 'Ra, Ra|1';
const single = (verb: string, order: string): Meaning => [
  `${verb} ${order.replace('$', 'the float in Ra, Ra|1').replace('@', 'the two-word float {from}')}; the rounded result goes to Ra, Ra|1. An exponent out of range traps to level 5.`,
  PAIR,
];
const double = (verb: string, order: string): Meaning => [
  `${verb} ${order.replace('$', 'the double in Ra, Ra|1, Ra|2').replace('@', 'the three-word double {from}')}; the rounded result goes to those registers (a is 4, 8 or 12). An exponent out of range traps to level 5.`,
  `${PAIR}, Ra|2`,
];

const MEANINGS: Readonly<Partial<Record<Operation, Meaning>>> = {
  [Operation.Load]: ['Sets Ra to {2}.', 'Ra'],
  [Operation.Store]: ['Writes Ra to {2}.', 'memory'],
  [Operation.LoadByte]: [
    'Sets Ra to one byte of memory, with a zero upper half. Rr holds a word address and Rr|1 a signed count of bytes from it; even counts pick the left byte.',
    'Ra',
  ],
  [Operation.StoreByte]: [
    'Writes the low byte of Ra to memory and keeps the other byte of that word. Rr holds a word address and Rr|1 a signed count of bytes from it.',
    'memory',
  ],
  [Operation.LoadFile]: [
    'Fills Ra and the registers above it, as far as R7 or R15, from consecutive words starting at {at}.',
    'Ra to R7 or R15',
  ],
  [Operation.StoreFile]: [
    'Saves Ra and the registers above it, as far as R7 or R15, in consecutive words starting at {at}.',
    'memory',
  ],
  [Operation.Add]: ['Adds {2} to Ra.', 'Ra, overflow'],
  [Operation.AddToMemory]: ['Adds {1} to {2}.', 'memory, overflow'],
  [Operation.AddPair]: ['Adds the 32-bit pair Rb, Rb|1 to the pair Ra, Ra|1.', `${PAIR}, overflow`],
  [Operation.Subtract]: ['Subtracts {2} from Ra.', 'Ra, overflow'],
  [Operation.Multiply]: [
    'Multiplies Ra|1 by {2}, signed. An even a gets the 32-bit product in Ra, Ra|1; an odd a gets its low word.',
    PAIR,
  ],
  [Operation.Divide]: [
    'Divides the signed pair Ra, Ra|1 by {2}: remainder to Ra, quotient to Ra|1. A quotient of magnitude 32768 or more, or a zero divisor, only sets overflow.',
    `${PAIR}, overflow`,
  ],
  [Operation.Compare]: [
    'Compares {1} with {2}, signed. Goes to B if they are equal, to C if the former is less, and otherwise falls through.',
    '',
  ],
  [Operation.TakeOverflow]: [
    'Sets Ra to #8000 if overflow is set and to 0 if not, then resets overflow.',
    'Ra, overflow',
  ],
  [Operation.Negate]: ['Sets Ra to minus Rb. Negating -32768 overflows.', 'Ra, overflow'],
  [Operation.Extract]: ['Clears in Ra each bit that is set in {2}.', 'Ra'],
  [Operation.ExtractInMemory]: ['Clears in {2} each bit that is set in {1}.', 'memory'],
  [Operation.Or]: ['Sets in Ra each bit that is set in {2}.', 'Ra'],
  [Operation.OrToMemory]: ['Sets in {2} each bit that is set in {1}.', 'memory'],
  [Operation.ExclusiveOr]: ['Inverts in Ra each bit that is set in {2}.', 'Ra'],
  [Operation.Complement]: ['Sets Ra to Rb with every bit inverted.', 'Ra'],
  [Operation.Test]: ['Goes to B if {1} and {2} have a set bit in common.', ''],
  [Operation.FloatAdd]: single('Adds', '@ to $'),
  [Operation.FloatSubtract]: single('Subtracts', '@ from $'),
  [Operation.FloatMultiply]: single('Multiplies', '$ by @'),
  [Operation.FloatDivide]: single('Divides', '$ by @'),
  [Operation.DoubleAdd]: double('Adds', '@ to $'),
  [Operation.DoubleSubtract]: double('Subtracts', '@ from $'),
  [Operation.DoubleMultiply]: double('Multiplies', '$ by @'),
  [Operation.DoubleDivide]: double('Divides', '$ by @'),
  [Operation.ScaleLeft]: [
    'Shifts Ra left s places under an unchanged sign; overflows if the value no longer fits.',
    'Ra, overflow',
  ],
  [Operation.ScaleRight]: ['Shifts Ra right s places, filling with its sign.', 'Ra'],
  [Operation.ScalePairLeft]: [
    'Shifts the pair Ra, Ra|1 left s places under an unchanged sign; overflows if the value no longer fits.',
    `${PAIR}, overflow`,
  ],
  [Operation.ScalePairRight]: ['Shifts the pair Ra, Ra|1 right s places, filling with its sign.', PAIR],
  [Operation.ShiftLeft]: ['Shifts all 16 bits of Ra left s places, filling with zeros.', 'Ra'],
  [Operation.ShiftRight]: ['Shifts all 16 bits of Ra right s places, filling with zeros.', 'Ra'],
  [Operation.ShiftPairLeft]: ['Shifts the pair Ra, Ra|1 left s places, filling with zeros.', PAIR],
  [Operation.ShiftPairRight]: ['Shifts the pair Ra, Ra|1 right s places, filling with zeros.', PAIR],
  [Operation.Rotate]: ['Sets Ra to Rb rotated left by one place.', 'Ra'],
  [Operation.Mask]: [
    'Sets bits 0 to n of Ra and clears the rest. With n = 0 it also sets overflow.',
    'Ra, overflow',
  ],
  [Operation.UpperByte]: ['Sets Ra to Rb with its low byte cleared.', 'Ra'],
  [Operation.LowerByte]: ['Sets Ra to Rb with its high byte cleared.', 'Ra'],
  [Operation.ByteRight]: ['Sets Ra to the high byte of Rb, as a number from 0 to 255.', 'Ra'],
  [Operation.ByteLeft]: ['Sets Ra to the low byte of Rb followed by eight zeros.', 'Ra'],
  [Operation.SwapBytes]: ['Sets Ra to Rb with its two bytes exchanged.', 'Ra'],
  [Operation.Call]: [
    'Calls a subroutine: puts the address of the next instruction in Ra, then goes to {at}. BRX,a returns.',
    'Ra',
  ],
  [Operation.Link]: [
    'Sets Ra to its own address plus 2 and carries on, so that a one-word branch after it becomes a call.',
    'Ra',
  ],
  [Operation.Branch]: ['Goes to {at}.', ''],
  [Operation.Nothing]: ['Does nothing.', ''],
  [Operation.CallExecutive]: [
    'Traps to level 4, which finds the address of this REX in #28 and reads e from it. The handler must step #28 past the REX. Stops the machine if any of levels 0 to 4 is active.',
    'level 4',
  ],
  [Operation.Halt]: ['Stops the processor with PR on the next word.', ''],
  [Operation.SetProtect]: [
    'Puts the protect boundary at p × 2048. It restricts nothing while the protect key is off.',
    'protect boundary',
  ],
  [Operation.SetEnable]: ['Lets level l interrupt when it is requested.', 'enable latch'],
  [Operation.ResetEnable]: [
    'Keeps level l from interrupting; a request waits. Levels 0, 1, 2, 4 and 5 stay enabled.',
    'enable latch',
  ],
  [Operation.SetRequest]: [
    'Requests level l, as its signal would. Not meant for the party lines #C and #D.',
    'request latch',
  ],
  [Operation.ResetRequest]: ['Withdraws the request of level l.', 'request latch'],
  [Operation.SetActive]: [
    'Marks level l active without entering it, which holds off l and every lower priority. Has no effect on level 0.',
    'active latch',
  ],
  [Operation.ResetActive]: ['Marks level l inactive, without returning from it.', 'active latch'],
  [Operation.SignalProcessor]: [
    'Requests level 3 in the other processor of a III/70. A single processor carries on.',
    '',
  ],
  [Operation.ReturnKeeping]: [
    'Returns from the highest active level and keeps its request. One more instruction runs before any interrupt.',
    'active latch',
  ],
  [Operation.ReturnClearing]: [
    'Returns from the highest active level and clears its request: the usual end of a handler.',
    'active and request latches',
  ],
  [Operation.InputStatus]: ['Sets Ra to the status word of {device}; an absent device reads 0.', 'Ra'],
  [Operation.InputData]: ['Sets Ra to the next data word from {device}.', 'Ra, the device'],
  [Operation.OutputCommand]: ['Sends Ra to {device} as a command.', 'the device'],
  [Operation.OutputData]: ['Sends Ra to {device} as data.', 'the device'],
};

const ONE_BIT = 'a word with only bit n set';

const ADDRESSES: Readonly<Partial<Record<Mode, string>>> = {
  [Mode.Memory]: 'A + Rx',
  [Mode.ShortDisplaced]: 'R1 + d',
  [Mode.ShortIndexed]: 'the address in Rr',
  [Mode.Hop]: 'T, at most 15 words ahead',
};

function secondOperand({ mode, operation }: Instruction): string {
  if (mode === Mode.Register) return 'Rb';
  if (mode === Mode.Bit) return ONE_BIT;
  if (mode === Mode.Immediate) return operation === Operation.Store ? 'its own second word' : 'V';
  return `the word at ${ADDRESSES[mode] ?? ''}`;
}

function branchSentence(instruction: Instruction): string {
  if (instruction.branches !== 1 || instruction.operation === Operation.Test) return '';
  return alwaysBranches(instruction) ? ' Then goes to B.' : ' Goes to B unless the result is zero.';
}

function meaningOf(instruction: Instruction): Meaning {
  const meaning = MEANINGS[instruction.operation];
  if (!meaning) throw new Error(`${instruction.mnemonic} has no description`);
  return meaning;
}

export function effectOf(instruction: Instruction): string {
  const at = ADDRESSES[instruction.mode] ?? '';
  const group = (instruction.code >> 8) & 3;
  const effect = meaningOf(instruction)[0]
    .replace(/(Clears|Sets|Inverts) in (\S+) each bit that is set in (\{\d\})/, (whole, verb, target, by) => {
      const byOneBit = by === '{1}' ? instruction.fields[0]?.kind === 'bit' : instruction.mode === Mode.Bit;
      return byOneBit ? `${String(verb)} bit n of ${String(target)}` : whole;
    })
    .replace('{1}', instruction.fields[0]?.kind === 'bit' ? ONE_BIT : 'Ra')
    .replace('{2}', secondOperand(instruction))
    .replace('{from}', instruction.mode === Mode.Register ? 'starting in Rb' : `at ${at}`)
    .replace('{at}', at)
    .replace('{device}', group === 0 ? 'device u' : `device #${group}0 + u`);
  return effect + branchSentence(instruction);
}

export function affectedBy(instruction: Instruction): string {
  return meaningOf(instruction)[1] || 'only PR';
}

export function timingOf(instruction: Instruction): string {
  const time = describeTiming(instruction.timing, instruction.branches === 2);
  return instruction.mode === Mode.Memory ? `${time}; indirect adds ${microseconds(INDIRECT_TIME)} µs` : time;
}

/** The first word bit by bit, in groups of four: code digits, slot letters, `*` indirect, `-` ignored. */
export function layoutOf(instruction: Instruction): string {
  const slots = [...instruction.fields, ...instruction.operands];
  const bits = Array.from({ length: 16 }, (_, position) => {
    const bit = 0x8000 >> position;
    if (instruction.codeMask & bit) return instruction.code & bit ? '1' : '0';
    if (bit === INDIRECT_BIT && instruction.mode === Mode.Memory) return '*';
    return slots.find((s) => slotMask(s) & bit)?.letter ?? '-';
  });
  const firstWord = bits.join('').replace(/.{4}(?!$)/g, '$& ');
  return [firstWord, ...slots.filter((s) => s.bits === 16).map((s) => s.letter)].join(' | ');
}
