// Follows where a processor is in the call tree, from every instruction and interrupt.
import type { DebugInfo } from '../../debug-info/debug-info';
import { lastReturn } from '../../debug-info/returns';
import { Mode } from '../../isa/instructions';
import { Operation } from '../../isa/operation';
import type { Computer } from '../../machine/computer';
import { decode } from '../../machine/decoder';
import { type CallNode, CallTree } from './call-tree';
import { type Resumption, SuspendedContexts } from './suspended-contexts';

/** Links that are never returned through would pile up without end. */
const DEEPEST = 1024;
/** A return may abandon this many inner calls. */
const MOST_ABANDONED = 16;

interface Frame {
  readonly node: CallNode;
  readonly depth: number;
  readonly caller?: Resumption<Frame>;
}

export interface FlowState {
  readonly frame: Frame | undefined;
  readonly suspended: readonly Resumption<Frame>[];
}

export class Flow {
  private readonly tree = new CallTree();
  private frame?: Frame;
  private readonly suspended: SuspendedContexts<Frame>;

  constructor(
    private readonly info: DebugInfo,
    private readonly computer: Computer,
  ) {
    this.suspended = new SuspendedContexts(info);
  }

  /** The node in which the instruction at this address runs. */
  nodeAt(site: number): CallNode {
    return (this.frame ??= this.started(site)).node;
  }

  /** Takes in an instruction that has run. Gives the routine's node if it was a call. */
  follow(site: number, word: number): CallNode | undefined {
    const { operation, mode, length } = decode(word);
    const { processor, memory, interrupts } = this.computer;
    const { pr } = processor;
    switch (operation) {
      case Operation.Call:
        return pr === site ? undefined : this.call(site, site + length);
      case Operation.Branch:
        if (mode === Mode.ShortIndexed && decode(memory.words[site - 1] ?? 0).operation === Operation.Link)
          return this.call(site, site + 1);
        if (mode !== Mode.Hop && (mode === Mode.ShortIndexed || (word & 15) !== 0 || !this.ignores(site, pr)))
          this.frame = this.returned(pr) ?? this.resumed(pr, true) ?? this.frame;
        break;
      case Operation.ReturnClearing:
      case Operation.ReturnKeeping:
        if (pr !== site) this.frame = this.resumed(pr, true) ?? this.resumed(pr, false);
        break;
      case Operation.ResetActive:
        // A handler that drops its own level goes on below it.
        if (this.frame && this.frame.node.level < interrupts.highestActive) this.frame = undefined;
        break;
      default:
    }
    return undefined;
  }

  /** A plain branch returns only if a link has been stored in it. */
  ignores(site: number, target: number): boolean {
    return target === this.info.words[site + 1];
  }

  /** Takes in an interrupt's entry, and gives the handler's node. */
  enter(returnAddress: number, isTrap: boolean): CallNode {
    if (this.frame) this.suspended.put(this.frame, returnAddress, isTrap);
    this.frame = undefined;
    return this.nodeAt(this.computer.processor.pr);
  }

  save(): FlowState {
    return { frame: this.frame, suspended: this.suspended.save() };
  }

  restore({ frame, suspended }: FlowState): void {
    this.frame = frame;
    this.suspended.restore(suspended);
  }

  private started(entry: number): Frame {
    return { node: this.tree.start(this.computer.interrupts.highestActive, entry), depth: 0 };
  }

  private call(site: number, link: number): CallNode {
    const { pr } = this.computer.processor;
    const frame = this.frame ?? this.started(site);
    const node = this.tree.call(frame.node, pr);
    const last = Math.min(lastReturn(this.info, link), pr > link ? pr - 1 : Infinity);
    this.frame =
      frame.depth < DEEPEST
        ? { node, depth: frame.depth + 1, caller: { context: frame, first: link, last } }
        : { node, depth: 0 };
    return node;
  }

  private returned(address: number): Frame | undefined {
    let caller = this.frame?.caller;
    for (let tries = MOST_ABANDONED; caller && tries > 0; tries--, caller = caller.context.caller)
      if (address >= caller.first && address <= caller.last) return caller.context;
    return undefined;
  }

  private resumed(address: number, isExact: boolean): Frame | undefined {
    const level = this.computer.interrupts.highestActive;
    return this.suspended.take(address, isExact, ({ node }) => node.level >= level);
  }
}
