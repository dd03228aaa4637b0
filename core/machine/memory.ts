// Core memory as the processor sees it.
import { MEMORY_WORDS } from '../isa/numbers';

export class Memory {
  readonly words = new Uint16Array(MEMORY_WORDS);
  /** Nonzero once a write has changed a word; the idle detector resets it. */
  changed = 0;

  read(address: number): number {
    return this.words[address & 0xffff] ?? 0;
  }

  write(address: number, word: number): void {
    this.changed |= this.read(address) ^ (word & 0xffff);
    this.words[address & 0xffff] = word;
  }
}
