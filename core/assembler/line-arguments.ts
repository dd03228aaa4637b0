// A directive's arguments as the first pass needs them. Each gives undefined after reporting a fault.
import type { AssembledLine } from './program';
import { labelIsAddress } from './operations';
import { type Closure, isLocal, isMissingArgument, missingArgumentText, unwrap, unwrapLabel } from './scope';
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
  if (given?.expression.kind === 'symbol' && isMissingArgument(given)) {
    complain(given, missingArgumentText(given.expression.text));
    return undefined;
  }
  if (given?.expression.kind === kind) return given as Closure & { expression: ExpressionOf<Kind> };
  if (given) complain(given, `${line.statement.signature?.mnemonic ?? ''} takes ${wanted}.`);
  return undefined;
}

export const nameIn = (line: AssembledLine, position = 0) => argumentOf(line, position, 'symbol', 'a name');
export const textIn = (line: AssembledLine, position = 0) =>
  argumentOf(line, position, 'string', 'text in quotes');

/** A name, with the line that wrote it. */
export type WrittenName = Closure & { readonly expression: ExpressionOf<'symbol'> };

/** The name that a line's label defines. A parameter that was left out leaves an address without a label. */
export function labelIn(line: AssembledLine): WrittenName | undefined {
  const { label, signature } = line.statement;
  if (!label) return undefined;
  const given = unwrapLabel(label, line);
  if (given.expression.kind !== 'symbol')
    complain(given, 'The macro uses this as a label, so it must be a name.');
  else if (!isMissingArgument(given)) return given as WrittenName;
  else if (!labelIsAddress(signature)) complain(given, missingArgumentText(given.expression.text));
  return undefined;
}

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
  if (expression?.kind === 'symbol' && scope.bindings?.has(expression.key))
    return isMissingArgument(unwrap({ expression, line })) === (mnemonic === 'IFNDEF');
  const key = nameIn(line)?.expression.key ?? '';
  const isDefined = scope.entry(key) !== undefined || macros.has(key) || scope.table.externals.has(key);
  return isDefined === (mnemonic === 'IFDEF');
}
