// Knows which variables have never been given a value. The first word of each element is watched until it is written,
// so a run pays once for each. The order of those writes is kept, and going back in time takes the later ones back.
import { CHECKED, type DebugInfo } from '../debug-info/debug-info';
import { staticVariablesOf } from '../debug-info/static-variables';
import { MEMORY_WORDS } from '../isa/numbers';
import type { Computer } from '../machine/computer';
import type { WatchedWords } from '../machine/memory';
import type { Machine } from '../system/machine';

/** Marking memory afresh takes about as long as this many accesses to words that need no watching any more. */
const MOST_NEEDLESS_ACCESSES = 2000;

export class UnsetWords {
  /** Memory's marks lack some of the words, or have too many that have been set. */
  needsMarking = true;
  private readonly isUnset = new Uint8Array(MEMORY_WORDS);
  private readonly written: number[] = [];
  private needlessAccesses = 0;
  private isMarked = new Uint8Array(MEMORY_WORDS);

  private constructor(info: DebugInfo, machine: Machine, computer: Computer) {
    const { isUnset } = this;
    for (const { routine, variable, address, length } of staticVariablesOf(info))
      for (let word = 0; word < length && routine.options.includes(CHECKED); word += variable.type.length)
        isUnset[address + word] = 1;
    for (const { address, words } of info.statements) isUnset.fill(0, address, address + words.length);
    // An object does not tell which words it only reserves, and the other processor may set a shared one.
    for (const [address, module] of info.objects.entries())
      if (module !== undefined || computer.memory.isShared(address)) isUnset[address] = 0;
    computer.monitors.add({
      accessed: (address, isWrite) => {
        if (isUnset[address]) {
          if (isWrite) this.written.push(address);
          if (isWrite) isUnset[address] = 0;
        } else if (this.isMarked[address] && ++this.needlessAccesses === MOST_NEEDLESS_ACCESSES) {
          this.needsMarking = true;
          machine.requestStop();
        }
      },
    });
  }

  /** Gives nothing unless some routine is compiled for checks. */
  static of(info: DebugInfo, machine: Machine, computer: Computer): UnsetWords | undefined {
    const isChecked = info.routines.some(({ options }) => options.includes(CHECKED));
    return isChecked ? new UnsetWords(info, machine, computer) : undefined;
  }

  has(address: number): boolean {
    return this.isUnset[address] === 1;
  }

  /** What memory is to watch from now on. */
  wordsToMark(reads: boolean): WatchedWords[] {
    const { isUnset } = this;
    const ranges: WatchedWords[] = [];
    for (let address = isUnset.indexOf(1); address >= 0;) {
      const end = isUnset.indexOf(0, address);
      ranges.push({ address, count: (end < 0 ? MEMORY_WORDS : end) - address, reads, writes: true });
      address = end < 0 ? end : isUnset.indexOf(1, end);
    }
    this.isMarked = isUnset.slice();
    this.needlessAccesses = 0;
    this.needsMarking = false;
    return ranges;
  }

  save(): number {
    return this.written.length;
  }

  restore(count: number): void {
    for (const address of this.written.splice(count)) {
      this.isUnset[address] = 1;
      this.needsMarking ||= !this.isMarked[address];
    }
  }
}
