// From the intermediate form to machine instructions. Instructions are selected as if there were no end of registers.
// The temporaries that then get none are moved to memory, and selection starts again with them as operands there.
import { substituteIn } from '../ir/instructions';
import type { Block, Routine, Temporary, Value } from '../ir/ir';
import type { LoweredUnit } from '../lower/unit';
import { loopsOf } from '../optimize/loops';
import { allocateRegisters } from './allocation';
import { legalise } from './legalise';
import type { Item } from './machine-code';
import { improve } from './peephole';
import { selectInstructions } from './selection';

/** How many trips a loop is taken to make. */
const TRIPS = 8;
const HEAVIEST = TRIPS ** 6;

function weightsOf(routine: Routine): Map<Block, number> {
  const weights = new Map<Block, number>();
  for (const { blocks } of loopsOf(routine))
    for (const block of blocks) weights.set(block, Math.min((weights.get(block) ?? 1) * TRIPS, HEAVIEST));
  return weights;
}

function spill(temporaries: readonly Temporary[], { routine, storage }: LoweredUnit): void {
  const homes = new Map<Temporary, Value | undefined>(
    temporaries.map((temporary) => [temporary, temporary.home]),
  );
  const homeOf = (node: Value | undefined): Value | undefined => {
    if (node?.op !== 'temporary' || !homes.has(node.temporary)) return undefined;
    const home = homes.get(node.temporary) ?? storage.scalar('T', node.type);
    homes.set(node.temporary, home);
    return home;
  };
  for (const block of routine.blocks) {
    block.instructions = block.instructions.filter(({ target }) => homeOf(target)?.op !== 'constant');
    substituteIn(block, homeOf);
  }
}

export function generateCode(unit: LoweredUnit): readonly Item[] {
  const weights = weightsOf(unit.routine);
  for (;;) {
    legalise(unit.routine);
    const code = selectInstructions(unit.routine, unit.storage, weights);
    const allocation = code ? allocateRegisters(code) : { items: [] };
    if ('items' in allocation) return improve(allocation.items);
    spill(allocation.spilled, unit);
  }
}
