import { DEDICATED_AREAS, type DedicatedArea } from '../../core/isa/assignments';
import { hex } from '../../core/isa/numbers';
import type { Debuggee } from '../debuggee';
import { referenceTo } from '../references';
import type { Variable } from '../variables';
import { memoryVariable } from './words';

function areaVariable(area: DedicatedArea, debuggee: Debuggee): Variable {
  const { name, first, count, holdsAddresses } = area;
  const inUse = debuggee.computer.memory.words.subarray(first, first + count).filter(Boolean).length;
  return {
    name,
    value: `${hex(first, 2)}-${hex(first + count - 1, 2)}, ${inUse === 0 ? 'all zero' : `${inUse} set`}`,
    subject: { kind: 'words', processor: debuggee.index, address: first, count },
    reference: referenceTo(first, debuggee),
    children: () =>
      Array.from({ length: count }, (_, offset) =>
        memoryVariable(
          `${hex(first + offset, 2)} ${area.purpose(offset)}`,
          first + offset,
          holdsAddresses,
          debuggee,
        ),
      ),
  };
}

export function dedicatedMemoryScope(debuggee: Debuggee): Variable[] {
  return DEDICATED_AREAS.map((area) => areaVariable(area, debuggee));
}
