// Turns a region's text into a function bound to one processor.
import type { EventQueue } from '../event-queue';
import type { Memory } from '../memory';
import type { Processor } from '../processor';
import { Emitter } from './emitter';
import type { PathCounter } from './paths';
import type { Block } from './region';

/** Runs from a block for at most `count` instructions, while less than `time` has gone by. */
export type RegionCode = (block: number, count: number, time: number) => void;

const MOST_KEPT = 2000;

export class Compiler {
  /** Code that comes back, as an overlay's or after a step back, finds its function already optimised. */
  private readonly kept = new Map<string, RegionCode>();
  /** The one that those are bound to. */
  private counter?: PathCounter;

  constructor(
    private readonly processor: Processor,
    private readonly memory: Memory,
    private readonly events: EventQueue,
  ) {}

  /** Gives nothing on a host that forbids making code. */
  compile(blocks: readonly Block[], counter: PathCounter | undefined): RegionCode | undefined {
    const { processor, memory, events, kept } = this;
    if (counter !== this.counter) kept.clear();
    this.counter = counter;
    const emitter = new Emitter(blocks, memory, processor.observer, counter);
    const body = emitter.emit();
    const key = `${blocks
      .flat()
      .map((site) => memory.words[site])
      .join()} ${body}`;
    const known = kept.get(key);
    if (known) return known;
    const { registers } = processor;
    const scope = {
      ...{ processor, registers, memory, events, R: registers.words, M: memory.words, K: memory.marks },
      ...{ counter, paths: emitter.paths, C: counter?.counts },
      ...Object.fromEntries(emitter.operations.map((operation, number) => [`F${number}`, operation])),
    };
    // As constants of the enclosing function, the host builds these into the machine code.
    const text = `'use strict'; const { ${Object.keys(scope).join()} } = scope; return (block, count, time) => { ${body} };`;
    try {
      // eslint-disable-next-line @typescript-eslint/no-implied-eval
      const code = (new Function('scope', text) as (given: object) => RegionCode)(scope);
      if (kept.size === MOST_KEPT) kept.clear();
      kept.set(key, code);
      return code;
    } catch (error) {
      if (error instanceof EvalError) return undefined;
      throw error;
    }
  }
}
