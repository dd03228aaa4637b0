// VS Code's Disassembly view keeps its rows, and reads them again only around a reference that it has not seen.
// So once code that it holds has changed, frames there get references with a new suffix.
import { MEMORY_WORDS } from '../core/isa/numbers';
import type { Debuggee } from './debuggee';
import { referenceTo } from './references';

/** The view reads this many rows on either side of a new reference. */
const REACH = 50;

export class ServedCode {
  /** The words that the editor was given, by address over both processors. */
  private readonly words = new Map<number, number>();
  private edition = 0;

  note(address: number, words: readonly number[], { index }: Debuggee): void {
    words.forEach((word, offset) => this.words.set(index * MEMORY_WORDS + address + offset, word));
  }

  referenceTo(address: number, debuggee: Debuggee): string {
    const { index, computer } = debuggee;
    let isStale = false;
    for (let at = Math.max(address - REACH, 0); at < Math.min(address + REACH, MEMORY_WORDS); at++) {
      const served = this.words.get(index * MEMORY_WORDS + at);
      if (served !== undefined && served !== computer.memory.words[at])
        isStale = this.words.delete(index * MEMORY_WORDS + at);
    }
    if (isStale) this.edition++;
    return referenceTo(address, debuggee) + (this.edition > 0 ? `.${this.edition}` : '');
  }
}
