// Numbers the cells that a profile counts in: one for each address within each chain of calls.
import { MEMORY_WORDS } from '../../isa/numbers';
import type { CallNode } from '../calls/call-tree';
import type { Totals } from './instruction-counter';

/** The site of an interrupt's entry, which is no instruction. */
export const ENTRY = -1;

interface Cell {
  readonly node: CallNode;
  readonly site: number;
  /** Each count is a call of this routine. */
  readonly callee: CallNode | undefined;
}

export interface Sample extends Cell {
  readonly count: number;
  readonly nanoseconds: number;
}

export class Cells {
  private readonly cells: Cell[] = [];
  private readonly numbers = new Map<CallNode, Map<number, number>>();
  /** The cell that each address, and the entry at each address, last fell in. It is nearly always the next one too. */
  private readonly latest = new Int32Array(2 * MEMORY_WORDS);

  get length(): number {
    return this.cells.length;
  }

  at(node: CallNode, site: number, callee: CallNode | undefined): number {
    const at = site === ENTRY ? MEMORY_WORDS + (node.entry ?? 0) : site;
    const number = this.latest[at] ?? 0;
    const cell = this.cells[number];
    if (cell?.node === node && cell.site === site && cell.callee === callee) return number;
    return (this.latest[at] = this.numberOf({ node, site, callee }));
  }

  /** Those that have something in them. */
  samplesOf({ counts, nanoseconds }: Totals): Sample[] {
    return this.cells
      .map((cell, number) => ({ ...cell, count: counts[number] ?? 0, nanoseconds: nanoseconds[number] ?? 0 }))
      .filter(({ count }) => count > 0);
  }

  private numberOf(cell: Cell): number {
    const numbers = this.numbers.get(cell.node) ?? new Map<number, number>();
    const key = cell.site + 2 * MEMORY_WORDS * ((cell.callee?.entry ?? -1) + 1);
    const number = numbers.get(key) ?? this.cells.push(cell) - 1;
    this.numbers.set(cell.node, numbers.set(key, number));
    return number;
  }
}
