// Which temporaries and private variables hold values that may yet be read.
import { forEachNode, inputsOf, predecessorsOf } from '../ir/instructions';
import type { Block, Cell, Exit, Instruction, Routine, Temporary, Value } from '../ir/ir';
import { liveOnEntry, Usage } from '../ir/liveness';

export type Variable = Temporary | Cell;

export function variableOf(value: Value | undefined): Variable | undefined {
  if (value?.op === 'temporary') return value.temporary;
  const cell = value && 'place' in value ? value.place.cell : undefined;
  return cell?.isPrivate ? cell : undefined;
}

/** Handing a variable's address to the library counts as reading it. */
export function forEachUse(step: Instruction | Exit, use: (variable: Variable) => void): void {
  for (const input of inputsOf(step))
    forEachNode(input, (node) => {
      const variable = variableOf(node);
      if (variable) use(variable);
    });
}

export class Liveness {
  private readonly live: ReadonlyMap<Block, ReadonlySet<Variable>>;
  private readonly entries: readonly Block[];

  constructor(routine: Routine) {
    const usages = new Map<Block, Usage<Variable>>();
    for (const block of routine.blocks) {
      const usage = new Usage<Variable>();
      for (const step of [...block.instructions, block.exit]) {
        forEachUse(step, (variable) => {
          usage.use(variable);
        });
        const defined = 'target' in step ? variableOf(step.target) : undefined;
        if (defined) usage.defined.add(defined);
      }
      usages.set(block, usage);
    }
    // Variables keep their values between calls, as if each return led to each entry.
    const predecessors = predecessorsOf(routine);
    const returns = routine.blocks.filter(({ exit }) => exit.op === 'return');
    this.entries = routine.blocks.filter(({ isEntry }) => isEntry);
    for (const entry of this.entries) predecessors.set(entry, returns);
    this.live = liveOnEntry(usages, predecessors);
  }

  isLiveInto(block: Block, variable: Variable): boolean {
    return this.live.get(block)?.has(variable) ?? true;
  }

  isLiveAfter({ exit }: Block, variable: Variable): boolean {
    return (exit.op === 'return' ? this.entries : exit.targets).some((next) =>
      this.isLiveInto(next, variable),
    );
  }
}
