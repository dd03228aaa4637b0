// An intrinsic function takes its arguments in registers, so one that is passed as an argument needs a routine around
// it. That routine is written in FORTRAN, and its code counts as the statement that first passes it.
import type { CheckedUnit } from '../check/checked';
import type { Range } from '../diagnostics';
import { adapterName, type Intrinsic, INTRINSICS } from './intrinsics';

function sourceOf(intrinsic: Intrinsic): string {
  const { name, takes, gives, count } = intrinsic;
  const [adapter, dummies] = [adapterName(intrinsic), ['A', 'B'].slice(0, count).join()];
  const statements = [
    `${gives} FUNCTION ${adapter}(${dummies})`,
    `${takes} ${dummies}`,
    `${adapter}=${name}(${dummies})`,
    'END',
  ];
  return statements.map((statement) => `      ${statement}\n`).join('');
}

export function adaptersFor(
  units: readonly CheckedUnit[],
  check: (text: string) => CheckedUnit[],
): CheckedUnit[] {
  const passed = new Map<Intrinsic, Range>();
  for (const reference of units.flatMap(({ references }) => references)) {
    const intrinsic = INTRINSICS.get(reference.symbol.name);
    if (
      intrinsic &&
      reference.kind === 'procedure' &&
      reference.routine === adapterName(intrinsic) &&
      !passed.has(intrinsic)
    )
      passed.set(intrinsic, reference.range);
  }
  return [...passed].flatMap(([intrinsic, range]) =>
    check(sourceOf(intrinsic)).map((unit) => ({
      ...unit,
      range,
      statements: unit.statements.map((each) => ({ ...each, range })),
    })),
  );
}
