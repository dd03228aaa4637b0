// Work that an interrupt has cut into, kept until something returns to its address. So the tasks of an
// executive each find their own again.
import type { Program } from '../assembler/program';
import { lastReturn } from '../assembler/returns';

const MOST_KEPT = 256;

/** Work that goes on when control comes to an address from `first` to `last`. */
export interface Resumption<Work> {
  readonly work: Work;
  readonly first: number;
  readonly last: number;
}

export class SetAside<Work> {
  private kept: Resumption<Work>[] = [];

  constructor(private readonly program: Program) {}

  /** A trap stores its own address, and its handler returns past the instruction and any arguments. */
  put(work: Work, returnAddress: number, isTrap: boolean): void {
    const last = isTrap ? lastReturn(this.program, returnAddress + 1) : returnAddress;
    if (this.kept.push({ work, first: returnAddress, last }) > MOST_KEPT) this.kept.shift();
  }

  /** The latest work that stopped at this very address, or unless `isExact` may go on there. */
  take(address: number, isExact: boolean, fits?: (work: Work) => boolean): Work | undefined {
    const { kept } = this;
    for (let at = kept.length - 1; at >= 0; at--) {
      const each = kept[at];
      if (!each || address < each.first || address > (isExact ? each.first : each.last)) continue;
      if (fits?.(each.work) === false) continue;
      if (at === kept.length - 1) kept.pop();
      else kept.splice(at, 1);
      return each.work;
    }
    return undefined;
  }

  save(): readonly Resumption<Work>[] {
    return [...this.kept];
  }

  restore(kept: readonly Resumption<Work>[]): void {
    this.kept = [...kept];
  }
}
