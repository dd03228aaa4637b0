// What each operation does, in words. describe.ts supplies an instruction's operands and adds its branch.
import { Mode } from './instructions';
import { Operation } from './operation';

/** How one instruction's operands are named in a sentence. */
export interface Operands {
  readonly mode: Mode;
  readonly first: string;
  readonly second: string;
  /** The bit that it works on, such as "bit n of Ra", if it has a bit number. */
  readonly bit: string | undefined;
  /** Where the second operand or the target of a branch is. */
  readonly address: string;
  readonly device: string;
}

export type Meaning = readonly [effect: string | ((operands: Operands) => string), affects: string];

export const BIT_VALUE = 'the value of bit n';
export const BIT_VALUES = 'Bit 15 is worth 1, bit 14 is worth 2, and so on; bit 0 is worth -32768.';

const PAIR = 'Ra, Ra+1';
const IN_PAIR = 'the 32 bits in Ra and Ra+1';
const EVEN = 'Ra must be an even register.';
const BYTE_ADDRESS =
  'Rr, an even register, holds a word address, and Rr+1 a signed count of bytes from there. Byte 0 is the high byte of that word.';
const FILE = 'Ra and the registers after it, up to R7 (or up to R15 if Ra is R8 or above),';
const WITHOUT_LEVEL = 'If no level is active, it branches to the address in word 0.';

const FLOATS = {
  single: {
    noun: 'the two-word float',
    registers: (name: string) => `${name} and ${name}+1`,
    start: 'an even register',
    affects: PAIR,
  },
  double: {
    noun: 'the three-word float',
    registers: (name: string) => `${name} to ${name}+2`,
    start: 'R4, R8 or R12',
    affects: `${PAIR}, Ra+2`,
  },
};

function float(size: keyof typeof FLOATS, verb: 'Adds' | 'Subtracts' | 'Multiplies' | 'Divides'): Meaning {
  const { noun, registers, start, affects } = FLOATS[size];
  const effect = ({ mode, address }: Operands) => {
    const own = `in ${registers('Ra')}`;
    const other = mode === Mode.Register ? `in ${registers('Rb')}` : `at ${address}`;
    const action = {
      Adds: `${other} to the one ${own}`,
      Subtracts: `${other} from the one ${own}`,
      Multiplies: `${own} by the one ${other}`,
      Divides: `${own} by the one ${other}`,
    }[verb];
    return [
      `${verb} ${noun} ${action}, and leaves the rounded result ${own}.`,
      `${mode === Mode.Register ? 'Ra and Rb must each' : 'Ra must'} be ${start}.`,
      `${verb === 'Divides' ? 'A zero divisor, or an' : 'An'} exponent out of range${verb === 'Divides' ? ',' : ''} traps to level 5.`,
    ].join(' ');
  };
  return [effect, affects];
}

export const MEANINGS: Readonly<Partial<Record<Operation, Meaning>>> = {
  [Operation.Load]: [
    ({ mode, second, bit }) => {
      if (bit) return `Sets ${bit} to 1 and all its other bits to 0.`;
      return mode === Mode.Register ? 'Copies Rb to Ra.' : `Loads Ra with ${second}.`;
    },
    'Ra',
  ],
  [Operation.Store]: [
    ({ mode, second }) =>
      `Stores Ra in ${mode === Mode.Immediate ? 'the second word of this instruction, in place of V' : second}.`,
    'memory',
  ],
  [Operation.LoadByte]: [
    `Loads the low byte of Ra from memory, and clears its high byte. ${BYTE_ADDRESS}`,
    'Ra',
  ],
  [Operation.StoreByte]: [
    `Stores the low byte of Ra in memory, and keeps the other byte of the word. ${BYTE_ADDRESS}`,
    'memory',
  ],
  [Operation.LoadFile]: [
    ({ address }) => `Loads ${FILE} from consecutive words starting at ${address}.`,
    'Ra to R7 or R15',
  ],
  [Operation.StoreFile]: [
    ({ address }) => `Stores ${FILE} in consecutive words starting at ${address}.`,
    'memory',
  ],
  [Operation.Add]: [({ second }) => `Adds ${second} to Ra.`, 'Ra, overflow'],
  [Operation.AddToMemory]: [({ first, second }) => `Adds ${first} to ${second}.`, 'memory, overflow'],
  [Operation.AddPair]: [
    `Adds the 32 bits in Rb and Rb+1 to ${IN_PAIR}. Ra and Rb must be even registers.`,
    `${PAIR}, overflow`,
  ],
  [Operation.Subtract]: [({ second }) => `Subtracts ${second} from Ra.`, 'Ra, overflow'],
  [Operation.Multiply]: [
    ({ second }) =>
      `Multiplies by ${second}, as signed numbers. If Ra is an odd register, it is multiplied and keeps the low 16 bits of the product. If Ra is an even register, Ra+1 is multiplied and the 32-bit product goes to Ra and Ra+1.`,
    'Ra, and Ra+1 if Ra is an even register',
  ],
  [Operation.Divide]: [
    ({ second }) =>
      `Divides ${IN_PAIR} by ${second}, as signed numbers. The quotient goes to Ra+1 and the remainder to Ra. ${EVEN} If the divisor is zero or the quotient's magnitude would exceed 32767, it sets overflow and changes no register.`,
    `${PAIR}, overflow`,
  ],
  [Operation.Compare]: [
    ({ first, second }) =>
      `Compares ${first} with ${second}, as signed numbers. Branches to B if they are equal, and to C if ${first} is less than the word. If it is greater, the next instruction runs.`,
    '',
  ],
  [Operation.TakeOverflow]: [
    'Sets Ra to #8000 if overflow is set and to 0 if it is not, and then clears overflow.',
    'Ra, overflow',
  ],
  [Operation.Negate]: ['Sets Ra to minus Rb. Negating -32768 sets overflow.', 'Ra, overflow'],
  [Operation.Extract]: [
    ({ second, bit }) => (bit ? `Clears ${bit}.` : `Clears each bit of Ra that is 1 in ${second} (AND NOT).`),
    'Ra',
  ],
  [Operation.ExtractInMemory]: [
    ({ second, bit }) =>
      bit ? `Clears ${bit}.` : `In ${second}, clears each bit that is 1 in Ra (AND NOT).`,
    'memory',
  ],
  [Operation.Or]: [
    ({ second, bit }) => (bit ? `Sets ${bit} to 1.` : `Sets each bit of Ra that is 1 in ${second} (OR).`),
    'Ra',
  ],
  [Operation.OrToMemory]: [
    ({ second, bit }) => (bit ? `Sets ${bit} to 1.` : `In ${second}, sets each bit that is 1 in Ra (OR).`),
    'memory',
  ],
  [Operation.ExclusiveOr]: [
    ({ second, bit }) =>
      bit ? `Inverts ${bit}.` : `Inverts each bit of Ra that is 1 in ${second} (exclusive OR).`,
    'Ra',
  ],
  [Operation.Complement]: ['Sets Ra to Rb with every bit inverted (NOT).', 'Ra'],
  [Operation.Test]: [
    ({ second, bit }) => `Branches to B if ${bit ? `${bit} is 1` : `any bit is 1 in both Ra and ${second}`}.`,
    '',
  ],
  [Operation.FloatAdd]: float('single', 'Adds'),
  [Operation.FloatSubtract]: float('single', 'Subtracts'),
  [Operation.FloatMultiply]: float('single', 'Multiplies'),
  [Operation.FloatDivide]: float('single', 'Divides'),
  [Operation.DoubleAdd]: float('double', 'Adds'),
  [Operation.DoubleSubtract]: float('double', 'Subtracts'),
  [Operation.DoubleMultiply]: float('double', 'Multiplies'),
  [Operation.DoubleDivide]: float('double', 'Divides'),
  [Operation.ScaleLeft]: [
    'Shifts Ra left by s bits and keeps its sign, which doubles it s times. Sets overflow if the result does not fit.',
    'Ra, overflow',
  ],
  [Operation.ScaleRight]: [
    'Shifts Ra right by s bits, filling with copies of its sign. This halves it s times, rounding down.',
    'Ra',
  ],
  [Operation.ScalePairLeft]: [
    `Shifts ${IN_PAIR} left by s bits and keeps the sign. Sets overflow if the result does not fit. ${EVEN}`,
    `${PAIR}, overflow`,
  ],
  [Operation.ScalePairRight]: [
    `Shifts ${IN_PAIR} right by s bits, filling with copies of the sign. ${EVEN}`,
    PAIR,
  ],
  [Operation.ShiftLeft]: ['Shifts all 16 bits of Ra left by s bits, filling with zeros.', 'Ra'],
  [Operation.ShiftRight]: ['Shifts all 16 bits of Ra right by s bits, filling with zeros.', 'Ra'],
  [Operation.ShiftPairLeft]: [`Shifts ${IN_PAIR} left by s bits, filling with zeros. ${EVEN}`, PAIR],
  [Operation.ShiftPairRight]: [`Shifts ${IN_PAIR} right by s bits, filling with zeros. ${EVEN}`, PAIR],
  [Operation.Rotate]: ['Sets Ra to Rb rotated left by one bit, so that the sign becomes bit 15.', 'Ra'],
  [Operation.Mask]: [
    'Sets bits 0 to n of Ra to 1 and its other bits to 0, so n = 15 gives -1. With n = 0 it also sets overflow.',
    'Ra, overflow',
  ],
  [Operation.UpperByte]: [
    'Copies the high byte of Rb to the high byte of Ra, and clears the low byte of Ra.',
    'Ra',
  ],
  [Operation.LowerByte]: [
    'Copies the low byte of Rb to the low byte of Ra, and clears the high byte of Ra.',
    'Ra',
  ],
  [Operation.ByteRight]: [
    'Copies the high byte of Rb to the low byte of Ra, and clears the high byte of Ra.',
    'Ra',
  ],
  [Operation.ByteLeft]: [
    'Copies the low byte of Rb to the high byte of Ra, and clears the low byte of Ra.',
    'Ra',
  ],
  [Operation.SwapBytes]: ['Sets Ra to Rb with its two bytes exchanged.', 'Ra'],
  [Operation.Call]: [
    ({ address }) =>
      `Calls the subroutine at ${address}, and leaves the return address in Ra. The subroutine returns with BRX on the same register.`,
    'Ra',
  ],
  [Operation.Link]: [
    "Sets Ra to this instruction's address plus 2, and does not branch. A one-word branch after it (BRX or HOP) then acts as a call.",
    'Ra',
  ],
  [Operation.Branch]: [
    ({ mode, address }) =>
      `Branches to ${address}.${mode === Mode.ShortIndexed ? ' This is how a subroutine returns from BLM.' : ''}`,
    '',
  ],
  [Operation.Nothing]: ['Does nothing.', ''],
  [Operation.CallExecutive]: [
    'Calls service e of an executive, by a trap to level 4. The handler finds the address of this REX in word #28, and must advance that word before it returns. The machine stops if any of levels 0 to 4 is already active.',
    'level 4',
  ],
  [Operation.Halt]: ['Halts the processor. If it is restarted, it continues with the next word.', ''],
  [Operation.SetProtect]: [
    'Protects the memory below address p × 2048. This has no effect while the protect key is off.',
    'protect boundary',
  ],
  [Operation.SetEnable]: [
    'Enables interrupt level l, so that a request on it can interrupt.',
    'enable latch',
  ],
  [Operation.ResetEnable]: [
    'Disables interrupt level l. A request waits until the level is enabled again. Levels 0, 1, 2, 4 and 5 cannot be disabled.',
    'enable latch',
  ],
  [Operation.SetRequest]: [
    'Requests an interrupt on level l, as a device would. Do not use it on levels #C and #D, which the I/O devices share.',
    'request latch',
  ],
  [Operation.ResetRequest]: ['Cancels a request for an interrupt on level l.', 'request latch'],
  [Operation.SetActive]: [
    'Makes level l active without running its handler. This blocks interrupts on level l and on all levels with higher numbers. It has no effect on level 0.',
    'active latch',
  ],
  [Operation.ResetActive]: [
    'Makes level l inactive, so that it no longer blocks interrupts. It does not return from a handler.',
    'active latch',
  ],
  [Operation.SignalProcessor]: [
    'Requests an interrupt on level 3 of the other processor of a III/70. With one processor it does nothing.',
    '',
  ],
  [Operation.ReturnKeeping]: [
    `Returns from an interrupt handler as CIR does, but leaves the level's request as it is. One more instruction runs before any interrupt. ${WITHOUT_LEVEL}`,
    'active latch',
  ],
  [Operation.ReturnClearing]: [
    `Returns from an interrupt handler: makes the active level of highest priority inactive, clears its request, and resumes the interrupted program. ${WITHOUT_LEVEL}`,
    'active and request latches',
  ],
  [Operation.InputStatus]: [
    ({ device }) => `Reads the status word of ${device} into Ra. An absent device gives 0.`,
    'Ra',
  ],
  [Operation.InputData]: [({ device }) => `Reads a data word from ${device} into Ra.`, 'Ra, the device'],
  [Operation.OutputCommand]: [({ device }) => `Sends Ra to ${device} as a command.`, 'the device'],
  [Operation.OutputData]: [({ device }) => `Sends Ra to ${device} as data.`, 'the device'],
};
