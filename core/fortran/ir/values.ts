// Makes values, simplifying each as it is made. Constants are folded just as the machine would compute them. In an
// integer sum the constant moves to the top, and from an index into its place, where it costs nothing.
import { integerOf } from '../../debug-info/variables';
import { signed } from '../../isa/numbers';
import { Operation } from '../../isa/operation';
import { floatOperation } from '../../machine/float-unit';
import { integerWords, isInteger, numberOf, numberWords, type Representation, WORDS } from '../numbers';
import type { Operator, Place, Value, ValueOf } from './ir';

export const constant = (type: Representation, words: readonly number[]): ValueOf<'constant'> => ({
  op: 'constant',
  type,
  operands: [],
  words,
});

export const integer = (value: number, type: Representation = 'word'): Value =>
  constant(type, integerWords(value, type));

export const zero = (type: Representation): Value => constant(type, new Array<number>(WORDS[type]).fill(0));

/** Of an integer constant. */
export const integerIn = (value: Value | undefined): number | undefined =>
  value?.op === 'constant' && isInteger(value.type) ? integerOf(value.words) : undefined;

export const isZero = (value: Value): boolean => value.op === 'constant' && !value.words.some(Boolean);

export const operation = (op: Operator, first: Value, ...rest: Value[]): Value =>
  simplified({ op, type: first.type, operands: [first, ...rest] });

export const extended = (operand: Value): Value =>
  simplified({ op: 'extend', type: operand.type === 'word' ? 'long' : 'double', operands: [operand] });

export const pair = (first: Value, second: Value): Value =>
  simplified({ op: 'pair', type: first.type === 'word' ? 'long' : 'complex', operands: [first, second] });

export const part = (operand: Value, offset: number, type: Representation): Value =>
  simplified({ op: 'part', type, offset, operands: [operand] });

export const library = (routine: string, type: Representation, ...operands: Value[]): Value =>
  simplified({ op: 'library', routine, type, operands });

export const load = (type: Representation, place: Place, index?: Value): ValueOf<'load'> =>
  indexed({ op: 'load', type, place, operands: index ? [index] : [] });

export const address = (place: Place, index?: Value): Value =>
  simplified({ op: 'address', type: 'word', place, operands: index ? [index] : [] });

export function withOperands(value: Value, operands: readonly Value[]): Value {
  return operands.every((each, at) => each === value.operands[at])
    ? value
    : simplified({ ...value, operands });
}

/** A sum's constant, and the rest of it if it has any. */
export function splitConstant(value: Value): [rest: Value | undefined, constant: number] {
  const whole = integerIn(value);
  const added = value.op === 'add' ? integerIn(value.operands[1]) : undefined;
  if (whole !== undefined) return [undefined, whole];
  return added === undefined ? [value, 0] : [value.operands[0], added];
}

export function indexed<Access extends ValueOf<'load' | 'address'>>(access: Access): Access {
  const [index] = access.operands;
  const [rest, offset] = index ? splitConstant(index) : [];
  if (rest === index) return access;
  const place = { ...access.place, offset: signed((access.place.offset + (offset ?? 0)) & 0xffff) };
  return { ...access, place, operands: rest ? [rest] : [] };
}

/** Conversions that cannot fail. */
const WIDENINGS = new Set(['R$FLOAT', 'D$FLOAT', 'L$REAL', 'L$DOUBLE']);
const NARROWINGS = new Set(['R$FIX', 'D$FIX', 'R$LONG', 'D$LONG', 'D$SINGLE']);
const SAFE_ROUTINES = new Set([...WIDENINGS, 'L$MUL', 'I$SHIFT', 'L$SHIFT']);
const FLOAT_OPERATIONS: Partial<Record<Value['op'], Partial<Record<Representation, Operation>>>> = {
  add: { real: Operation.FloatAdd, double: Operation.DoubleAdd },
  subtract: { real: Operation.FloatSubtract, double: Operation.DoubleSubtract },
  multiply: { real: Operation.FloatMultiply, double: Operation.DoubleMultiply },
  divide: { real: Operation.FloatDivide, double: Operation.DoubleDivide },
};

/** Working it out may end the run with an error. */
export function mayTrap(value: Value): boolean {
  if (value.op === 'library' && !SAFE_ROUTINES.has(value.routine)) return true;
  return (!isInteger(value.type) && value.op in FLOAT_OPERATIONS) || value.operands.some(mayTrap);
}

const INTEGER_FOLDS: Readonly<Partial<Record<string, (first: number, second: number) => number>>> = {
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: Math.imul,
  L$MUL: Math.imul,
  divide: (a, b) => Math.trunc(a / b),
  L$DIV: (a, b) => Math.trunc(a / b),
  remainder: (a, b) => a % b,
  L$MOD: (a, b) => a % b,
  clear: (a, b) => a & ~b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  shift: (a, b) => (b > 0 ? a << b : (a & 0xffff) >> -b),
  negate: (a) => -a,
  complement: (a) => ~a,
  extend: (a) => a,
};

function foldFloats(
  { op, type }: Value,
  first: readonly number[],
  second: readonly number[],
): readonly number[] | undefined {
  if (op === 'extend') return [...first, 0];
  if (op === 'negate') {
    // By the words, since text that a real holds is no normalised number.
    let carry = 1;
    return first
      .toReversed()
      .map((word) => {
        const sum = (word ^ 0xffff) + carry;
        carry = sum >> 16;
        return sum & 0xffff;
      })
      .reverse();
  }
  const instruction = FLOAT_OPERATIONS[op]?.[type];
  if (instruction === undefined) return undefined;
  const registers = Uint16Array.of(0, 0, 0, 0, ...first);
  const { apply } = floatOperation(instruction);
  return apply(registers, 4, second[0] ?? 0, second[1] ?? 0, second[2] ?? 0)
    ? [...registers.subarray(4)]
    : undefined;
}

/** Gives nothing where the machine would report an error. */
function fold(value: Value, [first, second]: readonly ValueOf<'constant'>[]): readonly number[] | undefined {
  if (!first) return undefined;
  const { type } = value;
  const name = value.op === 'library' ? value.routine : value.op;
  if (value.op === 'part') return first.words.slice(value.offset, value.offset + WORDS[type]);
  if (value.op === 'pair') return [...first.words, ...(second?.words ?? [])];
  if (WIDENINGS.has(name) || NARROWINGS.has(name))
    return numberWords(numberOf(first.words, first.type), type);
  if (!isInteger(type)) return foldFloats(value, first.words, second?.words ?? []);
  const result = INTEGER_FOLDS[name]?.(integerOf(first.words), integerOf(second?.words ?? []));
  return result !== undefined && Number.isFinite(result) ? integerWords(result, type) : undefined;
}

const plain = (op: Operator, first: Value, ...rest: Value[]): Value => ({
  op,
  type: first.type,
  operands: [first, ...rest],
});

function plus(rest: Value | undefined, added: number, type: Representation): Value {
  const term = integer(added, type);
  return rest && !isZero(term) ? plain('add', rest, term) : (rest ?? term);
}

function integerSum({ op, type }: Value, left: Value, right: Value): Value {
  const [[first, firstAdded], [second, secondAdded]] = [splitConstant(left), splitConstant(right)];
  if (op === 'add')
    return plus(
      first && second ? plain(op, first, second) : (first ?? second),
      firstAdded + secondAdded,
      type,
    );
  const rest =
    first && second ? plain('subtract', first, second) : (first ?? (second && operation('negate', second)));
  return plus(rest, firstAdded - secondAdded, type);
}

function wordProduct(left: Value, right: Value): Value {
  const factor = integerIn(right);
  if (factor === undefined)
    return left.op === 'constant' ? wordProduct(right, left) : plain('multiply', left, right);
  const [rest, added] = splitConstant(left);
  if (!rest || (factor === 0 && !mayTrap(rest))) return integer(added * factor);
  const [inner = rest, innerFactor] =
    rest.op === 'multiply' && rest.operands[1]?.op === 'constant' ? rest.operands : [];
  const whole = integer((integerIn(innerFactor) ?? 1) * factor);
  return plus(integerIn(whole) === 1 ? inner : plain('multiply', inner, whole), added * factor, 'word');
}

const KEEP_LOW_WORDS = new Set<Value['op']>([
  'add',
  'subtract',
  'clear',
  'or',
  'xor',
  'negate',
  'complement',
]);

function partOf(value: ValueOf<'part'>, whole: Value): Value {
  const { offset, type } = value;
  const [first, second] = whole.operands;
  if (whole.op === 'pair' && first && second && !mayTrap(whole)) return offset === 0 ? first : second;
  if (whole.type !== 'long' || offset !== 1 || !first) return value;
  const low = (operand: Value) => part(operand, 1, type);
  if (whole.op === 'extend') return first;
  if (whole.op === 'library' && whole.routine === 'L$MUL' && second)
    return operation('multiply', low(first), low(second));
  return KEEP_LOW_WORDS.has(whole.op)
    ? operation(whole.op as Operator, low(first), ...(second ? [low(second)] : []))
    : value;
}

function simplified(value: Value): Value {
  const { operands, type } = value;
  const [first, second] = operands;
  if (value.op === 'load' || value.op === 'address') return indexed(value);
  const words = operands.every((each) => each.op === 'constant') ? fold(value, operands) : undefined;
  if (words) return constant(type, words);
  if (!first) return value;
  if (value.op === 'part') return partOf(value, first);
  if ((value.op === 'negate' || value.op === 'complement') && first.op === value.op)
    return first.operands[0] ?? value;
  if (!second || !isInteger(type)) return value;
  if (value.op === 'add' || value.op === 'subtract') return integerSum(value, first, second);
  if (value.op === 'multiply') return wordProduct(first, second);
  const isIdentity =
    value.op === 'divide'
      ? integerIn(second) === 1
      : ['clear', 'or', 'xor', 'shift'].includes(value.op) && isZero(second);
  return isIdentity ? first : value;
}
