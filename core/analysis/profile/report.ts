// Turns a profiler's counts into plain data in the source's terms. Each count is added to its line, to its routine,
// and to the totals of all its callers. Times are simulated nanoseconds, and lines count from 1.
import { AddressNames } from '../../debug-info/address-names';
import type { DebugInfo } from '../../debug-info/debug-info';
import { chainOf, countedAddressOf } from '../../debug-info/statements';
import { levelText } from '../../isa/assignments';
import { hex } from '../../isa/numbers';
import type { Computer } from '../../machine/computer';
import { NO_LEVEL } from '../../machine/interrupts';
import type { CallNode } from '../calls/call-tree';
import type { Sample } from './cells';
import { callSiteOf, isCallSite } from './library-calls';
import { type WaitLoop, waitLoopsOf } from './wait-loops';

export interface Times {
  /** In its own instructions. */
  self: number;
  /** With the routines that it calls, but without the interrupts that cut in. */
  total: number;
  /** The parts of those two that are work, and not spent in a wait loop. */
  selfWork: number;
  totalWork: number;
}

interface Place {
  readonly name: string;
  readonly file?: string;
  readonly line?: number;
}

export interface Routine extends Times, Place {
  calls: number;
}

/** A level at the top of the tree, and below it a routine as reached by one chain of calls. */
export interface Branch extends Routine {
  readonly children: Branch[];
  /** Its own time by the lines of its own file. */
  readonly lineTimes: Record<number, { work: number; waiting: number }>;
}

export interface LineTime {
  readonly file: string;
  readonly line: number;
  nanoseconds: number;
  /** The part of that time that is not spent in a wait loop. */
  work: number;
  count: number;
  /** It calls a macro, whose lines have this time too. */
  readonly isCall: boolean;
}

/** A wait loop, or the time in which no instruction ran. */
export interface Wait extends Place {
  /** What a loop waits for. */
  readonly awaited?: string;
  nanoseconds: number;
}

/** Each list has the longest first. */
export interface Profile {
  readonly nanoseconds: number;
  /** With the waits, this makes up the run's time on each processor. */
  readonly work: number;
  readonly waits: readonly Wait[];
  /** Present if the figures are estimates: how much of that time they were made from. */
  readonly sampled?: number;
  readonly levels: readonly Branch[];
  readonly routines: readonly Routine[];
  readonly lines: readonly LineTime[];
}

/** What has been counted on one processor. */
interface Counted {
  readonly info: DebugInfo;
  readonly computer: Computer;
  readonly samples: readonly Sample[];
}

const NO_TIME = { self: 0, total: 0, selfWork: 0, totalWork: 0, calls: 0 };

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
class ProfileBuilder {
  readonly branches = new Map<CallNode, Branch>();
  readonly routines = new Map<number, Routine>();
  readonly waits = new Map<number, Wait>();
  private readonly names: AddressNames;

  constructor(
    private readonly info: DebugInfo,
    private readonly prefix: string,
    private readonly lines: Map<string, LineTime>,
  ) {
    this.names = new AddressNames(info);
  }

  add(sample: Sample, loop: WaitLoop | undefined): void {
    const { node, callee, count, nanoseconds } = sample;
    const work = loop ? 0 : nanoseconds;
    for (const each of this.recordsOf(node)) {
      each.self += nanoseconds;
      each.selfWork += work;
    }
    for (let above: CallNode | undefined = node; above; above = above.parent) {
      for (const each of this.recordsOf(above)) {
        each.total += nanoseconds;
        each.totalWork += work;
      }
    }
    const isWithinLibrary = callee === node && callSiteOf(node) !== undefined;
    for (const each of callee && !isWithinLibrary ? this.recordsOf(callee) : []) each.calls += count;
    if (callee === node && sample.site < 0 && node.parent) this.branchOf(node.parent).calls += count;
    if (loop) this.waitIn(loop).nanoseconds += nanoseconds;
    this.addToLines(sample, work);
  }

  /** A loop goes by its own label, or else by its routine's. */
  private waitIn({ head: { site, node }, awaited }: WaitLoop): Wait {
    return entryOf(this.waits, site, () => {
      const place = this.placeOf(site);
      const { name } = place.name.includes('+') ? this.blank(node) : place;
      return { ...place, name: this.prefix + name, awaited, nanoseconds: 0 };
    });
  }

  private addToLines({ node, site, count, nanoseconds }: Sample, work: number): void {
    const chain = chainOf(this.info.origins[callSiteOf(node) ?? site]);
    const seen = new Set<LineTime>();
    for (const each of chain) {
      const file = each.source.path;
      const line = each.line + 1;
      const isCall = each !== chain.at(-1);
      const entry = entryOf(this.lines, `${line} ${file}`, () => ({
        file,
        line,
        nanoseconds: 0,
        work: 0,
        count: 0,
        isCall,
      }));
      // A macro that calls itself is in the chain more than once.
      if (!seen.has(entry)) {
        entry.nanoseconds += nanoseconds;
        entry.work += work;
      }
      if (countedAddressOf(each) === site) entry.count += count;
      seen.add(entry);
    }
    const { file, lineTimes } = this.branchOf(node);
    const own = chain.find((each) => each.source.path === file)?.line;
    if (own === undefined) return;
    const times = (lineTimes[own + 1] ??= { work: 0, waiting: 0 });
    times.work += work;
    times.waiting += nanoseconds - work;
  }

  private recordsOf(node: CallNode): Routine[] {
    const { entry } = node;
    if (isCallSite(node)) return [];
    return [
      this.branchOf(node),
      ...(entry === undefined ? [] : [entryOf(this.routines, entry, () => this.blank(node))]),
    ];
  }

  private branchOf(node: CallNode): Branch {
    return entryOf(this.branches, node, () => {
      const isLibrary = callSiteOf(node) !== undefined;
      const caller = isLibrary ? node.parent?.parent : node.parent;
      const siblings = caller ? this.branchOf(caller).children : [];
      const blank = { ...this.blank(node), children: [], lineTimes: {} };
      // All of a routine's calls of one library routine are one branch.
      const shared = isLibrary ? siblings.find(({ name }) => name === blank.name) : undefined;
      if (!shared) siblings.push(blank);
      return shared ?? blank;
    });
  }

  private blank({ entry, level }: CallNode): Routine {
    const place = entry === undefined ? { name: this.prefix + levelTitle(level) } : this.placeOf(entry);
    return { ...place, ...NO_TIME };
  }

  private placeOf(address: number): Place {
    const [written] = chainOf(this.info.origins[address]);
    const name = this.info.origins[address]?.routine?.name ?? this.names.labelOf(address) ?? hex(address);
    return { name, file: written?.source.path, line: written && written.line + 1 };
  }
}

/** Takes a profiler for each processor, and the time for which the machine has run. */
export function profileOf(profilers: readonly Counted[], nanoseconds: number): Profile {
  const lines = new Map<string, LineTime>();
  const builders = profilers.map(({ info, computer, samples }, index) => {
    const builder = new ProfileBuilder(info, index > 0 ? `Processor ${index + 1}: ` : '', lines);
    const loops = waitLoopsOf(samples, computer.memory.words);
    for (const sample of samples) builder.add(sample, loops.get(sample));
    return builder;
  });
  const branches = builders.flatMap((builder) => [...builder.branches]);
  const byTotal = (a: Times, b: Times) => b.total - a.total;
  for (const [, { children }] of branches) children.sort(byTotal);
  const levels = branches.flatMap(([node, branch]) => (node.parent ? [] : branch));
  const rest = profilers.length * nanoseconds - levels.reduce((sum, { total }) => sum + total, 0);
  const waits = builders.flatMap((builder) => [...builder.waits.values()]);
  if (rest > 0) {
    const name = 'Halted, or held by the DMP';
    levels.push({ name, ...NO_TIME, self: rest, total: rest, children: [], lineTimes: {} });
    waits.push({ name, nanoseconds: rest });
  }
  return {
    nanoseconds,
    work: levels.reduce((sum, { totalWork }) => sum + totalWork, 0),
    waits: waits.sort((a, b) => b.nanoseconds - a.nanoseconds),
    levels: levels.sort(byTotal),
    routines: builders.flatMap(({ routines }) => [...routines.values()]).sort((a, b) => b.self - a.self),
    lines: [...lines.values()].sort((a, b) => b.nanoseconds - a.nanoseconds),
  };
}

export function waitingOf({ waits }: Profile): number {
  return waits.reduce((sum, { nanoseconds }) => sum + nanoseconds, 0);
}

/** Those that do any work, with the most first. */
export function byWork<Each>(list: readonly Each[], workOf: (each: Each) => number): Each[] {
  return list.filter((each) => workOf(each) > 0).sort((a, b) => workOf(b) - workOf(a));
}

/** `12.5%`. A part that is nearly nothing or nearly all reads `<0.1%` or `>99.9%`. */
export function shareText(part: number, whole: number): string {
  const percent = whole > 0 ? (100 * part) / whole : 0;
  if (percent >= 99.95 && percent < 100) return '>99.9%';
  return percent > 0 && percent < 0.05 ? '<0.1%' : `${percent.toFixed(1)}%`;
}
