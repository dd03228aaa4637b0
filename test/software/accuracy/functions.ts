// The math library's functions: the host's own, in 53 bits, and where to look for the worst errors.

/** Any magnitude between two powers of two, each power as likely as another. */
const sized = (random, low = -257, high = 255) => 2 ** random.between(low, high);
const eitherSign = (random, value) => random.oneOf([value, -value]);
const anyFloat = (random) => [eitherSign(random, sized(random))];
const within = (limit) => (random) => [random.between(-limit, limit)];
const signedSize = (low, high) => (random) => [eitherSign(random, sized(random, low, high))];
const nearOne = (random) => 1 + eitherSign(random, sized(random, -38, -1));

const LARGEST_ANGLE = 2 ** 20;
/** Here nearly all of the argument cancels. */
const quarterTurns = (random) => [(Math.ceil(sized(random, 0, 19.34)) * Math.PI) / 2];
const circular = (reference) => ({
  reference: (x) => (Math.abs(x) < LARGEST_ANGLE ? reference(x) : NaN),
  regions: [anyFloat, within(7), signedSize(-21, 20), quarterTurns],
});

/** With a y that puts the result anywhere in the range of floats, or a little beyond. */
const withAnyResult = (random, x) => [x, random.between(-180, 180) / Math.log(x)];

/** A reference gives NaN outside the routine's domain. */
export const FUNCTIONS = {
  SQRT: { reference: Math.sqrt, regions: [anyFloat, (random) => [random.between(1, 4)]] },
  EXP: { reference: Math.exp, regions: [anyFloat, within(180), within(1), signedSize(-42, 0)] },
  LOG: {
    reference: (x) => (x > 0 ? Math.log(x) : NaN),
    regions: [anyFloat, (random) => [random.between(0.5, 2)], (random) => [nearOne(random)]],
  },
  SIN: circular(Math.sin),
  COS: circular(Math.cos),
  ATAN: { reference: Math.atan, regions: [anyFloat, within(2), signedSize(-5, 5), signedSize(-21, 42)] },
  TANH: { reference: Math.tanh, regions: [anyFloat, within(1), within(17), signedSize(-21, 0)] },
  POW: {
    reference: (x, y) => (x === 0 && y < 0 ? NaN : x ** y),
    regions: [
      (random) => [...anyFloat(random), ...anyFloat(random)],
      (random) => withAnyResult(random, sized(random)),
      (random) => withAnyResult(random, random.between(0.9, 1.1)),
      (random) => withAnyResult(random, nearOne(random)),
      (random) => [random.between(0, 10), random.between(-10, 10)],
      (random) => [random.between(-10, 0), random.below(100) - 50],
    ],
  },
};
