// An instruction in words and pictures, for hover and the reference page.
import { alwaysBranches, writesFirstRegister } from './behaviour';
import { type Instruction, Mode } from './instructions';
import { BIT_VALUE, BIT_VALUES, type Meaning, MEANINGS, type Operands } from './meanings';
import { Operation } from './operation';
import { INDIRECT_BIT, slotMask } from './slots';
import { describeTiming, INDIRECT_TIME, microseconds } from './timing';

function meaningOf(instruction: Instruction): Meaning {
  const meaning = MEANINGS[instruction.operation];
  if (!meaning) throw new Error(`${instruction.mnemonic} has no description`);
  return meaning;
}

const ADDRESSES: Readonly<Partial<Record<Mode, string>>> = {
  [Mode.Memory]: 'address A + Rx',
  [Mode.ShortDisplaced]: 'address R1 + d',
  [Mode.ShortIndexed]: 'the address in Rr',
  [Mode.Hop]: 'T, which is 0 to 15 words ahead of the HOP',
};

function operandsOf({ mode, fields, code }: Instruction): Operands {
  const address = ADDRESSES[mode] ?? '';
  const bitIsFirst = fields[0]?.kind === 'bit';
  const others: Partial<Record<Mode, string>> = {
    [Mode.Register]: 'Rb',
    [Mode.Immediate]: 'the value V',
    [Mode.Bit]: BIT_VALUE,
  };
  const second = others[mode] ?? `the word at ${address}`;
  const group = (code >> 8) & 3;
  return {
    mode,
    first: bitIsFirst ? BIT_VALUE : 'Ra',
    second,
    bit: bitIsFirst ? `bit n of ${second}` : mode === Mode.Bit ? 'bit n of Ra' : undefined,
    address,
    device: group === 0 ? 'device u' : `device #${group}0 + u`,
  };
}

/** Tests and compares say when they branch. The others branch on the word that they have just written. */
function branchSentence(instruction: Instruction): string | false {
  if (instruction.branches !== 1 || instruction.operation === Operation.Test) return false;
  if (alwaysBranches(instruction)) return 'Then always branches to B.';
  return `Then branches to B if ${writesFirstRegister(instruction) ? 'Ra' : 'that word'} is not zero.`;
}

export function effectOf(instruction: Instruction): string {
  const [effect] = meaningOf(instruction);
  const text = typeof effect === 'string' ? effect : effect(operandsOf(instruction));
  return [text, branchSentence(instruction), text.includes(BIT_VALUE) && BIT_VALUES]
    .filter(Boolean)
    .join(' ');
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
