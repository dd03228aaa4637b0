// Marks where the debugger may check integer arithmetic and subscripts. A check becomes no instruction. It only needs
// its operands to be constants, variables or temporaries, so each function gives them back in that form.
import { CHECKED_OPERATORS } from '../../debug-info/checks';
import type { Typed } from '../check/checked';
import type { FortranSymbol } from '../check/symbols';
import type { Value } from '../ir/ir';
import { integerIn } from '../ir/values';
import { convert } from './arithmetic';
import type { Builder } from './builder';

/** Without an operator, the one operand is about to be cut down to a word. */
export function checkOverflow(
  { type, range }: Typed,
  written: string | undefined,
  given: readonly Value[],
  builder: Builder,
): readonly Value[] {
  const operator = CHECKED_OPERATORS.find((each) => each === written);
  if (type.base !== 'INTEGER' || operator !== written) return given;
  // An exponent is always long, whatever the result is.
  const operands = given.map((each) =>
    builder.reusable(operator ? convert(each, type.representation) : each),
  );
  builder.emit({ op: 'check', check: { kind: 'overflow', range, operator }, operands });
  return operands.map((operand, at) => (given[at]?.type === operand.type ? operand : (given[at] ?? operand)));
}

export function checkSubscript(
  given: Value,
  array: FortranSymbol,
  dimension: number,
  builder: Builder,
): Value {
  const [known, bound] = [integerIn(given) ?? 0, array.dimensions[dimension]];
  if (known === 1 || (known > 1 && typeof bound === 'number' && known <= bound)) return given;
  const subscript = builder.reusable(given);
  builder.emit({
    op: 'check',
    check: { kind: 'subscript', array: array.name, dimension },
    operands: [subscript],
  });
  return subscript;
}
