// An instruction back to source text that assembles to the same words.
import { type Instruction, instructionOf, isIndirect } from './instructions';
import { hex, MEMORY_WORDS, shortNumber } from './numbers';
import { type Slot, slotValue } from './slots';

export interface Disassembly {
  /** The mnemonic with its fields. */
  readonly operation: string;
  readonly operands: string;
  readonly length: number;
}

/** Writes an operand word, or a HOP's target, given the address of the word that holds it. */
type Namer = (value: number, at: number) => string;

function fieldText(field: Slot, word: number): string {
  const value = slotValue(field, word);
  if (field.kind === 'register') return `R${value}`;
  return field.kind === 'level' || field.kind === 'unit' ? shortNumber(value) : `${value}`;
}

function operandTexts(
  instruction: Instruction,
  words: ArrayLike<number>,
  address: number,
  name: Namer,
): string[] {
  const word = words[address] ?? 0;
  let next = address;
  return instruction.operands.flatMap((operand) => {
    if (operand.bits === 16) return name(words[++next] ?? 0, next);
    const value = slotValue(operand, word);
    if (operand.kind === 'hop') return name((address + value) % MEMORY_WORDS, address);
    return value === 0 ? [] : `R${value}`;
  });
}

/** The instruction here, unless it is cut short or has bits that no source line would set. */
export function writableInstructionAt(words: ArrayLike<number>, address: number): Instruction | undefined {
  const word = words[address] ?? 0;
  const instruction = instructionOf(word);
  const isWhole = instruction && address + instruction.length <= words.length;
  return isWhole && (word & ~instruction.operandMask) === instruction.code ? instruction : undefined;
}

/** Any other word is a DFC. */
export function disassembleAt(
  words: ArrayLike<number>,
  address: number,
  name: Namer = (value) => hex(value),
): Disassembly {
  const word = words[address] ?? 0;
  const instruction = writableInstructionAt(words, address);
  if (!instruction) return { operation: 'DFC', operands: hex(word), length: 1 };
  const mnemonic = instruction.mnemonic + (isIndirect(instruction, word) ? '*' : '');
  return {
    operation: [mnemonic, ...instruction.fields.map((field) => fieldText(field, word))].join(','),
    operands: operandTexts(instruction, words, address, name).join(','),
    length: instruction.length,
  };
}
