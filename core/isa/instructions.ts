// The rows of the instruction table as objects, found by mnemonic or by first word.
import { INSTRUCTION_TABLE, type Row } from './instruction-table';
import { Operation } from './operation';
import { INDIRECT_BIT, optional, type Signature, slotMask, slotsOf } from './slots';
import { extraTimeWhenTaken, INDIRECT_TIME, microseconds, straightTime, type Timing } from './timing';

/** Where the second operand comes from. `Memory` covers direct, indexed, indirect and both. */
export enum Mode {
  None,
  Register,
  Bit,
  Memory,
  Immediate,
  ShortDisplaced,
  ShortIndexed,
  Hop,
}

export interface Instruction extends Signature {
  readonly group: string;
  /** The first word with every field zero. */
  readonly code: number;
  readonly operation: Operation;
  readonly mode: Mode;
  /** Length in words. */
  readonly length: number;
  /** How many branch addresses end the instruction. */
  readonly branches: number;
  /** The bits of the first word that fields and operands fill. */
  readonly operandMask: number;
  /** The bits of the first word that identify it; the processor ignores those in neither mask. */
  readonly codeMask: number;
  readonly timing: Timing;
  readonly page: string;
}

const MODE_OF_LETTER: Readonly<Record<string, Mode>> = {
  b: Mode.Register,
  n: Mode.Bit,
  A: Mode.Memory,
  V: Mode.Immediate,
  d: Mode.ShortDisplaced,
  r: Mode.ShortIndexed,
  T: Mode.Hop,
};

function fromRow(group: string, [syntax, code, operation, time, page, name]: Row): Instruction {
  const [head = '', tail = ''] = syntax.split(' ');
  const [mnemonic = '', ...fieldLetters] = head.split(',');
  const fields = slotsOf(fieldLetters.join(','));
  // STI overwrites its second word, so the source need not give one.
  const operands = slotsOf(tail).map((s) =>
    s.kind === 'value' && operation === Operation.Store ? optional(s) : s,
  );
  const slots = [...fields, ...operands];
  const mode = MODE_OF_LETTER[slots.find((s) => s.shift === 0)?.letter ?? ''] ?? Mode.None;
  const operandMask = slots.reduce((mask, s) => mask | slotMask(s), mode === Mode.Memory ? INDIRECT_BIT : 0);
  const codeExtends = operation === Operation.Branch || fields[0]?.kind === 'level';
  return {
    mnemonic,
    name,
    syntax,
    fields,
    operands,
    group,
    code,
    operation,
    mode,
    length: 1 + slots.filter((s) => s.bits === 16).length,
    branches: slots.filter((s) => s.kind === 'branch').length,
    operandMask,
    codeMask: codeExtends ? 0xffff & ~operandMask : 0xff00,
    timing: typeof time === 'number' ? { kind: 'fixed', base: time } : time,
    page: `3-${page}`,
  };
}

export const INSTRUCTIONS: readonly Instruction[] = Object.entries(INSTRUCTION_TABLE).flatMap(
  ([group, rows]) => rows.map((row) => fromRow(group, row)),
);

const BY_MNEMONIC = new Map(INSTRUCTIONS.map((instruction) => [instruction.mnemonic, instruction]));

// Longer codes come first, so that E70x reads as BRU and not as BLM,0.
const BY_OPCODE: Instruction[][] = Array.from({ length: 256 }, () => []);
for (const instruction of [...INSTRUCTIONS].sort((a, b) => b.codeMask - a.codeMask)) {
  BY_OPCODE[instruction.code >> 8]?.push(instruction);
}

export function instructionNamed(mnemonic: string): Instruction | undefined {
  return BY_MNEMONIC.get(mnemonic.toUpperCase());
}

export function instructionOf(word: number): Instruction | undefined {
  for (const candidate of BY_OPCODE[word >> 8] ?? []) {
    if ((word & candidate.codeMask) === candidate.code) return candidate;
  }
  return undefined;
}

export function isIndirect(instruction: Instruction, word: number): boolean {
  return instruction.mode === Mode.Memory && (word & INDIRECT_BIT) !== 0;
}

/** Nanoseconds that this first word takes when it does not branch. */
export function timeOf(instruction: Instruction, word: number): number {
  return straightTime(instruction.timing, word) + (isIndirect(instruction, word) ? INDIRECT_TIME : 0);
}

/** Microseconds for this first word: "2.4", or "3.4/4.2" where a branch takes longer. */
export function timeText(instruction: Instruction, word: number): string {
  const time = timeOf(instruction, word);
  const extra = extraTimeWhenTaken(instruction.timing);
  return extra === 0 ? microseconds(time) : `${microseconds(time)}/${microseconds(time + extra)}`;
}
