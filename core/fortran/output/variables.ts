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

const variablesOf = ({ unit }: LoweredUnit): FortranSymbol[] =>
  [...unit.symbols.values()].filter(({ role, isDummy, isExternal }) =>
    role ? role === 'variable' : isDummy && !isExternal,
  );

/** Says of each variable that the optimiser has kept out of memory that its value is nowhere. */
export function hideStaleVariables(lowered: LoweredUnit, writer: Writer): void {
  const { cells, pointers } = lowered.storage;
  for (const symbol of variablesOf(lowered))
    if (cells.get(symbol)?.mayBeStale ?? pointers.get(symbol)?.place.cell?.mayBeStale)
      writer.operation('VALUEIN', quoted(symbol.name));
}

export function describeVariables(lowered: LoweredUnit, writer: Writer): void {
  for (const { name, type, isDummy, dimensions } of variablesOf(lowered)) {
    const { encoding, length } = valueTypeOf(type);
    writer.operation(
      isDummy ? 'ARGUMENT' : 'VARIABLE',
      [quoted(name), quoted(encoding), length, variableLabel(name)].join(),
    );
    for (const [at, bound] of dimensions.entries()) {
      // A(1) is the old way to say that the caller knows the size.
      const isOpen = isDummy && bound === 1 && at === dimensions.length - 1;
      const upper = typeof bound !== 'number' ? quoted(bound.name) : isOpen ? quoted('*') : bound;
      writer.operation('BOUNDS', `1,${upper}`);
    }
  }
}
