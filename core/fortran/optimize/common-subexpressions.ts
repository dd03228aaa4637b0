// Works out each value once along a run of blocks that has no other way in. Every operation is given a temporary,
// which later uses of the same expression take until an assignment may have changed it. A load takes the value that
// was last stored, so constants spread too. Substitution then puts back the temporaries that have only one use.
import {
  assignment,
  dependsOn,
  keyOf,
  mapExitKeepingComparand,
  mapInstruction,
  mapOperands,
  predecessorsOf,
} from '../ir/instructions';
import type { Block, Instruction, Origin, Routine, Target, Value } from '../ir/ir';

/** Remembering more would keep more values alive than there are registers. */
const MOST_REMEMBERED = 24;

/** By key: an expression, and the constant or temporary that holds its value. */
type Available = Map<string, { readonly value: Value; readonly holder: Value }>;

const isAtom = ({ op, operands }: Value): boolean => op !== 'load' && operands.length === 0;

/** The machine adds to a word in memory with one instruction. */
function addsInMemory({ target, operands: [value] }: Instruction): boolean {
  const [left] = value?.op === 'add' ? value.operands : [];
  return (
    target?.op === 'load' &&
    target.type === 'word' &&
    target.operands.length === 0 &&
    left !== undefined &&
    keyOf(left) === keyOf(target)
  );
}

class BlockRewriter {
  private readonly instructions: Instruction[] = [];

  constructor(
    private readonly routine: Routine,
    private readonly available: Available,
  ) {}

  rewrite(block: Block): void {
    for (const instruction of block.instructions) this.add(instruction);
    const { exit } = block;
    block.exit = mapExitKeepingComparand(exit, (input) => this.atom(input, exit.origin));
    block.instructions = this.instructions;
  }

  private add(original: Instruction): void {
    const {
      origin,
      operands: [top],
    } = original;
    const isAssignment = original.op === 'assign';
    const keepsTop = isAssignment && (original.target.op === 'temporary' || addsInMemory(original));
    const instruction = mapInstruction(original, (input) =>
      keepsTop && input === top ? this.flat(input, origin) : this.atom(input, origin),
    );
    const {
      target,
      operands: [value],
    } = instruction;
    this.instructions.push(instruction);
    if (!isAssignment) this.available.clear();
    if (!isAssignment || !target || !value) return;
    this.forget(target);
    if (dependsOn(value, target) && target.op === 'temporary') return;
    if (target.op === 'temporary' && !isAtom(value)) this.remember(value, target);
    else if (
      target.op === 'temporary'
        ? value.op === 'constant'
        : isAtom(value) && !target.operands.some((index) => dependsOn(index, target))
    )
      this.remember(target, value);
  }

  /** One operation on atoms, or what holds its value already. */
  private flat(value: Value, origin: Origin): Value {
    const flat = mapOperands(value, (operand) => this.atom(operand, origin));
    return this.available.get(keyOf(flat))?.holder ?? flat;
  }

  private atom(value: Value, origin: Origin): Value {
    const flat = this.flat(value, origin);
    if (isAtom(flat)) return flat;
    const holder = this.routine.temporary(flat.type);
    this.instructions.push(assignment(holder, flat, origin));
    this.remember(flat, holder);
    return holder;
  }

  private remember(value: Value, holder: Value): void {
    const { available } = this;
    available.set(keyOf(value), { value, holder });
    const [oldest] = available.keys();
    if (oldest !== undefined && available.size > MOST_REMEMBERED) available.delete(oldest);
  }

  private forget(target: Target): void {
    for (const [key, { value, holder }] of this.available)
      if (dependsOn(value, target) || dependsOn(holder, target)) this.available.delete(key);
  }
}

export function eliminateCommonSubexpressions(routine: Routine): void {
  const predecessors = predecessorsOf(routine);
  const atEnd = new Map<Block | undefined, Available>();
  for (const block of routine.blocks) {
    const [only, other] = predecessors.get(block) ?? [];
    const available: Available = new Map(other ? [] : atEnd.get(only));
    new BlockRewriter(routine, available).rewrite(block);
    atEnd.set(block, available);
  }
}
