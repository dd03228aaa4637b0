// Statements to which no path leads from the unit's entries. Conditions are not evaluated, so every branch counts.
import type { CheckedStatement, CheckedUnit } from '../../../core/fortran/check/checked';
import type { Reporter } from '../../../core/fortran/diagnostics';
import type { Label } from '../../../core/fortran/syntax/tree';

type Body = CheckedStatement['body'];

/** The compilers of the time asked for some of these even where nothing leads to them. */
const HARMLESS = new Set<Body['kind']>(['continue', 'end', 'return', 'stop']);
const NEVER_GO_ON = new Set<Body['kind']>([
  'go to',
  'assigned go to',
  'arithmetic if',
  'return',
  'stop',
  'end',
]);

function targetsOf(body: Body, assigned: readonly number[]): readonly number[] {
  const numbers = (labels: readonly (Label | undefined)[]) => labels.flatMap((label) => label?.value ?? []);
  switch (body.kind) {
    case 'go to':
      return [body.target.value];
    case 'assigned go to':
      return [...numbers(body.targets), ...assigned];
    case 'computed go to':
    case 'arithmetic if':
      return numbers(body.targets);
    case 'logical if':
      return targetsOf(body.action, assigned);
    case 'transfer':
      return numbers([body.end, body.error]);
    case 'call':
      return body.call.kind === 'call'
        ? numbers(body.call.arguments.map((each) => (each.kind === 'label' ? each.label : undefined)))
        : [];
    default:
      return [];
  }
}

export function warnOfUnreachable({ statements, assigned }: CheckedUnit, reporter: Reporter): void {
  // Assembly may branch to any numbered statement.
  if (statements.some(({ body }) => body.kind === 'inline')) return;
  const numbered = new Map<number, number>();
  const reached = new Set<number>();
  for (const [at, { label, body }] of statements.entries()) {
    if (label) numbered.set(label.value, at);
    if (body.kind === 'entry') reached.add(at);
  }
  for (const at of reached) {
    const body = statements[at]?.body;
    if (!body) continue;
    if (!NEVER_GO_ON.has(body.kind)) reached.add(at + 1);
    for (const target of targetsOf(body, assigned)) reached.add(numbered.get(target) ?? at);
  }
  let isReported = false;
  for (const [at, { body, range }] of statements.entries()) {
    if (reached.has(at)) isReported = false;
    if (reached.has(at) || isReported || HARMLESS.has(body.kind)) continue;
    reporter.warning(
      range,
      'Nothing leads to this statement, so it is never executed.',
      'unreachableStatement',
    );
    isReported = true;
  }
}
