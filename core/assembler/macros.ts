// A macro's signature from its MACRO line, and its arguments from a call.
import { optional, slot, type Slot } from '../isa/slots';
import { MACRO_FIELD } from './operations';
import type { AssembledLine, Macro, ParsedFile } from './program';
import type { Binding } from './scope';
import type { Argument, Name, Statement } from './syntax';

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

export function bindingsOf(macro: Macro, call: AssembledLine): Map<string, Binding | undefined> {
  const bindings = new Map<string, Binding | undefined>();
  for (const [position, { name, expression: fallback }] of macro.statement.arguments.entries()) {
    const expression = call.statement.arguments[position]?.expression;
    let binding = expression && { expression, line: call };
    // A default is read in the caller's scope, but any fault in it lies on the MACRO line.
    binding ??= fallback && {
      expression: fallback,
      line: { ...call, file: macro.file.path, statement: macro.statement, caller: call },
    };
    bindings.set(name?.key ?? '', binding);
  }
  return bindings;
}

export function definesLabel(
  { file, statement: { line, arguments: parameters } }: Macro,
  key: string,
): boolean {
  if (parameters.some(({ name }) => name?.key === key)) return false;
  for (let at = line + 1; file.blocks.macroAround.has(at); at++)
    if (file.statements[at]?.label?.key === key) return true;
  return false;
}
