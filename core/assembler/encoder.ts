// Arguments to words. Whatever does not fit its field is an error, never truncated.
import { DEVICE_COUNT } from '../isa/assignments';
import { packString } from '../isa/characters';
import type { FloatLength } from '../isa/float';
import type { Instruction } from '../isa/instructions';
import { fitsWord, hex, MEMORY_WORDS, shortNumber } from '../isa/numbers';
import { INDIRECT_BIT, type Slot } from '../isa/slots';
import { Cost } from './budget';
import { floatWords } from './float-constant';
import { ZERO_REGISTER } from './operations';
import type { AssembledLine } from './program';
import type { Reporter } from './reporter';
import { type Closure, unwrap } from './scope';
import { namesRegister } from './symbol-table';
import { type Argument, type Fix, headOf, type Statement } from './syntax';

const FLOAT_LENGTHS: Readonly<Record<string, FloatLength>> = { DFF: 2, DFD: 3 };

const CODES: Partial<Record<Slot['kind'], string>> = { index: 'indexRegister', hop: 'hopReach' };

function stringOf({ expression }: Argument, line: AssembledLine): string | undefined {
  const given = expression && unwrap({ expression, line }).expression;
  return given?.kind === 'string' ? given.text : undefined;
}

/** The words that one argument of a DFC takes. */
export const constantLength = (argument: Argument, line: AssembledLine): number =>
  Math.ceil((stringOf(argument, line)?.length ?? 1) / 2);

/** The words that a DFC, DFF or DFD takes, which is known before its values are. */
export function dataLength(line: AssembledLine): number {
  const { signature, arguments: given } = line.statement;
  const each = FLOAT_LENGTHS[signature?.mnemonic ?? ''];
  return given.reduce((sum, argument) => sum + (each ?? constantLength(argument, line)), 0);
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
  constructor(private readonly reporter: Reporter) {}

  /** A line's words: none if it only reserves, or if an argument is wrong. */
  words(line: AssembledLine): readonly number[] {
    const { statement, instruction, length } = line;
    if (instruction) return this.instruction(instruction, line);
    const mnemonic = statement.signature?.mnemonic ?? '';
    if (mnemonic === 'RES') {
      const fill = statement.arguments[1] && this.argument(statement.arguments[1], line);
      return fill === undefined ? line.words : new Array<number>(length).fill(fill);
    }
    if (length === 0) return line.words;
    const floatLength = FLOAT_LENGTHS[mnemonic];
    const words = statement.arguments.flatMap((argument) => {
      const { expression } = argument;
      if (floatLength) return (expression && this.float(floatLength, { expression, line }, 1)) ?? [];
      const text = stringOf(argument, line);
      return text === undefined ? (this.argument(argument, line) ?? []) : packString(text);
    });
    return words.length === length ? words : [];
  }

  /** The bits that an argument puts in its slot, or undefined after reporting why not. */
  argument({ slot, expression }: Argument, line: AssembledLine): number | undefined {
    const value = expression && line.scope.table.valueOf(expression, line);
    if (!expression || value === undefined) return undefined;
    const bits = slot.kind === 'hop' ? (value - line.address) & 0xffff : value;
    const isRegister = slot.kind !== 'register' && namesRegister({ expression, line });
    const fits = slot.bits === 16 ? fitsWord(bits) : bits >= 0 && bits < 1 << slot.bits && fitsWord(value);
    if (fits && (!isRegister || (slot.kind === 'index' && value !== 0))) return bits & 0xffff;

    // A macro's argument is wrong where the caller wrote it.
    const given = unwrap({ expression, line });
    const { start, end } = given.expression;
    let message = rangeComplaint(slot, value, line.statement);
    let fixes: Fix[] | undefined;
    if (isRegister && slot.kind !== 'index') {
      message = `${given.line.statement.text.slice(start, end)} is a register, but the ${slot.name} belongs here (${slot.takes}).`;
    } else if (slot.kind === 'index' && value === 0) {
      message = 'R0 cannot index. Use R1 to R7, or leave the index out.';
    } else if (slot.kind === 'hop') {
      message = hopComplaint(bits);
      if (given.line === line) fixes = [{ title: 'Change to BRU', text: 'BRU', ...headOf(line.statement) }];
    }
    this.reporter.error(given.line, { start, end, message, fixes, code: CODES[slot.kind] });
    return undefined;
  }

  private instruction(instruction: Instruction, line: AssembledLine): number[] {
    const { statement } = line;
    let first = instruction.code | (statement.indirect ? INDIRECT_BIT : 0);
    // STI may leave out its second word.
    const words = new Array<number>(instruction.length).fill(0);
    let filled = 1;
    let sound = statement.problems.length === 0;
    for (const argument of statement.arguments) {
      if (!argument.expression) continue;
      const value = this.argument(argument, line);
      if (value === undefined) sound = false;
      else if (argument.slot.bits === 16) words[filled++] = value;
      else first |= value << argument.slot.shift;
    }
    words[0] = statement.signature === ZERO_REGISTER ? first | ((first >> 4) & 15) : first;
    return sound ? words : [];
  }

  /** A decimal number with its signs, or else any expression of whole numbers. */
  private float(length: FloatLength, closure: Closure, sign: number): number[] | undefined {
    const { expression, line } = unwrap(closure);
    if (expression.kind === 'unary' && ['+', '-', '()'].includes(expression.operator)) {
      return this.float(
        length,
        { expression: expression.operand, line },
        expression.operator === '-' ? -sign : sign,
      );
    }
    this.reporter.spend(line, Cost.float);
    const whole = expression.kind === 'float' ? 0 : line.scope.table.valueOf(expression, line);
    if (whole === undefined) return undefined;
    const words = floatWords(
      length,
      expression.kind === 'float' ? expression.text : `${Math.abs(whole)}`,
      whole < 0 ? -sign : sign,
    );
    const message = 'A float is zero, or has a magnitude from about 4.4E-78 to 5.7E76.';
    if (!words) this.reporter.error(line, { start: expression.start, end: expression.end, message });
    return words;
  }
}
