// The variables that lie at fixed addresses, so that a word of memory can be named by the variable that it is part of.
import type { DebugInfo, Routine } from './debug-info';
import {
  elementCountOf,
  quantityOf,
  type Storage,
  type SubscriptRange,
  type TypedVariable,
} from './variables';

export interface StaticVariable {
  readonly routine: Routine;
  readonly variable: TypedVariable;
  readonly ranges: readonly SubscriptRange[];
  readonly address: number;
  /** In words. */
  readonly length: number;
}

const NO_STORAGE: Storage = { memory: [], register: [] };

const known = new WeakMap<DebugInfo['routines'], StaticVariable[]>();

/** A name that begins with an underscore is the compiler's own, such as that of a bound. */
export const isUsersOwn = ({ name }: TypedVariable): boolean => !name.startsWith('_');

export function staticVariablesOf({ routines }: DebugInfo): readonly StaticVariable[] {
  const all =
    known.get(routines) ??
    routines.flatMap((routine) =>
      routine.variables.filter(isUsersOwn).flatMap((variable) => {
        const { place, type } = variable;
        if (place.kind !== 'memory' || place.isIndirect) return [];
        const ranges = rangesOf(variable, NO_STORAGE, () => 0);
        return { routine, variable, ranges, address: place.at, length: elementCountOf(ranges) * type.length };
      }),
    );
  known.set(routines, all);
  return all;
}

/** Those that have a word among theirs: one routine's first, and otherwise the one that goes on furthest. */
export function variablesAround(word: number, info: DebugInfo, preferred?: Routine): StaticVariable[] {
  const isPreferred = ({ routine }: StaticVariable) => Number(routine === preferred);
  const endOf = ({ address, length }: StaticVariable) => address + length;
  return staticVariablesOf(info)
    .filter((each) => word >= each.address && word < endOf(each))
    .sort((one, other) => isPreferred(other) - isPreferred(one) || endOf(other) - endOf(one));
}

/** An array's bounds as they are now. `room` gives the words that were passed for an array without a last bound. */
export function rangesOf(
  { dimensions, type }: TypedVariable,
  storage: Storage,
  room: () => number,
): SubscriptRange[] {
  const ranges: SubscriptRange[] = [];
  for (const { lower, upper } of dimensions) {
    const first = quantityOf(lower, storage);
    const count =
      upper === undefined
        ? Math.ceil(room() / Math.max(elementCountOf(ranges) * type.length, 1))
        : quantityOf(upper, storage) - first + 1;
    ranges.push({ lower: first, count: Math.max(count, 0) });
  }
  return ranges;
}
