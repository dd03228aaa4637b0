// Conversions and operators in each type. What the machine has no instruction for is a function of the library.
import type { Value } from '../ir/ir';
import { extended, integer, integerIn, isZero, library, operation, pair, part, zero } from '../ir/values';
import type { Representation } from '../numbers';
import type { ArithmeticOperator } from '../syntax/tree';
import type { Builder } from './builder';

/** The library's names begin with the type. */
export const PREFIXES: Readonly<Record<Representation, string>> = {
  word: 'I$',
  long: 'L$',
  real: 'R$',
  double: 'D$',
  complex: 'C$',
};

const CONVERSIONS: Readonly<Partial<Record<`${Representation} ${Representation}`, string>>> = {
  'word real': 'R$FLOAT',
  'word double': 'D$FLOAT',
  'long real': 'L$REAL',
  'long double': 'L$DOUBLE',
  'real word': 'R$FIX',
  'real long': 'R$LONG',
  'double word': 'D$FIX',
  'double long': 'D$LONG',
  'double real': 'D$SINGLE',
};

/** Beyond this, the library's squaring is shorter than multiplying out. */
const LARGEST_INLINE_POWER = 4;

export const realPart = (value: Value): Value => part(value, 0, 'real');
export const imaginaryPart = (value: Value): Value => part(value, 2, 'real');

export function convert(value: Value, type: Representation): Value {
  const from = value.type;
  const routine = CONVERSIONS[`${from} ${type}`];
  if (from === type) return value;
  if (routine) return library(routine, type, value);
  if (from === 'complex') return convert(realPart(value), type);
  if (type === 'complex') return pair(convert(value, 'real'), zero('real'));
  return type === 'word' ? part(value, 1, 'word') : extended(value);
}

export const and = (left: Value, right: Value): Value =>
  left.op === 'constant'
    ? operation('clear', right, operation('complement', left))
    : operation('clear', left, operation('complement', right));

export function negate(value: Value, builder: Builder): Value {
  if (value.type !== 'complex') return operation('negate', value);
  const whole = builder.reusable(value);
  return pair(operation('negate', realPart(whole)), operation('negate', imaginaryPart(whole)));
}

export function multiply(left: Value, right: Value): Value {
  const { type } = left;
  return type === 'long' || type === 'complex'
    ? library(`${PREFIXES[type]}MUL`, type, left, right)
    : operation('multiply', left, right);
}

/** The machine's divide takes no notice of a zero divisor. */
export function divide(op: 'divide' | 'remainder', left: Value, right: Value, builder: Builder): Value {
  const { type } = left;
  if (type !== 'word') {
    const isInstruction = op === 'divide' && (type === 'real' || type === 'double');
    return isInstruction
      ? operation(op, left, right)
      : library(PREFIXES[type] + (op === 'divide' ? 'DIV' : 'MOD'), type, left, right);
  }
  const divisor = builder.reusable(right);
  if (divisor.op !== 'constant' || isZero(divisor))
    builder.when(divisor, '.EQ.', integer(0), () => {
      builder.fail('F$DIVIDE');
    });
  return operation(op, left, divisor);
}

function power(base: Value, exponent: Value, builder: Builder): Value {
  const { type } = base;
  const count = integerIn(exponent);
  if (exponent.type !== 'long') return library(`${PREFIXES[type]}POW`, type, base, exponent);
  if (count !== undefined && count > 0 && count <= LARGEST_INLINE_POWER) {
    const factor = builder.reusable(base);
    if (count === 1) return factor;
    const square = count === 4 ? builder.reusable(multiply(factor, factor)) : multiply(factor, factor);
    return count === 2 ? square : multiply(square, count === 3 ? factor : square);
  }
  if (type !== 'word' && type !== 'long') return library(`${PREFIXES[type]}POWI`, type, base, exponent);
  const known = integerIn(base);
  if (known !== undefined && count !== undefined && count >= 0 && count < 64)
    return integer(Number(BigInt.asIntN(32, BigInt(known) ** BigInt(count))), type);
  return convert(library('L$POWI', 'long', convert(base, 'long'), exponent), type);
}

export function arithmetic(operator: ArithmeticOperator, left: Value, right: Value, builder: Builder): Value {
  if (operator === '*') return multiply(left, right);
  if (operator === '/') return divide('divide', left, right, builder);
  if (operator === '**') return power(left, right, builder);
  return operation(operator === '+' ? 'add' : 'subtract', left, right);
}
