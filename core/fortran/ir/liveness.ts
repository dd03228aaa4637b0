// Liveness, for any kind of node and variable. Each use is followed backward until it meets a definition, so the work
// is in proportion to the answer.

/** What one node does with the variables. */
export class Usage<Variable> {
  /** Those that it reads before it writes them. */
  readonly exposed = new Set<Variable>();
  readonly defined = new Set<Variable>();

  use(variable: Variable): void {
    if (!this.defined.has(variable)) this.exposed.add(variable);
  }
}

/** For each node, the variables whose values on entering it may yet be read. */
export function liveOnEntry<Node, Variable>(
  effects: ReadonlyMap<Node, Usage<Variable>>,
  predecessors: ReadonlyMap<Node, readonly Node[]>,
): Map<Node, Set<Variable>> {
  const live = new Map(Array.from(effects.keys(), (node) => [node, new Set<Variable>()]));
  for (const [first, { exposed }] of effects) {
    for (const variable of exposed) {
      const pending = [first];
      for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
        const known = live.get(node);
        if (!known || known.has(variable)) continue;
        known.add(variable);
        for (const earlier of predecessors.get(node) ?? [])
          if (!effects.get(earlier)?.defined.has(variable)) pending.push(earlier);
      }
    }
  }
  return live;
}
