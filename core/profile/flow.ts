// Follows where a processor is in the call tree. Whatever an interrupt cuts into is set aside until
// something returns to its address, so the tasks of an executive each keep their own chain of calls.
import type { Program } from '../assembler/program';
import { Mode } from '../isa/instructions';
import { Operation } from '../isa/operation';
import type { Computer } from '../machine/computer';
import { decode } from '../machine/decoder';
import { type CallNode, CallTree } from './call-tree';

/** Links that are never returned through would pile up without end. */
const DEEPEST = 1024;
/** A return may abandon this many inner calls, and skip this many words of error exits. */
const MOST_ABANDONED = 16;
const LONGEST_SKIP = 4;
const MOST_SET_ASIDE = 256;

/** A frame that goes on when control comes to an address from `first` to `last`. */
interface Resumption {
  readonly frame: Frame;
  readonly first: number;
  readonly last: number;
}

interface Frame {
  readonly node: CallNode;
  readonly depth: number;
  readonly caller?: Resumption;
}

export interface FlowState {
  readonly frame: Frame | undefined;
  readonly setAside: readonly Resumption[];
}

export class Flow {
  private readonly tree = new CallTree();
  private frame?: Frame;
  private setAside: Resumption[] = [];

  constructor(
    private readonly program: Program,
    private readonly computer: Computer,
  ) {}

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
    return target === this.program.words[site + 1];
  }

  /** Takes in an interrupt's entry, and gives the handler's node. */
  enter(returnAddress: number, isTrap: boolean): CallNode {
    const { frame, setAside } = this;
    // A trap stores its own address, and its handler returns past the instruction and any arguments.
    if (frame)
      setAside.push({
        frame,
        first: returnAddress,
        last: isTrap ? this.lastReturn(returnAddress + 1) : returnAddress,
      });
    if (setAside.length > MOST_SET_ASIDE) setAside.shift();
    this.frame = undefined;
    return this.nodeAt(this.computer.processor.pr);
  }

  save(): FlowState {
    return { frame: this.frame, setAside: [...this.setAside] };
  }

  restore({ frame, setAside }: FlowState): void {
    this.frame = frame;
    this.setAside = [...setAside];
  }

  private started(entry: number): Frame {
    return { node: this.tree.start(this.computer.interrupts.highestActive, entry), depth: 0 };
  }

  private call(site: number, link: number): CallNode {
    const { pr } = this.computer.processor;
    const frame = this.frame ?? this.started(site);
    const node = this.tree.call(frame.node, pr);
    const last = Math.min(this.lastReturn(link), pr > link ? pr - 1 : Infinity);
    this.frame =
      frame.depth < DEEPEST
        ? { node, depth: frame.depth + 1, caller: { frame, first: link, last } }
        : { node, depth: 0 };
    return node;
  }

  /** Data after a call holds its arguments. */
  private lastReturn(link: number): number {
    let end = link;
    for (let data = this.program.originOf(end); data && !data.instruction; data = this.program.originOf(end))
      end = data.address + data.length;
    return end + LONGEST_SKIP;
  }

  private returned(address: number): Frame | undefined {
    let caller = this.frame?.caller;
    for (let tries = MOST_ABANDONED; caller && tries > 0; tries--, caller = caller.frame.caller)
      if (address >= caller.first && address <= caller.last) return caller.frame;
    return undefined;
  }

  private resumed(address: number, isExact: boolean): Frame | undefined {
    const level = this.computer.interrupts.highestActive;
    const at = this.setAside.findLastIndex(
      ({ first, last, frame }) =>
        frame.node.level >= level && address >= first && address <= (isExact ? first : last),
    );
    return at < 0 ? undefined : this.setAside.splice(at, 1)[0]?.frame;
  }
}
