// User firmware (page 2-8): instructions with the codes 10 to 1F, which otherwise trap to level 4.
import type { Memory } from './memory';
import type { Registers } from './registers';

export interface MacroContext {
  /** The first word, and its fields in bits 8-11 and 12-15. */
  readonly word: number;
  readonly a: number;
  readonly b: number;
  /** The instruction's own address; any further words follow it. */
  readonly address: number;
  readonly registers: Registers;
  /** Subject to system protect and parity, as for any instruction. */
  readonly memory: Pick<Memory, 'read' | 'write'>;
}

export interface MacroInstruction {
  /** The first byte: 0x10 to 0x1F. */
  readonly code: number;
  /** Length in words; 1 if absent. */
  readonly words?: number;
  readonly nanoseconds: number;
  /** Returns an address to branch to, or undefined. It must keep no state, or runs will not repeat. */
  execute(context: MacroContext): number | undefined;
}

export function macrosByCode(macros: readonly MacroInstruction[]): ReadonlyMap<number, MacroInstruction> {
  const byCode = new Map<number, MacroInstruction>();
  for (const macro of macros) {
    const { code, nanoseconds } = macro;
    if (code >> 4 !== 1 || byCode.has(code)) {
      throw new RangeError(
        `A macro instruction needs its own code from 0x10 to 0x1F, not 0x${code.toString(16)}.`,
      );
    }
    if (!Number.isInteger(nanoseconds) || nanoseconds <= 0) {
      throw new RangeError(
        `Macro instruction 0x${code.toString(16)} needs a whole, positive time in nanoseconds.`,
      );
    }
    byCode.set(code, macro);
  }
  return byCode;
}
