// What FORTRAN's functions should give, from the host's arithmetic, and where to look for their worst errors.
// A reference gives NaN outside its function's domain.
import { FUNCTIONS } from '../accuracy/functions';

const sized = (random, low = -257, high = 254.99) => random.oneOf([1, -1]) * 2 ** random.between(low, high);
const one = (low?, high?) => (random) => [sized(random, low, high)];
const two = (low?, high?) => (random) => [sized(random, low, high), sized(random, low, high)];
const within = (limit) => (random) => [random.between(-limit, limit)];
const nearOne = (random) => [random.oneOf([1, -1]) * (1 + sized(random, -38, -1))];

const LARGEST_ANGLE = 2 ** 20;
const angle = (x) => (Math.abs(x) < LARGEST_ANGLE ? x : NaN);

const ARC_REGIONS = [one(), within(1), one(-25, 0), nearOne];
const HYPERBOLIC_REGIONS = [
  one(),
  within(2),
  one(-25, 5),
  within(182),
  (random) => [random.between(175, 178)],
];

/** Each is the name of an R$ and of a D$ routine. `second` is the type of a second operand, if it is no float. */
export const REAL_FUNCTIONS = {
  ...FUNCTIONS,
  LOG10: { reference: (x) => (x > 0 ? Math.log10(x) : NaN), regions: FUNCTIONS.LOG.regions },
  TAN: { reference: (x) => Math.tan(angle(x)), regions: FUNCTIONS.SIN.regions },
  ASIN: { reference: Math.asin, regions: ARC_REGIONS },
  ACOS: { reference: Math.acos, regions: ARC_REGIONS },
  SINH: { reference: Math.sinh, regions: HYPERBOLIC_REGIONS },
  COSH: { reference: Math.cosh, regions: HYPERBOLIC_REGIONS },
  ANGLE: { reference: Math.atan2, regions: [two(), two(-1, 1), two(-40, 40)] },
  INT: { reference: Math.trunc, regions: [one(), one(-2, 40)] },
  MOD: { reference: (x, y) => x % y, regions: [two(), two(-10, 10), two(-257, -240)] },
  POWI: {
    reference: (x, n) => x ** n,
    second: 'long',
    regions: [
      (random) => [sized(random), random.below(7) - 3],
      (random) => [sized(random, -2, 2), random.below(21) - 10],
      (random) => [sized(random, -3, 3), random.below(301) - 150],
      (random) => [...nearOne(random), Math.trunc(sized(random, 0, 31))],
    ],
  },
};

const times = ([a, b], [c, d]) => [a * c - b * d, a * d + b * c];
const over = ([a, b], [c, d]) => times([a, b], [c, -d]).map((part) => part / (c * c + d * d));

function root([a, b]) {
  const larger = Math.sqrt((Math.abs(a) + Math.hypot(a, b)) / 2);
  const smaller = Math.abs(b) / (2 * larger);
  const [re, im] = a < 0 ? [smaller, larger] : [larger, smaller];
  return [re, b < 0 ? -im : im];
}

/** The square of a single is exact on the host, so nothing is lost near 1. */
function logarithm([a, b]) {
  const [small, large] = [a * a, b * b].sort((x, y) => x - y);
  const isNearOne = large > 0.25 && large < 2;
  return [(isNearOne ? Math.log1p(large - 1 + small) : Math.log(large + small)) / 2, Math.atan2(b, a)];
}

const polar = (modulus, turn) => [modulus * Math.cos(turn), modulus * Math.sin(turn)];
const anyTurn = (random) => random.between(-Math.PI, Math.PI);
const complexes = (count, low?, high?) => (random) =>
  Array.from({ length: count }, () => two(low, high)(random));
const onCircles = (count) => (random) =>
  Array.from({ length: count }, () => polar(sized(random, -230, 254), anyTurn(random)));
const WAVE_REGIONS = [complexes(1, -3, 3), complexes(1, -257, 7), complexes(1, 0, 7.4), complexes(1, 8, 30)];

/** Each is the name of a C$ routine. */
export const COMPLEX_FUNCTIONS = {
  MUL: { reference: times, regions: [complexes(2, -1, 1), complexes(2, -100, 100)] },
  DIV: { reference: over, regions: [complexes(2, -1, 1), complexes(2), onCircles(2)] },
  ABS: {
    reference: ([a, b]) => Math.hypot(a, b),
    result: 'single',
    regions: [complexes(1, -1, 1), complexes(1), onCircles(1)],
  },
  SQRT: { reference: root, regions: [complexes(1, -1, 1), complexes(1), onCircles(1)] },
  LOG: {
    reference: logarithm,
    regions: [
      complexes(1, -1, 1),
      complexes(1),
      onCircles(1),
      (random) => [[1 + sized(random, -22, -5), sized(random, -40, -5)]],
    ],
  },
  EXP: { reference: ([a, b]) => polar(Math.exp(a), angle(b)), regions: WAVE_REGIONS },
  SIN: {
    reference: ([a, b]) => [Math.sin(angle(a)) * Math.cosh(b), Math.cos(a) * Math.sinh(b)],
    regions: WAVE_REGIONS,
  },
  COS: {
    reference: ([a, b]) => [Math.cos(angle(a)) * Math.cosh(b), -Math.sin(a) * Math.sinh(b)],
    regions: WAVE_REGIONS,
  },
  POWI: {
    reference: (z, n) => polar(Math.exp(n * logarithm(z)[0]), n * Math.atan2(z[1], z[0])),
    second: 'long',
    regions: [
      (random) => [...complexes(1, -2, 2)(random), random.below(41) - 20],
      (random) => [...complexes(1)(random), random.below(7) - 3],
      (random) => [polar(1, anyTurn(random)), random.below(20_001) - 10_000],
    ],
  },
};
