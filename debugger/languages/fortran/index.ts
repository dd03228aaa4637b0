// FORTRAN in the debugger. An expression is FORTRAN's, unless it is plainly about the machine: a register, a word in
// brackets or a latch.
import { isWholeArray, type Typed } from '../../../core/fortran/check/checked';
import { INTRINSICS } from '../../../core/fortran/library/intrinsics';
import { valueTypeOf } from '../../../core/fortran/output/variables';
import { referencesIn } from '../../../core/fortran/references';
import { UserError } from '../../../host/user-error';
import type { Debuggee } from '../../debuggee';
import type { Variable } from '../../variables';
import { assembly } from '../assembly';
import type { Language, ParsedExpression } from '../language';
import { elementVariable, routineScopes, typedVariable, UNSET } from '../typed-variables';
import { routineIn, variableNamed, variablesIn } from '../variable-access';
import { Evaluator } from './evaluate';
import { checkIn, parseExpression } from './expressions';
import { constantText, fortranNotation as notation } from './notation';

const QUOTED = /'[^']*'/g;
const MACHINE_NAMES = /\b(?:R\d\d?|PR|LEVEL(?=\s*\())\b/gi;

const hasMachineSyntax = (text: string): boolean =>
  /[[#]|\)\s*\.(?:request|enable|active)\b/i.test(text.replace(QUOTED, ''));

function isAboutMachine(text: string, debuggee: Debuggee): boolean {
  const names = text.replace(QUOTED, '').match(MACHINE_NAMES) ?? [];
  return hasMachineSyntax(text) || names.some((name) => !variableNamed(name, debuggee));
}

function variableFor(typed: Typed, text: string, debuggee: Debuggee): Variable {
  const evaluator = new Evaluator(debuggee);
  const whole =
    typed.kind === 'variable' && typed.subscripts.length === 0 && variableNamed(typed.symbol.name, debuggee);
  if (whole) return typedVariable(whole, notation, debuggee);
  if (typed.kind === 'variable') {
    const { access, index } = evaluator.element(typed);
    return elementVariable(access, index, notation, debuggee);
  }
  const type = valueTypeOf(typed.type);
  return { name: text, value: constantText(evaluator.words(typed), type), type: notation.typeName(type) };
}

function watch(text: string, isHover: boolean, debuggee: Debuggee): Variable {
  if (isAboutMachine(text, debuggee)) return assembly.watch(text, isHover, debuggee);
  return variableFor(
    checkIn(debuggee, (checker) => checker.item(parseExpression(text))),
    text,
    debuggee,
  );
}

/** It is typed once for each routine in which it is used. */
function parse(text: string): ParsedExpression {
  if (hasMachineSyntax(text)) return assembly.parse(text);
  const parsed = parseExpression(text);
  const known = new Map<unknown, ParsedExpression>();
  const compile = (view: Debuggee): ParsedExpression => {
    if (isAboutMachine(text, view)) return assembly.parse(text);
    const typed = checkIn(view, (checker) => checker.item(parsed));
    return {
      isTrue(debuggee) {
        if (isWholeArray(typed) || (typed.type.base !== 'LOGICAL' && typed.type.base !== 'INTEGER'))
          throw new UserError(`${text.trim()} is not true or false. Compare it, as in X .GT. 0.`);
        return new Evaluator(debuggee).isTrue(typed);
      },
      text: (debuggee) => variableFor(typed, text, debuggee).value,
    };
  };
  const inRoutineOf = (debuggee: Debuggee) => {
    const routine = routineIn(debuggee);
    const expression = known.get(routine) ?? compile(debuggee);
    known.set(routine, expression);
    return expression;
  };
  return {
    isTrue: (debuggee) => inRoutineOf(debuggee).isTrue(debuggee),
    text: (debuggee) => inRoutineOf(debuggee).text(debuggee),
  };
}

export const fortran: Language = {
  parse,
  watch,
  notation,
  names: (debuggee) => [
    ...variablesIn(debuggee).map(({ name, type }) => ({
      label: name,
      type: 'variable' as const,
      detail: notation.typeName(type),
    })),
    ...[...INTRINSICS.values()]
      .filter(({ name, operation }) => operation !== 'random' && !variableNamed(name, debuggee))
      .map(({ name, gives }) => ({ label: name, type: 'function' as const, detail: gives })),
  ],
  scopes: (debuggee) => routineScopes(notation, debuggee),
  operands({ source, line, lastLine }, debuggee) {
    const references = referencesIn(source.lines.slice(line, lastLine + 1).map(({ text }) => text));
    return references.flatMap(({ name, text }) => {
      try {
        const variable = variableNamed(name.text, debuggee) && watch(text, false, debuggee);
        return variable?.set && !variable.value.endsWith(UNSET) ? `${variable.name}=${variable.value}` : [];
      } catch (error) {
        // A subscript may have moved on since the line ran.
        if (error instanceof UserError) return [];
        throw error;
      }
    });
  },
};
