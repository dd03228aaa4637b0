// Habits from other machines. After a module has been assembled, the errors on a line that reads like another
// assembler's are replaced by one that shows how it is written here. No word of the program changes.
import type { AssembledLine, Diagnostic, Module, Program } from '../program';
import { diagnosticAt } from '../reporter';
import type { Problem } from '../syntax';
import { foreignOperands } from './foreign-operands';
import { foreignComment, foreignStatement } from './foreign-statements';
import { LONGEST_LINE } from './loose-line';
import { SUSPICIONS } from './suspicions';

const placeOf = (file: string, line: number): string => `${line} ${file}`;

function errorsByLine(diagnostics: readonly Diagnostic[]): Map<string, Diagnostic[]> {
  const errors = new Map<string, Diagnostic[]>();
  for (const diagnostic of diagnostics.filter(({ severity }) => severity === 'error')) {
    const place = placeOf(diagnostic.file, diagnostic.line);
    const list = errors.get(place) ?? [];
    list.push(diagnostic);
    errors.set(place, list);
  }
  return errors;
}

/** The errors that a habit explains, each with the problem that is to take its place. */
function explanationsOf(
  line: AssembledLine,
  errors: readonly Diagnostic[],
  module: Module,
): [Diagnostic, Problem][] {
  const { label, operation } = line.statement;
  const stumbledAt = line.statement.problems[0]?.start;
  const statement = foreignStatement(line, module.macros);
  // A fault in the line's own label is a matter apart.
  const from = label && statement?.start !== label.start ? label.end : 0;
  const explained = errors.filter(({ start }) => start >= from);
  const problem =
    statement ??
    (operation && foreignOperands(line)) ??
    (stumbledAt === undefined ? undefined : foreignComment(line, stumbledAt));
  return problem ? explained.map((error) => [error, problem]) : [];
}

/** A module's diagnostics with its habits explained, and with warnings of those that assemble. */
export function withHabitsExplained(
  module: Module,
  diagnostics: readonly Diagnostic[],
  originOf: Program['originOf'],
  mostWarnings: number,
): Diagnostic[] {
  const errors = errorsByLine(diagnostics);
  const explained = new Map<Diagnostic, Problem>();
  const warnings: Diagnostic[] = [];
  for (const line of module.isShipped ? [] : module.lines) {
    const { file, statement, scope } = line;
    if (statement.text.length > LONGEST_LINE) continue;
    const own = errors.size > 0 ? errors.get(placeOf(file, statement.line)) : undefined;
    if (own) {
      if (own.length === 0) continue;
      // A line of a macro is explained once, however often it is assembled.
      for (const [error, problem] of explanationsOf(line, own.splice(0), module))
        explained.set(error, problem);
    } else if (!scope.isExpansion && warnings.length < mostWarnings) {
      for (const check of SUSPICIONS) {
        const problem = check(line, module, originOf);
        if (problem) warnings.push(diagnosticAt(line, problem, 'warning', 'foreignHabit'));
      }
    }
  }
  return [...diagnostics.map((each) => ({ ...each, ...explained.get(each) })), ...warnings];
}
