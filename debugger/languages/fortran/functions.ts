// FORTRAN's intrinsic functions and complex arithmetic in the host's numbers, by the compiler's names for them.
import type { IntrinsicOperation } from '../../../core/fortran/library/intrinsics';

export type Complex = readonly [real: number, imaginary: number];

type ByOperation<Function> = Readonly<Partial<Record<IntrinsicOperation, Function>>>;

/** `bits` is the length of an integer result. */
export const FUNCTIONS: ByOperation<(x: number, others: readonly number[], bits: number) => number> = {
  convert: (x) => x,
  abs: Math.abs,
  sign: (x, [y = 0]) => (y < 0 ? -Math.abs(x) : Math.abs(x)),
  dim: (x, [y = 0]) => Math.max(x - y, 0),
  max: (x, others) => Math.max(x, ...others),
  min: (x, others) => Math.min(x, ...others),
  mod: (x, [y = 1]) => x % y,
  and: (x, [y = 0]) => x & y,
  or: (x, [y = 0]) => x | y,
  xor: (x, [y = 0]) => x ^ y,
  not: (x) => ~x,
  shift(x, [places = 0], bits) {
    if (Math.abs(places) >= bits) return 0;
    return places >= 0 ? x << places : (bits === 16 ? x & 0xffff : x) >>> -places;
  },
  INT: Math.trunc,
  SQRT: Math.sqrt,
  EXP: Math.exp,
  LOG: (x) => (x > 0 ? Math.log(x) : NaN),
  LOG10: (x) => (x > 0 ? Math.log10(x) : NaN),
  SIN: Math.sin,
  COS: Math.cos,
  TAN: Math.tan,
  ASIN: Math.asin,
  ACOS: Math.acos,
  ATAN: Math.atan,
  ANGLE: (y, [x = 0]) => Math.atan2(y, x),
  SINH: Math.sinh,
  COSH: Math.cosh,
  TANH: Math.tanh,
};

const polar = (radius: number, angle: number): Complex => [
  radius * Math.cos(angle),
  radius * Math.sin(angle),
];

/** `second` is the other argument of CMPLX. */
export const COMPLEX_FUNCTIONS: ByOperation<(z: Complex, second: number) => Complex | number> = {
  convert: ([x]) => x,
  imaginary: ([, y]) => y,
  complex: ([x], y) => [x, y],
  conjugate: ([x, y]) => [x, 0 - y],
  abs: ([x, y]) => Math.hypot(x, y),
  SQRT([x, y]) {
    const radius = Math.hypot(x, y);
    return [Math.sqrt((radius + x) / 2), (y < 0 ? -1 : 1) * Math.sqrt((radius - x) / 2)];
  },
  EXP: ([x, y]) => polar(Math.exp(x), y),
  LOG: ([x, y]) => [Math.log(Math.hypot(x, y) || NaN), Math.atan2(y, x)],
  SIN: ([x, y]) => [Math.sin(x) * Math.cosh(y), Math.cos(x) * Math.sinh(y)],
  COS: ([x, y]) => [Math.cos(x) * Math.cosh(y), 0 - Math.sin(x) * Math.sinh(y)],
};

const product = ([a, b]: Complex, [c, d]: Complex): Complex => [a * c - b * d, a * d + b * c];

function quotient(z: Complex, [c, d]: Complex): Complex {
  const [x, y] = product(z, [c, -d]);
  return [x / (c * c + d * d), y / (c * c + d * d)];
}

/** The exponent is an integer. Squaring keeps a small power exact. */
function power(z: Complex, [exponent]: Complex): Complex {
  if (exponent < 0) return quotient([1, 0], power(z, [-exponent, 0]));
  const half: Complex = exponent === 0 ? [1, 0] : power(product(z, z), [Math.floor(exponent / 2), 0]);
  return exponent % 2 === 0 ? half : product(half, z);
}

export const COMPLEX_OPERATORS = {
  '+': ([a, b], [c, d]) => [a + c, b + d],
  '-': ([a, b], [c, d]) => [a - c, b - d],
  '*': product,
  '/': quotient,
  '**': power,
} satisfies Record<string, (one: Complex, other: Complex) => Complex>;
