// Runs hot code as WebAssembly made from it. Only first words are compiled in: addresses and immediate
// operands are read as the code runs, so the usual kinds of self-modification cost nothing.
//
// This counts how often each address is interpreted, keeps the regions that it compiles from the hot ones, and drops
// them all when a first word changes or a breakpoint is set on one.
import { MEMORY_WORDS } from '../../isa/numbers';
import { type ProcessorOptions, PROTECT_UNIT } from '../processor-options';
import { decode } from '../decoder';
import type { EventQueue } from '../event-queue';
import { Mark, type Memory } from '../memory';
import { Form } from '../operations';
import type { FlowObserver, Processor } from '../processor';
import { Emitter } from './emitter';
import { Cell, type LinearMemory, MOST_REGIONS } from './linear-memory';
import type { Path, PathCounter } from './paths';
import { findRegion, lastStartOf } from './region';
import { Reporter } from './reporter';
import { Runtime } from './runtime';

/** Compiling costs about as much as interpreting a short loop this many times. */
const HOT = 2000;
/** An instruction joins the region of a hot one if it has run at least this share of as often. */
const WARM = 1 / 64;
/** The interpreter runs the odd instruction in the middle of a block, so one of those must be this much hotter. */
const HOT_AGAIN = 32;
/** A first word that has changed under compiled code this often is left to the interpreter. */
const MOST_CHANGES = 3;
/** Limits for one visit to translated code, which keep its counters small integers. */
const MOST_INSTRUCTIONS = 1 << 24;
const MOST_TIME = 1 << 29;

interface CompiledRegion {
  readonly sites: Uint16Array;
  readonly words: Uint16Array;
  readonly paths: readonly Path[];
}

export class Translator {
  threshold = HOT;
  /** Instructions run as translated code. A statistic, not state. */
  instructions = 0;
  private readonly heat = new Uint32Array(MEMORY_WORDS);
  private readonly successors = new Uint16Array(MEMORY_WORDS);
  /** For each entry, the time that must be left for its block to run. Asking the code itself costs more. */
  private readonly lastStarts = new Int32Array(MEMORY_WORDS);
  private readonly changes = new Uint8Array(MEMORY_WORDS);
  private readonly regions: CompiledRegion[] = [];
  private readonly linear: LinearMemory;
  private readonly reporter: Reporter;
  private runtime?: Runtime = undefined;
  /** What the table of floors stands for. */
  private protectedBelow = 0;
  // What the regions were made for.
  private observer?: FlowObserver = undefined;
  private counter?: PathCounter = undefined;
  private checksReads = false;

  constructor(
    private readonly processor: Processor,
    private readonly memory: Memory,
    private readonly events: EventQueue,
    private readonly configuration: ProcessorOptions,
  ) {
    this.linear = memory.linear;
    this.reporter = new Reporter(processor, this.linear);
    memory.onCodeChange = (address) => {
      this.changes[address] = (this.changes[address] ?? 0) + 1;
      this.forget();
      processor.endRun();
    };
  }

  /** Between runs the host may have changed memory or breakpoints, so each region is checked again. */
  distrust(): void {
    const {
      observer,
      breakpoints,
      monitors: { counter },
    } = this.processor;
    const { hasWatchedReads } = this.memory;
    if (observer !== this.observer || counter !== this.counter || hasWatchedReads !== this.checksReads)
      this.forget();
    this.observer = observer;
    this.counter = counter;
    this.checksReads = hasWatchedReads;
    this.reporter.breakpoints = breakpoints;
    for (let number = this.regions.length; number > 0; number--) this.linear.trusted[number] = 0;
  }

  /**
   * Runs translated code from PR, within the processor's run. Returns false if none ran. The code stops after a branch
   * that violates protection, and the trap is then the caller's to raise.
   */
  run(deadline: number): boolean {
    const { pr, site } = this.processor;
    const number = (this.linear.entries[pr] ?? 0) & 0xffff;
    // No instruction in the last word is translated, so NO_SITE may fall there.
    this.successors[site & 0xffff] = pr;
    if (number !== 0)
      return deadline - this.events.now > (this.lastStarts[pr] ?? 0) && this.enter(number, deadline);
    const heat = (this.heat[pr] ?? 0) + 1;
    this.heat[pr] = heat;
    if (heat > this.threshold * (this.memory.isMarked(pr, Mark.code) ? HOT_AGAIN : 1)) this.translate(pr);
    return false;
  }

  private enter(number: number, deadline: number): boolean {
    const { processor, events, reporter, runtime } = this;
    const { pr, instructions, breakpoints, registers, protectedBelow } = processor;
    const { cells, trusted } = this.linear;
    if (breakpoints !== reporter.breakpoints) this.distrust();
    const region = this.regions[number - 1];
    // A breakpoint here is one that is being passed, as in a step.
    if (!runtime || !region || breakpoints[pr] !== 0 || (trusted[number] === 0 && !this.check(region)))
      return false;
    trusted[number] = 1;
    if (protectedBelow !== this.protectedBelow) this.protect(protectedBelow);
    const count = (cells[Cell.Count] = Math.min(processor.runUntil - instructions, MOST_INSTRUCTIONS) | 0);
    const time = (cells[Cell.Time] = Math.min(deadline - events.now, MOST_TIME) | 0);
    cells[Cell.Last] = processor.site;
    cells[Cell.Overflow] = registers.overflow ? 0x8000 : 0;

    reporter.begin(this.counter, region.paths);
    processor.pr = runtime.dispatch(pr);
    reporter.end();

    const executed = count - cells[Cell.Count];
    processor.site = cells[Cell.Last];
    registers.overflow = (cells[Cell.Overflow] & 0x8000) !== 0;
    events.now += time - cells[Cell.Time];
    processor.instructions += executed;
    this.instructions += executed;
    return executed !== 0;
  }

  private protect(boundary: number): void {
    this.protectedBelow = boundary;
    this.linear.floors.fill(0).fill(boundary, boundary / PROTECT_UNIT);
  }

  private check({ sites, words }: CompiledRegion): boolean {
    const { breakpoints } = this.processor;
    const present = this.memory.words;
    for (let at = 0; at < sites.length; at++) {
      const site = sites[at] ?? 0;
      if (present[site] === words[at] && breakpoints[site] === 0) continue;
      this.forget();
      return false;
    }
    return true;
  }

  private canTranslate(site: number): boolean {
    const { form, option, length } = decode(this.memory.words[site] ?? 0);
    return (
      form !== Form.Control &&
      (option === undefined || this.configuration[option]) &&
      site + length < MEMORY_WORDS &&
      this.processor.breakpoints[site] === 0 &&
      (this.changes[site] ?? 0) < MOST_CHANGES
    );
  }

  private translate(entry: number): void {
    const { memory, heat, successors, regions, linear } = this;
    if (regions.length + 1 === MOST_REGIONS) this.forget();
    heat[entry] = 0;
    if (!this.canTranslate(entry)) return;
    this.runtime ??= Runtime.of(linear, this.reporter);
    if (!this.runtime) {
      this.threshold = Infinity;
      return;
    }
    const isCompiled = (site: number) => memory.isMarked(site, Mark.code);
    const isWarm = (site: number) => (heat[site] ?? 0) >= this.threshold * WARM;
    const isWanted = (site: number) =>
      (site === entry || isWarm(site) || isCompiled(site)) && this.canTranslate(site);
    const region = findRegion(entry, { words: memory.words, successors, isWanted, isCompiled });
    const emitter = new Emitter(region, memory, this.observer, this.counter);
    const number = regions.length + 1;
    this.runtime.install(number, emitter.emit());

    const sites = Uint16Array.from(region.blocks.flat());
    regions.push({ sites, words: sites.map((site) => memory.words[site] ?? 0), paths: emitter.paths });
    for (const site of sites) memory.setMark(site, Mark.code, true);
    region.blocks.forEach((block, index) => {
      const [site = 0] = block;
      if (linear.entries[site] !== 0) return;
      linear.entries[site] = (index << 16) | number;
      this.lastStarts[site] = lastStartOf(memory.words, block);
    });
  }

  private forget(): void {
    const { entries, trusted } = this.linear;
    trusted.fill(0, 0, this.regions.length + 1);
    for (const { sites } of this.regions.splice(0)) {
      for (const site of sites) {
        this.memory.setMark(site, Mark.code, false);
        entries[site] = this.heat[site] = 0;
      }
    }
  }
}
