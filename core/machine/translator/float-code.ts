// The floating-point unit of float-unit.ts in WebAssembly: one function for each operation. It computes in the host's
// doubles and rounds again. What that cannot settle it leaves to the interpreter: a trap, or a tie after the host has rounded.
//
// A function takes each float as its first two words and its third. It gives the result's words at the top of an i64.
import type { FloatLength } from '../../isa/float';
import { Operation } from '../../isa/operation';
import { type Code, type Definition, f64, i32, i64, local, type Local, returns, Type, when } from './wasm';

/** No float's words make this. */
export const DECLINED = 1n;

const SIGN = 1n << 63n;
/** Where the exponent lies in a float's magnitude and in a double, and how much greater the double's is. */
const OUR_EXPONENT = 54n;
const HOST_EXPONENT = 52n;
const BIAS_GAP = 1022n - 256n;
const HOST_FRACTION = (1n << HOST_EXPONENT) - 1n;

const [LEFT, RIGHT, RESULT] = [local(4), local(5), local(6)];
const [BITS, SIGNS, MAGNITUDE] = [local(7), local(8), local(9)];
const LOCALS = [Type.F64, Type.F64, Type.F64, Type.I64, Type.I64, Type.I64];

/** SIGNS is all ones for a negative number. */
const withSign = (value: Code): Code => i64.sub(i64.xor(value, SIGNS), SIGNS);

function unpack(into: Local, pair: Code, third: Code): Code {
  const fraction = i64.and(i64.shrU(MAGNITUDE, 16n), (1n << 38n) - 1n);
  const scale = i64.shl(i64.add(i64.shrU(MAGNITUDE, OUR_EXPONENT), BIAS_GAP + 1n - 38n), HOST_EXPONENT);
  return [
    BITS.set(i64.or(i64.shl(i64.extendU(pair), 32n), i64.shl(i64.extendU(third), 16n))),
    SIGNS.set(i64.shrS(BITS, 63n)),
    MAGNITUDE.set(withSign(BITS)),
    into.set(f64.mul(f64.convertI64S(fraction), f64.reinterpret(i64.or(scale, i64.and(BITS, SIGN))))),
  ];
}

/** `isExact` says of a tie that it is a true one, and not the host's rounding of RESULT. */
function pack(length: FloatLength, isExact: Code): Code {
  const half = length === 2 ? 1n << 30n : 1n << 14n;
  const lost = 2n * half - 1n;
  const exponent = i64.shl(i64.shrU(MAGNITUDE, HOST_EXPONENT), OUR_EXPONENT);
  const fraction = i64.shl(i64.and(MAGNITUDE, HOST_FRACTION & ~lost), 1n);
  return [
    BITS.set(i64.reinterpret(RESULT)),
    MAGNITUDE.set(i64.and(BITS, ~SIGN)),
    when(i64.eqz(MAGNITUDE), returns(0n)),
    when(i32.and(i64.eq(i64.and(BITS, lost), half), i32.eqz(isExact)), returns(DECLINED)),
    // Rounding up may carry into the exponent.
    MAGNITUDE.set(i64.add(MAGNITUDE, half - (BIAS_GAP << HOST_EXPONENT))),
    when(i64.geU(MAGNITUDE, 512n << HOST_EXPONENT), returns(DECLINED)),
    SIGNS.set(i64.shrS(BITS, 63n)),
    withSign(i64.or(i64.or(exponent, fraction), 1n << (OUR_EXPONENT - 1n))),
  ];
}

const trailingZeros = (value: Code): Code => i64.ctz(i64.or(i64.reinterpret(value), 1n << HOST_EXPONENT));

/** Taking the larger term from a sum is always exact, so one of these two differences shows any error. */
const isSum = (sum: Code, first: Code, second: Code): Code =>
  i32.and(f64.eq(f64.sub(sum, first), second), f64.eq(f64.sub(sum, second), first));

export const floatFunctionName = (operation: Operation): string => Operation[operation];

function floatFunction(operation: Operation, length: FloatLength, result: Code, isExact: Code): Definition {
  const third = (parameter: number) => (length === 3 ? local(parameter) : 0);
  const body = [
    unpack(LEFT, local(0), third(1)),
    unpack(RIGHT, local(2), third(3)),
    RESULT.set(result),
    pack(length, isExact),
  ];
  return { name: floatFunctionName(operation), parameters: 4, result: Type.I64, locals: LOCALS, body };
}

export function floatFunctions(): Definition[] {
  const sum = f64.add(LEFT, RIGHT);
  const difference = f64.sub(LEFT, RIGHT);
  const product = f64.mul(LEFT, RIGHT);
  const quotient = f64.div(LEFT, RIGHT);
  const productFits = i64.geU(i64.add(trailingZeros(LEFT), trailingZeros(RIGHT)), 53n);
  return [
    // The host has more than twice a single's digits, so it never rounds one to a tie.
    floatFunction(Operation.FloatAdd, 2, sum, 1),
    floatFunction(Operation.FloatSubtract, 2, difference, 1),
    floatFunction(Operation.FloatMultiply, 2, product, 1),
    floatFunction(Operation.FloatDivide, 2, quotient, 1),
    floatFunction(Operation.DoubleAdd, 3, sum, isSum(RESULT, LEFT, RIGHT)),
    floatFunction(Operation.DoubleSubtract, 3, difference, isSum(RESULT, LEFT, f64.neg(RIGHT))),
    floatFunction(Operation.DoubleMultiply, 3, product, productFits),
    // An exact quotient has no more digits than its dividend, so it is never a tie.
    floatFunction(Operation.DoubleDivide, 3, quotient, 0),
  ];
}
