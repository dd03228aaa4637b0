// A module's location counter, with its detours into common blocks.
import { MEMORY_WORDS } from '../isa/numbers';
import { countIn, nameIn } from './line-arguments';
import type { AssembledLine } from './program';

export class Layout {
  isAbsolute = false;
  /** The length of each common block that the module declares. */
  readonly commons = new Map<string, number>();
  /** The stretches of memory that it takes, common blocks aside. */
  readonly spans: [from: number, to: number][] = [];
  private common?: { key: string; base: number; resume: number };

  /** `bases` says where each common block lies, once that is known. */
  constructor(
    public counter: number,
    private readonly bases?: ReadonlyMap<string, number>,
  ) {}

  get isInCommon(): boolean {
    return this.common !== undefined;
  }

  take(line: AssembledLine, length: number): void {
    const { address, scope } = line;
    const last = this.spans.at(-1);
    line.length = length;
    this.counter += length;
    if (address <= MEMORY_WORDS && this.counter > MEMORY_WORDS)
      scope.table.reporter.error(line, 'This runs past #FFFF, the end of memory.');
    if (this.common) return;
    if (last?.[1] === address) last[1] = this.counter;
    else this.spans.push([address, this.counter]);
  }

  origin(line: AssembledLine): void {
    if (this.common) {
      line.scope.table.reporter.error(line, 'ORG cannot move a common block, which the linker places.');
      return;
    }
    this.isAbsolute = true;
    line.address = this.counter = countIn(line, MEMORY_WORDS - 1) ?? this.counter;
  }

  openCommon(line: AssembledLine): void {
    const key = nameIn(line)?.expression.key ?? '';
    if (this.common) line.scope.table.reporter.error(line, 'One common block cannot lie inside another.');
    this.common ??= { key, base: this.bases?.get(key) ?? 0, resume: this.counter };
    this.counter = this.common.base;
  }

  closeCommon(): void {
    if (!this.common) return;
    const { key, base, resume } = this.common;
    this.commons.set(key, Math.max(this.commons.get(key) ?? 0, this.counter - base));
    this.counter = resume;
    this.common = undefined;
  }
}
