// The tick boxes for the faults that compiled code does not notice. Overflow and subscripts are breakpoints on the
// checks in the debug information, which act only if the check fails. A variable that was never set is watched in memory.
import type { Check } from '../../core/debug-info/checks';
import { CHECKED } from '../../core/debug-info/debug-info';
import { variablesAround } from '../../core/debug-info/static-variables';
import { quantityOf } from '../../core/debug-info/variables';
import { UserError } from '../../host/user-error';
import type { Debuggee } from '../debuggee';
import { storageOf, VariableAccess } from '../languages/variable-access';
import type { Binding } from './binding';
import type { Hit } from './trigger';

export const CHECK_FILTERS = {
  integerOverflow: {
    label: 'Integer overflow',
    description: 'The result of integer arithmetic does not fit its 16 bits, or the 32 of INTEGER*4.',
  },
  subscript: {
    label: 'Subscript out of bounds',
    description: 'A subscript is outside the bounds of its array.',
  },
  unsetVariable: {
    label: 'Variable never set',
    description: 'A variable or an element is used before anything has given it a value.',
  },
} as const;

type CheckFilter = keyof typeof CHECK_FILTERS;

const FILTER_OF = { overflow: 'integerOverflow', subscript: 'subscript' } as const;

export const isCheckFilter = (filter: string): filter is CheckFilter => Object.hasOwn(CHECK_FILTERS, filter);

export function bindChecks(filter: CheckFilter, threads: readonly Debuggee[]): Binding {
  const routines = threads.flatMap(({ info }) => info.routines);
  if (!routines.some(({ options }) => options.includes(CHECKED)))
    throw new UserError('This check needs FORTRAN that the launch compiles, with "optimize" off.');
  if (filter === 'unsetVariable') {
    if (threads.some(({ unset }) => unset)) return { watched: { kind: 'unset' } };
    throw new UserError('A saved machine does not say which variables have been set.');
  }
  const sites = threads.map(({ info }) =>
    info.routines
      .flatMap(({ checks }) => checks)
      .filter(({ kind }) => FILTER_OF[kind] === filter)
      .map((check) => ({ address: check.address, depth: 0, check })),
  );
  return { sites };
}

const RESULTS = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  // Division by zero is an error of the program's own.
  '/': (left, right) => (right === 0 ? 0 : Math.trunc(left / right)),
  '**': (left, right) => (right < 0 ? 0 : left ** right),
} satisfies Record<string, (left: number, right: number) => number>;

function overflowText(check: Check & { kind: 'overflow' }, debuggee: Debuggee): string | undefined {
  const { text, operator, length } = check;
  const storage = storageOf(debuggee);
  const [left, right] = [quantityOf(check.left, storage), quantityOf(check.right ?? 0, storage)];
  const [result, limit] = [operator ? RESULTS[operator](left, right) : left, 2 ** (16 * length - 1)];
  if (result >= -limit && result < limit) return undefined;
  const working = operator ? `${left} ${operator} ${right}` : undefined;
  const value = [working, Number.isSafeInteger(result) ? result : undefined].filter(Boolean).join(' = ');
  return `${text} is ${value}, but a ${16 * length}-bit integer holds only ${-limit} to ${limit - 1}.`;
}

function subscriptText(check: Check & { kind: 'subscript' }, debuggee: Debuggee): string | undefined {
  const { array, dimension, subscript } = check;
  const access = VariableAccess.of(array, debuggee);
  const fault =
    typeof access === 'object' &&
    access.subscriptFault(dimension, quantityOf(subscript, storageOf(debuggee)));
  if (!fault) return undefined;
  if (array.dimensions[dimension]?.upper !== undefined) return fault;
  // Text and constants have no variable to tell their length.
  const [passed] = variablesAround(access.locate().at, debuggee.info);
  return passed && `${fault} It ends where ${passed.variable.name} in ${passed.routine.name} does.`;
}

/** The details of a hit, if the check fails now. */
export function failureOf(
  check: Check,
  debuggee: Debuggee,
): Pick<Hit, 'reason' | 'title' | 'text'> | undefined {
  const text = check.kind === 'overflow' ? overflowText(check, debuggee) : subscriptText(check, debuggee);
  const title = CHECK_FILTERS[FILTER_OF[check.kind]].label;
  return text === undefined ? undefined : { reason: 'exception', title, text: () => text };
}
