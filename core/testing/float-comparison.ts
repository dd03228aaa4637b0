// No float is exactly 0.1, so a constant that is compared with a float stands for the float nearest to it.
import { type Closure, unwrap } from '../assembler/scope';
import type { Expression } from '../assembler/syntax';
import { type FloatLength, floatPattern, floatValue, patternWord } from '../isa/float';
import { isConstant, readingOf, valueOf } from './expressions';

const COMPARISONS = new Set(['==', '!=', '<', '<=', '>', '>=']);

export const floatLengthOf = (closure: Closure): FloatLength | undefined =>
  readingOf(unwrap(closure).expression)?.floatLength;

function nearestFloat(length: FloatLength, value: number): number {
  const pattern = floatPattern(length, value);
  const word = (index: number) => patternWord(length, pattern, index);
  return Number.isNaN(pattern) ? value : floatValue(length, word(0), word(1), word(length - 1));
}

/** Throws a ValueError. */
export function withNearestFloats(expression: Expression, line: Closure['line']): Expression {
  if (expression.kind === 'unary')
    return { ...expression, operand: withNearestFloats(expression.operand, line) };
  if (expression.kind !== 'binary') return expression;
  const side = (own: Expression, other: Expression): Expression => {
    const length = COMPARISONS.has(expression.operator)
      ? floatLengthOf({ expression: other, line })
      : undefined;
    const operand = { expression: own, line };
    return length && isConstant(operand)
      ? { kind: 'number', value: nearestFloat(length, valueOf(operand)), start: own.start, end: own.end }
      : withNearestFloats(own, line);
  };
  const { left, right } = expression;
  return { ...expression, left: side(left, right), right: side(right, left) };
}
