// Says where optimised code has each variable that the optimiser has kept out of memory at some time. A value that the
// code is going to read is sure to be right, so a variable is in memory where it is live there, and in a register where
// its loop's temporary is live. Memory is also right for a variable that other code can reach, outside such loops.
import type { FortranSymbol } from '../check/symbols';
import type { Step } from '../codegen/machine-code';
import type { Cell, Exit, Instruction } from '../ir/ir';
import { variableLabel } from '../lower/storage';
import type { LoweredUnit } from '../lower/unit';
import { forEachUse, Liveness, variableOf } from '../optimize/variables';
import { quoted, type Writer } from './writer';

interface Moved {
  readonly name: string;
  /** Each is absent unless the optimiser has touched it. */
  readonly cell?: Cell;
  readonly pointer?: Cell;
  /** As the last directive gave it. Empty for nowhere. */
  place: string;
}

/** The cells that are live before an instruction of the intermediate form, and those that stay so throughout it. */
interface Live {
  readonly before: ReadonlySet<unknown>;
  readonly throughout: ReadonlySet<unknown>;
}

function liveCells({ routine }: LoweredUnit, cells: readonly Cell[]): Map<Instruction | Exit, Live> {
  const liveness = new Liveness(routine);
  const steps = new Map<Instruction | Exit, Live>();
  for (const block of routine.blocks) {
    let after = new Set<unknown>(cells.filter((cell) => liveness.isLiveAfter(block, cell)));
    for (const step of [...block.instructions, block.exit].reverse()) {
      const before = new Set(after);
      const assigned = 'target' in step ? variableOf(step.target) : undefined;
      before.delete(assigned);
      forEachUse(step, (variable) => 'area' in variable && before.add(variable));
      steps.set(step, { before, throughout: new Set([...before].filter((cell) => cell !== assigned)) });
      after = before;
    }
  }
  return steps;
}

export class ValuePlaces {
  private readonly moved: readonly Moved[];
  /** Absent if the variables are not followed, and are simply nowhere. */
  private readonly live?: ReadonlyMap<Instruction | Exit, Live>;
  private last?: Step['source'];

  constructor(
    lowered: LoweredUnit,
    variables: readonly FortranSymbol[],
    areFollowed: boolean,
    private readonly writer: Writer,
  ) {
    const { cells, pointers } = lowered.storage;
    const ifStale = (cell: Cell | undefined) => (cell?.mayBeStale ? cell : undefined);
    this.moved = variables
      .map((symbol) => ({
        name: symbol.name,
        cell: ifStale(cells.get(symbol)),
        pointer: ifStale(pointers.get(symbol)?.place.cell),
        place: variableLabel(symbol.name),
      }))
      .filter(({ cell, pointer }) => cell ?? pointer);
    const stale = this.moved.flatMap(({ cell, pointer }) => [cell ?? [], pointer ?? []].flat());
    if (areFollowed && stale.length > 0) this.live = liveCells(lowered, stale);
  }

  /** Call before each instruction. */
  enter(step: Step): void {
    const begins = step.source !== this.last;
    this.last = step.source;
    for (const variable of this.moved) {
      const place = this.placeOf(variable, step, begins);
      if (place !== variable.place)
        this.writer.directive('VALUEIN', [quoted(variable.name), place].filter(Boolean).join());
      variable.place = place;
    }
  }

  private placeOf({ name, cell, pointer }: Moved, { source, origin, held }: Step, begins: boolean): string {
    const live = source && this.live?.get(source)?.[begins ? 'before' : 'throughout'];
    if (!live) return '';
    const isInLoop = cell?.promotedIn?.has(origin.range) === true;
    const isInMemory = !cell || (cell.isPrivate ? live.has(cell) : !isInLoop);
    if (isInMemory && (!pointer || live.has(pointer))) return variableLabel(name);
    // Part way through an assignment, its register may hold part of the sum.
    const target = !begins && 'target' in source ? variableOf(source.target) : undefined;
    const holder = held?.find(({ temporary }) => temporary.promoted === cell && temporary !== target);
    return holder && isInLoop && !origin.isMoved ? `R${holder.register}` : '';
  }
}
