// Tells waiting from work. A wait loop is a cycle of executed instructions in which one pass leaves nothing for the
// next, so that only a device, an interrupt or the operator can end it. The loops are found in the code when a
// profile is reported. That costs the run nothing, and gives the same answer for exact and sampled counts.
import { deviceName } from '../../isa/assignments';
import { hex } from '../../isa/numbers';
import type { CallNode } from '../calls/call-tree';
import { ENTRY, type Sample } from './cells';
import { type PassiveInstruction, passiveInstructionAt } from './passive-instructions';

/** In instructions. */
const LONGEST_LOOP = 24;
/** Instructions looked at from one loop head. Each branch doubles the paths, so the search needs a limit. */
const SEARCH_LIMIT = 1000;
const SWITCH_REGISTER = 1;

export interface WaitLoop {
  /** Its first instruction. */
  readonly head: Sample;
  /** Completes "waiting for". */
  readonly awaited: string;
}

interface Step {
  readonly sample: Sample;
  readonly instruction: PassiveInstruction;
}

/** A place in the call tree, with the calls that the loop has made to get there. */
interface Place {
  readonly node: CallNode;
  readonly site: number;
  readonly caller?: Place;
}

/** Whether a register's new value depends on what the last pass left. A loop that polls a device may count its passes. */
function makesProgress(loop: readonly PassiveInstruction[]): boolean {
  const polls = loop.some(({ device }) => device !== undefined);
  let [written, inherited] = [0, 0];
  for (const { reads, writes, isCounter } of loop) {
    if (isCounter && polls) continue;
    const countsInMemory = isCounter && writes === 0;
    if (countsInMemory) return true;
    if (writes === 0) continue;
    inherited |= reads & ~written;
    written |= writes;
  }
  return (inherited & written) !== 0;
}

function awaitedBy(loop: readonly PassiveInstruction[]): string {
  const device = loop.find((each) => each.device !== undefined)?.device;
  if (device !== undefined) return deviceName(device) ?? `device ${hex(device, 2)}`;
  if (loop.some(({ reads }) => reads & SWITCH_REGISTER)) return 'the switches';
  return loop.some(({ readsMemory }) => readsMemory) ? 'a change in memory' : 'an interrupt';
}

class LoopFinder {
  private readonly executed = new Map<CallNode, Map<number, Sample>>();
  private readonly instructions = new Map<number, PassiveInstruction | undefined>();

  constructor(
    samples: readonly Sample[],
    private readonly words: Uint16Array,
  ) {
    for (const sample of samples) {
      const sites = this.executed.get(sample.node) ?? new Map<number, Sample>();
      if (sample.site !== ENTRY) this.executed.set(sample.node, sites.set(sample.site, sample));
    }
  }

  /** Each begins at its lowest address, which is the target of a backward branch. */
  get waitLoops(): Step[][] {
    const cycles = [...this.executed].flatMap(([node, sites]) => {
      const heads = [...sites.keys()].flatMap(
        (site) => this.instructionAt(site)?.successors.filter((target) => target <= site) ?? [],
      );
      return [...new Set(heads)].flatMap((site) => this.cyclesFrom({ node, site }));
    });
    return cycles.filter(
      (cycle) => !makesProgress(cycle.map(({ instruction }) => instruction)) && this.isUsualPath(cycle),
    );
  }

  private instructionAt(site: number): PassiveInstruction | undefined {
    if (!this.instructions.has(site)) this.instructions.set(site, passiveInstructionAt(site, this.words));
    return this.instructions.get(site);
  }

  private cyclesFrom(head: Place): Step[][] {
    const cycles: Step[][] = [];
    let budget = SEARCH_LIMIT;
    const extend = (path: Step[], place: Place): void => {
      const { node, site, caller } = place;
      const sample = this.executed.get(node)?.get(site);
      const instruction = sample && this.instructionAt(site);
      if (!instruction || (!caller && site < head.site) || budget-- <= 0) return;
      if (sample === path[0]?.sample) cycles.push(path);
      if (path.length === LONGEST_LOOP || path.some((step) => step.sample === sample)) return;
      const step = { sample, instruction };
      for (const next of placesAfter(step, place)) extend([...path, step], next);
    };
    extend([], head);
    return cycles;
  }

  /** A working loop may have a path that branches round all its work. That is no wait if most passes do the work. */
  private isUsualPath(cycle: readonly Step[]): boolean {
    const head = cycle[0]?.sample;
    if (!head) return false;
    const own = cycle.filter(({ sample }) => sample.node === head.node);
    const sites = own.map(({ sample }) => sample.site);
    const last = Math.max(...sites);
    const detours = new Set(own.flatMap(({ instruction }) => instruction.successors));
    let taken = 0;
    for (const site of detours)
      if (site > head.site && site < last && !sites.includes(site))
        taken += this.executed.get(head.node)?.get(site)?.count ?? 0;
    return taken < head.count / 2;
  }
}

function placesAfter({ sample: { callee }, instruction: { link, successors } }: Step, place: Place): Place[] {
  if (!link) return successors.map((site) => ({ ...place, site }));
  if (link.kind === 'return') return place.caller ? [place.caller] : [];
  if (callee?.entry === undefined) return [];
  return [{ node: callee, site: callee.entry, caller: { ...place, site: link.returnAddress } }];
}

/** The wait loop of each sample that lies in one. `words` is the memory, as a program may patch its own polls. */
export function waitLoopsOf(samples: readonly Sample[], words: Uint16Array): Map<Sample, WaitLoop> {
  const loops = new Map<Sample, WaitLoop>();
  // Where loops share an instruction the shortest, which is the innermost, comes last and keeps it.
  for (const cycle of new LoopFinder(samples, words).waitLoops.sort((a, b) => b.length - a.length)) {
    const awaited = awaitedBy(cycle.map(({ instruction }) => instruction));
    const head = cycle[0]?.sample;
    if (head) for (const { sample } of cycle) loops.set(sample, { head, awaited });
  }
  return loops;
}
