// Checks program units against each other, which a linker cannot: calls against routines, and common blocks.
import { declaring, placeText, type Range, type Remedy, type Reporter } from '../diagnostics';
import { type CheckedUnit, type Entry, isWholeArray, type Typed, type TypedOf } from './checked';
import { blockText } from './storage';
import { type Area, type FortranSymbol, wordCount } from './symbols';
import type { FortranType } from './types';

interface Routine extends Entry {
  readonly unit: CheckedUnit;
  readonly range: Range;
}

const isAlike = (one: FortranType, other: FortranType) =>
  one.base === other.base && one.length === other.length;
const counted = (count: number) => `${count} argument${count === 1 ? '' : 's'}`;

const isProcedure = (dummy: FortranSymbol | undefined): boolean =>
  dummy?.isExternal ?? (dummy?.role === 'function' || dummy?.role === 'subroutine');

function argumentComplaint(given: Typed, dummy: FortranSymbol | undefined): string | undefined {
  if (!dummy || given.kind === 'label')
    return !dummy === (given.kind === 'label')
      ? undefined
      : `is ${dummy ? 'a statement number' : 'no statement number'}, but the routine has ${dummy?.name ?? '"*"'} there`;
  if (isProcedure(dummy) && given.kind !== 'procedure')
    return `must be a routine, for ${dummy.name}. Declare it EXTERNAL`;
  if (given.kind === 'procedure')
    return dummy.role === 'variable' ? `is a routine, but ${dummy.name} is a variable` : undefined;
  if (given.kind === 'text' || (dummy.role === undefined && !dummy.typedAt)) return undefined;
  if (!isAlike(given.type, dummy.type))
    return `is ${given.type.name}, but ${dummy.name} is ${dummy.type.name}`;
  return isWholeArray(given) && dummy.role === 'variable' && dummy.dimensions.length === 0
    ? `is an array, but ${dummy.name} is not`
    : undefined;
}

function checkCall(
  call: TypedOf<'call'>,
  { unit, range, symbol, dummies }: Routine,
  reporter: Reporter,
): void {
  const { name, role } = call.symbol;
  const warn = (at: Range, message: string, remedies?: Remedy[]) => {
    reporter.warning(at, `${message} (${placeText(range, at)}).`, 'callMismatch', remedies);
  };
  if (role !== unit.kind) warn(call.range, `${name} is used as a ${role} here, but it is a ${unit.kind}`);
  else if (role === 'function' && symbol && !isAlike(symbol.type, call.type))
    warn(
      call.range,
      `${name} is ${call.type.name} here, but the function is ${symbol.type.name}`,
      call.symbol.typedAt ? undefined : [declaring(call.range, `${symbol.type.name} ${name}`)],
    );
  if (call.arguments.length !== dummies.length) {
    warn(call.range, `This call has ${counted(call.arguments.length)}, but ${name} takes ${dummies.length}`);
    return;
  }
  for (const [at, given] of call.arguments.entries()) {
    const complaint = argumentComplaint(given, dummies[at]);
    if (!complaint) continue;
    const lacksExternal =
      isProcedure(dummies[at]) && given.kind === 'variable' && given.symbol.dimensions.length === 0;
    warn(
      given.range,
      `Argument ${at + 1} of ${name} ${complaint}`,
      lacksExternal ? [declaring(given.range, `EXTERNAL ${given.symbol.name}`)] : undefined,
    );
  }
}

/** The first pair of variables that overlap, but differ in type. */
function firstClash(area: Area, earlier: Area): [FortranSymbol, FortranSymbol] | undefined {
  const [own, others] = [area, earlier].map(({ members }) => members.filter(({ isInCommon }) => isInCommon));
  for (let [at, otherAt] = [0, 0]; ;) {
    const [one, other] = [own?.[at], others?.[otherAt]];
    if (!one || !other) return undefined;
    if (!isAlike(one.type, other.type)) return [one, other];
    const [end, otherEnd] = [one.offset + wordCount(one), other.offset + wordCount(other)];
    if (end <= otherEnd) at++;
    if (otherEnd <= end) otherAt++;
  }
}

function checkCommons(units: readonly CheckedUnit[], reporter: Reporter): void {
  const firsts = new Map<string, Area>();
  for (const area of units.flatMap(({ areas }) => areas)) {
    const {
      common,
      length,
      members: [member],
    } = area;
    if (common === undefined || !member) continue;
    const first = firsts.get(common) ?? area;
    firsts.set(common, first);
    const [one, other] = firstClash(area, first) ?? [];
    const place = placeText((other ?? first.members[0] ?? member).range, member.range);
    // The standard lets only blank common differ in length.
    if (one && other)
      reporter.warning(
        one.range,
        `In ${blockText(common)}, ${one.name} is ${one.type.name}, but it lies on ${other.name}, which is ${other.type.name} (${place}).`,
        'commonLayout',
      );
    else if (common !== '' && length !== first.length)
      reporter.warning(
        member.range,
        `${blockText(common)} has ${length} words here, but ${first.length} on ${place}.`,
        'commonLayout',
      );
  }
}

function checkTogether(units: readonly CheckedUnit[], reporter: Reporter): void {
  const routines = new Map<string, Routine>();
  let main: CheckedUnit | undefined;
  for (const unit of units) {
    const [heading] = unit.statements;
    if (unit.kind === 'program' && main && heading)
      reporter.error(
        heading.range,
        `A second main program begins here. The first is on ${placeText(main.range, heading.range)}.`,
      );
    if (unit.kind === 'program') main ??= unit;
    for (const { body, range } of unit.statements) {
      if (body.kind !== 'entry' || !body.symbol) continue;
      const earlier = routines.get(body.symbol.name);
      if (earlier)
        reporter.error(
          range,
          `There is a routine ${body.symbol.name} already (${placeText(earlier.range, range)}).`,
        );
      else routines.set(body.symbol.name, { ...body, unit, range });
    }
  }
  for (const reference of units.flatMap(({ references }) => references)) {
    const routine = routines.get(reference.symbol.name);
    if (routine && reference.kind === 'call') checkCall(reference, routine, reporter);
  }
  checkCommons(units, reporter);
}

/** Each is the units of one source. A library is linked only if it is used, so it may repeat a module's routine. */
export function checkProgram(
  modules: readonly (readonly CheckedUnit[])[],
  libraries: readonly (readonly CheckedUnit[])[],
  reporter: Reporter,
): void {
  for (const units of [modules.flat(), ...libraries]) checkTogether(units, reporter);
}
