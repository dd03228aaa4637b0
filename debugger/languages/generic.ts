// Serves any language that has debug information but no evaluator of its own. Expressions are the machine's, in
// which the name of an integer variable stands for its value. Any variable or element can be watched by itself.
import { integerOf } from '../../core/debug-info/variables';
import { UserError } from '../../host/user-error';
import type { Debuggee } from '../debuggee';
import { evaluateParsed, isTruth, parseText } from '../expressions';
import type { Variable } from '../variables';
import { assembly } from './assembly';
import { genericNotation as notation } from './generic-notation';
import type { Language } from './language';
import { elementVariable, routineScopes, typedVariable } from './typed-variables';
import { VariableAccess, variableNamed, variablesIn } from './variable-access';

function valueOf(expression: ReturnType<typeof parseText>, debuggee: Debuggee): number {
  return evaluateParsed(expression, debuggee, (term) => {
    const variable = term.kind === 'symbol' ? variableNamed(term.key, debuggee) : undefined;
    if (!variable) return undefined;
    if (variable.dimensions.length > 0 || !['integer', 'logical'].includes(variable.type.encoding))
      throw new UserError(
        `${variable.name} can be watched by itself, but only integers can be computed with.`,
      );
    return integerOf(VariableAccess.needed(variable, debuggee).value());
  });
}

/** `X` or `A(I,2)`. */
function variableWritten(text: string, debuggee: Debuggee): Variable | undefined {
  const [, name = '', list] = /^\s*([\w$]+)\s*(?:\(([^()]*)\))?\s*$/.exec(text) ?? [];
  const variable = variableNamed(name, debuggee);
  if (!variable || list === undefined) return variable && typedVariable(variable, notation, debuggee);
  const subscripts = list.split(',').map((each) => valueOf(parseText(each), debuggee));
  const access = VariableAccess.needed(variable, debuggee);
  return elementVariable(access, access.indexOf(subscripts), notation, debuggee);
}

function watch(text: string, isHover: boolean, debuggee: Debuggee): Variable {
  const variable = variableWritten(text, debuggee);
  if (variable) return variable;
  if (!text.match(/[\w$]+/g)?.some((name) => variableNamed(name, debuggee)))
    return assembly.watch(text, isHover, debuggee);
  const expression = parseText(text);
  const value = valueOf(expression, debuggee);
  return { name: text, value: `${isTruth(expression) ? value !== 0 : value}` };
}

export const generic: Language = {
  parse(text) {
    // A comma is no operator of the machine's expressions, so subscripts are read only when they are needed.
    const expression = text.includes(',') ? undefined : parseText(text);
    return {
      isTrue: (debuggee) => valueOf(expression ?? parseText(text), debuggee) !== 0,
      text: (debuggee) => watch(text, false, debuggee).value,
    };
  },
  watch,
  notation,
  names: (debuggee) => [
    ...variablesIn(debuggee).map(({ name, type }) => ({
      label: name,
      type: 'variable' as const,
      detail: type.encoding,
    })),
    ...assembly.names(debuggee),
  ],
  scopes: (debuggee) => routineScopes(notation, debuggee),
  operands(statement, debuggee) {
    const text = statement.source.lines
      .slice(statement.line, statement.lastLine + 1)
      .map((each) => each.text);
    return (text.join(' ').match(/[\w$]+/g) ?? []).flatMap((name) => {
      const variable = variableNamed(name, { ...debuggee, line: statement });
      return variable?.dimensions.length === 0
        ? `${variable.name}=${typedVariable(variable, notation, debuggee).value}`
        : [];
    });
  },
};
