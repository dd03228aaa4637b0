// The directives that describe a routine's variables to the debugger.
import type { FortranSymbol } from '../check/symbols';
import { BYTE } from '../check/types';
import { variableLabel } from '../lower/storage';
import type { LoweredUnit } from '../lower/unit';
import { quoted, type Writer } from './writer';

const ENCODINGS = {
  INTEGER: 'integer',
  LOGICAL: 'logical',
  REAL: 'real',
  'DOUBLE PRECISION': 'real',
  COMPLEX: 'complex',
} as const;

/** A variable that the optimiser has kept out of memory is left out, so that no stale value is shown. */
export function describeVariables({ unit, storage }: LoweredUnit, writer: Writer): void {
  const isCurrent = (symbol: FortranSymbol): boolean =>
    symbol.role === 'variable' &&
    !storage.cells.get(symbol)?.mayBeStale &&
    !storage.pointers.get(symbol)?.place.cell?.mayBeStale &&
    symbol.dimensions.every((bound) => typeof bound === 'number' || isCurrent(bound));
  // An array's bounds can name only variables that come before it.
  const isAdjustable = ({ dimensions }: FortranSymbol) =>
    Number(dimensions.some((bound) => typeof bound !== 'number'));
  const variables = [...unit.symbols.values()]
    .filter(isCurrent)
    .sort((one, other) => isAdjustable(one) - isAdjustable(other));
  for (const { name, type, isDummy, dimensions } of variables) {
    const encoding = type === BYTE ? 'integer' : ENCODINGS[type.base];
    writer.operation(
      isDummy ? 'ARGUMENT' : 'VARIABLE',
      [quoted(name), quoted(encoding), type.length, variableLabel(name)].join(),
    );
    for (const bound of dimensions)
      writer.operation('BOUNDS', `1,${typeof bound === 'number' ? bound : quoted(bound.name)}`);
  }
}
