// Where the work that a processor does below all interrupts began: at the program's start, or at a task's.
// A call stack does not tell, and this follows it from the interrupts that return elsewhere.
import type { Program } from '../assembler/program';
import { Operation } from '../isa/operation';
import type { Frame } from '../machine/call-frames';
import type { Computer } from '../machine/computer';
import { decode } from '../machine/decoder';
import { type Resumption, SetAside } from './set-aside';

export interface OriginsState {
  readonly origin: number | undefined;
  readonly setAside: readonly Resumption<number>[];
}

export class Origins {
  private origin?: number = undefined;
  private readonly setAside: SetAside<number>;

  constructor(
    program: Program,
    private readonly computer: Computer,
  ) {
    this.setAside = new SetAside(program);
  }

  /** The origin of the work under way. If none is known yet, it begins at this address. */
  at(site: number): number {
    return (this.origin ??= site);
  }

  abandoned({ site, isAsynchronous }: Readonly<Frame>): void {
    if (this.origin !== undefined) this.setAside.put(this.origin, site, !isAsynchronous);
  }

  diverted(pr: number): void {
    const { processor, memory } = this.computer;
    // A handler that drops its own level goes on as part of the work that it cut into.
    if (decode(memory.words[processor.site] ?? 0).operation === Operation.ResetActive) return;
    this.origin = this.setAside.take(pr, true) ?? this.setAside.take(pr, false) ?? pr;
  }

  save(): OriginsState {
    return { origin: this.origin, setAside: this.setAside.save() };
  }

  restore({ origin, setAside }: OriginsState): void {
    this.origin = origin;
    this.setAside.restore(setAside);
  }
}
