// Loads the vendor's standard binary format, checking each record's sequence and checksum.
import { LOAD_ADDRESS } from '../assembler/linker';
import { type Image, type Segment, segmentsIn } from '../assembler/program';
import { hex, MEMORY_WORDS } from '../isa/numbers';
import { MediumError, wordsOfBytes } from './medium';
import {
  END_OF_FILE,
  FIRST_RELOCATED,
  HEADER_WORDS,
  Item,
  MAX_DATA_WORDS,
  MAX_RECORD_BYTES,
  RecordType,
} from './object-writer';

/** Fills can rewrite all memory in three words, so their total is limited to keep loading quick. */
const MAX_WORDS_LOADED = 64 * MEMORY_WORDS;

export interface LoadedObject extends Image {
  readonly segments: readonly Segment[];
}

/** It opens, after any leader, with the record 0 of a module and that module's name. */
export function isObject(bytes: Uint8Array): boolean {
  const at = bytes.findIndex(Boolean);
  const isType = bytes[at] === RecordType.more || bytes[at] === RecordType.last;
  return isType && (bytes[at + 2] ?? 0xff) <= 1 && bytes[at + 2 * HEADER_WORDS] === Item.name >> 8;
}

/** The words of one module's items, record after record. */
class RecordReader {
  private at = 0;
  private recordAt = 0;
  private sequence = 0;
  private isLast = false;
  private words: number[] = [];

  constructor(private readonly bytes: Uint8Array) {}

  refuse(cause: string): never {
    throw new MediumError(`byte ${this.recordAt}: ${cause}`);
  }

  /** Moves to the next module; false at the end of the file. */
  nextModule(): boolean {
    if (this.recordAt !== this.at && !this.isLast)
      this.refuse('the module ends in a record that is not marked as its last');
    this.skipNulls();
    this.sequence = 0;
    this.isLast = false;
    this.words = [];
    return (
      this.at < this.bytes.length &&
      !(this.bytes[this.at] === END_OF_FILE && this.bytes[this.at + 1] === END_OF_FILE)
    );
  }

  word(): number {
    while (this.words.length === 0) this.readRecord();
    return this.words.shift() ?? 0;
  }

  private skipNulls(): void {
    while (this.bytes[this.at] === 0) this.at++;
    this.recordAt = this.at;
  }

  private readRecord(): void {
    const { bytes } = this;
    if (this.isLast) this.refuse("the module's last record has no end item");
    this.skipNulls();
    const [type, sequence, high = 0, low = 0] = bytes.subarray(this.at, this.at + 4);
    const length = (high << 8) | low;
    if (this.at + 2 * HEADER_WORDS > bytes.length)
      this.refuse(`the file is cut off before record ${this.sequence}`);
    if (type !== RecordType.more && type !== RecordType.last)
      this.refuse(`a record starts with 03 or 07, not ${hex(type ?? 0, 2)}`);
    if (length % 2 !== 0 || length < 2 * HEADER_WORDS || length > MAX_RECORD_BYTES)
      this.refuse(`a record cannot be ${length} bytes long`);
    if (this.at + length > bytes.length) this.refuse(`the file is cut off inside record ${this.sequence}`);
    const words = wordsOfBytes(bytes.subarray(this.at, this.at + length));
    if (words.reduce((sum, word) => sum + word) % 0x10000 !== 0)
      this.refuse(`record ${this.sequence} has a wrong checksum`);
    if (sequence !== (this.sequence & 0xff))
      this.refuse(`record ${sequence ?? 0} is out of sequence: ${this.sequence & 0xff} should come here`);
    this.words = [...words.subarray(HEADER_WORDS)];
    this.isLast = type === RecordType.last;
    this.sequence++;
    this.at += length;
  }
}

class Loader {
  private readonly memory = new Uint16Array(MEMORY_WORDS);
  private readonly loaded = new Uint8Array(MEMORY_WORDS);
  private start?: number;
  private count = 0;
  /** Relocatable modules load one after another. */
  private base = LOAD_ADDRESS;
  private counter = 0;
  private top = LOAD_ADDRESS;

  constructor(private readonly reader: RecordReader) {}

  load(): LoadedObject {
    while (this.reader.nextModule()) {
      if (this.reader.word() !== Item.name)
        this.reader.refuse('a module starts with its name, the item F000');
      this.operands(0, 2);
      this.counter = 0;
      while (this.item(this.reader.word())) this.top = Math.max(this.top, this.counter);
      this.base = this.top;
    }
    const words = this.memory.subarray(0, this.loaded.lastIndexOf(1) + 1);
    return { words, start: this.start, segments: segmentsIn(words, (address) => this.loaded[address] === 1) };
  }

  /** Returns false at the end of the module. */
  private item(item: number): boolean {
    const kind = item & 0xff00;
    if (kind >> 8 >= 1 && kind >> 8 <= MAX_DATA_WORDS) {
      for (const word of this.operands(item, kind >> 8)) this.put(word);
    } else if (kind === Item.relocatable) {
      this.counter = this.base;
    } else if (kind === Item.locate) {
      [this.counter = 0] = this.operands(item, 1);
    } else if (kind === Item.fill) {
      const [end = 0, value = 0] = this.operands(item, 2);
      while (this.counter < end) this.put(value);
    } else if (kind === Item.endAndStart) {
      const [start] = this.operands(item, 1);
      this.start ??= start;
    } else if (kind !== Item.end) {
      this.reader.refuse(
        `the item ${hex(item)} is not known. Those for external symbols are not: link the program first`,
      );
    }
    return kind !== Item.end && kind !== Item.endAndStart;
  }

  private operands(item: number, count: number): number[] {
    return Array.from(
      { length: count },
      (_, n) => (this.reader.word() + (item & (FIRST_RELOCATED >> n) ? this.base : 0)) & 0xffff,
    );
  }

  private put(word: number): void {
    if (this.counter >= MEMORY_WORDS) this.reader.refuse('the module runs past #FFFF');
    if (++this.count > MAX_WORDS_LOADED)
      this.reader.refuse(`an object loads at most ${MAX_WORDS_LOADED} words`);
    this.memory[this.counter] = word;
    this.loaded[this.counter++] = 1;
  }
}

export function loadObject(bytes: Uint8Array): LoadedObject {
  return new Loader(new RecordReader(bytes)).load();
}
