// What an operand in another assembler's notation stands for, and the instruction that takes such an operand.
import { INSTRUCTIONS, Mode } from '../../isa/instructions';
import type { Operation } from '../../isa/operation';
import { parseExpression } from '../expression-parser';
import type { AssembledLine } from '../program';
import { Scanner } from '../scanner';
import { namesRegister } from '../symbol-table';
import { type Expression, ProblemError, registerNumber, termsOf } from '../syntax';
import { afterImmediateMark, respelled } from './terms';

export interface Operand {
  /** Register, Immediate, Memory or ShortIndexed. */
  readonly mode: Mode;
  /** As it is written here, with any index register after a comma. */
  readonly text: string;
  readonly isIndirect?: boolean;
  /** No bracket or mark gave the mode, so it is a guess from the names in the expression. */
  readonly isBare?: boolean;
  /** One of its names is not defined. */
  readonly isUnknown?: boolean;
}

const LAST_INDEX_REGISTER = 7;

function expressionIn(text: string): Expression | undefined {
  const scanner = new Scanner(text);
  try {
    const expression = parseExpression(scanner);
    return scanner.atEnd ? expression : undefined;
  } catch (error) {
    if (error instanceof ProblemError) return undefined;
    throw error;
  }
}

export function isRegister(text: string, line: AssembledLine): boolean {
  const expression = expressionIn(text);
  return expression !== undefined && namesRegister({ expression, line });
}

function indexed(address: string, index: string, line: AssembledLine): Operand | undefined {
  const key = index.toUpperCase();
  const number = registerNumber(key) ?? line.scope.symbol(key)?.value ?? 1;
  const text = respelled(address.replace(/^#(?=\d$)|^\+/, ''), line).text;
  const canIndex = number >= 1 && number <= LAST_INDEX_REGISTER;
  return canIndex ? { mode: Mode.Memory, text: `${text},${index}` } : undefined;
}

/** What stands between the brackets of `[X]`, `[R3]`, `[X+R3]`, `[R3-2]` or `[R3,4]`. */
export function inMemory(inside: string, line: AssembledLine): Operand | undefined {
  const text = inside.replace(/\s/g, '');
  if (isRegister(text, line)) return { mode: Mode.ShortIndexed, text };
  const [, first = '', after = ''] = /^([\w$]+),?([-+]?.+)$/.exec(text.replace(/^[\w$]+$/, '')) ?? [];
  if (isRegister(first, line)) return indexed(after, first, line);
  const [, before = '', last = ''] = /^(.+)[+,]([\w$]+)$/.exec(text) ?? [];
  if (isRegister(last, line)) return indexed(before, last, line);
  return { mode: Mode.Memory, text: respelled(text, line).text };
}

function bare(text: string, { scope }: AssembledLine): Operand | undefined {
  const expression = expressionIn(text);
  if (!expression) return undefined;
  const kinds = termsOf(expression).map((term) => {
    if (term.kind !== 'symbol') return term.kind === 'here' ? 'label' : 'constant';
    const isDeclared = scope.table.externals.has(term.key) || scope.bindings?.has(term.key) === true;
    return scope.symbol(term.key)?.kind ?? (isDeclared ? 'label' : undefined);
  });
  const isUnknown = kinds.includes(undefined);
  return {
    mode: isUnknown || kinds.includes('label') ? Mode.Memory : Mode.Immediate,
    text,
    isBare: true,
    isUnknown,
  };
}

export function operandOf(written: string, line: AssembledLine): Operand | undefined {
  if (isRegister(written, line)) return { mode: Mode.Register, text: written };
  const value = afterImmediateMark(written, line);
  if (value !== undefined) return { mode: Mode.Immediate, text: respelled(value, line).text };
  const [, pointer] = /^[@*]([.\w].*)$/.exec(written) ?? [];
  if (pointer !== undefined) {
    const operand = inMemory(pointer, line);
    return operand?.mode === Mode.Memory ? { ...operand, isIndirect: true } : operand;
  }
  const [, before = '', bracket, inside = ''] = /^([^[(]*)([[(])(.*)[\])]$/.exec(written) ?? [];
  if (bracket === '[' || isRegister(inside, line))
    return inMemory(before ? `${before}+${inside}` : inside, line);
  return bare(respelled(written, line).text, line);
}

/** The instruction, without a branch, that performs an operation on a register and this operand. */
export function codeFor(operation: Operation, register: string, operand: Operand): string | undefined {
  const { mode, text, isIndirect } = operand;
  const instruction = INSTRUCTIONS.find(
    (each) =>
      each.operation === operation &&
      each.mode === mode &&
      each.branches === 0 &&
      each.fields[0]?.letter === 'a',
  );
  if (!instruction) return undefined;
  return `${instruction.mnemonic}${isIndirect ? '*' : ''},${register}${instruction.operands.length > 0 ? ' ' : ','}${text}`;
}
