// The operands of a debug directive. Each gives undefined for one that is absent, or after reporting a fault.
import { textIn } from '../line-arguments';
import type { AssembledLine } from '../program';
import { unwrap } from '../scope';
import { namesRegister } from '../symbol-table';

export function fail(line: AssembledLine, message: string): void {
  line.scope.table.reporter.error(line, message);
}

export const quotedIn = (line: AssembledLine, position: number): string | undefined =>
  textIn(line, position)?.expression.text;

/** For an operand that may be text or a number. */
export function writtenText(line: AssembledLine, position: number): string | undefined {
  const expression = line.statement.arguments[position]?.expression;
  const given = expression && unwrap({ expression, line }).expression;
  return given?.kind === 'string' ? given.text : undefined;
}

export function registerIn(line: AssembledLine, position: number): boolean {
  const expression = line.statement.arguments[position]?.expression;
  return expression !== undefined && namesRegister({ expression, line });
}

export function numberIn(
  line: AssembledLine,
  position: number,
  least: number,
  most: number,
): number | undefined {
  const { expression, slot } = line.statement.arguments[position] ?? {};
  const value = expression && line.scope.table.valueOf(expression, line);
  if (value === undefined || (value >= least && value <= most)) return value;
  const range = most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  fail(line, `The ${slot?.name} is ${range}, not ${value}.`);
  return undefined;
}
