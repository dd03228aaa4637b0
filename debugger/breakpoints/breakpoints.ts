// Breakpoints of every kind, kept as the user set them and bound to whichever programs are loaded.
import path from 'node:path';
import type { Check } from '../../core/debug-info/checks';
import type { Statement } from '../../core/debug-info/debug-info';
import { chainOf } from '../../core/debug-info/statements';
import { MEMORY_WORDS } from '../../core/isa/numbers';
import { isSamePath } from '../../host/build-plan';
import { UserError } from '../../host/user-error';
import type { Debuggee } from '../debuggee';
import { languageOf } from '../languages';
import type { Thread } from '../thread';
import { Binder, type Binding, type BreakpointRequest } from './binding';
import { failureOf } from './checks';
import { type Hit, Trigger } from './trigger';

export interface Breakpoint {
  readonly id: number;
  readonly request: BreakpointRequest;
  bound?: Binding & { readonly trigger: Trigger };
  /** Why it is not bound. */
  reason?: string;
}

interface BoundSite {
  readonly trigger: Trigger;
  /** On a macro call, a condition means the caller's names and not the body's. */
  readonly view: Debuggee;
  readonly line?: Statement;
  readonly check?: Check;
  readonly details: Pick<Hit, 'reason' | 'depth'>;
}

/** The protocol sets each of these as a whole: a kind, or the lines of one file. */
export type Group = Exclude<BreakpointRequest['kind'], 'line'> | { readonly file: string };

export class Breakpoints {
  /** Told after any change. */
  onChange?: () => void;
  /** The one filter that is on until the client says otherwise. */
  stopsOnMistakes = true;
  private readonly groups = new Map<Group, Breakpoint[]>();
  private readonly tables: Uint8Array[] = [];
  private sites: Map<number, BoundSite[]>[] = [];
  private threads: readonly Debuggee[] = [];
  private probed: readonly number[] = [];
  private nextId = 1;

  get all(): Breakpoint[] {
    return [...this.groups.values()].flat();
  }

  /** The triggers that have a hit count. */
  get counted(): Trigger[] {
    return this.all.flatMap(({ bound }) => (bound?.trigger.isCounted ? bound.trigger : []));
  }

  /** Nonzero at each bound or probed address; the processor reads this table. */
  tableFor(processor: number): Uint8Array {
    return (this.tables[processor] ??= new Uint8Array(MEMORY_WORDS));
  }

  set(group: Group, requests: readonly BreakpointRequest[]): Breakpoint[] {
    // To the editor, a file that is open by two paths is two files, each with breakpoints of its own.
    const isSame = (each: Group) =>
      typeof each === 'object' && typeof group === 'object' && path.relative(each.file, group.file) === '';
    const key = [...this.groups.keys()].find(isSame) ?? group;
    const old = new Map(this.groups.get(key)?.map((each) => [JSON.stringify(each.request), each]));
    const binder = new Binder(this.threads);
    const breakpoints = requests.map((request) => {
      // One that is sent again unchanged keeps its count.
      const known = old.get(JSON.stringify(request));
      old.delete(JSON.stringify(request));
      const breakpoint = known ?? { id: this.nextId++, request };
      bind(breakpoint, binder, known?.bound?.trigger);
      return breakpoint;
    });
    this.groups.set(key, breakpoints);
    this.index();
    return breakpoints;
  }

  /** The path by which the editor has set breakpoints in a file, so that a stop does not open it again by another. */
  editorsPathTo(file: string): string {
    const paths = [...this.groups].flatMap(([group, { length }]) =>
      typeof group === 'object' && length > 0 ? group.file : [],
    );
    return paths.includes(file) ? file : (paths.find((each) => isSamePath(each, file)) ?? file);
  }

  /** `probed` are further addresses at which the first processor is to stop. */
  bindTo(threads: readonly Debuggee[], probed: readonly number[]): void {
    this.threads = threads;
    this.probed = probed;
    const binder = new Binder(threads);
    for (const breakpoint of this.all) bind(breakpoint, binder);
    this.index();
  }

  /** The breakpoints on the instruction at PR whose conditions hold. */
  hitsAt(thread: Thread): Hit[] {
    const { debuggee } = thread;
    const hits: Hit[] = [];
    for (const { trigger, view, line, check, details } of this.sites[debuggee.index]?.get(
      debuggee.computer.processor.pr,
    ) ?? []) {
      const found = check ? failureOf(check, view) : line && !thread.enters(line) ? undefined : details;
      const hit = found && trigger.test(view, found);
      if (hit) hits.push(hit);
    }
    return hits;
  }

  private index(): void {
    this.sites = this.threads.map((debuggee) => {
      const { index, info } = debuggee;
      const table = this.tableFor(index).fill(0);
      const sites = new Map<number, BoundSite[]>();
      for (const address of index === 0 ? this.probed : []) table[address] = 1;
      for (const { request, bound } of this.all) {
        const reason = request.kind === 'line' ? 'breakpoint' : `${request.kind} breakpoint`;
        for (const { address, depth, line, check } of bound?.sites?.[index] ?? []) {
          const view = { ...debuggee, line: line?.entries ? line : chainOf(info.origins[address])[depth] };
          table[address] = 1;
          if (bound)
            sites.set(address, [
              ...(sites.get(address) ?? []),
              { trigger: bound.trigger, view, line, check, details: { reason, depth } },
            ]);
        }
      }
      return sites;
    });
    this.onChange?.();
  }
}

function bind(breakpoint: Breakpoint, binder: Binder, trigger?: Trigger): void {
  const { id, request } = breakpoint;
  breakpoint.bound = breakpoint.reason = undefined;
  try {
    const binding = binder.bind(request);
    const language = languageOf(binding.sites?.flat()[0]?.line ?? binding.context);
    breakpoint.bound = { ...binding, trigger: trigger ?? new Trigger(id, request, language) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    breakpoint.reason = error.message;
  }
}
