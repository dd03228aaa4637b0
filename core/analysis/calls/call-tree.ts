// The chains of calls that a run has been in. Each interrupt level has a tree of its own, so that a
// routine's time never includes that of the handlers which cut into it.
import { NO_LEVEL } from '../../machine/interrupts';

/** Beyond this, new chains are cut short at their level. */
const MOST_NODES = 20_000;

export interface CallNode {
  readonly level: number;
  /** The routine's first address. Absent at the root, which stands for the level. */
  readonly entry?: number;
  readonly parent?: CallNode;
  readonly children: Map<number, CallNode>;
  /** The region of translated code that last ran in it, and where that is counted. */
  readonly latest: { paths: unknown; place: number };
}

function nodeOf(level: number, entry?: number, parent?: CallNode): CallNode {
  return { level, entry, parent, children: new Map(), latest: { paths: undefined, place: 0 } };
}

export class CallTree {
  private readonly roots = Array.from<CallNode | undefined>({ length: NO_LEVEL + 1 });
  private size = 0;

  /** A routine that starts on a level with no caller: the program, a handler or a task. */
  start(level: number, entry: number): CallNode {
    return this.call((this.roots[level] ??= nodeOf(level)), entry);
  }

  /** A routine that is in the chain already keeps its place there, so recursion cannot deepen the tree. */
  call(parent: CallNode, entry: number): CallNode {
    const known = parent.children.get(entry);
    if (known) return known;
    for (let above: CallNode | undefined = parent; above; above = above.parent)
      if (above.entry === entry) return above;
    if (this.size >= MOST_NODES && parent.parent) return this.start(parent.level, entry);
    const child = nodeOf(parent.level, entry, parent);
    parent.children.set(entry, child);
    this.size++;
    return child;
  }
}
