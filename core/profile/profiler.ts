// Accounts for each nanosecond that a processor works: by address, within each chain of calls. It counts
// and does not sample, so the figures are exact.
import type { Program } from '../assembler/program';
import { MEMORY_WORDS } from '../isa/numbers';
import { INTERRUPT_ENTRY_TIME } from '../isa/timing';
import type { Computer } from '../machine/computer';
import type { CallNode } from './call-tree';
import { Flow, type FlowState } from './flow';
import { InstructionCounter } from './instruction-counter';
import { PathTally } from './path-tally';

/** The site of an interrupt's entry, which is no instruction. */
const ENTRY = -1;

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

export interface ProfilerState {
  readonly flow: FlowState;
  readonly counts: Float64Array;
  readonly nanoseconds: Float64Array;
}

export class Profiler {
  private readonly flow: Flow;
  private readonly cells: Cell[] = [];
  private readonly numbers = new Map<CallNode, Map<number, number>>();
  /** The cell that each address, and the entry at each address, last fell in. It is nearly always the next one too. */
  private readonly latest = new Int32Array(2 * MEMORY_WORDS);
  private readonly counter = new InstructionCounter((site, word) => {
    const node = this.flow.nodeAt(site);
    return this.cellAt(node, site, this.flow.follow(site, word));
  });
  private readonly tally = new PathTally((node, site, count, nanoseconds) => {
    this.counter.add(this.cellAt(node, site, undefined), count, nanoseconds);
  });

  constructor(
    readonly program: Program,
    computer: Computer,
  ) {
    this.flow = new Flow(program, computer);
    let trapSite: number | undefined;
    const { counter, flow, tally } = this;
    const executed = counter.executed.bind(counter);
    computer.monitors.add({
      executed,
      repeated: counter.repeated.bind(counter),
      counter: {
        counts: tally.counts,
        placeOf: (paths) => tally.placeOf(paths, flow.nodeAt(computer.processor.pr)),
        ignores: flow.ignores.bind(flow),
        executed,
      },
      trapped: (_, site) => (trapSite = site),
      entered: (_, __, returnAddress) => {
        const node = this.flow.enter(returnAddress, returnAddress === trapSite);
        this.counter.add(this.cellAt(node, ENTRY, node), 1, INTERRUPT_ENTRY_TIME);
      },
    });
  }

  get samples(): Sample[] {
    this.tally.settle();
    const { counts, nanoseconds } = this.counter;
    return this.cells
      .map((cell, number) => ({ ...cell, count: counts[number] ?? 0, nanoseconds: nanoseconds[number] ?? 0 }))
      .filter(({ count }) => count > 0);
  }

  save(): ProfilerState {
    this.tally.settle();
    const { counts, nanoseconds } = this.counter;
    const { length } = this.cells;
    return {
      flow: this.flow.save(),
      counts: counts.slice(0, length),
      nanoseconds: nanoseconds.slice(0, length),
    };
  }

  /** Cells made since then stay, with nothing in them. */
  restore({ flow, counts, nanoseconds }: ProfilerState): void {
    this.tally.settle();
    this.flow.restore(flow);
    this.counter.counts = counts.slice();
    this.counter.nanoseconds = nanoseconds.slice();
  }

  private cellAt(node: CallNode, site: number, callee: CallNode | undefined): number {
    const at = site === ENTRY ? MEMORY_WORDS + (node.entry ?? 0) : site;
    const number = this.latest[at] ?? 0;
    const cell = this.cells[number];
    if (cell?.node === node && cell.site === site && cell.callee === callee) return number;
    return (this.latest[at] = this.numberOf({ node, site, callee }));
  }

  private numberOf(cell: Cell): number {
    const numbers = this.numbers.get(cell.node) ?? new Map<number, number>();
    const key = cell.site + 2 * MEMORY_WORDS * ((cell.callee?.entry ?? -1) + 1);
    const number = numbers.get(key) ?? this.cells.push(cell) - 1;
    this.numbers.set(cell.node, numbers.set(key, number));
    return number;
  }
}
