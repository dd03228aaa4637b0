// Core memory as one processor sees it. Beyond the installed size it reads zero and ignores writes.
import { MEMORY_WORDS } from '../isa/numbers';
import { type ProcessorOptions, MODULE_WORDS, SECTION_WORDS } from './processor-options';
import { Monitors } from './monitor';
import { LinearMemory } from './translator/linear-memory';

export interface MemoryState {
  readonly words: Uint16Array;
  readonly badParity: readonly number[];
  readonly parityLamp: boolean;
}

export interface WatchedWords {
  readonly address: number;
  readonly count: number;
  readonly reads: boolean;
  readonly writes: boolean;
}

/** What went wrong while memory was watched. */
export enum Violation {
  None,
  Parity,
  Protect,
}

/** Why an access to a word needs more than the word. */
export const Mark = {
  watchedRead: 1,
  watchedWrite: 2,
  /** The translator has compiled it as an instruction's first word. */
  code: 4,
  /** It is absent, shared, or of bad parity. */
  irregular: 8,
} as const;

const READ_MARKS = Mark.watchedRead | Mark.irregular;
export const WRITE_MARKS = Mark.watchedWrite | Mark.code | Mark.irregular;

export class Memory {
  /** @internal Where the words are kept, so that translated code can reach them. */
  readonly linear = new LinearMemory();
  readonly words = this.linear.words;
  readonly marks = this.linear.marks;
  hasWatchedReads = false;
  /** Told when a word marked as code is about to change. */
  onCodeChange?: (address: number) => void;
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
  private watching = false;
  private writableFrom = 0;
  private violation = Violation.None;
  /** Address, old word and old parity of each write while watching. */
  private readonly journal: number[] = [];

  constructor(
    { memory, model, sharedSections }: ProcessorOptions,
    private readonly monitors = new Monitors(),
  ) {
    this.modules = Array.from({ length: MEMORY_WORDS / MODULE_WORDS }, (_, module) => {
      const first = module * MODULE_WORDS;
      if (model === 'III/70' && sharedSections.includes(Math.floor(first / SECTION_WORDS))) return 'shared';
      return first < memory ? 'private' : 'absent';
    });
    this.modules.forEach((module, number) => {
      if (module !== 'private')
        this.marks.fill(Mark.irregular, number * MODULE_WORDS, (number + 1) * MODULE_WORDS);
    });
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

  /** Reads a word as data, which a watch sees. */
  load(address: number): number {
    const at = address & 0xffff;
    return (this.marks[at] ?? 0) & READ_MARKS ? this.loadWithCare(at) : (this.words[at] ?? 0);
  }

  write(address: number, word: number): void {
    const at = address & 0xffff;
    this.changed |= (this.words[at] ?? 0) ^ (word & 0xffff);
    if (this.marks[at] === 0 && !this.watching) this.words[at] = word;
    else this.writeWithCare(at, word & 0xffff);
  }

  /** Names the words whose accesses monitors observe, in place of those named before. */
  watchWords(ranges: readonly WatchedWords[]): void {
    this.unmarkAll(Mark.watchedRead | Mark.watchedWrite);
    for (const { address, count, reads, writes } of ranges) {
      const marks = (reads ? Mark.watchedRead : 0) | (writes ? Mark.watchedWrite : 0);
      for (let n = 0; n < count; n++) this.setMark((address + n) & 0xffff, marks, true);
    }
    this.hasWatchedReads = ranges.some(({ reads }) => reads);
  }

  isMarked(address: number, marks: number): boolean {
    return ((this.marks[address] ?? 0) & marks) !== 0;
  }

  setMark(address: number, marks: number, on: boolean): void {
    const old = this.marks[address] ?? 0;
    this.marks[address] = on ? old | marks : old & ~marks;
  }

  /** Checks a word's parity, and lights the lamp if it is bad. */
  failsParity(address: number): boolean {
    if (!this.hasBadParity(address)) return false;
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
    if (journal.length > 0) journal.length = 0;
    this.watching = false;
    return violation;
  }

  save(words: Uint16Array = this.words.slice()): MemoryState {
    return { words, badParity: [...this.badParity], parityLamp: this.parityLamp };
  }

  restore({ words, badParity, parityLamp }: MemoryState): void {
    this.words.set(words);
    for (const address of this.badParity) this.setParity(address, false);
    for (const address of badParity) this.setParity(address, true);
    this.parityLamp = parityLamp;
  }

  private loadWithCare(address: number): number {
    const word = this.read(address);
    if (this.isMarked(address, Mark.watchedRead)) this.tellAccess(address, false, word);
    return word;
  }

  private writeWithCare(address: number, word: number): void {
    if (this.watching) {
      if (address < this.writableFrom) this.violation ||= Violation.Protect;
      this.journal.push(address, this.words[address] ?? 0, Number(this.hasBadParity(address)));
    }
    if (this.isMarked(address, Mark.watchedWrite)) this.tellAccess(address, true, word);
    this.store(address, word, false);
  }

  private tellAccess(address: number, isWrite: boolean, word: number): void {
    // An access that is about to be taken back never happened.
    if (this.watching && this.violation !== Violation.None) return;
    // A loop that is observed is not idle.
    this.changed = 1;
    this.monitors.tell.accessed?.(address, isWrite, this.words[address] ?? 0, word);
  }

  private unmarkAll(marks: number): void {
    for (let address = 0; address < MEMORY_WORDS; address++) this.setMark(address, marks, false);
  }

  private hasBadParity(address: number): boolean {
    return this.isMarked(address, Mark.irregular) && this.badParity.has(address);
  }

  private setParity(address: number, bad: boolean): void {
    if (bad) this.badParity.add(address);
    else this.badParity.delete(address);
    this.setMark(address, Mark.irregular, bad || this.moduleOf(address) !== 'private');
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
    if (this.isMarked(address, Mark.code) && word !== this.words[address]) this.onCodeChange?.(address);
    this.words[address] = word;
    if (bad !== this.hasBadParity(address)) this.setParity(address, bad);
  }
}
