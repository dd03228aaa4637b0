// A directive's arguments as the first pass needs them. Each gives undefined after reporting a fault.
import type { AssembledLine } from './program';
import { type Closure, isLocal, unwrap } from './scope';
import type { Expression, ExpressionOf } from './syntax';

export function complain({ expression: { start, end }, line }: Closure, message: string): void {
  line.scope.table.reporter.error(line, { start, end, message });
}

function argumentOf<Kind extends Expression['kind']>(
  line: AssembledLine,
  position: number,
  kind: Kind,
  wanted: string,
) {
  const expression = line.statement.arguments[position]?.expression;
  const given = expression && unwrap({ expression, line });
  if (given?.expression.kind === kind) return given as Closure & { expression: ExpressionOf<Kind> };
  if (given) complain(given, `${line.statement.signature?.mnemonic ?? ''} takes ${wanted}.`);
  return undefined;
}

export const nameIn = (line: AssembledLine, position = 0) => argumentOf(line, position, 'symbol', 'a name');
export const textIn = (line: AssembledLine) => argumentOf(line, 0, 'string', 'text in quotes');

export function valueIn(line: AssembledLine): number | undefined {
  const expression = line.statement.arguments[0]?.expression;
  return expression && line.scope.table.valueOf(expression, line);
}

export function countIn(line: AssembledLine, most: number): number | undefined {
  const value = valueIn(line);
  const [argument] = line.statement.arguments;
  if (value === undefined || (value >= 0 && value <= most)) return value;
  if (argument?.expression)
    complain(
      { expression: argument.expression, line },
      `The ${argument.slot.name} is 0 to ${most}, not ${value}.`,
    );
  return undefined;
}

/** Adds the names of an INT or EXT. */
export function declare(line: AssembledLine, names: Map<string, Closure>): void {
  for (const position of line.statement.arguments.keys()) {
    const name = nameIn(line, position);
    if (name && isLocal(name.expression.key)) complain(name, 'A local label cannot pass between modules.');
    else if (name) names.set(name.expression.key, name);
  }
}

/** Whether the branch that an IF, IFDEF, IFNDEF, ELSEIF or ELSE opens is to be assembled. */
export function holds(line: AssembledLine, macros: ReadonlyMap<string, unknown>): boolean {
  const { scope, statement } = line;
  const mnemonic = statement.signature?.mnemonic;
  if (mnemonic === 'ELSE') return true;
  if (mnemonic === 'IF' || mnemonic === 'ELSEIF') return Boolean(valueIn(line));
  const expression = statement.arguments[0]?.expression;
  if (expression?.kind === 'symbol' && scope.bindings?.has(expression.key)) {
    // An argument that only passes on a missing one is missing too.
    const given = unwrap({ expression, line });
    const isMissing =
      given.expression.kind === 'symbol' && given.line.scope.bindings?.has(given.expression.key) === true;
    return isMissing === (mnemonic === 'IFNDEF');
  }
  const key = nameIn(line)?.expression.key ?? '';
  const isDefined = scope.entry(key) !== undefined || macros.has(key) || scope.table.externals.has(key);
  return isDefined === (mnemonic === 'IFDEF');
}
