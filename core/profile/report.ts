// A profile as plain data, in the source's terms. Times are simulated nanoseconds, and lines count from 1.
import { AddressNames } from '../assembler/address-names';
import { callsAround, firstInstructionOf, type Program } from '../assembler/program';
import { levelText } from '../isa/assignments';
import { hex } from '../isa/numbers';
import { NO_LEVEL } from '../machine/interrupts';
import type { CallNode } from './call-tree';
import type { Sample } from './cells';

export interface Times {
  /** In its own instructions. */
  self: number;
  /** With the routines that it calls, but without the interrupts that cut in. */
  total: number;
}

export interface Routine extends Times {
  readonly name: string;
  readonly file?: string;
  readonly line?: number;
  calls: number;
}

/** A level at the top of the tree, and below it a routine as reached by one chain of calls. */
export interface Branch extends Routine {
  readonly children: Branch[];
  /** Its own time by the lines of its own file. */
  readonly lineTimes: Record<number, number>;
}

export interface LineTime {
  readonly file: string;
  readonly line: number;
  nanoseconds: number;
  count: number;
  /** It calls a macro, whose lines have this time too. */
  readonly isCall: boolean;
}

/** Each list has the longest first. */
export interface Profile {
  readonly nanoseconds: number;
  /** Present if the figures are estimates: how much of that time they were made from. */
  readonly sampled?: number;
  readonly levels: readonly Branch[];
  readonly routines: readonly Routine[];
  readonly lines: readonly LineTime[];
}

/** What has been counted on one processor. */
interface Counted {
  readonly program: Program;
  readonly samples: readonly Sample[];
}

/** The map's value for a key, made if there is none yet. */
function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = map.get(key) ?? make();
  map.set(key, value);
  return value;
}

function levelTitle(level: number): string {
  return level === NO_LEVEL ? 'No interrupt' : `L${levelText(level).slice(1)}`;
}

/** Gathers the samples of one processor. */
class Gatherer {
  readonly branches = new Map<CallNode, Branch>();
  readonly routines = new Map<number, Routine>();
  private readonly names: AddressNames;

  constructor(
    private readonly program: Program,
    private readonly prefix: string,
    private readonly lines: Map<string, LineTime>,
  ) {
    this.names = new AddressNames(program);
  }

  add(sample: Sample): void {
    const { node, callee, count, nanoseconds } = sample;
    for (const each of this.recordsOf(node)) each.self += nanoseconds;
    for (let above: CallNode | undefined = node; above; above = above.parent)
      for (const each of this.recordsOf(above)) each.total += nanoseconds;
    for (const each of callee ? this.recordsOf(callee) : []) each.calls += count;
    if (callee === node && sample.site < 0 && node.parent) this.branchOf(node.parent).calls += count;
    this.addToLines(sample);
  }

  private addToLines({ node, site, count, nanoseconds }: Sample): void {
    const origin = this.program.originOf(site);
    if (!origin) return;
    const chain = [...callsAround(origin), origin];
    const seen = new Set<LineTime>();
    for (const each of chain) {
      const { file } = each;
      const line = each.statement.line + 1;
      const isCall = each !== origin;
      const entry = entryOf(this.lines, `${line} ${file}`, () => ({
        file,
        line,
        nanoseconds: 0,
        count: 0,
        isCall,
      }));
      // A macro that calls itself is in the chain more than once.
      if (!seen.has(entry)) entry.nanoseconds += nanoseconds;
      if (firstInstructionOf(each) === origin) entry.count += count;
      seen.add(entry);
    }
    const { file, lineTimes } = this.branchOf(node);
    const own = chain.find((each) => each.file === file)?.statement.line;
    if (own !== undefined) lineTimes[own + 1] = (lineTimes[own + 1] ?? 0) + nanoseconds;
  }

  private recordsOf(node: CallNode): Routine[] {
    const { entry } = node;
    return [
      this.branchOf(node),
      ...(entry === undefined ? [] : [entryOf(this.routines, entry, () => this.blank(node))]),
    ];
  }

  private branchOf(node: CallNode): Branch {
    return entryOf(this.branches, node, () => {
      const branch = { ...this.blank(node), children: [], lineTimes: {} };
      if (node.parent) this.branchOf(node.parent).children.push(branch);
      return branch;
    });
  }

  private blank({ entry, level }: CallNode): Routine {
    const times = { self: 0, total: 0, calls: 0 };
    if (entry === undefined) return { name: this.prefix + levelTitle(level), ...times };
    const origin = this.program.originOf(entry);
    const [written = origin] = callsAround(origin);
    const name = this.names.labelOf(entry) ?? hex(entry);
    return { name, file: written?.file, line: written && written.statement.line + 1, ...times };
  }
}

/** Takes a profiler for each processor, and the time for which the machine has run. */
export function profileOf(profilers: readonly Counted[], nanoseconds: number): Profile {
  const lines = new Map<string, LineTime>();
  const gatherers = profilers.map(({ program, samples }, index) => {
    const gatherer = new Gatherer(program, index > 0 ? `Processor ${index + 1}: ` : '', lines);
    for (const sample of samples) gatherer.add(sample);
    return gatherer;
  });
  const branches = gatherers.flatMap((gatherer) => [...gatherer.branches]);
  const byTotal = (a: Times, b: Times) => b.total - a.total;
  for (const [, { children }] of branches) children.sort(byTotal);
  const levels = branches.flatMap(([node, branch]) => (node.parent ? [] : branch));
  const rest = profilers.length * nanoseconds - levels.reduce((sum, { total }) => sum + total, 0);
  if (rest > 0)
    levels.push({
      name: 'Halted, or held by the DMP',
      self: rest,
      total: rest,
      calls: 0,
      children: [],
      lineTimes: {},
    });
  return {
    nanoseconds,
    levels: levels.sort(byTotal),
    routines: gatherers.flatMap(({ routines }) => [...routines.values()]).sort((a, b) => b.self - a.self),
    lines: [...lines.values()].sort((a, b) => b.nanoseconds - a.nanoseconds),
  };
}

/** `12.5%`, or `<0.1%` for a time that is not nothing. */
export function shareText(part: number, { nanoseconds }: Profile): string {
  const percent = nanoseconds > 0 ? (100 * part) / nanoseconds : 0;
  return percent > 0 && percent < 0.05 ? '<0.1%' : `${percent.toFixed(1)}%`;
}
