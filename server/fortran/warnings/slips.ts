// The classic slips of FORTRAN, each of which makes a legal program that does something else.
import type { CheckedUnit } from '../../../core/fortran/check/checked';
import { lineRange, placeText, replacing, type Reporter } from '../../../core/fortran/diagnostics';
import type { WrittenFile } from '../../../core/fortran/syntax/parser';
import type { Expression } from '../../../core/fortran/syntax/tree';
import type { Unit } from '../checked-sources';
import { isCommentLine } from '../layout';
import { type Occurrence, occurrencesIn } from '../occurrences';

/** Statements that begin with C, and so are comments when they are typed in column 1. */
const STATEMENT_WITH_C = /^(CALL +[A-Z]\w* *(\(.*)?|CONTINUE *|COMMON *\/ *\w* *\/ *\w.*)$/i;

export function warnOfCommentedStatements(file: WrittenFile, reporter: Reporter): void {
  const { source, lines } = file;
  for (const [line, text] of lines.entries()) {
    if (!STATEMENT_WITH_C.test(text) || !isCommentLine(file, line)) continue;
    const range = lineRange(source.path, line, 0, text.length);
    reporter.warning(range, 'The C in column 1 makes this line a comment.', 'likelySlip', [
      { kind: 'align', title: 'Start the statement in column 7', range },
    ]);
  }
}

/** In `DO 10 I=1.5`, blanks mean nothing, and so a variable DO10I is set. */
function warnOfLoop(target: Expression, value: Expression, unit: Unit, reporter: Reporter): string[] {
  const name = target.kind === 'name' ? target.name.text : '';
  const number = Number(/^DO(\d+)[A-Z]/.exec(name)?.[1]);
  if (!number || !unit.syntax.statements.some(({ label }) => label?.value === number)) return [];
  if (occurrencesIn(unit).some(({ entity, access }) => entity.name === name && access !== 'write')) return [];
  const meant =
    value.kind === 'real' && /^\d+\.\d+$/.test(value.text) ? value.text.replace('.', ',') : undefined;
  reporter.warning(
    target.range,
    `This is no loop: without a comma after the "=", it sets a variable named ${name}.`,
    'likelySlip',
    meant === undefined ? [] : [replacing(value.range, meant)],
  );
  return [name];
}

function warnOfDivisions(expression: Expression, reporter: Reporter): void {
  if (expression.kind === 'unary') warnOfDivisions(expression.operand, reporter);
  if (expression.kind !== 'binary') return;
  const { operator, left, right, range } = expression;
  for (const side of [left, right]) warnOfDivisions(side, reporter);
  if (operator !== '/' || left.kind !== 'integer' || right.kind !== 'integer') return;
  if (left.value > 0 && left.value < right.value)
    reporter.warning(
      range,
      `${left.value}/${right.value} is 0, since a division of integers drops the fraction.`,
      'likelySlip',
      [replacing(range, `${left.value}.0/${right.value}.0`)],
    );
}

/** Gives the variables that exist only through a slip. */
export function warnOfSlips(unit: Unit, reporter: Reporter): Set<string> {
  const accidents: string[] = [];
  for (const { body } of unit.syntax.statements) {
    const action = body.kind === 'logical if' ? body.action : body;
    if (action.kind !== 'assignment') continue;
    const { target, value } = action;
    accidents.push(...warnOfLoop(target, value, unit, reporter));
    const base = 'name' in target ? unit.checked.symbols.get(target.name.text)?.type.base : undefined;
    if (base !== 'INTEGER' && base !== 'LOGICAL') warnOfDivisions(value, reporter);
  }
  return new Set(accidents);
}

const changes = new WeakMap<Unit, ReadonlyMap<string, Occurrence>>();

/** By name, the first place where the unit sets each of its dummy arguments. */
function changesIn(unit: Unit): ReadonlyMap<string, Occurrence> {
  const isChange = ({ entity, access }: Occurrence) =>
    entity.symbol?.isDummy && (access === 'write' || access === 'fill');
  const found =
    changes.get(unit) ??
    new Map(
      occurrencesIn(unit)
        .filter(isChange)
        .reverse()
        .map((each) => [each.entity.name, each]),
    );
  changes.set(unit, found);
  return found;
}

/** Arguments are passed by their addresses, so a routine can overwrite a constant. */
export function warnOfChangedConstants(
  { references }: CheckedUnit,
  routines: ReadonlyMap<string, Occurrence>,
  reporter: Reporter,
): void {
  for (const call of references) {
    const { unit, statement } = routines.get(call.symbol.name) ?? {};
    if (call.kind !== 'call' || !unit || !statement || !('dummies' in statement.body)) continue;
    for (const [at, dummy] of statement.body.dummies.entries()) {
      const given = call.arguments[at];
      if (!dummy || given?.kind !== 'constant') continue;
      const change = changesIn(unit).get(dummy.text);
      if (change)
        reporter.warning(
          given.range,
          `${call.symbol.name} changes its argument ${dummy.text} (${placeText(change.range, given.range)}), but this is a constant. Pass a variable.`,
          'likelySlip',
        );
    }
  }
}
