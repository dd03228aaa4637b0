// Reads an expression with the compiler's own parser, and types it with the compiler's own checker. The checker's
// table of names is filled from the debug information of the frame's routine.
import { ExpressionChecker } from '../../../core/fortran/check/expressions';
import { SymbolTable } from '../../../core/fortran/check/symbols';
import { Fault, lineRange, Reporter } from '../../../core/fortran/diagnostics';
import { DEFAULT_OPTIONS } from '../../../core/fortran/options';
import { LONG_INTEGERS } from '../../../core/fortran/output/variables';
import { expression } from '../../../core/fortran/syntax/expressions';
import { Scanner } from '../../../core/fortran/syntax/scanner';
import { StatementText } from '../../../core/fortran/syntax/statement-text';
import type { Expression } from '../../../core/fortran/syntax/tree';
import { UserError } from '../../../host/user-error';
import type { Debuggee } from '../../debuggee';
import { routineIn, variablesIn } from '../variable-access';
import { fortranTypeOf } from './types';

/** The compiler refuses these later spellings, but they are what most people type into a debugger. */
const RELATIONS: Readonly<Record<string, string>> = {
  '==': '.EQ.',
  '/=': '.NE.',
  '!=': '.NE.',
  '<=': '.LE.',
  '>=': '.GE.',
  '<': '.LT.',
  '>': '.GT.',
};

function explained<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof Fault ? new UserError(error.message) : error;
  }
}

export function parseExpression(given: string): Expression {
  const text = given.replace(/'[^']*'|[=/!<>]=|[<>]/g, (found) => RELATIONS[found] ?? found);
  const reporter = new Reporter(false);
  // No statement begins with a Hollerith constant, and one at the end may have lost its blanks on the way here.
  const statement = new StatementText('', [{ line: 0, start: 0, text: `=${text}        `, overflow: '' }]);
  return explained(() => {
    statement.read(reporter);
    const scanner = new Scanner(statement, reporter);
    scanner.take('=');
    const parsed = expression(scanner);
    if (!scanner.atEnd) throw scanner.expected('an operator');
    return parsed;
  });
}

export function checkIn<Result>(debuggee: Debuggee, check: (checker: ExpressionChecker) => Result): Result {
  const integer = routineIn(debuggee)?.options.includes(LONG_INTEGERS) ? 4 : 2;
  const table = new SymbolTable({ ...DEFAULT_OPTIONS, integer }, new Reporter(false), new Set());
  for (const variable of variablesIn(debuggee)) {
    const type = fortranTypeOf(variable.type);
    const symbol = table.named({ text: variable.name.toUpperCase(), range: lineRange('', 0, 0, 0) });
    // Subscripts are held against their bounds when they have values.
    if (type) Object.assign(symbol, { type, role: 'variable', dimensions: variable.dimensions.map(() => 1) });
  }
  return explained(() => check(new ExpressionChecker(table)));
}
