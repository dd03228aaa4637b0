// Constants as words. Text, octal and hexadecimal have no type of their own, and take that of what they meet.
import { floatWords } from '../../assembler/float-constant';
import { Fault, type Reporter } from '../diagnostics';
import { fitsInteger, integerWords, isInteger, textWords, WORDS } from '../numbers';
import type { Expression, ExpressionOf } from '../syntax/tree';
import type { TypedOf } from './checked';
import { BYTE, type FortranType, LONG, type PlainTypes } from './types';

export type Typeless = ExpressionOf<'text' | 'bits'>;

export const isTypeless = (expression: Expression): expression is Typeless =>
  expression.kind === 'text' || expression.kind === 'bits';

export const LONG_ADVICE = 'Declare INTEGER*4, or compile with integer=4.';

/** `length` may take in the padding of a double. */
export function typelessWords(
  constant: Typeless,
  type: FortranType,
  reporter: Reporter,
  length = WORDS[type.representation],
): number[] {
  const { range } = constant;
  if (constant.kind === 'bits') {
    const count = WORDS[type.representation];
    if (constant.value >= 2 ** (16 * count))
      reporter.warning(
        range,
        `This constant has more than the ${16 * count} bits of ${type.name}, and loses the highest.`,
        'longConstant',
      );
    return Array.from(
      { length: count },
      (_, at) => Math.floor(constant.value / 2 ** (16 * (count - 1 - at))) % 0x10000,
    );
  }
  const { text } = constant;
  const room = type === BYTE ? 1 : 2 * length;
  if (text.trimEnd().length > room) {
    const advice = type.base === 'INTEGER' && room === 2 ? ` ${LONG_ADVICE}` : '';
    reporter.warning(
      range,
      `Only "${text.slice(0, room)}" fits in ${type.name}, and the rest is dropped.${advice}`,
      'longConstant',
    );
  }
  return type === BYTE ? [text.charCodeAt(0)] : textWords(text, length);
}

/** The type that a typeless constant has by itself. */
export function ownTypeOf(constant: Typeless, plain: PlainTypes): FortranType {
  return constant.kind === 'bits' && constant.value > 0xffff ? LONG : plain.INTEGER;
}

function realWords({ range }: Expression, text: string, sign: number, length: 2 | 3): number[] {
  const words = floatWords(length, text, sign);
  if (!words)
    throw new Fault(range, "This number is beyond the machine's range, which is about 4E-78 to 5E76.");
  return words;
}

/** A number or a truth value, with any sign before it. Anything else gives nothing. */
export function literalOf(
  expression: Expression,
  plain: PlainTypes,
  isPart = false,
): TypedOf<'constant'> | undefined {
  const hasSign = expression.kind === 'unary' && (expression.operator === '-' || expression.operator === '+');
  const literal = hasSign ? expression.operand : expression;
  const sign = hasSign && expression.operator === '-' ? -1 : 1;
  const { range } = expression;
  const constant = (type: FortranType, words: readonly number[]) =>
    ({ kind: 'constant', type, words, range }) as const;
  switch (literal.kind) {
    case 'integer': {
      const value = sign * literal.value + 0;
      if (isPart) return constant(plain.REAL, realWords(literal, `${literal.value}`, sign, 2));
      if (!fitsInteger(value, 'long'))
        throw new Fault(range, 'An integer has at most 32 bits. Add a decimal point to make it a real.');
      const type = fitsInteger(value, plain.INTEGER.representation) ? plain.INTEGER : LONG;
      return constant(type, integerWords(value, type.representation));
    }
    case 'real':
      return literal.isDouble && !isPart
        ? constant(plain['DOUBLE PRECISION'], realWords(literal, literal.text, sign, 3))
        : constant(plain.REAL, realWords(literal, literal.text, sign, 2));
    case 'complex': {
      const words = [literal.real, literal.imaginary].flatMap(
        (part) => literalOf(part, plain, true)?.words ?? [],
      );
      return sign > 0 ? constant(plain.COMPLEX, words) : undefined;
    }
    case 'logical':
      return hasSign
        ? undefined
        : constant(plain.LOGICAL, integerWords(literal.value ? -1 : 0, plain.LOGICAL.representation));
    default:
      return undefined;
  }
}

export const isIntegerOrLogical = ({ representation }: FortranType): boolean => isInteger(representation);

/** For subscripts in EQUIVALENCE and DATA, whose only variables are those of implied DO loops. */
export function integerValue(
  expression: Expression,
  variables: ReadonlyMap<string, number> = new Map(),
): number {
  const valueOf = (each: Expression) => integerValue(each, variables);
  const variable = expression.kind === 'name' ? variables.get(expression.name.text) : undefined;
  if (variable !== undefined) return variable;
  if (expression.kind === 'integer' || expression.kind === 'bits') return expression.value;
  if (expression.kind === 'unary' && expression.operator !== '.NOT.')
    return (expression.operator === '-' ? -1 : 1) * valueOf(expression.operand);
  if (expression.kind === 'binary') {
    const [left, right] = [valueOf(expression.left), valueOf(expression.right)];
    const results: Partial<Record<string, number>> = {
      '+': left + right,
      '-': left - right,
      '*': left * right,
      '/': Math.trunc(left / right),
    };
    const result = results[expression.operator];
    if (result !== undefined && Number.isSafeInteger(result)) return result;
  }
  throw new Fault(expression.range, 'This must be an integer constant.');
}
