// Register allocation by priority. Each word has a live range over the positions of the code, two for each instruction:
// one where it reads and one where it writes. Groups take the first registers that are free throughout their ranges:
// first those that selection cannot do without, and then the temporaries, the most used first.
import type { Temporary } from '../ir/ir';
import { liveOnEntry, Usage } from '../ir/liveness';
import {
  type Group,
  type Item,
  type MachineCode,
  type Mark,
  REGISTER_COUNT,
  span,
  type Step,
} from './machine-code';

type Range = readonly [from: number, to: number];

/** Those that cannot index come first, so that the six which can are left for that. R14 and R6 load a pair at once. */
const CHOICES: Readonly<Record<number, readonly number[]>> = {
  1: [8, 9, 10, 11, 12, 13, 14, 15, 7, 6, 5, 4, 3, 2],
  2: [14, 12, 10, 8, 6, 4, 2],
  3: [12, 8, 4],
  4: [12, 8, 4],
};
const INDEX_LIMIT = 8;

/** Instructions that run one after another. */
interface Run {
  readonly from: number;
  to: number;
  readonly successors: (Run | Mark)[];
  readonly usage: Usage<number>;
}

function runsOf(items: readonly Item[]): { runs: Run[]; successorsOf: (run: Run) => Run[] } {
  const runs: Run[] = [];
  const marked = new Map<Run | Mark, Run>();
  const begin = (from: number, before: Run | undefined): Run => {
    const run = { from, to: from, successors: [], usage: new Usage<number>() };
    before?.successors.push(run);
    runs.push(run);
    marked.set(run, run);
    return run;
  };
  let open: Run | undefined;
  let hasBranched = false;
  for (const [at, item] of items.entries()) {
    if (!open || hasBranched || ('mark' in item && open.to > open.from)) open = begin(at, open);
    hasBranched = false;
    if ('mark' in item) {
      marked.set(item.mark, open);
      continue;
    }
    for (const register of item.uses ?? []) open.usage.use(register);
    for (const register of item.defines ?? []) open.usage.defined.add(register);
    open.to = at + 1;
    const targets = item.targets ?? item.table ?? [];
    open.successors.push(...targets);
    hasBranched = targets.length > 0;
    if (item.ends) open = undefined;
  }
  return { runs, successorsOf: ({ successors }) => successors.flatMap((each) => marked.get(each) ?? []) };
}

/** By register. */
function liveRanges(items: readonly Item[]): Range[][] {
  const { runs, successorsOf } = runsOf(items);
  const predecessors = new Map(runs.map((run) => [run, [] as Run[]]));
  for (const run of runs) for (const next of successorsOf(run)) predecessors.get(next)?.push(run);
  const liveIn = liveOnEntry(new Map(runs.map((run) => [run, run.usage])), predecessors);
  const ranges: Range[][] = [];
  for (const run of runs) {
    /** For each live register, the last position of its range. */
    const ends = new Map<number, number>();
    for (const next of successorsOf(run))
      for (const register of liveIn.get(next) ?? []) ends.set(register, 2 * run.to - 1);
    for (let at = run.to - 1; at >= run.from; at--) {
      const item = items[at];
      if (!item || 'mark' in item) continue;
      for (const register of item.defines ?? []) {
        (ranges[register] ??= []).push([2 * at + 1, ends.get(register) ?? 2 * at + 1]);
        ends.delete(register);
      }
      for (const register of item.uses ?? []) if (!ends.has(register)) ends.set(register, 2 * at);
    }
    for (const [register, end] of ends) (ranges[register] ??= []).push([2 * run.from, end]);
  }
  return ranges;
}

class Allocator {
  /** By register, the machine's register that it has been given. */
  readonly assigned: (number | undefined)[];
  private readonly ranges: readonly (readonly Range[] | undefined)[];
  /** By position, a bit for each of the machine's registers that is in use. */
  private readonly busy: Uint16Array;
  private readonly weights = new Map<Group, number>();
  /** By register, those that it is copied to or from. Sharing a register with one saves the copy. */
  private readonly partners: number[][] = [];

  constructor(private readonly code: MachineCode) {
    const { items, groups } = code;
    this.assigned = groups.map((_, register) => (register < REGISTER_COUNT ? register : undefined));
    this.ranges = liveRanges(items);
    this.busy = new Uint16Array(2 * items.length);
    for (let register = 0; register < REGISTER_COUNT; register++) this.occupy(register, register);
    for (const item of items) if (!('mark' in item)) this.note(item);
  }

  /** Gives the temporaries for which there was no room. */
  allocate(): Temporary[] {
    const priority = (group: Group) =>
      group.temporary
        ? (this.weights.get(group) ?? 0)
        : Number.MAX_SAFE_INTEGER - 8 + group.size + (group.isIndex ? 4 : 0);
    const groups = [...this.weights.keys()].sort((one, other) => priority(other) - priority(one));
    return groups.flatMap((group) => {
      if (this.place(group)) return [];
      if (!group.temporary) throw new Error('An expression needs more registers than the machine has.');
      return group.temporary;
    });
  }

  /** By instruction, the promoted variables whose words are all live before it. */
  get held(): NonNullable<Step['held']>[] {
    const held: { temporary: Temporary; register: number }[][] = [];
    for (const { first, size, temporary } of this.weights.keys()) {
      if (!temporary?.promoted) continue;
      const isLive = (word: number, position: number) =>
        this.ranges[word]?.some(([from, to]) => from <= position && position <= to);
      for (const [from, to] of this.ranges[first] ?? [])
        for (let at = Math.ceil(from / 2); 2 * at <= to; at++)
          if (span(first + 1, size - 1).every((word) => isLive(word, 2 * at)))
            (held[at] ??= []).push({ temporary, register: this.assigned[first] ?? 0 });
    }
    return held;
  }

  private note({ mnemonic, uses = [], defines = [], weight }: Step): void {
    for (const register of [...uses, ...defines]) {
      const group = this.code.groups[register];
      if (group) this.weights.set(group, (this.weights.get(group) ?? 0) + weight / group.size);
    }
    const [[from], [to]] = [uses, defines];
    if (mnemonic !== 'TRR' || from === undefined || to === undefined) return;
    (this.partners[from] ??= []).push(to);
    (this.partners[to] ??= []).push(from);
  }

  private place({ first, size, isIndex }: Group): boolean {
    const words = Array.from({ length: size }, (_, word) => word);
    const taken = words.map((word) => this.takenDuring(first + word));
    const choices = (CHOICES[size] ?? []).filter(
      (base) =>
        (!isIndex || base + size <= INDEX_LIMIT) &&
        taken.every((mask, word) => (mask & (1 << (base + word))) === 0),
    );
    const liked = words.flatMap((word) =>
      (this.partners[first + word] ?? []).map((partner) => (this.assigned[partner] ?? NaN) - word),
    );
    const base = liked.find((each) => choices.includes(each)) ?? choices[0];
    if (base === undefined) return false;
    for (const word of words) this.occupy(first + word, base + word);
    return true;
  }

  private takenDuring(register: number): number {
    let mask = 0;
    for (const [from, to] of this.ranges[register] ?? [])
      for (let at = from; at <= to; at++) mask |= this.busy[at] ?? 0;
    return mask;
  }

  private occupy(register: number, chosen: number): void {
    const { busy } = this;
    this.assigned[register] = chosen;
    for (const [from, to] of this.ranges[register] ?? [])
      for (let at = from; at <= to; at++) busy[at] = (busy[at] ?? 0) | (1 << chosen);
  }
}

/** The code with the machine's own registers, or else the temporaries that must go to memory first. */
export function allocateRegisters(code: MachineCode): { items: Item[] } | { spilled: Temporary[] } {
  const allocator = new Allocator(code);
  const spilled = allocator.allocate();
  if (spilled.length > 0) return { spilled };
  const chosen = (register: number) => allocator.assigned[register] ?? 0;
  const { held } = allocator;
  const items = code.items.map((item, at) => {
    if ('mark' in item) return item;
    const { fields, operand, defines } = item;
    return {
      ...item,
      fields: fields?.map((field) => (typeof field === 'number' ? chosen(field) : field)),
      operand: operand?.index === undefined ? operand : { ...operand, index: chosen(operand.index) },
      defines: defines?.map(chosen),
      held: held[at],
    };
  });
  return { items };
}
