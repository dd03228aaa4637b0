// Calls under the FORTRAN convention: R2 points at a list of the arguments' addresses, and R15 is the link.
import type { Typed, TypedOf } from '../check/checked';
import type { Target, Value } from '../ir/ir';
import { address, load } from '../ir/values';
import type { ParameterKind } from '../library/subroutines';
import type { Representation } from '../numbers';
import { convert } from './arithmetic';
import type { ExpressionLowerer } from './expressions';
import { routineLabel, variableLabel } from './storage';

export const ARGUMENTS_REGISTER = 2;
export const LINK_REGISTER = 15;

export const resultRegister = (type: Representation): number => (type === 'word' ? 2 : 4);

/** The address of a value that has no words of its own. Constants that are passed are kept apart from the code's, since a routine may change them. */
export function addressOfCopy(value: Value, { builder }: ExpressionLowerer): Value {
  const { storage } = builder;
  if (value.op === 'constant')
    return address(storage.once('VALUE', { kind: 'constant', words: value.words, type: value.type }));
  const copy = storage.scalar('COPY', value.type, false);
  builder.assign(copy, value);
  return address(copy.place);
}

export function addressOf(expression: Typed, lowerer: ExpressionLowerer): Value {
  const { storage } = lowerer.builder;
  if (expression.kind === 'text') {
    // A dummy argument may read as much as a REAL holds.
    return address(
      storage.once('TEXT', {
        kind: 'text',
        text: expression.text.padEnd(4 * Math.ceil(expression.text.length / 4)),
      }),
    );
  }
  if (expression.kind === 'procedure')
    return expression.symbol.isDummy
      ? storage.pointerTo(expression.symbol)
      : address({ label: routineLabel(expression.routine), offset: 0 });
  if (!lowerer.isVariable(expression)) return addressOfCopy(lowerer.value(expression), lowerer);
  const { place, operands } = lowerer.variable(expression);
  return address(place, operands[0]);
}

/** The address of a variable that the called code may keep. */
export function escaping(value: Value): Value {
  if (value.op === 'address' && value.place.cell) value.place.cell.isPrivate = false;
  return value;
}

/** `result` takes a function's value, or the number of an alternate return. */
export function lowerCall(
  { symbol, arguments: given, library }: TypedOf<'call'>,
  result: Target | undefined,
  lowerer: ExpressionLowerer,
): void {
  const { builder } = lowerer;
  const { storage } = builder;
  const copiesBack: [Target, Value][] = [];
  // The library's integers have one word.
  const argument = (each: Typed, kind: ParameterKind | undefined): Value => {
    const narrows =
      kind === 'integer' ||
      kind === 'integer-out' ||
      (kind === 'text' && each.kind !== 'variable' && each.kind !== 'text');
    if (!narrows || each.type.representation !== 'long') return escaping(addressOf(each, lowerer));
    if (kind !== 'integer-out' || !lowerer.isVariable(each))
      return addressOfCopy(convert(lowerer.value(each), 'word'), lowerer);
    const copy = storage.scalar('COPY', 'word', false);
    copiesBack.push([lowerer.variable(each), convert(copy, 'long')]);
    return address(copy.place);
  };
  const addresses = given
    .filter(({ kind }) => kind !== 'label')
    .map((each, at) => argument(each, library?.parameters[at]?.kind));
  const fixed = addresses.map((each) =>
    each.op === 'address' && each.operands.length === 0 ? each.place : undefined,
  );
  const label =
    addresses.length > 0 ? storage.add('ARGS', { kind: 'arguments', addresses: fixed }) : undefined;
  for (const [offset, each] of addresses.entries())
    if (!fixed[offset]) builder.assign(load('word', { label, offset }), each);
  builder.emit({
    op: 'call',
    convention: 'fortran',
    routine: symbol.isDummy ? variableLabel(symbol.name) : (library?.symbol ?? routineLabel(symbol.name)),
    isIndirect: symbol.isDummy,
    operands: label === undefined ? [] : [address({ label, offset: 0 })],
    registers: [ARGUMENTS_REGISTER],
    target: result,
    result: result && resultRegister(result.type),
  });
  if (symbol.isDummy) escaping(address(storage.pointerTo(symbol).place));
  for (const [target, value] of copiesBack) builder.assign(target, value);
}
