// Seeded random tests. MODCOMP_FUZZ multiplies their runs, and MODCOMP_SEED chooses other inputs.
import vm from 'node:vm';
import fc from 'fast-check';

const SCALE = Number(process.env.MODCOMP_FUZZ ?? 1);
const seed = Number(process.env.MODCOMP_SEED ?? 1972);
/** Far beyond what any one input needs. Mocha's own timeout cannot end a loop that never yields. */
const HANG_MS = 60_000;

const context = vm.createContext({});
const call = new vm.Script('work()');

/**
 * `check` gives a word for what became of an input. Each of `outcomes` must come about, which shows that
 * the inputs get past a reader's first refusal.
 */
export function fuzz(title, { runs, outcomes }, inputs, check) {
  it(title, function () {
    this.timeout(0);
    const seen = {};
    const property = fc.property(inputs, (input) => {
      context.work = () => check(input);
      const outcome = call.runInContext(context, { timeout: HANG_MS });
      seen[outcome] = (seen[outcome] ?? 0) + 1;
    });
    fc.assert(property, { seed, numRuns: runs * SCALE, includeErrorInReport: true, endOnFailure: true });
    if (SCALE > 1) console.log(`      ${JSON.stringify(seen)}`);
    const unseen = outcomes.filter((outcome) => !seen[outcome]);
    if (unseen.length > 0) throw new Error(`No input ended as ${unseen.join(', ')}: ${JSON.stringify(seen)}`);
  });
}

/** fast-check's own numbers crowd toward their bounds. */
export const evenly = (count) => fc.noBias(fc.nat(count - 1));

/** A sample of bytes or text with a few stretches cut, replaced by one of `pieces`, or repeated. */
export function damaged(samples, pieces) {
  const edit = fc.record({
    at: evenly(1 << 30),
    cut: fc.constantFrom(0, 0, 1, 1, 2, 4, 9, 200, Infinity),
    piece: fc.option(pieces, { nil: undefined, freq: 4 }),
  });
  const join = (parts) => (typeof parts[0] === 'string' ? parts.join('') : Buffer.concat(parts));
  const apply = (content, { at, cut, piece }) => {
    const from = at % (content.length + 1);
    const elsewhere = (at >> 12) % (content.length + 1);
    return join([
      content.slice(0, from),
      piece ?? content.slice(elsewhere, elsewhere + (at % 60)),
      content.slice(from + cut),
    ]);
  };
  return fc
    .tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 5 }))
    .map(([sample, edits]) => edits.reduce(apply, sample));
}
