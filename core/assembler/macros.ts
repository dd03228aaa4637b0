// A macro's signature from its MACRO line, and its arguments from a call.
import { optional, slot, type Slot } from '../isa/slots';
import { endOf } from './blocks';
import { type Budget, Cost, costOfText } from './budget';
import { isUnreserved, MACRO_FIELD } from './operations';
import { parseLine } from './parser';
import { type AssembledLine, type Macro, macroOf, type ParsedFile } from './program';
import { type Bindings, DefaultScope } from './scope';
import { type Argument, type Expression, type Name, type Statement, termsOf } from './syntax';

function slotOf({ name, expression, start, end }: Argument, text: string): Slot {
  const takes = expression ? `${text.slice(expression.start, expression.end)} if left out` : 'any expression';
  const made = slot(name?.text ?? '', 'argument', name?.text ?? '', takes);
  // `NAME=` with no default may be left out too.
  return end - start > (name?.text.length ?? 0) ? optional(made) : made;
}

export function macroFrom(label: Name, statement: Statement, file: ParsedFile): Macro {
  const { text } = statement;
  const part = (isField: boolean) =>
    statement.arguments.filter((each) => (each.slot === MACRO_FIELD) === isField);
  const written = (parameters: Argument[]) => parameters.map(({ start, end }) => text.slice(start, end));
  const [fields, operands] = [part(true), part(false)];
  return {
    mnemonic: label.text,
    name: 'Macro',
    syntax: `${[label.text, ...written(fields)].join(',')} ${written(operands).join(',')}`.trimEnd(),
    fields: fields.map((each) => slotOf(each, text)),
    operands: operands.map((each) => slotOf(each, text)),
    file,
    statement,
  };
}

/** Alone on its line, the name of a shipped macro that needs an operand can only be the user's label. */
const givesWay = (macro: Macro | undefined): boolean =>
  macro?.isShipped === true && macro.operands.some((operand) => !operand.optional);

/** A line that was first read without knowing the macros may turn out to call one. */
export function withMacros(statement: Statement, macros: ReadonlyMap<string, Macro>): Statement {
  const { signature, label, operation, problems, text, line, codeColumns } = statement;
  if (macros.size === 0) return statement;
  if (label && !operation && problems.length === 0 && givesWay(macros.get(label.key))) return statement;
  // A mnemonic in column 1 is a label if a macro follows it.
  const mayDiffer =
    problems.length > 0 ||
    (signature && !isUnreserved(signature) && !macroOf(statement)
      ? !label && operation?.start === 0
      : macros.has(operation?.key ?? '') || macros.has(label?.key ?? ''));
  return mayDiffer ? parseLine(text, line, codeColumns, macros) : statement;
}

/** The parameters that a default names, of those that are bound so far. */
function bindingsNamedIn(fallback: Expression, bindings: Bindings): Bindings | undefined {
  const keys = termsOf(fallback).flatMap((term) =>
    term.kind === 'symbol' && bindings.has(term.key) ? term.key : [],
  );
  return keys.length > 0 ? new Map(keys.map((key) => [key, bindings.get(key)])) : undefined;
}

/** `enclosing` has the arguments of the call that defined the macro, if one did. */
export function bindingsOf(macro: Macro, call: AssembledLine, enclosing: Bindings | undefined): Bindings {
  const { reporter } = call.scope.table;
  reporter.spend(call, Cost.parameter * (macro.statement.arguments.length + (enclosing?.size ?? 0)));
  const bindings = new Map(enclosing);
  // Any fault in a default lies on the MACRO line.
  const lineWith = (named?: Bindings): AssembledLine => {
    reporter.spend(call, Cost.line + Cost.scope + Cost.parameter * (named?.size ?? 0));
    const scope = new DefaultScope(call.scope, named);
    return { ...call, file: macro.file.path, statement: macro.statement, caller: call, scope };
  };
  let plainLine: AssembledLine | undefined;
  for (const [position, { name, expression: fallback }] of macro.statement.arguments.entries()) {
    const expression = call.statement.arguments[position]?.expression;
    let binding = expression && { expression, line: call };
    if (!binding && fallback) {
      const named = bindingsNamedIn(fallback, bindings);
      reporter.spend(call, costOfText(fallback.end - fallback.start));
      binding = { expression: fallback, line: named ? lineWith(named) : (plainLine ??= lineWith()) };
    }
    bindings.set(name?.key ?? '', binding);
  }
  return bindings;
}

/** Other assemblers repeat a macro's name before its ENDM, where it is not meant as a label. */
export const hasEndLabel = (opener: Statement, { label }: Statement): boolean =>
  label !== undefined && label.key !== opener.label?.key;

function definesLabel({ file, statement: { line, arguments: parameters } }: Macro, key: string): boolean {
  if (parameters.some(({ name }) => name?.key === key)) return false;
  return file.statements.slice(line + 1, endOf(file, line) + 1).some(({ label }) => label?.key === key);
}

/** A macro that has the label in its body, if one is found before the budget for advice runs out. */
export function macroWithLabel(macros: Iterable<Macro>, key: string, budget: Budget): Macro | undefined {
  for (const macro of macros) {
    const { line, arguments: parameters } = macro.statement;
    if (!budget.maySearch(parameters.length + endOf(macro.file, line) - line)) break;
    if (definesLabel(macro, key)) return macro;
  }
  return undefined;
}
