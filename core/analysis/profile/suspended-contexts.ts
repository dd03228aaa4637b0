// The contexts that interrupts have suspended, each kept until something returns to its address. So the tasks of an
// executive each find their own again.
import type { DebugInfo } from '../../debug-info/debug-info';
import { lastReturn } from '../../debug-info/returns';

const MOST_KEPT = 256;

/** A context that goes on when control comes to an address from `first` to `last`. */
export interface Resumption<Context> {
  readonly context: Context;
  readonly first: number;
  readonly last: number;
}

export class SuspendedContexts<Context> {
  private kept: Resumption<Context>[] = [];

  constructor(private readonly info: DebugInfo) {}

  /** A trap stores its own address, and its handler returns past the instruction and any arguments. */
  put(context: Context, returnAddress: number, isTrap: boolean): void {
    const last = isTrap ? lastReturn(this.info, returnAddress + 1) : returnAddress;
    if (this.kept.push({ context, first: returnAddress, last }) > MOST_KEPT) this.kept.shift();
  }

  /** The latest context that stopped at this very address, or unless `isExact` may go on there. */
  take(address: number, isExact: boolean, fits?: (context: Context) => boolean): Context | undefined {
    const { kept } = this;
    for (let at = kept.length - 1; at >= 0; at--) {
      const each = kept[at];
      if (!each || address < each.first || address > (isExact ? each.first : each.last)) continue;
      if (fits?.(each.context) === false) continue;
      if (at === kept.length - 1) kept.pop();
      else kept.splice(at, 1);
      return each.context;
    }
    return undefined;
  }

  save(): readonly Resumption<Context>[] {
    return [...this.kept];
  }

  restore(kept: readonly Resumption<Context>[]): void {
    this.kept = [...kept];
  }
}
