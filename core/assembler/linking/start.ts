// Where a linked program starts.
import { hex } from '../../isa/numbers';
import type { TestPlan } from '../tests/plan';
import type { Emitter } from '../emitter';
import { LOAD_ADDRESS } from '../linker';
import type { ObjectUnit } from './object-unit';
import { type Unit, unitText } from './unit';

/** An object does not tell code from data, but words in dedicated memory or a common block are seldom code. */
function firstWordOf(unit: ObjectUnit): number | undefined {
  const first = unit.object.loads.find(
    ({ at: { base, offset } }) =>
      base.kind === 'module' || (base.kind === 'absolute' && offset >= LOAD_ADDRESS),
  );
  return first && unit.valueOf(first.at);
}

/** The last start address that a module gives, or else the first instruction outside any test. */
export function startOf(
  units: readonly Unit[],
  starts: Emitter['starts'],
  testPlan: TestPlan,
): number | undefined {
  const [earlier, last] = [starts.at(-2), starts.at(-1)];
  if (earlier && last && earlier.address !== last.address) {
    const outcome = `The last one wins, so the program starts at ${hex(last.address)}.`;
    // Two sources are an error, so one of these is an object.
    if (last.unit.isObject)
      last.unit.report('warning', `gives a start address after ${unitText(earlier.unit)}. ${outcome}`);
    else if (earlier.unit.isObject)
      earlier.unit.report('warning', `gives a start address before ${unitText(last.unit)}. ${outcome}`);
  }
  if (last) return last.address;
  for (const unit of units) {
    const address = unit.isObject
      ? firstWordOf(unit)
      : unit.lines.find((line) => line.instruction && !testPlan.testAround(line))?.address;
    if (address === undefined) continue;
    if (unit.isObject && testPlan.tests.length === 0) {
      unit.report(
        'warning',
        `is taken to start at its first word, ${hex(address)}, since no module gives a start address. Name one after the main module's END.`,
      );
    }
    return address;
  }
  return undefined;
}
