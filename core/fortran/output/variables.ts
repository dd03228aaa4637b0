// The directives that describe a routine and its variables to the debugger.
import { CHECKED, OPTIMISED } from '../../debug-info/debug-info';
import type { ValueType } from '../../debug-info/variables';
import type { FortranSymbol } from '../check/symbols';
import { BYTE, type FortranType } from '../check/types';
import { variableLabel } from '../lower/storage';
import type { LoweredUnit } from '../lower/unit';
import type { FortranOptions } from '../options';
import { quoted, type Writer } from './writer';

const ENCODINGS = {
  INTEGER: 'integer',
  LOGICAL: 'logical',
  REAL: 'real',
  'DOUBLE PRECISION': 'real',
  COMPLEX: 'complex',
} as const;

export const valueTypeOf = (type: FortranType): ValueType => ({
  encoding: type === BYTE ? 'byte' : ENCODINGS[type.base],
  length: type.length,
});

/** Among a routine's options, for the types of the constants in a watch. */
export const LONG_INTEGERS = 'integer=4';

export const isChecked = ({ isDebugged = false, optimize }: FortranOptions): boolean =>
  isDebugged && !optimize;

/** The second operand of ROUTINE, if it needs one. */
export function describeOptions(options: FortranOptions): string[] {
  const words = [
    options.optimize && OPTIMISED,
    isChecked(options) && CHECKED,
    options.integer === 4 && LONG_INTEGERS,
  ].filter(Boolean);
  return words.length > 0 ? [words.join(' ')] : [];
}

export const variablesOf = ({ unit }: LoweredUnit): FortranSymbol[] =>
  [...unit.symbols.values()].filter(({ role, isDummy, isExternal }) =>
    role ? role === 'variable' : isDummy && !isExternal,
  );

export function describeVariables(lowered: LoweredUnit, options: FortranOptions, writer: Writer): void {
  const keptBounds: string[] = [];
  for (const symbol of variablesOf(lowered)) {
    const { name, type, isDummy, dimensions } = symbol;
    const { encoding, length } = valueTypeOf(type);
    writer.operation(
      isDummy ? 'ARGUMENT' : 'VARIABLE',
      [quoted(name), quoted(encoding), length, variableLabel(name)].join(),
    );
    for (const [at, bound] of dimensions.entries()) {
      // A(1) is the old way to say that the caller knows the size.
      const isOpen = isDummy && bound === 1 && at === dimensions.length - 1;
      // A check goes by the bound on entry, since the routine may change its argument afterwards.
      const kept = isChecked(options) ? lowered.storage.bounds.get(symbol)?.[at] : undefined;
      const label = kept?.op === 'load' ? kept.place.label : undefined;
      if (label !== undefined) keptBounds.push(label);
      const upper =
        typeof bound !== 'number' ? quoted(label?.slice(1) ?? bound.name) : isOpen ? quoted('*') : bound;
      writer.operation('BOUNDS', `1,${upper}`);
    }
  }
  for (const label of keptBounds)
    writer.operation('VARIABLE', `${quoted(label.slice(1))},"integer",1,${label}`);
}
