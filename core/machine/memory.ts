// Core memory as one processor sees it. Beyond the installed size it reads zero and ignores writes.
import { MEMORY_WORDS } from '../isa/numbers';
import { type Configuration, MODULE_WORDS, SECTION_WORDS } from './configuration';

export interface MemoryState {
  readonly words: Uint16Array;
  readonly badParity: readonly number[];
  readonly parityLamp: boolean;
}

/** What went wrong while memory was watched. */
export enum Violation {
  None,
  Parity,
  Protect,
}

export class Memory {
  readonly words = new Uint16Array(MEMORY_WORDS);
  /** Words that fail their parity check until they are next written. */
  readonly badParity = new Set<number>();
  parityLamp = false;
  /** The last word that failed its check. */
  parityAddress = 0;
  /** Nonzero once a write has changed a word; the idle detector resets it. */
  changed = 0;
  /** The other processor's memory, which gets a copy of each write to a shared section. */
  peer?: Memory;
  private readonly modules: readonly ('absent' | 'private' | 'shared')[];
  private readonly allPrivate: boolean;
  private watching = false;
  private writableFrom = 0;
  private violation = Violation.None;
  /** Address, old word and old parity of each write while watching. */
  private readonly journal: number[] = [];

  constructor({ memory, model, sharedSections }: Configuration) {
    this.modules = Array.from({ length: MEMORY_WORDS / MODULE_WORDS }, (_, module) => {
      const first = module * MODULE_WORDS;
      if (model === 'III/70' && sharedSections.includes(Math.floor(first / SECTION_WORDS))) return 'shared';
      return first < memory ? 'private' : 'absent';
    });
    this.allPrivate = this.modules.every((module) => module === 'private');
  }

  has(address: number): boolean {
    return this.moduleOf(address) !== 'absent';
  }

  isShared(address: number): boolean {
    return this.moduleOf(address) === 'shared';
  }

  read(address: number): number {
    if (this.watching && this.failsParity(address & 0xffff)) this.violation = Violation.Parity;
    return this.words[address & 0xffff] ?? 0;
  }

  write(address: number, word: number): void {
    const at = address & 0xffff;
    const old = this.words[at] ?? 0;
    this.changed |= old ^ (word & 0xffff);
    if (this.watching) {
      if (at < this.writableFrom) this.violation ||= Violation.Protect;
      this.journal.push(at, old, Number(this.badParity.has(at)));
    }
    if (this.allPrivate && this.badParity.size === 0) this.words[at] = word;
    else this.store(at, word, false);
  }

  /** Checks a word's parity, and lights the lamp if it is bad. */
  failsParity(address: number): boolean {
    if (this.badParity.size === 0 || !this.badParity.has(address)) return false;
    this.parityLamp = true;
    this.parityAddress = address;
    return true;
  }

  spoilParity(address: number): void {
    this.store(address, this.words[address] ?? 0, true);
  }

  /** Starts checking the accesses of one instruction. */
  watch(writableFrom: number): void {
    this.watching = true;
    this.writableFrom = writableFrom;
    this.violation = Violation.None;
  }

  /** Ends the watch, taking back every write if anything went wrong. */
  endWatch(): Violation {
    const { journal, violation } = this;
    for (let at = journal.length - 3; violation !== Violation.None && at >= 0; at -= 3) {
      this.store(journal[at] ?? 0, journal[at + 1] ?? 0, journal[at + 2] === 1);
    }
    journal.length = 0;
    this.watching = false;
    return violation;
  }

  save(): MemoryState {
    return { words: this.words.slice(), badParity: [...this.badParity], parityLamp: this.parityLamp };
  }

  restore({ words, badParity, parityLamp }: MemoryState): void {
    this.words.set(words);
    this.badParity.clear();
    for (const address of badParity) this.badParity.add(address);
    this.parityLamp = parityLamp;
  }

  private moduleOf(address: number): string | undefined {
    return this.modules[Math.floor(address / MODULE_WORDS)];
  }

  private store(address: number, word: number, bad: boolean): void {
    const module = this.moduleOf(address);
    if (module !== 'absent') this.put(address, word, bad);
    if (module === 'shared') this.peer?.put(address, word, bad);
  }

  private put(address: number, word: number, bad: boolean): void {
    this.words[address] = word;
    if (bad) this.badParity.add(address);
    else this.badParity.delete(address);
  }
}
