// Line breakpoints, kept as the user set them and bound to whichever programs are loaded.
import type { Program } from '../core/assembler/program';
import { MEMORY_WORDS } from '../core/isa/numbers';
import type { Memory } from '../core/machine/memory';
import { isSamePath } from '../host/build-plan';
import { binderFor, type Site } from './line-binding';

/** Lines are zero-based. */
export interface LineBreakpoint {
  readonly id: number;
  readonly requestedLine: number;
  line: number;
  /** Its sites in each processor's program. */
  sites: Site[][];
  /** Why it is bound nowhere. */
  reason?: string;
}

export class Breakpoints {
  private readonly tables: Uint8Array[] = [];
  private readonly byFile = new Map<string, LineBreakpoint[]>();
  private programs: readonly Program[] = [];
  private memory?: Memory;
  private nextId = 1;

  get all(): LineBreakpoint[] {
    return [...this.byFile.values()].flat();
  }

  /** Nonzero at each bound address; the processor reads this table. */
  tableFor(processor: number): Uint8Array {
    return (this.tables[processor] ??= new Uint8Array(MEMORY_WORDS));
  }

  set(file: string, lines: number[]): LineBreakpoint[] {
    const breakpoints = lines.map((line) => ({ id: this.nextId++, requestedLine: line, line, sites: [] }));
    const key = [...this.byFile.keys()].find((each) => isSamePath(each, file)) ?? file;
    this.byFile.set(key, breakpoints);
    this.bindFile(key, breakpoints);
    this.fillTables();
    return breakpoints;
  }

  bindTo(programs: readonly Program[], memory: Memory): void {
    this.memory = memory;
    this.programs = programs;
    for (const [file, breakpoints] of this.byFile) this.bindFile(file, breakpoints);
    this.fillTables();
  }

  /** The breakpoints at an address, each with its depth in macro calls. */
  at(processor: number, address: number): { id: number; depth: number }[] {
    return this.all.flatMap(({ id, sites }) =>
      (sites[processor] ?? []).filter((site) => site.address === address).map(({ depth }) => ({ id, depth })),
    );
  }

  private bindFile(file: string, breakpoints: LineBreakpoint[]): void {
    const binders = this.programs.map((program) => binderFor(program, file));
    const absent =
      this.programs.length > 0 ? 'This file is not part of the program.' : 'The program is not loaded yet.';
    for (const breakpoint of breakpoints) {
      const results = binders.map((bind) => bind?.(breakpoint.requestedLine));
      const bound = results.find((result) => typeof result === 'object');
      breakpoint.line = bound?.line ?? breakpoint.requestedLine;
      const own = results.map((result) => (typeof result === 'object' ? result.sites : []));
      // Either processor of a III/70 may run code in a shared section.
      const shared = own.flat().filter(({ address }) => this.memory?.isShared(address));
      breakpoint.sites = own.map((sites) => [
        ...sites,
        ...shared.filter(({ address }) => !sites.some((site) => site.address === address)),
      ]);
      breakpoint.reason = bound
        ? undefined
        : (results.find((result) => typeof result === 'string') ?? absent);
    }
  }

  private fillTables(): void {
    for (const processor of this.programs.keys()) {
      const table = this.tableFor(processor).fill(0);
      for (const { sites } of this.all) for (const { address } of sites[processor] ?? []) table[address] = 1;
    }
  }
}
