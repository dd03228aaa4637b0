// Words back to source text that assembles to the same words.
import { type Instruction, instructionOf, isIndirect } from './instructions';
import { hex, hexDigits, MEMORY_WORDS, shortNumber } from './numbers';
import { type Slot, slotValue } from './slots';

export interface Disassembly {
  /** The mnemonic with its fields. */
  readonly operation: string;
  readonly operands: string;
  readonly length: number;
}

/** A run of zeros this long is a gap in the image, not a row of HLTs. */
const SHORTEST_GAP = 4;

function fieldText(field: Slot, word: number): string {
  const value = slotValue(field, word);
  if (field.kind === 'register') return `R${value}`;
  return field.kind === 'level' || field.kind === 'unit' ? shortNumber(value) : `${value}`;
}

function operandTexts(instruction: Instruction, words: ArrayLike<number>, address: number): string[] {
  const word = words[address] ?? 0;
  let next = address + 1;
  return instruction.operands.flatMap((operand) => {
    if (operand.bits === 16) return hex(words[next++] ?? 0);
    const value = slotValue(operand, word);
    if (operand.kind === 'hop') return hex((address + value) % MEMORY_WORDS);
    return value === 0 ? [] : `R${value}`;
  });
}

/** A word that no source line produces as an instruction, or whose instruction is cut short, is a DFC. */
export function disassembleAt(words: ArrayLike<number>, address: number): Disassembly {
  const word = words[address] ?? 0;
  const instruction = instructionOf(word);
  if (
    !instruction ||
    address + instruction.length > words.length ||
    (word & ~instruction.operandMask) !== instruction.code
  ) {
    return { operation: 'DFC', operands: hex(word), length: 1 };
  }
  const mnemonic = instruction.mnemonic + (isIndirect(instruction, word) ? '*' : '');
  return {
    operation: [mnemonic, ...instruction.fields.map((field) => fieldText(field, word))].join(','),
    operands: operandTexts(instruction, words, address).join(','),
    length: instruction.length,
  };
}

function sourceLine(operation: string, operands: string, comment = ''): string {
  return `        ${operation.padEnd(12)} ${operands.padEnd(22)} ${comment}`.trimEnd();
}

/** Where a gap starting here ends. The image's last word is never in a gap, so its length survives. */
function endOfGap(words: Uint16Array, address: number): number {
  let end = address;
  while (end < words.length - 1 && words[end] === 0) end++;
  return end - address >= SHORTEST_GAP ? end : address;
}

/** Source for a whole image that starts at address 0, read straight through. */
export function disassembleImage(words: Uint16Array): string {
  const lines: string[] = [];
  let address = 0;
  while (address < words.length) {
    const start = endOfGap(words, address);
    if (start !== address || address === 0) lines.push(sourceLine('ORG', hex(start)));
    const { operation, operands, length } = disassembleAt(words, start);
    address = start + length;
    const digits = Array.from(words.subarray(start, address), (word) => hexDigits(word));
    lines.push(sourceLine(operation, operands, `; ${hexDigits(start)}: ${digits.join(' ')}`));
  }
  return [...lines, sourceLine('END', ''), ''].join('\n');
}
