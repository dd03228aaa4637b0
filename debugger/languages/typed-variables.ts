// Typed variables in the Variables view. An array opens by its subscripts, and a value is edited in its own type.
// A `Notation` supplies each language's spelling.
import { OPTIMISED } from '../../core/debug-info/debug-info';
import { variablesAround } from '../../core/debug-info/static-variables';
import type { TypedVariable, ValueType } from '../../core/debug-info/variables';
import { UserError } from '../../host/user-error';
import type { Subject } from '../breakpoints/subjects';
import type { Debuggee } from '../debuggee';
import { referenceTo } from '../references';
import type { Variable } from '../variables';
import { routineIn, VariableAccess, variablesIn } from './variable-access';

export interface Notation {
  valueText(words: readonly number[], type: ValueType): string;
  /** The value of a whole array's own row. */
  arrayText(array: VariableAccess): string;
  typeName(type: ValueType): string;
  commonScope(block: string): string;
  /** Reads an edit of an element that has these words. Throws if the element cannot hold it. */
  edited(
    text: string,
    element: { name: string; type: ValueType; words: number[] },
    debuggee: Debuggee,
  ): number[];
}

export const UNSET = ' (never set)';
const UNOPTIMISE = 'Launch with "fortran": {"optimize": false} to change it.';

function absentVariable(name: string, reason: string): Variable {
  return { name, value: `<${reason}>`, expression: name };
}

/** A data breakpoint goes by a variable with a fixed address, so that it outlasts the call and the launch. */
function subjectOf(access: VariableAccess, index: number, elements: number, debuggee: Debuggee): Subject {
  const { kind, at } = access.locate(index);
  const { name, type } = access.variable;
  const processor = debuggee.index;
  if (kind === 'register') return { kind, processor, register: at };
  const around = variablesAround(at, debuggee.info, routineIn(debuggee)).filter(
    ({ variable, address }) =>
      variable.type.encoding === type.encoding &&
      variable.type.length === type.length &&
      (at - address) % type.length === 0,
  );
  const within = around.find(({ variable }) => variable.name === name) ?? around[0];
  return { kind: 'words', processor, address: at, count: elements * type.length, within };
}

/** A scalar, or the element that lies `index` elements into an array. */
export function elementVariable(
  access: VariableAccess,
  index: number,
  notation: Notation,
  debuggee: Debuggee,
): Variable {
  const { type, moves } = access.variable;
  const [name, words] = [access.nameOf(index), access.words(index)];
  if (!words) return absentVariable(name, 'optimised away');
  const { kind, at } = access.locate(index);
  const isOptimised = routineIn(debuggee)?.options.includes(OPTIMISED);
  const isMoved = kind === 'register' && moves !== undefined;
  return {
    name,
    value: notation.valueText(words, type) + (access.isUnset(index) ? UNSET : ''),
    type: notation.typeName(type),
    expression: name,
    get subject() {
      return isMoved ? undefined : subjectOf(access, index, 1, debuggee);
    },
    reference: kind === 'memory' ? referenceTo(at, debuggee) : undefined,
    caution: isOptimised
      ? `The code is optimised, so it may go on with a copy of the old value of ${name}. ${UNOPTIMISE}`
      : undefined,
    set(text) {
      // Other registers may hold addresses that were worked out from it.
      if (isMoved) throw new UserError(`Optimised code holds ${name} in R${at}. ${UNOPTIMISE}`);
      const changed = notation.edited(text.replace(UNSET, '').trim(), { name, type, words }, debuggee);
      if (kind === 'memory') debuggee.edit({ kind, address: at, words: changed });
      else
        for (const [offset, word] of changed.entries()) debuggee.edit({ kind, register: at + offset, word });
    },
  };
}

export function typedVariable(variable: TypedVariable, notation: Notation, debuggee: Debuggee): Variable {
  const { name, type } = variable;
  const access = VariableAccess.of(variable, debuggee);
  if (typeof access === 'string') return absentVariable(name, access);
  if (access.ranges.length === 0) return elementVariable(access, 0, notation, debuggee);
  const { count } = access;
  const { kind, at } = access.locate();
  const page = (start: number, length: number) =>
    Array.from({ length: Math.max(Math.min(length, count - start), 0) }, (_, offset) =>
      elementVariable(access, start + offset, notation, debuggee),
    );
  return {
    name,
    value: notation.arrayText(access),
    type: notation.typeName(type),
    expression: name,
    subject: kind === 'memory' && count > 0 ? subjectOf(access, 0, count, debuggee) : undefined,
    reference: kind === 'memory' ? referenceTo(at, debuggee) : undefined,
    listLength: count,
    children: () => page(0, count),
    page,
  };
}

/** The arguments, the locals, and a scope for each common block. */
export function routineScopes(notation: Notation, debuggee: Debuggee): Record<string, () => Variable[]> {
  const rankOf = ({ place, common }: TypedVariable) => (place.isIndirect ? 0 : common === undefined ? 1 : 2);
  const scopeOf = ({ place, common }: TypedVariable) =>
    place.isIndirect ? 'Arguments' : common === undefined ? 'Locals' : notation.commonScope(common);
  // A block's variables stand in the order of their words.
  const variables = variablesIn(debuggee).sort(
    (one, other) => rankOf(one) - rankOf(other) || (rankOf(one) === 2 ? one.place.at - other.place.at : 0),
  );
  const scopes = variables.map(scopeOf).map((scope) => {
    const members = () => variables.filter((each) => scopeOf(each) === scope);
    return [scope, () => members().map((each) => typedVariable(each, notation, debuggee))] as const;
  });
  return Object.fromEntries(scopes);
}
