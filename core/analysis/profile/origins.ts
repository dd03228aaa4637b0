// Where the work that a processor does below all interrupts began: at the program's start, or at a task's.
// A call stack does not tell, and this follows it from the interrupts that return elsewhere.
import type { DebugInfo } from '../../debug-info/debug-info';
import { Operation } from '../../isa/operation';
import type { Frame } from '../calls/call-frames';
import type { Computer } from '../../machine/computer';
import { decode } from '../../machine/decoder';
import { type Resumption, SuspendedContexts } from './suspended-contexts';

export interface OriginsState {
  readonly origin: number | undefined;
  readonly suspended: readonly Resumption<number>[];
}

export class Origins {
  private origin?: number = undefined;
  private readonly suspended: SuspendedContexts<number>;

  constructor(
    info: DebugInfo,
    private readonly computer: Computer,
  ) {
    this.suspended = new SuspendedContexts(info);
  }

  /** The origin of the work under way. If none is known yet, it begins at this address. */
  at(site: number): number {
    return (this.origin ??= site);
  }

  abandoned({ site, isAsynchronous }: Readonly<Frame>): void {
    if (this.origin !== undefined) this.suspended.put(this.origin, site, !isAsynchronous);
  }

  diverted(pr: number): void {
    const { processor, memory } = this.computer;
    // A handler that drops its own level goes on as part of the work that it cut into.
    if (decode(memory.words[processor.site] ?? 0).operation === Operation.ResetActive) return;
    this.origin = this.suspended.take(pr, true) ?? this.suspended.take(pr, false) ?? pr;
  }

  save(): OriginsState {
    return { origin: this.origin, suspended: this.suspended.save() };
  }

  restore({ origin, suspended }: OriginsState): void {
    this.origin = origin;
    this.suspended.restore(suspended);
  }
}
