// The intrinsic functions, given the values of their arguments.
import type { Intrinsic } from '../library/intrinsics';
import type { Target, Value } from '../ir/ir';
import { address, integer, integerIn, library, load, operation, pair, part, zero } from '../ir/values';
import type { Representation } from '../numbers';
import { and, convert, divide, imaginaryPart, PREFIXES, realPart } from './arithmetic';
import type { Builder } from './builder';

function negatedIf(result: Target, test: Value, builder: Builder): Target {
  builder.when(test, '.LT.', zero(test.type), () => {
    builder.assign(result, operation('negate', result));
  });
  return result;
}

function magnitude(value: Value, builder: Builder): Target {
  const result = builder.copy(value);
  return negatedIf(result, result, builder);
}

function extreme(beats: '.GT.' | '.LT.', first: Value, others: readonly Value[], builder: Builder): Value {
  const result = builder.copy(first);
  for (const other of others) {
    const candidate = builder.reusable(other);
    builder.when(candidate, beats, result, () => {
      builder.assign(result, candidate);
    });
  }
  return result;
}

function positiveDifference(first: Value, second: Value, builder: Builder): Value {
  const [left, right] = [builder.reusable(first), builder.reusable(second)];
  const result = builder.copy(zero(left.type));
  builder.when(left, '.GT.', right, () => {
    builder.assign(result, operation('subtract', left, right));
  });
  return result;
}

function shift(value: Value, count: Value): Value {
  const places = integerIn(count);
  if (value.type === 'word' && places !== undefined && Math.abs(places) < 16)
    return operation('shift', value, integer(places));
  return library(`${PREFIXES[value.type]}SHIFT`, value.type, value, convert(count, 'word'));
}

/** `seeds` are the arguments, if they are all integer variables. */
export function random(seeds: readonly Target[], builder: Builder): Value {
  const result = builder.routine.temporary('real');
  const draw = (seed: Value) => {
    builder.service('F$RANDOM', { 2: seed }, { target: result, register: 4 });
  };
  const [first, second] = seeds;
  const own = { label: 'F$SEED', offset: 0 };
  if (!first || (first.type === 'word' && !second)) {
    // One word is too short a seed, so it only stirs the library's own.
    if (first) builder.assign(load('word', own), operation('add', load('word', own), first));
    draw(address(own));
    return result;
  }
  const seed = builder.storage.scalar('SEED', 'long', false);
  builder.assign(seed, second ? pair(convert(first, 'word'), convert(second, 'word')) : first);
  draw(address(seed.place));
  builder.assign(first, second ? convert(part(seed, 0, 'word'), first.type) : seed);
  if (second) builder.assign(second, convert(part(seed, 1, 'word'), second.type));
  return result;
}

function resultOf(
  { operation: name }: Intrinsic,
  [first, ...others]: readonly [Value, ...Value[]],
  builder: Builder,
): Value {
  const [second = first] = others;
  const { type } = first;
  switch (name) {
    case 'convert':
      return first;
    case 'abs':
      return type === 'complex' ? library('C$ABS', 'real', first) : magnitude(first, builder);
    case 'sign':
      return negatedIf(magnitude(first, builder), second, builder);
    case 'dim':
      return positiveDifference(first, second, builder);
    case 'max':
    case 'min':
      return extreme(name === 'max' ? '.GT.' : '.LT.', first, others, builder);
    case 'mod':
      return divide('remainder', first, second, builder);
    case 'imaginary':
      return imaginaryPart(first);
    case 'complex':
      return pair(first, second);
    case 'conjugate': {
      const whole = builder.reusable(first);
      return pair(realPart(whole), operation('negate', imaginaryPart(whole)));
    }
    case 'and':
      return and(first, second);
    case 'or':
      return operation('or', first, second);
    case 'xor':
      return operation('xor', first, second);
    case 'not':
      return operation('complement', first);
    case 'shift':
      return shift(first, second);
    default:
      return library(PREFIXES[type] + name, type, first, ...others);
  }
}

export function intrinsicValue(
  intrinsic: Intrinsic,
  given: readonly Value[],
  type: Representation,
  builder: Builder,
): Value {
  // Integers of both lengths may be mixed.
  const widens = intrinsic.operation !== 'shift' && given.some((each) => each.type === 'long');
  const [first = zero(type), ...others] = widens ? given.map((each) => convert(each, 'long')) : given;
  return convert(resultOf(intrinsic, [first, ...others], builder), type);
}
