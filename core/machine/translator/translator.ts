// Runs hot code as JavaScript made from it. Only first words are compiled in: addresses and immediate
// operands are read as the code runs, so the usual kinds of self-modification cost nothing.
import { MEMORY_WORDS } from '../../isa/numbers';
import type { ProcessorOptions } from '../processor-options';
import { decode } from '../decoder';
import type { EventQueue } from '../event-queue';
import { Mark, type Memory } from '../memory';
import { Form } from '../operations';
import type { FlowObserver, Processor } from '../processor';
import { Compiler, type RegionCode } from './compiler';
import type { PathCounter } from './paths';
import { findRegion } from './region';

/** Compiling costs about as much as interpreting a short loop this many times. */
const HOT = 2000;
/** A first word that has changed under compiled code this often is left to the interpreter. */
const MOST_CHANGES = 3;
/** Limits for one visit to a region, which keep its counters small integers. */
const MOST_INSTRUCTIONS = 1 << 24;
const MOST_TIME = 1 << 29;

interface CompiledRegion {
  readonly code: RegionCode;
  readonly sites: readonly number[];
  readonly words: readonly number[];
  /** The translator's `trust` when this was last compared with memory and the breakpoints. */
  checked: number;
}

export class Translator {
  threshold = HOT;
  /** Instructions run as translated code. A statistic, not state. */
  instructions = 0;
  private readonly heat = new Uint32Array(MEMORY_WORDS);
  private readonly changes = new Uint8Array(MEMORY_WORDS);
  /** For each address at which a region can be entered: its number from 1, and the block there. */
  private readonly regionAt = new Uint16Array(MEMORY_WORDS);
  private readonly blockAt = new Uint8Array(MEMORY_WORDS);
  private readonly regions: CompiledRegion[] = [];
  private readonly compiler: Compiler;
  private trust = 0;
  // What the regions were made for.
  private breakpoints?: Uint8Array = undefined;
  private observer?: FlowObserver = undefined;
  private counter?: PathCounter = undefined;
  private checksReads = false;

  constructor(
    private readonly processor: Processor,
    private readonly memory: Memory,
    private readonly events: EventQueue,
    private readonly configuration: ProcessorOptions,
  ) {
    this.compiler = new Compiler(processor, memory, events);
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
      monitors: { counter },
    } = this.processor;
    const { hasWatchedReads } = this.memory;
    if (observer !== this.observer || counter !== this.counter || hasWatchedReads !== this.checksReads)
      this.forget();
    this.observer = observer;
    this.counter = counter;
    this.checksReads = hasWatchedReads;
    this.trust++;
  }

  /** Runs translated code from PR, within the processor's run. Returns false if none ran. */
  run(deadline: number): boolean {
    const { processor } = this;
    const { pr } = processor;
    const number = this.regionAt[pr] ?? 0;
    if (number !== 0) return this.enter(number, deadline);
    const heat = (this.heat[pr] ?? 0) + 1;
    this.heat[pr] = heat;
    if (heat > this.threshold) this.translate(pr);
    return false;
  }

  private enter(number: number, deadline: number): boolean {
    const { processor } = this;
    const { pr, instructions, breakpoints } = processor;
    if (breakpoints !== this.breakpoints) {
      this.breakpoints = breakpoints;
      this.trust++;
    }
    const region = this.regions[number - 1];
    // A breakpoint here is one that is being passed, as in a step.
    if (!region || breakpoints[pr] !== 0 || (region.checked !== this.trust && !this.check(region)))
      return false;
    const count = Math.min(processor.runUntil - instructions, MOST_INSTRUCTIONS) | 0;
    region.code(this.blockAt[pr] ?? 0, count, Math.min(deadline - this.events.now, MOST_TIME) | 0);
    this.instructions += processor.instructions - instructions;
    return processor.instructions !== instructions;
  }

  private check(region: CompiledRegion): boolean {
    const { sites, words } = region;
    for (let at = 0; at < sites.length; at++) {
      const site = sites[at] ?? 0;
      if (this.memory.words[site] === words[at] && this.processor.breakpoints[site] === 0) continue;
      this.forget();
      return false;
    }
    region.checked = this.trust;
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
    const { memory } = this;
    this.heat[entry] = 0;
    // The interpreter also runs the odd instruction in the middle of a region.
    if (memory.isMarked(entry, Mark.code) || !this.canTranslate(entry)) return;
    const blocks = findRegion(memory.words, entry, (site) => this.canTranslate(site));
    const code = this.compiler.compile(blocks, this.counter);
    if (!code) {
      this.threshold = Infinity;
      return;
    }
    const sites = blocks.flat();
    const words = sites.map((site) => memory.words[site] ?? 0);
    const number = this.regions.push({ code, sites, words, checked: -1 });
    for (const site of sites) memory.setMark(site, Mark.code, true);
    blocks.forEach(([site = 0], block) => {
      if (this.regionAt[site] !== 0) return;
      this.regionAt[site] = number;
      this.blockAt[site] = block;
    });
  }

  private forget(): void {
    for (const { sites } of this.regions.splice(0)) {
      for (const site of sites) {
        this.memory.setMark(site, Mark.code, false);
        this.regionAt[site] = this.heat[site] = 0;
      }
    }
  }
}
