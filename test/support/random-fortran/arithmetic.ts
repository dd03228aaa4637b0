// FORTRAN's arithmetic on this machine, restated without any of the product's code.

/** The standard gives the operation no meaning, or the machine would report an error. */
export class Undefined extends Error {}

export function definedIf(condition) {
  if (!condition) throw new Undefined();
}

export const isFloat = (type) => type === 'real' || type === 'double';

const FRACTION_BITS = { real: 22n, double: 38n };
/** Floats are kept so far inside the machine's range that these places hold each exactly. */
const POINT = 256n;
const ONE = 1n << POINT;

const fixed = (number) => BigInt(number * 2 ** Number(POINT));
const magnitude = (whole) => (whole < 0n ? -whole : whole);

/** The float nearest to a ratio, with ties away from zero. */
function nearest(type, top, bottom) {
  definedIf(bottom !== 0n);
  if (top === 0n) return 0;
  const scaled = (magnitude(top) << (4n * POINT)) / magnitude(bottom);
  const dropped = BigInt(scaled.toString(2).length) - FRACTION_BITS[type];
  const size = Number(((scaled >> (dropped - 1n)) + 1n) >> 1n) * 2 ** Number(dropped - 4n * POINT);
  definedIf(size > 1e-30 && size < 1e30);
  return top < 0n === bottom < 0n ? size : -size;
}

export const wrapped = (type, number) => (type === 'word' ? (number << 16) >> 16 : number | 0);

export function converted(value, from, to) {
  if (isFloat(to)) return nearest(to, fixed(value), ONE);
  const whole = Math.trunc(value) + 0;
  definedIf(!isFloat(from) || wrapped(to, whole) === whole);
  return wrapped(to, whole);
}

export function operate(type, operator, left, right) {
  if (isFloat(type)) {
    const [a, b] = [fixed(left), fixed(right)];
    const ratios = { '+': [a + b, ONE], '-': [a - b, ONE], '*': [a * b, ONE * ONE], '/': [a, b] };
    return nearest(type, ...ratios[operator]);
  }
  if (operator !== '/')
    return wrapped(type, { '+': left + right, '-': left - right, '*': Math.imul(left, right) }[operator]);
  const quotient = Math.trunc(left / right) + 0;
  definedIf(wrapped(type, quotient) === quotient);
  return quotient;
}
