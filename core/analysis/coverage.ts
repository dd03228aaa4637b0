// Line and branch coverage. Each instruction that runs is counted by its address and by where it led. Debug
// information then turns those counts into lines, and into the ways out of each branch. Translated code counts
// whole paths instead, which are credited to their instructions when the lines are asked for.
import type { DebugInfo, Statement } from '../debug-info/debug-info';
import { ancestorOf, countedAddressOf } from '../debug-info/statements';
import { alwaysBranches } from '../isa/behaviour';
import type { Computer } from '../machine/computer';
import { decode } from '../machine/decoder';
import { NO_LEVEL } from '../machine/interrupts';
import type { Monitor } from '../machine/monitor';
import { type Path, Way, wayOf } from '../machine/translator/paths';
import { CallTree } from './calls/call-tree';
import { InstructionCounter } from './profile/instruction-counter';
import { PathTally } from './profile/path-tally';

export interface LineCoverage {
  readonly file: string;
  /** From 1. */
  readonly line: number;
  count: number;
  /** How often each way out of a conditional branch was taken. */
  readonly branches: Record<string, number>;
  /** The compiled routine that begins on this line, whose calls `count` therefore is. */
  readonly routine?: string;
}

const WAYS = 3;
const cellOf = (site: number, way: Way): number => WAYS * site + way;

/** A branch's ways out, by name. Those that lead to one address cannot be told apart, and count as one. */
function waysOf({ instruction, address, length, words }: Statement): [name: string, way: Way][] {
  if (!instruction?.branches || alwaysBranches(instruction)) return [];
  const onward = address + length;
  const ways: [name: string, target: number | undefined][] =
    instruction.branches === 1
      ? [
          ['taken', words.at(-1)],
          ['not taken', onward],
        ]
      : [
          ['equal', words.at(-2)],
          ['less', words.at(-1)],
          ['greater', onward],
        ];
  const targets = [...new Set(ways.map(([, target]) => target))];
  return (targets.length > 1 ? targets : []).map((target) => [
    ways.flatMap(([name, each]) => (each === target ? name : [])).join(' or '),
    target === onward ? Way.Onward : target === words.at(-1) ? Way.Last : Way.Other,
  ]);
}

/** Counts for one program, over any number of runs. */
export class CoverageMeter {
  private computer?: Computer;
  private readonly counter = new InstructionCounter((site, word) => {
    const { computer } = this;
    const onward = site + decode(word).length;
    return cellOf(site, computer ? wayOf(computer.memory.words, onward, computer.processor.pr) : Way.Other);
  });
  private readonly tally = new PathTally((_, cell, count, nanoseconds) => {
    this.counter.add(cell, count, nanoseconds);
  });
  /** Coverage does not tell callers apart, so all paths are counted in one chain of calls. */
  private readonly chain = new CallTree().start(NO_LEVEL, 0);
  /** Each region's paths, with cells in place of addresses. */
  private readonly cellPaths = new WeakMap<readonly Path[], readonly Path[]>();

  constructor(private readonly info: DebugInfo) {}

  watch(computer: Computer): void {
    this.computer = computer;
    const { counter, tally } = this;
    const executed = counter.executed.bind(counter);
    const placeOf = (paths: readonly Path[]) => tally.placeOf(this.cellPathsOf(paths), this.chain);
    const monitor: Monitor = {
      executed,
      repeated: counter.repeated.bind(counter),
      counter: { counts: tally.counts, placeOf, ignores: () => true, executed },
    };
    computer.monitors.add(monitor);
  }

  /** An entry for each time that a line of code was assembled. Lines written in a test are left out. */
  get lines(): LineCoverage[] {
    this.tally.settle();
    const count = (address: number, way: Way) => this.counter.counts[cellOf(address, way)] ?? 0;
    const begun = new Set<Statement['routine']>();
    return this.info.statements.flatMap((statement) => {
      const address = countedAddressOf(statement);
      if (address === undefined || statement.isInTest || ancestorOf(statement.parent, 'compiled')) return [];
      const routine =
        statement.kind === 'compiled' && !begun.has(statement.routine) ? statement.routine : undefined;
      begun.add(routine);
      return {
        ...(routine && { routine: routine.name }),
        file: statement.source.path,
        line: statement.line + 1,
        count: count(address, Way.Onward) + count(address, Way.Last) + count(address, Way.Other),
        branches: Object.fromEntries(waysOf(statement).map(([name, way]) => [name, count(address, way)])),
      };
    });
  }

  private cellPathsOf(paths: readonly Path[]): readonly Path[] {
    const known = this.cellPaths.get(paths);
    if (known) return known;
    const made = paths.map((path): Path => path.map(([site, time, way]) => [cellOf(site, way), time, way]));
    this.cellPaths.set(paths, made);
    return made;
  }
}

/** Adds up the entries for each line, and gives each file's lines in order. */
export function coverageByFile(entries: Iterable<LineCoverage>): Map<string, LineCoverage[]> {
  const files = new Map<string, LineCoverage[]>();
  for (const { count, branches, ...place } of entries) {
    const { file, line } = place;
    const lines = files.get(file) ?? [];
    files.set(file, lines);
    const sum = (lines[line] ??= { ...place, count: 0, branches: {} });
    sum.count += count;
    for (const [name, taken] of Object.entries(branches))
      sum.branches[name] = (sum.branches[name] ?? 0) + taken;
  }
  return new Map(
    [...files].sort(([a], [b]) => (a < b ? -1 : 1)).map(([file, lines]) => [file, lines.filter(Boolean)]),
  );
}

export interface Tally {
  readonly covered: number;
  readonly total: number;
}

export function talliesOf(lines: readonly LineCoverage[]): Record<'lines' | 'branches' | 'routines', Tally> {
  const tally = (counts: number[]) => ({ covered: counts.filter(Boolean).length, total: counts.length });
  return {
    lines: tally(lines.map(({ count }) => count)),
    branches: tally(lines.flatMap(({ branches }) => Object.values(branches))),
    routines: tally(lines.flatMap(({ routine, count }) => (routine === undefined ? [] : count))),
  };
}
