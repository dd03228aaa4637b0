// Arguments to words. Whatever does not fit its field is an error, never truncated.
import { DEVICE_COUNT } from '../isa/assignments';
import { packString } from '../isa/characters';
import type { Instruction } from '../isa/instructions';
import { fitsWord, hex, MEMORY_WORDS, shortNumber } from '../isa/numbers';
import { INDIRECT_BIT, type Slot } from '../isa/slots';
import { ZERO_REGISTER } from './operations';
import type { Report, SymbolTable } from './symbol-table';
import type { Argument, Statement } from './syntax';

function stringOf({ expression }: Argument): string | undefined {
  return expression?.kind === 'string' ? expression.text : undefined;
}

/** The words that a DFC takes, which is known before its values are. */
export function constantsLength(statement: Statement): number {
  return statement.arguments.reduce((sum, each) => sum + Math.ceil((stringOf(each)?.length ?? 1) / 2), 0);
}

function hopComplaint(distance: number): string {
  const where = distance >= 0x8000 ? `${MEMORY_WORDS - distance} behind` : `${distance} ahead`;
  return `HOP reaches 0 to 15 words ahead, but this target is ${where}. Use BRU.`;
}

function rangeComplaint(slot: Slot, value: number, statement: Statement): string {
  if (slot.bits === 16) return `${value} does not fit a word, which takes -32768 to 65535.`;
  const complaint = `The ${slot.name} is ${slot.takes}, not ${value}.`;
  if (slot.kind !== 'unit' || value < 0 || value >= DEVICE_COUNT) return complaint;
  const mnemonic = `${statement.signature?.mnemonic.slice(0, 2) ?? ''}${'ABCD'.charAt(value >> 4)}`;
  return `${complaint} For device ${hex(value, 2)} use ${mnemonic} with ${shortNumber(value & 15)}.`;
}

export class Encoder {
  constructor(
    private readonly symbols: SymbolTable,
    private readonly report: Report,
  ) {}

  /** The words of an instruction, or none if an argument is wrong. */
  instruction(instruction: Instruction, statement: Statement, address: number): number[] {
    let first = instruction.code | (statement.indirect ? INDIRECT_BIT : 0);
    const following: number[] = [];
    let sound = statement.problems.length === 0;
    for (const argument of statement.arguments) {
      if (!argument.expression) continue;
      const value = this.argument(argument, statement, address);
      if (value === undefined) sound = false;
      else if (argument.slot.bits === 16) following.push(value);
      else first |= value << argument.slot.shift;
    }
    if (statement.signature === ZERO_REGISTER) first |= (first >> 4) & 15;
    return sound ? [first, ...following, 0].slice(0, instruction.length) : [];
  }

  constants(statement: Statement, address: number): number[] {
    const words = statement.arguments.flatMap((argument) => {
      const text = stringOf(argument);
      return text === undefined ? (this.argument(argument, statement, address) ?? []) : packString(text);
    });
    return words.length === constantsLength(statement) ? words : [];
  }

  /** The bits that an argument puts in its slot, or undefined after reporting why not. */
  argument(argument: Argument, statement: Statement, address: number): number | undefined {
    const { slot, expression, start, end } = argument;
    const value = expression && this.symbols.valueOf(expression, statement, address);
    if (!expression || value === undefined) return undefined;
    const bits = slot.kind === 'hop' ? (value - address) & 0xffff : value;
    const isRegister = this.symbols.namesRegister(expression);
    let message: string;
    if (isRegister && slot.kind !== 'register' && slot.kind !== 'index') {
      message = `${statement.text.slice(start, end)} is a register, but the ${slot.name} belongs here (${slot.takes}).`;
    } else if (isRegister && slot.kind === 'index' && value === 0) {
      message = 'R0 cannot index. Use R1 to R7, or leave the index out.';
    } else if (slot.kind === 'hop' && (bits > 15 || !fitsWord(value))) {
      message = hopComplaint(bits);
    } else if (slot.bits === 16 ? !fitsWord(bits) : bits < 0 || bits >= 1 << slot.bits) {
      message = rangeComplaint(slot, value, statement);
    } else {
      return bits & 0xffff;
    }
    this.report(statement, { start, end, message });
    return undefined;
  }
}
